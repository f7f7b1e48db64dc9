"""Excel workbooks. One sheet becomes CSV, with a line for each of its rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_ENTRIES, MAX_FILE_BYTES, MAX_PARTS, check_limit
from coneviz.formats.cells import cell_text, csv_text
from coneviz.formats.decoding import check_length, plain_signs
from coneviz.formats.lines import listed, quoted
from coneviz.formats.table import Table

_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_SHEET = re.compile(rb"<(?:\w++:)?sheet\s")

Cells = dict[tuple[int, int], str]
"""The filled cells of a sheet, by row and column from 1."""


def is_workbook(data: bytes) -> bool:
    """Whether `data` is a zip file with a workbook inside."""
    return data.startswith(b"PK\x03\x04") and any(
        part in data for part in (b"xl/workbook.xml", b"xl/worksheets/sheet1.xml")
    )


def workbook_text(
    data: bytes, choose: Callable[[Table], object] = Table.choose
) -> tuple[str, list[str]]:
    """The table in an .xlsx file as CSV, and notes on which sheet that is.

    It is the first sheet whose table `choose` accepts, beginning with the one that was open when
    the workbook was saved. Failing that, it is the first with any table.
    """
    check_length(len(data))
    tables: dict[str, str] = {}
    with _reading():
        book = _Workbook(data)
    for title in book.titles:
        with _reading():
            text = _as_csv(book.cells(title))
        with suppress(InputError):
            table = Table(plain_signs(text))
            tables[title] = text
            choose(table)
            return text, book.notes(title)
    if tables:
        title = next(iter(tables))
        return tables[title], book.notes(title)
    raise InputError(
        "No visible sheet holds a table with a column of numbers and a column of labels: "
        f"looked in {listed([quoted(title) for title in book.titles])}. Give one point a row."
    )


@contextmanager
def _reading() -> Iterator[None]:
    """openpyxl warns of styles that it drops, and meets damage with errors of every type."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:
        raise InputError(
            "The workbook is damaged or cut short. Save it again as .xlsx, or its sheet as CSV."
        ) from None


class _Workbook:
    """A workbook opened twice, since openpyxl gives either a cell's value or its formula."""

    def __init__(self, data: bytes) -> None:
        from openpyxl import load_workbook

        self._archive = _unzipped(data)
        self._values, self._formulas = (
            load_workbook(self._archive, read_only=True, data_only=values, keep_links=False)
            for values in (True, False)
        )
        visible = [sheet for sheet in self._values.worksheets if sheet.sheet_state == "visible"]
        visible.sort(key=lambda sheet: sheet is not self._values.active)
        self.titles = [sheet.title for sheet in visible]
        self._visited = 0

    def notes(self, title: str) -> list[str]:
        others = [quoted(sheet.title) for sheet in self._values.worksheets if sheet.title != title]
        if not others:
            return []
        return [
            f"The sheet {quoted(title)} is read, and not {listed(others)}. "
            "To read another, save the workbook with that sheet open."
        ]

    def cells(self, title: str) -> Cells:
        sheet: Any = self._values[title]
        formulas: Any = self._formulas[title]
        for each in sheet, formulas:
            each.reset_dimensions()  # Some programs declare a wrong size.
        cells: Cells = {}
        length = 0
        for row, written in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
            self._visit(len(row) + 1)
            for cell, source in zip(row, written, strict=True):
                if cell.value is not None:
                    text = cells[cell.row, cell.column] = cell_text(cell.value)
                    length += len(text)
                    check_length(length, "As text the table")
                elif source.data_type == "f" and cell.data_type != "str":
                    raise InputError(
                        f"Cell {source.coordinate} of the sheet {quoted(title)} has a formula "
                        "with no stored value. Open the workbook in a spreadsheet program and "
                        "save it, which computes the values."
                    )
        self._fill_merged(sheet, cells)
        return {place: text for place, text in cells.items() if text}

    def _fill_merged(self, sheet: Any, cells: Cells) -> None:
        """A cell merged downwards, such as one label for several rows, counts in each of them."""
        from openpyxl.worksheet.cell_range import CellRange

        last = max((row for row, _ in cells), default=0)
        # In its streaming mode openpyxl skips merged ranges, and in the other it has no limits.
        with sheet._get_source() as source:
            ranges = [CellRange(match.decode()) for match in _MERGED.findall(source.read())]
        for merged in ranges:
            if merged.min_col == merged.max_col:
                below = range(merged.min_row + 1, min(merged.max_row, last) + 1)
                self._visit(len(below))
                text = cells.get((merged.min_row, merged.min_col), "")
                cells.update({(row, merged.min_col): text for row in below})

    def _visit(self, count: int) -> None:
        self._visited += count
        check_limit(self._visited, MAX_ENTRIES, "cells")


def _unzipped(data: bytes) -> io.BytesIO:
    """The archive again without compression, read no further than the limit."""
    plain, length, sheets = io.BytesIO(), 0, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(plain, "w") as copy:
        check_limit(len(archive.infolist()), MAX_PARTS, "parts in its workbook")
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as file:
                contents = file.read(MAX_FILE_BYTES + 1 - length)
            length += len(contents)
            check_length(length, "After unzipping the workbook")
            sheets += len(_SHEET.findall(contents))
            copy.writestr(member.filename, contents)
        if sheets > len(archive.infolist()):  # One part would be read over and over.
            raise zipfile.BadZipFile
    return plain


def _as_csv(cells: Cells) -> str:
    """The sheet from its first row, and from its first column that holds anything."""
    if not cells:
        return ""
    rows, columns = zip(*cells, strict=True)
    span = range(min(columns), max(columns) + 1)
    check_limit(max(rows) * len(span), MAX_ENTRIES, "cells")
    return csv_text(
        [cells.get((row, column), "") for column in span] for row in range(1, max(rows) + 1)
    )
