"""A file from "Download my work". The browser writes it (frontend/lesson/work.ts)."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from coneviz.basics.errors import InputError

FORMAT = "coneviz-work"
VERSION = 1
MAX_BYTES = 2**23
"""More than a browser will store."""

_VERDICTS = ("", "right", "wrong", "written")


@dataclass(frozen=True)
class Attempt:
    """The last `answer` to a task, the page's `verdict` on it, and its `settings` at the time."""

    answer: str = ""
    verdict: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Work:
    """A student's attempts, by page and then by task."""

    student: str
    pages: Mapping[str, Mapping[str, Attempt]]


def read_work(path: Path) -> Work:
    """The work in the file at `path`. An error says what is wrong, and leaves the file unnamed."""
    match _json_in(path):
        case {"format": format, "version": int() | float() as version, **rest} if format == FORMAT:
            if version != VERSION:
                raise InputError(
                    f"It has version {version}, but this coneviz reads version {VERSION}. "
                    "Update coneviz."
                )
        case _:
            raise InputError("It is not a file from “Download my work”. Ask for that file.")
    match rest:
        case {"student": str(student), "pages": dict(pages)}:
            return Work(student, {name: _attempts(name, page) for name, page in pages.items()})
    raise _damaged("its student or its pages")


def _json_in(path: Path) -> object:
    try:
        if not path.is_file():
            raise InputError("There is no such file. Name each student's file, not their folder.")
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"It cannot be opened: {error.strerror or error}.") from None
    if len(content) > MAX_BYTES:
        raise InputError("It is too large to be a file from “Download my work”.")
    try:
        return json.loads(content)
    except UnicodeDecodeError:
        cause = "It is not UTF-8 text"
    except (ValueError, RecursionError):
        cause = "It is not whole JSON"
    raise InputError(f"{cause}: it may have been cut short or edited. Ask for it again.")


def _attempts(name: str, page: object) -> dict[str, Attempt]:
    match page:
        case {"tasks": dict(tasks)}:
            return {task: _attempt(task, attempt) for task, attempt in tasks.items()}
    raise _damaged(f"the page {name!r:.60}")


def _attempt(name: str, attempt: object) -> Attempt:
    if isinstance(attempt, dict):
        match {"answer": "", "verdict": "", "settings": {}, **attempt}:
            case {"answer": str(answer), "verdict": str(verdict), "settings": dict(settings)} if (
                verdict in _VERDICTS
            ):
                return Attempt(answer, verdict, settings)
    raise _damaged(f"the task {name!r:.60}")


def _damaged(part: str) -> InputError:
    return InputError(f"It is damaged: {part} cannot be read. Ask for it again.")
