"""A live site runs a notebook twice. This holds the second run's tasks to those of the first.

A step that could not be made in the browser keeps its recorded picture and answers.
"""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

from ipywidgets import Label

from coneviz.basics.errors import InputError
from coneviz.basics.missing import missing_package, needs
from coneviz.course.links import as_json
from coneviz.teach.lesson import Lesson
from coneviz.teach.tasks import Fixed
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.step import Figure, Step
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task

Json = dict[str, Any]

SAME_WITHIN = 1e-4
"""Two runs agree on a number if they differ by less than this share of it."""


def posed(page: Page) -> Json:
    """The questions of the page's tasks, with the answers to those that its notebook has written.

    It is asked before the page is opened.
    """
    own = page.own_tasks if isinstance(page, Lesson) else {}
    return {
        item["name"]: {
            "asks": [item["question"], item["options"]],
            **(_probed(task) if item["name"] in own else {}),
        }
        for tasks in page.task_lists
        for item, task in zip(tasks.items, tasks.tasks, strict=True)
        if item["name"] in page.task_names
    }


def described_steps(page: Page, cells: Mapping[str, int]) -> list[Json]:
    """All that it takes to stand in for each step. `cells` has their cells, by their ids."""
    if not isinstance(page, Lesson):
        return []
    described = []
    for step in [page.steps[outline["name"]] for outline in page.header.steps]:
        if any(name in page.own_tasks for name in step.names):
            page.reach(step.name)
        tasks = [_described(task, page.own_tasks.get(task.name)) for task in step.tasks]
        settings = page.values if step is page.current else {}
        cell = cells.get(step.model_id)
        described.append({**step.outline, "tasks": tasks, "settings": settings, "cell": cell})
    return described


@dataclass
class Losses:
    """What the browser could not do, for want of which package."""

    cells: dict[int, str] = field(default_factory=dict)
    widgets: dict[str, str] = field(default_factory=dict)
    """By id, those that a statement which could not run would have changed."""
    tasks: dict[str, str] = field(default_factory=dict)
    """By name, those that cannot be done."""

    @property
    def first(self) -> str | None:
        return next(iter(self.cells.values()), None)


def hold_to(page: Page, recorded: Json, losses: Losses, shown: Collection[str]) -> None:
    """Stand in for the steps that were lost. Raises an `InputError` if the page cannot be live.

    `shown` has the ids of the widgets that the cells have shown.
    """
    stand_ins: set[str] = set()
    if isinstance(page, Lesson) and recorded["steps"] and losses.cells:
        stand_ins = _mend_steps(page, recorded["steps"], losses, shown)
    now, then = posed(page), recorded["posed"]
    for name in {**then, **now}:
        if name in stand_ins:
            continue
        if package := now.get(name, {}).get("needs"):
            losses.tasks[name] = package
        elif name not in now or name not in then or not _agree(now[name], then[name]):
            raise InputError(
                f"{needs('This page', losses.first)} Without it, the task {name!r} is not the "
                "one that was recorded."
                if losses.first
                else f"In the browser, the task {name!r} has another question or answer than was "
                "recorded. It may depend on rounding, or on random numbers that have no seed."
            )


class _RecordedFigure(Figure):
    """The page shows the widget ID@STEP as it was recorded there, and keeps it from Python."""

    def __init__(self, step: Json, package: str) -> None:
        words = f"{needs('This figure', package)} It stays as it was recorded."
        super().__init__(column(), readout=Label(words, _dom_classes=["coneviz-needs"]))
        self.package, self._step = package, step

    def to_json(self) -> Json:
        ids, at = self._step["figure"], f"@{self._step['name']}"
        return {
            "controls": ids["controls"] and ids["controls"] + at,
            "pictures": [id + at for id in ids["pictures"]],
            "shares": ids["shares"],
            "readout": self.readout.model_id,
        }


