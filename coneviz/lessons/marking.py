"""Marking saved work against the tasks of this release."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.course.work import Attempt, Work
from coneviz.lessons.catalogue import CLASSES, dashboard
from coneviz.lessons.extend import Extend
from coneviz.widgets.lesson import PLACE, Lesson
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task

DONE = ("right", "ticked", "written")


class Mark(NamedTuple):
    """`mark` is one of `DONE`, "wrong", "not done" or "unknown task"."""

    task: str
    kind: str
    question: str
    answer: str
    mark: str


class Marker:
    """Marks one student after another, and builds each page's tasks only once."""

    def __init__(self) -> None:
        self._tasks: dict[str, dict[str, Task]] = {}
        self._replayed: dict[str, NumberTask | ChoiceTask | None] = {}

    def marks(self, work: Work, page: str) -> Iterator[Mark]:
        """A mark for each task of `page`, and then for any other that `work` has there."""
        if page not in self._tasks:
            self._tasks[page] = _tasks_of(page)
        tasks, attempts = self._tasks[page], work.pages.get(page, {})
        for name, task in tasks.items():
            attempt = attempts.get(name, Attempt())
            mark = self._mark(page, task, attempt)
            yield Mark(name, task.kind, task.question, attempt.answer, mark)
        for name, attempt in attempts.items():
            if name not in tasks:
                yield Mark(name, "", "", attempt.answer, "unknown task")

    def _mark(self, page: str, task: Task, attempt: Attempt) -> str:
        if isinstance(task, ActionTask):
            return "ticked" if attempt.verdict == "right" else "not done"
        if not attempt.answer.strip():
            return "not done"
        if isinstance(task, OpenTask):
            return "written"
        is_right = _accepts(_fixed(task, task.right), attempt.answer)
        # The page measures an answer at the student's own settings, which may change it.
        if page in CLASSES and attempt.verdict == ("wrong" if is_right else "right"):
            key = json.dumps([page, task.name, attempt.settings], sort_keys=True)
            if key not in self._replayed:
                self._replayed[key] = _replayed(page, task.name, attempt)
            if measured := self._replayed[key]:
                is_right = _accepts(measured, attempt.answer)
        return "right" if is_right else "wrong"


def _tasks_of(name: str) -> dict[str, Task]:
    if name == "extend":
        return {task.name: task for task in Extend().questions()}
    return _named_tasks(dashboard(name)) if name in CLASSES else {}


def _named_tasks(page: Page) -> dict[str, Task]:
    tasks = (task for tasks in page.task_lists for task in tasks.tasks)
    return {
        name: replace(task, name=name) for name, task in zip(page.task_names, tasks, strict=True)
    }


def _replayed(name: str, task_name: str, attempt: Attempt) -> NumberTask | ChoiceTask | None:
    """The task with the answer that it has at the attempt's settings, if the page takes those."""
    page, views = dashboard(name), {}
    if isinstance(page, Lesson):
        (step,) = (step for step in page.steps.values() if task_name in step.names)
        page.step(step.name)
        views[PLACE] = {"step": step.name}
    task = _named_tasks(page)[task_name]
    assert isinstance(task, NumberTask | ChoiceTask)
    settings = {key: value for key, value in attempt.settings.items() if key in page.settings}
    try:
        page.open(links.encode(links.State(settings, views)))
        return _fixed(task, task.measure())
    except InputError:
        return None


def _fixed(task: NumberTask | ChoiceTask, answer: float | str) -> NumberTask | ChoiceTask:
    if isinstance(task, NumberTask):
        return replace(task, measure=lambda: float(answer))
    return replace(task, measure=lambda: str(answer))


def _accepts(task: NumberTask | ChoiceTask, answer: str) -> bool:
    try:
        return task.accepts(answer)
    except InputError:
        return False
