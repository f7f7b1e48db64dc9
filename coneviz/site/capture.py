"""The last cell of a recording. It runs in the notebook's kernel and writes down the widgets."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ipywidgets import Widget

from coneviz.widgets.page import Page
from coneviz.widgets.tasks import TaskList


def capture(variables: Iterable[object], path: str) -> None:
    """Open every dashboard, which runs its experiments, and save the state of every widget."""
    pages = {variable for variable in variables if isinstance(variable, Page)}
    for page in pages:
        page.open()

    answers = {tasks.model_id: _solutions(tasks) for page in pages for tasks in page.task_lists}
    labels = [
        control.label
        for page in pages
        for bar in page.bars
        for control in bar.controls.values()
        if control.visible and control.label
    ]
    for page in pages:
        page.header.settings = None  # A recording has one state, so its address holds none.
        for bar in page.bars:
            for control in bar.controls.values():
                control.enabled = False
    models = Widget.get_manager_state(drop_defaults=False)["state"]
    for name, model in models.items():
        model["answers"] = answers.get(name, [])
    recording = {"models": models, "controls": list(dict.fromkeys(labels))}
    Path(path).write_text(json.dumps(recording, default=list), encoding="utf-8")


def _solutions(tasks: TaskList) -> list[dict[str, Any]]:
    """What the kernel would answer to each request for a worked solution."""
    return [
        {"request": {"index": index}, "reply": {"index": index, "solution": tasks.solution(index)}}
        for index in range(len(tasks.tasks))
    ]
