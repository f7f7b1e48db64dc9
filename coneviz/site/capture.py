"""The first and the last cell of a recording. They run in the notebook's kernel."""

import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython
from ipywidgets import Widget

from coneviz.site.answers import recorded_answers
from coneviz.site.statements import Statements
from coneviz.site.steps import record_steps
from coneviz.store.disk_cache import FIRST_RUN, prepared_folder
from coneviz.store.sharing import preparing
from coneviz.teach.recorded import described_steps, posed
from coneviz.widgets.ids import number_widgets
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page

_opened: set[str] = set()
_until_the_end = ExitStack()


def begin(cells: Sequence[int] | None) -> Statements | None:
    """For a live site it is told the places of the code `cells`, and prepares the browser's run."""
    number_widgets("notebook")
    if cells is None:
        return None
    sys.addaudithook(_note_opening)
    _until_the_end.enter_context(preparing())
    return Statements(get_ipython(), cells)


def capture(
    variables: Iterable[object], statements: Statements | None, path: str, course: str
) -> None:
    """Open every dashboard, which runs its experiments, and save the state of every widget."""
    number_widgets("recording")
    pages = {variable for variable in variables if isinstance(variable, Page)}
    questions = {page: posed(page) for page in pages} if statements else {}
    for page in pages:
        page.open()
    if statements:
        _tell_the_browser(statements, questions)

    answers = {
        tasks.model_id: recorded_answers(page, tasks) for page in pages for tasks in page.task_lists
    }
    labels = [
        control.label
        for page in pages
        for bar in page.bars
        for control in bar.controls.values()
        if control.visible and control.label
    ]
    steps = [
        record_steps(page)
        for page in pages
        if isinstance(page, Lesson) and page.current is not None
    ]
    models = Widget.get_manager_state(drop_defaults=False)["state"]
    for name in answers:
        models[name]["answers"] = answers[name]
    recording = {
        "models": models,
        "controls": list(dict.fromkeys(labels)),
        "steps": steps,
        "files": _files_used(Path(path).parent, Path(course)),
    }
    Path(path).write_text(json.dumps(recording, default=list), encoding="utf-8")


def _tell_the_browser(statements: Statements, questions: Mapping[Page, object]) -> None:
    """`browser/notebook.py` reads this."""
    pages = {
        page.name: {"posed": tasks, "steps": described_steps(page, statements.steps)}
        for page, tasks in questions.items()
    }
    prepared_folder().mkdir(parents=True, exist_ok=True)
    told = json.dumps({"changes": statements.changes, "pages": pages})
    (prepared_folder() / FIRST_RUN).write_text(told, encoding="utf-8")


def _note_opening(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and not isinstance(arguments[0], int) and not arguments[2] & os.O_WRONLY:
        with suppress(OSError):
            _opened.add(os.path.abspath(os.fsdecode(arguments[0])))  # noqa: PTH100


def _files_used(*folders: Path) -> list[str]:
    """The files that the notebook has read or imported, in the course's folder or in its twin.

    Python itself may be installed in that folder, and is no part of the course.
    """
    modules = [
        getattr(module, "__dict__", {}).get("__file__") for module in [*sys.modules.values()]
    ]
    paths = [Path(name) for name in (*_opened, *modules) if isinstance(name, str)]
    installed = [Path(sys.prefix).resolve(), Path(__file__).resolve().parents[1]]
    used = {
        path.relative_to(root).as_posix()
        for root in {*folders, *(folder.resolve() for folder in folders)}
        for path in paths
        if path.is_relative_to(root) and "__pycache__" not in path.parts
        if not any(
            path.resolve().is_relative_to(each) and not root.resolve().is_relative_to(each)
            for each in installed
        )
    }
    return sorted(used)
