"""Workbooks as people save them give the CSV's result, or a message that names the cause."""

import datetime
import io
import random
import zipfile

import openpyxl
import pytest

import coneviz as cv
from coneviz.basics import limits
from coneviz.formats import loads
from tests.formats.samples import assert_same, refusal

HEADER = ["size", "soft", "kind"]
BODY = [[1.125, True, "ripe"], [0.25, True, "ripe"], [-2, False, "raw"], [7, True, "raw"]]
CSV = loads("".join(",".join(map(str, row)) + "\n" for row in [HEADER, *BODY]))
OTHER = [["p", "class"], [1, "a"], [2, "a"], [3, "b"], [4, "b"]]


def workbook(*sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    edit(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def rewritten(data, old, new):
    """The workbook with a change in its first sheet's XML."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as archive,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in archive.namelist():
            contents = archive.read(name)
            if name.endswith("sheet1.xml"):
                assert old in contents
                contents = contents.replace(old, new, 1)
            copy.writestr(name, contents)
    return file.getvalue()


def with_last_size(value):
    return workbook([HEADER, *BODY[:3], [value, True, "raw"]])


PLAIN = workbook([HEADER, *BODY])
SAVINGS = {
    "plain": (PLAIN, ""),
    "no header": (workbook(BODY), ""),
    "title and gaps": (
        workbook([["Harvest 2024"], [], HEADER, *BODY[:2], [], [], *BODY[2:], [], ["Source: me"]]),
        "left out",
    ),
    "a year in the title": (workbook([["Harvest", 2024], HEADER, *BODY]), "left out: line 1"),
    "off the corner": (workbook([[], *([None, None, *row] for row in [HEADER, *BODY])]), ""),
    "totals": (workbook([HEADER, *BODY, [6.375, None, "Total"]]), "'Total'"),
    "numbers as text": (workbook([HEADER, *([f" {cell}" for cell in row] for row in BODY)]), ""),
    "a comma in text": (with_last_size("7,0"), ""),
    "dates": (
        workbook(
            [
                [*HEADER, "day"],
                *([*row, datetime.date(2024, 5, i + 1)] for i, row in enumerate(BODY)),
            ]
        ),
        "Columns ignored: 'day'",
    ),
    "cover sheet": (workbook([["Read me"]], [], [HEADER, *BODY]), "The sheet 'S2' is read"),
    "two tables": (workbook([HEADER, *BODY], OTHER), "The sheet 'S0' is read, and not 'S1'"),
    "second open": (
        workbook(OTHER, [HEADER, *BODY], edit=lambda book: setattr(book, "active", 1)),
        "The sheet 'S1' is read",
    ),
    "merged labels": (
        workbook([HEADER, *BODY], edit=lambda book: book.active.merge_cells("C2:C3")),
        "",
    ),
    "stored formula": (rewritten(with_last_size("=3+4"), b"<v />", b"<v>7</v>"), ""),
    "wrong size": (rewritten(PLAIN, b'ref="A1:C5"', b'ref="A1:A1"'), ""),
}


@pytest.mark.parametrize("name", SAVINGS)
def test_a_workbook_gives_the_csvs_result(name):
    data, note = SAVINGS[name]
    problem = loads(data)
    assert_same(problem, CSV)
    assert note in " ".join(problem.notes)


def test_the_choices_find_their_sheet_and_rows_keep_their_numbers():
    problem = cv.load(io.BytesIO(workbook(OTHER, [[], HEADER, *BODY])), label="kind")
    assert_same(problem, CSV)
    assert problem.origin.rows[0] == ("row", 3, "ripe")


def test_the_command_reads_a_workbook(command, tmp_path):
    (tmp_path / "fruit.xlsx").write_bytes(workbook(OTHER))
    status, output, _ = command("solve", tmp_path / "fruit.xlsx")
    assert status == 0
    assert "w[p]" in output


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (with_last_size("=3+4"), "Cell A5 of the sheet 'S0' has a formula with no stored value"),
        (with_last_size("#DIV/0!"), "Row 5: '#DIV/0!' in 'size'"),
        (workbook([["Read me"]], []), "looked in 'S0', 'S1'"),
        (PLAIN[:-50], "damaged"),
        (rewritten(PLAIN, b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'), "damaged"),
        (rewritten(PLAIN, b"<row", b" " * limits.MAX_FILE_BYTES + b"<row"), "After unzipping"),
        (workbook(BODY, edit=lambda book: book.active.cell(90_000, 9_000, 1)), "cells"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_is_named(data, cause):
    assert cause in refusal(data)


def test_a_mangled_workbook_gives_a_problem_or_a_clear_error():
    generator, outcomes = random.Random(0), set()
    for _ in range(60):
        data = bytearray(PLAIN)
        data[generator.randrange(len(data))] ^= 0xFF
        try:
            assert_same(loads(bytes(data)), CSV)
            outcomes.add("read")
        except cv.InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
