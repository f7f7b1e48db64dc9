"""A file from "Download my work". The browser writes it (frontend/lesson/work.ts)."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.course.contents import course_folder

FORMAT = "coneviz-work"
VERSION = 1
MAX_BYTES = 2**23
"""More than a browser will store."""


@dataclass(frozen=True)
class Attempt:
    """The last `answer` to a task, the page's `verdict` on it, and its `settings` at the time.

    `tries` counts the checked answers, of which `first_answer` got `first_verdict`. It is None,
    and those two are empty, if the task was begun with a release that did not count.
    """

    answer: str = ""
    verdict: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)
    tries: int | None = None
    first_answer: str = ""
    first_verdict: str = ""
    first_settings: Mapping[str, Any] | None = None
    changed: float = 0
    """In milliseconds since 1970, or 0 if that was not saved."""


@dataclass(frozen=True)
class Work:
    """A student's attempts, by page and then by task."""

    student: str
    pages: Mapping[str, Mapping[str, Attempt]]
    number: str = ""

    @property
    def changed(self) -> float:
        """When its latest answer was given."""
        return max((a.changed for page in self.pages.values() for a in page.values()), default=0)


def folder_name() -> str:
    """Tells the browser which course this kernel's notebook is of, without showing it the path.

    The installed course keeps its name when an upgrade or a new environment moves it.
    """
    try:
        folder = Path.cwd().resolve()
    except OSError:
        return "deleted"
    if folder == course_folder():
        return "installed"
    return hashlib.sha256(os.fsencode(folder)).hexdigest()[:12]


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
    match {"number": "", **rest}:
        case {"student": str(student), "number": str(number), "pages": dict(pages)}:
            attempts = {name: _attempts(name, page) for name, page in pages.items()}
            return Work(student, attempts, number)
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
        defaults: dict[str, object] = {"answer": "", "verdict": "", "settings": {}, "tries": None}
        match {**defaults, "first": {"answer": "", "verdict": ""}, **attempt}:
            case {
                "answer": str(answer),
                "verdict": "" | "right" | "wrong" | "written" as verdict,
                "settings": dict(settings),
                "tries": None | int() as tries,
                "first": {"answer": str(first), "verdict": "" | "right" | "wrong" as first_verdict},
            } if not isinstance(tries, bool) and (tries or 0) >= 0:
                earliest, changed = attempt.get("first", {}).get("settings"), attempt.get("changed")
                return Attempt(
                    *(answer, verdict, settings, tries, first, first_verdict),
                    first_settings=earliest if isinstance(earliest, dict) else None,
                    changed=changed if isinstance(changed, int) else 0,
                )
    raise _damaged(f"the task {name!r:.60}")


def _damaged(part: str) -> InputError:
    return InputError(f"It is damaged: {part} cannot be read. Ask for it again.")
