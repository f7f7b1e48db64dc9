"""Running a course's notebooks in this process, for a command that needs their pages."""

import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.course.contents import Course, Entry
from coneviz.course.notebook_file import without_magics
from coneviz.course.workspace import workspace
from coneviz.widgets.mistakes import mistake_in
from coneviz.widgets.page import Page


@contextmanager
def inside(course: Course) -> Iterator[None]:
    """Here the course's code finds its files and modules, prints nothing and opens no window."""
    with (
        workspace(course.folder) as folder,
        chdir(folder),
        redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
        _variable("MPLBACKEND", "agg"),
    ):
        sys.path.insert(0, str(folder))
        try:
            yield
        finally:
            with suppress(ValueError):
                sys.path.remove(str(folder))


def run_page(course: Course, entry: Entry) -> Page | None:
    """The page that a notebook makes. One that shows no header is not run. Call it `inside`."""
    cells = course.notebook(entry).sources("code")
    if not any(".header" in source for source in cells):
        return None
    variables: dict[str, Any] = {"__name__": "__main__", "display": lambda *_, **__: None}
    with _variable("JPY_SESSION_NAME", entry.file):
        for source in cells:
            try:
                exec(compile(without_magics(source), entry.file, "exec"), variables)
            except Exception as error:
                path = Path(course.folder, entry.file)
                raise InputError(
                    mistake_in(path, source, type(error).__name__, str(error))
                ) from None
    pages = [value for value in variables.values() if isinstance(value, Page)]
    return min(pages, key=lambda page: page.name != entry.name, default=None)


@contextmanager
def _variable(name: str, value: str) -> Iterator[None]:
    earlier, os.environ[name] = os.environ.get(name), value
    try:
        yield
    finally:
        del os.environ[name]
        if earlier is not None:
            os.environ[name] = earlier
