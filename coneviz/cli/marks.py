"""``coneviz marks``: a class's saved work as one table."""

import csv
import io
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable, replacing
from coneviz.cli.serve import Notebooks
from coneviz.cli.terminal import notice
from coneviz.course.contents import Course
from coneviz.course.students import files_by_student
from coneviz.course.work import Work, read_work
from coneviz.formats.lines import printable

if TYPE_CHECKING:
    from coneviz.teach.marking import Marker

COLUMNS = (
    "file",
    "student",
    "lesson",
    "task",
    "kind",
    "question",
    "answer",
    "mark",
    "done",
    "number",
)
TOTALS = ("student", "number", "right", "right_first_try", "out_of", "to_read", "file", "note")
SOME_DAMAGED = 1

Row = Mapping[str, object]

# A letter, perhaps after a mark of direction. Rare ideographs are private, or newer than Python.
_NAME_START = r"[\u061c\u200e\u200f]?(?:[^\W\d]|[\ue000-\uf8ff\U00020000-\U0003ffff])"


def marks(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Files from “Download my work”.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="CSV", help="Write it to this file.")
    ] = None,
    notebooks: Notebooks = None,
    totals: Annotated[
        bool, typer.Option("--totals", help="One row for each student, for a gradebook.")
    ] = False,
) -> None:
    """Mark students' work, and print a CSV with a row for each student and task.

    It runs the course's notebooks, and nothing from a student's file.
    The exit status is 0 if every file was read, 1 if some are damaged, 2 if none could be read.
    """
    if output is not None and output.suffix.lower() != ".csv":
        raise InputError(f"The marks are a CSV, so {output} must end in .csv. Choose another name.")
    if output is not None:
        check_replaceable(output)
    course = Course.named(notebooks)
    handed_in = {path: _work_or_fault(path) for path in dict.fromkeys(files)}
    works = {path: work for path, work in handed_in.items() if isinstance(work, Work)}
    if not works:
        raise InputError("No file could be read, so there is nothing to mark.")
    for paths in files_by_student(works):
        if len(paths) > 1:
            taken = f" The totals are those of {paths[0]}, which has the latest answer." * totals
            notice(f"coneviz: One student has handed in {_listed(paths, works)}.{taken}")
    table = io.StringIO()
    writer = csv.DictWriter(table, TOTALS if totals else COLUMNS)
    writer.writeheader()
    writer.writerows(map(_guarded, _marked(course, handed_in, works, totals)))
    if output is None:
        sys.stdout.buffer.write(table.getvalue().encode())
    else:
        with replacing(output) as file:
            file.write(table.getvalue().encode("utf-8-sig"))  # Excel needs the mark to read UTF-8.
    if len(works) < len(handed_in):
        raise typer.Exit(SOME_DAMAGED)


def as_text(cell: str) -> str:
    """`cell` in a form that no spreadsheet takes for a formula, or for a date as it does 1/2.

    Some split a line at semicolons, so what follows one is guarded too.
    """
    text = "\n".join(printable(line.expandtabs(1)) for line in cell.splitlines()).strip()
    text = re.sub(r"""(?<=[;\n])(?=["']?[=+\-@])""", "'", text)
    is_safe = re.match(rf"$|{_NAME_START}|\d+(\.\d+)?$|\d+_|\.{{0,2}}/\w", text)
    return text if is_safe else f"'{text}"


def _work_or_fault(path: Path) -> Work | str:
    try:
        return read_work(path)
    except InputError as error:
        notice(f"coneviz: {path} was not marked. {error}")
        return str(error)


def _marked(
    course: Course, handed_in: Mapping[Path, Work | str], works: Mapping[Path, Work], totals: bool
) -> list[Row]:
    """Totals are over the whole course. Tasks are listed for each lesson that anyone has begun."""
    from coneviz.teach.marking import Marker
    from coneviz.teach.running import inside

    begun = {name for work in works.values() for name, attempts in work.pages.items() if attempts}
    names = [page.name for page in course.pages if totals or page.name in begun]
    pages, marker = list(dict.fromkeys([*names, *sorted(begun)])), Marker(course)
    with inside(course):
        if not totals:
            return [
                r for path, work in handed_in.items() for r in _tasks(path, work, marker, pages)
            ]
        rows = [_total(paths, works, marker, pages) for paths in files_by_student(works)]
    faults = {path: fault for path, fault in handed_in.items() if path not in works}
    return rows + [{"file": path, "note": f"Not marked. {fault}"} for path, fault in faults.items()]


def _tasks(path: Path, work: Work | str, marker: "Marker", pages: Sequence[str]) -> Iterator[Row]:
    from coneviz.teach.marking import DONE

    if isinstance(work, str):
        yield {"file": path, "answer": work, "mark": "damaged file", "done": 0}
        return
    student = {"file": path, "student": work.student, "number": work.number}
    found = [(page, mark) for page in pages for mark in marker.marks(work, page)]
    for page, mark in found:
        task = {"task": mark.task, "kind": mark.kind, "question": _unlinked(mark.question)}
        outcome = {"answer": mark.answer, "mark": mark.mark, "done": int(mark.mark in DONE)}
        yield {**student, "lesson": page, **task, **outcome}
    if not found:
        yield {**student, "mark": "not done", "done": 0}


def _total(
    paths: Sequence[Path], works: Mapping[Path, Work], marker: "Marker", pages: Sequence[str]
) -> Row:
    from coneviz.teach.marking import SCORING, UNKNOWN

    work = works[paths[0]]
    found = [mark for page in pages for mark in marker.marks(work, page)]
    notes = [f"Not counted: {_listed(paths[1:], works)}."] if paths[1:] else []
    if unrecorded := sum(mark.at_first_try is None for mark in found):
        notes.append(f"Right answers with no record of their first try: {unrecorded}.")
    if unknown := sum(mark.mark == UNKNOWN for mark in found):
        notes.append(f"Answers to tasks that this course does not have: {unknown}.")
    return {
        "student": work.student,
        "number": next(filter(None, (works[path].number for path in paths)), ""),
        "right": sum(mark.mark in SCORING for mark in found),
        "right_first_try": sum(bool(mark.at_first_try) for mark in found),
        "out_of": sum(mark.kind not in ("", "explain") for mark in found),
        "to_read": sum(mark.mark == "written" for mark in found),
        "file": paths[0],
        "note": " ".join(notes),
    }


def _listed(paths: Sequence[Path], works: Mapping[Path, Work]) -> str:
    """With the names, since a mistyped number can make two students look like one."""
    return " and ".join(f"{path} ({works[path].student or 'no name'})" for path in paths)


def _guarded(row: Row) -> dict[str, str]:
    """A gradebook needs a student number such as 24-1234 as it is, and it can be no formula."""
    cells = {column: as_text(str(cell)) for column, cell in row.items()}
    if re.fullmatch(r"\w[\w./ -]*", number := str(row.get("number", "")).strip()):
        cells["number"] = number
    return cells


def _unlinked(markdown: str) -> str:
    return re.sub(r"\[([^][]*)\]\(#[^)]*\)", r"\1", markdown)
