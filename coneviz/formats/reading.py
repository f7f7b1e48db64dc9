"""Opening a file or a text, and handing it to the reader of its format."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path, PurePath

import numpy as np

from coneviz.errors import InputError
from coneviz.files import replacing
from coneviz.formats.cbf import looks_like_cbf, read_cbf
from coneviz.formats.constraints import read_constraints
from coneviz.formats.decoding import check_length, decode, decompress, even_lines, plain_signs
from coneviz.formats.lines import quoted
from coneviz.formats.problem_json import read_json, write_json
from coneviz.formats.sdpa import looks_like_sdpa, read_sdpa
from coneviz.formats.table import Column, Table
from coneviz.limits import MAX_FILE_BYTES, MAX_LINES, check_limit
from coneviz.problem import Problem

ARCHIVE_MARK = b"PK\x03\x04"
"""How a saved trace begins, like every zip file."""

_READERS: dict[str, Callable[[str], Problem]] = {
    "json": read_json,
    "sdpa": read_sdpa,
    "cbf": read_cbf,
    "constraints": read_constraints,
}
_SUFFIXES = {
    ".json": "json",
    ".cbf": "cbf",
    ".constraints": "constraints",
    ".dat-s": "sdpa",
    ".sdpa": "sdpa",
    ".csv": "table",
    ".tsv": "table",
}
_COMPARISON = re.compile(r"[<>=≤≥⩽⩾≦≧≠≻≺⪰⪯≽≼≫≪]|\\(?:ge|le|succ|prec)")


def load(
    path: str | os.PathLike[str],
    *,
    label: Column | None = None,
    classes: Sequence[object] | None = None,
    features: Sequence[Column] | None = None,
) -> Problem:
    """Read problem JSON, SDPA, CBF, a table, typed constraints, or the problem of a saved trace.

    For a table, `label` is the column with the classes, `classes` are the two to separate, and
    `features` are the columns to separate them by. A column is a header's name or an index from
    0, and what is not given is guessed. Read the problem's `notes` for what was guessed, changed
    or left out.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the name of a file, not {type(path).__name__}.")
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {quoted(path)}: {reason}. Check the file's name.") from None
    if data.startswith(ARCHIVE_MARK) and len(data) > MAX_FILE_BYTES:
        from coneviz.trace import Trace

        return Trace.load(Path(path).expanduser()).problem
    return loads(data, name=Path(path).name, label=label, classes=classes, features=features)


def loads(
    contents: str | bytes,
    *,
    name: str = "",
    label: Column | None = None,
    classes: Sequence[object] | None = None,
    features: Sequence[Column] | None = None,
) -> Problem:
    """Like `load`, from the contents themselves. No file is opened: `name` is only a name."""
    choices: dict[str, object] = {"label": label, "classes": classes, "features": features}
    if isinstance(contents, bytes) and contents.startswith(ARCHIVE_MARK):
        from coneviz.trace import Trace

        _refuse_choices(choices)
        refuse_spreadsheet(contents)
        return Trace.load(contents).problem
    text, notes = text_of(contents)
    kind = format_of(text, name)
    if kind == "table":
        problem = Table(plain_signs(text)).problem(label, classes, features)
    else:
        _refuse_choices(choices)
        # A number that overflows is refused by name when the problem is made.
        with np.errstate(over="ignore", invalid="ignore"):
            problem = _READERS[kind](text if kind == "json" else plain_signs(text))
    problem.name = problem.name or PurePath(_without_gz(name)).stem
    problem.notes = (*notes, *problem.notes)
    return problem


def dumps(problem: Problem) -> str:
    """The text of a problem file, from which `loads` gives the same problem."""
    return write_json(problem)


def save(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem file, whole or not at all."""
    contents = dumps(problem).encode(errors="replace")
    check_length(len(contents), "The problem's file would be unreadable, for it")
    with replacing(path) as file:
        file.write(contents)


def text_of(contents: str | bytes) -> tuple[str, list[str]]:
    """The contents as text with plain line ends, and notes on how they were decoded."""
    if not isinstance(contents, str | bytes):
        raise InputError(f"Expected text or bytes, not {type(contents).__name__}.")
    check_length(len(contents))
    data = contents if isinstance(contents, bytes) else contents.encode(errors="replace")
    text, notes = decode(decompress(data))
    text = even_lines(text)
    check_limit(text.count("\n"), MAX_LINES, "lines")
    if not text.strip():
        raise InputError("There is nothing to read: the text is empty. Give a problem.")
    return text, notes


def table_in(text: str, name: str = "") -> Table | None:
    """The table that `loads` would find in `text`, or None if that is of another format."""
    text, _ = text_of(text)
    return Table(plain_signs(text)) if format_of(text, name) == "table" else None


def format_of(text: str, name: str = "") -> str:
    """One of json, sdpa, cbf, table and constraints: by the name's ending, or by the contents."""
    suffix = PurePath(_without_gz(name)).suffix.lower()
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    plain = plain_signs(text[:100_000])
    if re.match(r'\s*+\{\s*+(?:["\'}“]|\w++\s*+:)', plain):
        return "json"
    if looks_like_cbf(plain):
        return "cbf"
    lines = [line.partition("#")[0].strip() for line in plain.split("\n")]
    lines = [line for line in lines if line]
    comparisons = sum(bool(_COMPARISON.search(line)) for line in lines)
    if comparisons and _succeeds(read_constraints, plain):
        return "constraints"
    if looks_like_sdpa(plain):
        return "sdpa"
    # A label such as <5 or <b> puts a comparison in every row of a table.
    typed = comparisons or len(lines) < 2
    if typed and not (_is_evenly_cut(lines) and _succeeds(Table, plain)):
        return "constraints"
    return "table"


def refuse_spreadsheet(contents: bytes) -> None:
    """A workbook is a zip file too, and deserves a better message than a damaged trace."""
    if b"[Content_Types].xml" in contents or b"opendocument" in contents[:100]:
        raise InputError("This is a spreadsheet's own file. Save the sheet as CSV, and give that.")


def _is_evenly_cut(lines: list[str]) -> bool:
    """Whether the last two lines have equally many separators, and no bracket among them."""
    if len(lines) < 2 or re.search(r"\[|norm", lines[-1]):
        return False
    return any(lines[-1].count(mark) == lines[-2].count(mark) > 0 for mark in ",;\t")


def _succeeds(read: Callable[[str], object], text: str) -> bool:
    with suppress(InputError):
        read(text)
        return True
    return False


def _without_gz(name: str) -> str:
    return name[:-3] if name.lower().endswith(".gz") else name


def _refuse_choices(choices: dict[str, object]) -> None:
    if given := [key for key, value in choices.items() if value is not None]:
        raise InputError(
            f"Only a table has {' and '.join(given)}, and this is not one. Leave that out."
        )