def _mend_steps(
    lesson: Lesson, steps: list[Json], losses: Losses, shown: Collection[str]
) -> set[str]:
    """Returns the names of the tasks that now come from the recording."""
    lost: dict[str, str] = {}
    figures: dict[str, _RecordedFigure] = {}
    for before, then in zip([None, *steps], steps, strict=False):
        name, step = then["name"], lesson.steps.get(then["name"])
        package = losses.cells.get(then["cell"]) or losses.first or ""
        if step is None or (then["cell"] in losses.cells and step.model_id not in shown):
            lost[name] = package
        follows = before is not None and before["figure"] == then["figure"]
        cause: str | None
        if before and follows and before["name"] in figures:
            cause = figures[before["name"]].package
        elif step is None:
            cause = None if follows else package
        elif step.figure.to_json() != then["figure"]:
            cause = package
        else:
            cause = next(filter(None, (losses.widgets.get(w.model_id) for w in step.figure)), None)
        if cause:
            figures[name], lost[name] = _RecordedFigure(then, cause), cause

    lesson.restore_steps([then["name"] for then in steps], figures)
    for then in (then for then in steps if then["name"] in lost):
        _stand_in(lesson.steps[then["name"]], then, lost[then["name"]], losses)
    lesson.restore_steps([then["name"] for then in steps], figures)
    return {task["name"] for then in steps if then["name"] in lost for task in then["tasks"]}


def _stand_in(step: Step, then: Json, package: str, losses: Losses) -> None:
    """A recorded answer counts only beside the recorded figure, or if it holds at any settings."""
    is_still = isinstance(step.figure, _RecordedFigure)
    stock = {} if is_still else {task.name: task for task in step.first_tasks}

    def refuse() -> Any:
        raise InputError(needs("This task", package))

    tasks: list[Task] = []
    for task in then["tasks"]:
        name, words = task["name"], task["words"]
        if not task["is_own"] and name in stock:
            tasks.append(stock[name].changed(**words))
            continue
        is_known = task["answer"] is not None and (is_still or task["is_fixed"])
        if not (is_known or task["form"] == OpenTask.__name__):
            losses.tasks[name] = package
        words = words | (task["computed"] if is_still else {})
        tasks.append(_made(task, words, Fixed(task["answer"]) if is_known else refuse))
    step.show(tasks, 1)
    step.outline = {**step.outline, "part": then["part"]}
    if is_still:  # An answer is saved with its settings, at which `coneviz marks` checks it again.
        step.owner = SimpleNamespace(settings={}, values=then["settings"], hidden=())


def _made(task: Json, words: Json, measure: Callable[[], Any]) -> Task:
    fields = {"name": task["name"], "reveals": task["reveals"], **words}
    match task["form"]:
        case NumberTask.__name__:
            return NumberTask(task["kind"], measure=measure, tolerance=task["tolerance"], **fields)
        case ChoiceTask.__name__:
            return ChoiceTask(task["kind"], options=task["options"], measure=measure, **fields)
        case ActionTask.__name__:
            return ActionTask(measure=measure, **fields)
    return OpenTask(**fields)


def _described(task: Task, as_written: Task | None) -> Json:
    texts = {part: getattr(task, part) for part in ("question", "hint", "solution")}
    probed = _probed(task) if as_written else {}
    forms = (NumberTask, ChoiceTask, ActionTask, OpenTask)
    return {
        "name": task.name,
        "kind": task.kind,
        "form": next(form.__name__ for form in forms if isinstance(task, form)),
        "options": list(getattr(task, "options", ())),
        "tolerance": as_json(getattr(task, "tolerance", None)),
        "reveals": as_json(task.reveals),
        "words": {part: text for part, text in texts.items() if isinstance(text, str)},
        "computed": probed.get("texts", {}),
        "answer": None if isinstance(task, ActionTask) else probed.get("answer"),
        "is_own": as_written is not None,
        "is_fixed": isinstance(getattr(as_written, "measure", None), Fixed),
    }


def _probed(task: Task) -> Json:
    """Call each of its functions. Away from its own step one may fail, and that is no loss."""
    found: Json = {"texts": {}}
    for part in ("measure", "hint", "solution"):
        if callable(function := getattr(task, part, None)):
            try:
                if part == "measure":
                    found["answer"] = as_json(function())
                else:
                    found["texts"][part] = str(function())
            except Exception as error:
                found["needs"] = found.get("needs") or missing_package(error)
    return found


def _agree(now: Json, then: Json) -> bool:
    first, second = now.get("answer"), then.get("answer")
    is_close = (
        isinstance(first, float)
        and isinstance(second, float)
        and math.isclose(first, second, rel_tol=SAME_WITHIN, abs_tol=1e-12)
    )
    return bool(now["asks"] == then["asks"] and (is_close or first == second))
