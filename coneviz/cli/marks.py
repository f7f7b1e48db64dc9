"""``coneviz marks``: a class's saved work as one table."""

import csv
import io
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable, replacing
from coneviz.cli.serve import Notebooks
from coneviz.cli.terminal import notice
from coneviz.course.contents import Course
from coneviz.course.students import files_by_student
from coneviz.course.work import Work, read_work
from coneviz.formats.lines import printable

SOME_DAMAGED = 1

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
    from coneviz.teach import gradebook  # Only now: the lessons are slow to load.

    for paths in files_by_student(works):
        if len(paths) > 1:
            taken = f" The totals are those of {paths[0]}, which has the latest answer." * totals
            notice(f"coneviz: One student has handed in {gradebook.listed(paths, works)}.{taken}")
    columns, rows = (gradebook.by_student if totals else gradebook.by_task)(course, handed_in)
    others = [name for name in gradebook.lessons_begun(handed_in) if course.owner(name) is None]
    if others and notebooks is None:
        notice(f"coneviz: The stock course has no {others[0]:.60}. Name yours with --notebooks.")
    table = io.StringIO()
    writer = csv.DictWriter(table, columns)
    writer.writeheader()
    writer.writerows(map(_guarded, rows))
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


def _guarded(row: Mapping[str, object]) -> dict[str, str]:
    """A gradebook needs a student number such as 24-1234 as it is, and it can be no formula."""
    cells = {column: as_text(str(cell)) for column, cell in row.items()}
    if re.fullmatch(r"\w[\w./ -]*", number := str(row.get("number", "")).strip()):
        cells["number"] = number
    return cells
