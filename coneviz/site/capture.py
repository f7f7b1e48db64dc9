"""The first and the last cell of a recording. They run in the notebook's kernel."""

import json
import os
import sys
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ipywidgets import Widget

from coneviz.site.answers import recorded_answers
from coneviz.site.steps import record_steps
from coneviz.store.sharing import preparing
from coneviz.widgets.ids import number_widgets
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page

_opened: set[str] = set()
_until_the_end = ExitStack()


def begin(prepares: bool) -> None:
    """If it `prepares`, the experiments are kept, for the browser's Python to find."""
    number_widgets("notebook")
    sys.addaudithook(_note_opening)
    if prepares:
        _until_the_end.enter_context(preparing())


def capture(variables: Iterable[object], path: str) -> None:
    """Open every dashboard, which runs its experiments, and save the state of every widget."""
    number_widgets("recording")
    pages = {variable for variable in variables if isinstance(variable, Page)}
    for page in pages:
        page.open()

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
        "files": _files_used(Path(path).parent),
    }
    Path(path).write_text(json.dumps(recording, default=list), encoding="utf-8")


def _note_opening(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and not isinstance(arguments[0], int):
        with suppress(OSError):
            _opened.add(os.path.abspath(os.fsdecode(arguments[0])))  # noqa: PTH100


def _files_used(folder: Path) -> list[str]:
    """The files in `folder` that the notebook has opened or imported."""
    modules = [
        getattr(module, "__dict__", {}).get("__file__") for module in [*sys.modules.values()]
    ]
    paths = [Path(name) for name in (*_opened, *modules) if isinstance(name, str)]
    roots = (folder, folder.resolve())
    used = {p.relative_to(root) for p in paths for root in roots if p.is_relative_to(root)}
    return sorted(path.as_posix() for path in used)
