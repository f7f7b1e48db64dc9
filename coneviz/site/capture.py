"""The last cell of a recording. It runs in the notebook's kernel and writes down the widgets."""

import json
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from ipywidgets import Widget

from coneviz.site.answers import recorded_answers
from coneviz.site.steps import record_steps
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page


def capture(variables: Iterable[object], path: str) -> None:
    """Open every dashboard, which runs its experiments, and save the state of every widget."""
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
        record_steps(page, partial(_freeze, page))
        for page in pages
        if isinstance(page, Lesson) and page.current is not None
    ]
    for page in pages:
        _freeze(page)
    models = Widget.get_manager_state(drop_defaults=False)["state"]
    for name, model in models.items():
        model["answers"] = answers.get(name, [])
    recording = {"models": models, "controls": list(dict.fromkeys(labels)), "steps": steps}
    Path(path).write_text(json.dumps(recording, default=list), encoding="utf-8")


def _freeze(page: Page) -> None:
    page.header.settings = None  # A recording has no settings to change, so its address holds none.
    for bar in page.bars:
        for control in bar.controls.values():
            control.enabled = False
