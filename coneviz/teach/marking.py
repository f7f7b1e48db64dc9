"""Marking saved work against the tasks that a course's notebooks show.

Only the notebooks are run. Of a student's file, the answers are read as numbers or options, and
the settings pass the same checks as those of a link.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.course.contents import Course
from coneviz.course.work import Attempt, Work
from coneviz.teach.running import run_page
from coneviz.widgets.lesson import PLACE
from coneviz.widgets.page import Page
from coneviz.widgets.step import Step
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task, TaskList

SCORING = ("right", "ticked")
DONE = (*SCORING, "written")
UNKNOWN = "unknown task"


class Mark(NamedTuple):
    """`mark` is one of `DONE`, "wrong", "not done" or `UNKNOWN`.

    `at_first_try` is None for a right answer whose earlier tries were not recorded.
    """

    task: str
    kind: str
    question: str
    answer: str
    mark: str
    at_first_try: bool | None = False


class Found(NamedTuple):
    task: Task
    page: Page
    among: TaskList


class Marker:
    """Marks one student after another, `inside` a course. It runs each notebook only once."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._tasks: dict[str, dict[str, Found]] = {}
        self._measured: dict[str, Any] = {}

    def marks(self, work: Work, page: str) -> Iterator[Mark]:
        """A mark for each task of `page`, and then for any other that `work` has there."""
        if page not in self._tasks:
            self._tasks[page] = dict(self._tasks_of(page))
        tasks, attempts = self._tasks[page], work.pages.get(page, {})
        for name, found in tasks.items():
            attempt, task = attempts.get(name, Attempt()), found.task
            mark = self._mark(found, attempt)
            at_first_try = mark in SCORING and self._at_first_try(found, attempt)
            yield Mark(name, task.kind, task.question, attempt.answer, mark, at_first_try)
        for name, attempt in attempts.items():
            if name not in tasks:
                yield Mark(name, "", "", attempt.answer, UNKNOWN)

    def _tasks_of(self, name: str) -> Iterator[tuple[str, Found]]:
        """Several notebooks may each show a part of one lesson."""
        for entry in self._course.pages:
            if entry.name == name and (page := run_page(self._course, entry)):
                page.is_open = True  # So a figure that fails at some settings stops nothing.
                found = {
                    task_name: Found(task, page, tasks)
                    for tasks in page.task_lists
                    for task_name, task in zip(tasks.names, tasks.tasks, strict=True)
                }
                yield from ((task_name, found[task_name]) for task_name in page.header.tasks)

    def _mark(self, found: Found, attempt: Attempt) -> str:
        if isinstance(found.task, ActionTask):
            return "ticked" if attempt.verdict == "right" else "not done"
        if not attempt.answer.strip():
            return "not done"
        if isinstance(found.task, OpenTask):
            return "written"
        is_right = self._is_right(found, attempt.answer, attempt.verdict, attempt.settings)
        return "right" if is_right else "wrong"

    def _at_first_try(self, found: Found, attempt: Attempt) -> bool | None:
        if attempt.tries is None:
            return None
        if attempt.first_verdict != "right" or isinstance(found.task, ActionTask):
            return attempt.first_verdict == "right"
        settings = attempt.settings if attempt.first_settings is None else attempt.first_settings
        return self._is_right(found, attempt.first_answer, "right", settings)

    def _is_right(
        self, found: Found, answer: str, verdict: str, settings: Mapping[str, Any]
    ) -> bool:
        """Measuring may be slow. So it is left out where the known answer bears the page out."""
        task = found.task
        assert isinstance(task, NumberTask | ChoiceTask)
        is_right = _accepts(task, task.right, answer)
        if task.right is not None and verdict != ("wrong" if is_right else "right"):
            return is_right
        key = json.dumps([found.among.model_id, task.name, settings], sort_keys=True)
        if key not in self._measured:
            self._measured[key] = _measured(found, settings)
        measured = self._measured[key]
        return is_right if measured is None else _accepts(task, measured, answer)


def _measured(found: Found, settings: Mapping[str, Any]) -> object:
    """The task's answer at a student's own settings, as far as the page takes those."""
    task, page, among = found
    assert not isinstance(task, OpenTask)
    views = {PLACE: {"step": among.name}} if isinstance(among, Step) else {}
    known = {name: value for name, value in settings.items() if name in page.settings}
    try:
        page.open(links.encode(links.State(known, views)))
        return task.measure()
    except InputError:
        return None


def _accepts(task: NumberTask | ChoiceTask, right: object, answer: str) -> bool:
    try:
        return right is not None and task.changed(measure=lambda: right).accepts(answer)
    except InputError:
        return False
