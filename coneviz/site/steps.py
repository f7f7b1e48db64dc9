"""What each step of a lesson does to its figure, written down for a page with no kernel."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ipywidgets import Widget

from coneviz.widgets.lesson import Lesson

_CONSTANT = ("_esm", "_css")


def record_steps(lesson: Lesson) -> dict[str, Any]:
    """Visit every line of every step, before and after its answers, and end at the first.

    `places` says, for each "STEP/LINE/ANSWERED TASKS", which of `values` each trait has that is
    not the same everywhere.
    """
    values: dict[str, int] = {}
    places: dict[str, dict[tuple[str, str], int]] = {}
    steps = [lesson.steps[outline["name"]] for outline in lesson.header.steps]
    for step in steps:
        revealing = [task.name for task in step.tasks if task.reveals]
        for count in range(len(revealing) + 1):
            step.tried = revealing[:count]
            for line in range(max(len(step.lines), 1)):
                lesson.reach(step.name, line)
                places[f"{step.name}/{line}/{count}"] = {
                    (widget.model_id, trait): values.setdefault(value, len(values))
                    for widget in step.figure
                    for trait, value in _traits(widget)
                }
        step.tried = []
    lesson.reach(steps[0].name)

    seen = defaultdict(set)
    for widget in {widget for step in steps for widget in step.figure}:
        for trait, value in _traits(widget):
            seen[widget.model_id, trait].add(values.get(value))
    for place in places.values():
        for key, index in place.items():
            seen[key].add(index)
    used = {index for indices in seen.values() if len(indices) > 1 for index in indices}
    return {
        "header": lesson.header.model_id,
        "revealing": {
            step.name: [step.model_id, [task.name for task in step.tasks if task.reveals]]
            for step in steps
        },
        "places": {
            name: [[*key, index] for key, index in place.items() if len(seen[key]) > 1]
            for name, place in places.items()
        },
        "values": [json.loads(value) if at in used else None for value, at in values.items()],
    }


def _traits(widget: Any) -> Iterator[tuple[str, str]]:
    """Each trait as JSON, in the form of a recorded model with that trait alone."""
    (model,) = Widget.get_manager_state(widgets=[widget])["state"].values()
    for trait, value in model["state"].items():
        if trait not in _CONSTANT:
            buffers = [buffer for buffer in model.get("buffers", []) if buffer["path"][0] == trait]
            yield trait, json.dumps({"state": {trait: value}, "buffers": buffers}, default=list)
