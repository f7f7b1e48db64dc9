"""Tasks for the student, checked against what the page computes.

Authors write them with `coneviz.teach`. Questions, hints and solutions are Markdown with
$mathematics$. `measure` asks the live computation for the answer. A task may also give `right`,
which the worked solution arrives at with the step's own settings, and `wrong`, a plausible
mistake. Marking begins with the first, and the tests submit both.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral
from typing import Any, Literal, Protocol, Self

import traitlets

from coneviz.basics.errors import InputError
from coneviz.course.answers import readings
from coneviz.course.tally import as_counted
from coneviz.widgets.base import Answer, bundle
from coneviz.widgets.controls import Choice, Control, Setting
from coneviz.widgets.repeated import RepeatedWidget

Kind = Literal["predict", "try", "explain", "code"]
Text = str | Callable[[], str]
Allowed = Mapping[str, Sequence[Any]]


@dataclass(frozen=True, kw_only=True)
class _Named:
    """Students' work is saved under `name`, so a released name must keep its question.

    `reveals` holds the cues that a step sets once this task has been answered, rightly or not.
    `needs` holds the values of the controls that a question is about, or with which a task can be
    done. At any other, the hint says to choose the first. It may be a function.
    """

    name: str = ""
    reveals: Mapping[str, Any] = field(default_factory=dict)
    needs: Allowed | Callable[[], Allowed] = field(default_factory=dict)
    hint: Text = ""
    solution: Text = ""

    def changed(self, **fields: Any) -> Self:
        """A copy with other values in some fields."""
        task = copy(self)
        vars(task).update(fields)
        return task


@dataclass(frozen=True)
class NumberTask(_Named):
    """The answer is a number, within a relative `tolerance` of the measured one.

    A tolerance of None is 2 %, except that an `int` must be met exactly.
    """

    kind: Kind
    question: str
    _: KW_ONLY
    measure: Callable[[], float]
    right: float | None = None
    wrong: float | None = None
    tolerance: float | None = 0.02

    def accepts(self, answer: object) -> bool:
        return self.right_reading(answer) is not None

    def right_reading(self, answer: object) -> float | None:
        """Of the numbers that `answer` may mean, the one that is right."""
        numbers, measured = readings(str(answer)), self.measure()
        usual = 1e-12 if isinstance(measured, Integral) else 0.02
        tolerance = usual if self.tolerance is None else self.tolerance
        # Nothing is relatively close to 0, so there the tolerance is absolute.
        allowed = tolerance * (abs(measured) if abs(measured) > 1e-12 else 1.0)
        return next((number for number in numbers if abs(number - measured) <= allowed), None)


@dataclass(frozen=True)
class ChoiceTask(_Named):
    """The answer is one of `options`."""

    kind: Kind
    question: str
    options: Sequence[str]
    _: KW_ONLY
    measure: Callable[[], str]
    right: str | None = None

    def accepts(self, answer: object) -> bool:
        if answer not in self.options:
            raise InputError("Choose one of the answers first.")
        return answer == self.measure()


@dataclass(frozen=True)
class ActionTask(_Named):
    """The answer is to bring the page into some state. `right` and `wrong` are actions.

    In a step, `measure` is called at the end of each of the student's moves, and must be cheap.
    """

    question: str
    _: KW_ONLY
    measure: Callable[[], bool]
    right: Callable[[], object] | None = None
    wrong: Callable[[], object] | None = None
    kind: Kind = "try"

    def accepts(self, answer: object = None) -> bool:
        return bool(self.measure())


@dataclass(frozen=True)
class OpenTask(_Named):
    """The answer is in the student's own words, to compare with the solution."""

    question: str
    kind: Kind = field(default="explain", kw_only=True)


Task = NumberTask | ChoiceTask | ActionTask | OpenTask

_FORMS = {NumberTask: "number", ChoiceTask: "choice", ActionTask: "action", OpenTask: "open"}


class Owner(Protocol):
    """What a list of tasks needs of its page."""

    settings: dict[str, Setting[Any]]

    @property
    def values(self) -> dict[str, Any]: ...

    @property
    def hidden(self) -> Collection[str]: ...


class TaskList(RepeatedWidget):
    """Tasks of the page `page`, numbered from `first`.

    Hints and solutions stay in the kernel until asked for. The browser keeps the student's work,
    and says which tasks are `tried` and `solved`.
    """

    _esm, _css = bundle("tasks")

    page = traitlets.Unicode().tag(sync=True)
    items = traitlets.List(traitlets.Dict()).tag(sync=True)
    shows_solutions = traitlets.Bool(True).tag(sync=True)
    tried = traitlets.List(traitlets.Unicode()).tag(sync=True)
    solved = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(self, tasks: Sequence[Task], first: int = 1, page: str = "") -> None:
        super().__init__(page=page)
        self.owner: Owner | None = None
        self.show(tasks, first)

    def show(self, tasks: Sequence[Task], first: int) -> None:
        self.tasks = tuple(tasks)
        self.items = [_described(task, number) for number, task in enumerate(tasks, first)]
        self.names: list[str] = [item["name"] for item in self.items]

    def check(self, index: int, answer: object = None) -> dict[str, str]:
        """The verdict on an answer ("right", "wrong" or "unread"), and what to tell the student."""
        task = self.tasks[index]
        try:
            if isinstance(task, OpenTask):
                raise InputError("Compare your answer with the worked solution.")
            is_right = task.accepts(answer)
            reply = {"verdict": "right", "text": ""}
            if not is_right:
                reply = {"verdict": "wrong", "text": self.hint(index)}
            elif isinstance(task, NumberTask):
                reply["text"] = _remark(task, str(answer))
        except InputError as error:
            return {"verdict": "unread", "text": str(error)}
        if is_right or not isinstance(task, ActionTask):
            self.tried = sorted({*self.tried, self.names[index]})
        return reply

    def tick(self) -> None:
        """Tell the browser of each "try" task that the page now solves."""
        for index, (name, task) in enumerate(zip(self.names, self.tasks, strict=True)):
            if isinstance(task, ActionTask) and name not in self.solved and _is_done(task):
                self.solved = [*self.solved, name]
                self.tried = sorted({*self.tried, name})
                self.send({"index": index, "verdict": "right", "text": ""})

    def changes_needed(self, index: int) -> dict[str, Any]:
        """For each control that is not as the task `needs`, the value to give it."""
        task = self.tasks[index]
        needs = task.needs() if callable(task.needs) else task.needs
        return {
            name: allowed[0]
            for name, allowed in needs.items()
            if self.owner
            and isinstance(control := self.owner.settings[name], Control)
            and control.value not in allowed
        }

    def hint(self, index: int) -> str:
        """If a setting stands in the way, it begins with the one to change."""
        task, needed = self.tasks[index], self.changes_needed(index)
        hint = written(task.hint)
        if self.owner is None or not needed:
            return hint
        changes = [
            _change(self.owner.settings[name], value)
            + " (which this link hides)" * (name in self.owner.hidden)
            for name, value in needed.items()
        ]
        if isinstance(task, ActionTask):
            return f"It cannot be done at these settings. Set {' and '.join(changes)}."
        return f"The question is about other settings. Set {' and '.join(changes)}. {hint}"

    def solution(self, index: int) -> str:
        if not self.shows_solutions:
            return "This link hides the worked solutions."
        try:
            return written(self.tasks[index].solution)
        except InputError as error:
            return str(error)

    def _vote(self, index: int, answer: Any) -> float | None:
        """What a class's tally counts: a number as it was read, or an option's index."""
        task = self.tasks[index]
        if isinstance(task, ChoiceTask) and answer in task.options:
            return task.options.index(answer)
        if isinstance(task, NumberTask):
            with suppress(InputError):
                first, *others = readings(str(answer))
                right = task.right_reading(answer) if others else None
                return first if right is None else right
        return None

    def _right_votes(self, index: int, votes: Sequence[float]) -> list[float]:
        """A tally rounds its numbers, perhaps by more than the task's tolerance."""
        task = self.tasks[index]
        if isinstance(task, ChoiceTask):
            return [task.options.index(task.measure())]
        assert isinstance(task, NumberTask)
        truth = task.measure()
        known = task.changed(measure=lambda: truth)
        return [vote for vote in votes if vote == as_counted(truth) or known.accepts(vote)]

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> Answer | None:
        index = request["index"]
        if "votes" in request:
            return Answer({"right": self._right_votes(index, request["votes"])})
        if request.get("held") and (vote := self._vote(index, request["answer"])) is not None:
            self.send({"index": index, "held": True, "vote": vote})
        elif "answer" in request:
            reply = self.check(index, request["answer"])
            # The settings are saved with the answer, so that it can be checked again.
            settings = self.owner.values if self.owner else {}
            vote = self._vote(index, request["answer"])
            self.send({"index": index, **reply, "settings": settings, "vote": vote})
        elif "hint" in request:
            self.send({"index": index, "hint": self.hint(index)})
        else:
            self.send({"index": index, "solution": self.solution(index)})
        return None


def _change(control: Setting[Any], value: Any) -> str:
    assert isinstance(control, Control)
    shown = control.options[value] if isinstance(control, Choice) else f"{value:g}"
    return f"**{control.label}** to **{shown}**"


def _remark(task: NumberTask, answer: str) -> str:
    """For a right answer: how it was read if that is in doubt, and the true figure if it is off."""
    taken, true = task.right_reading(answer), task.measure()
    assert taken is not None
    remarks = [f"Your answer was read as {taken:g}."] * (len(readings(answer)) > 1)
    if rounded(taken) != rounded(true):
        remarks.append(more_exactly(true))
    return " ".join(remarks)


def more_exactly(number: float) -> str:
    return f"More exactly, it is {rounded(number)}."


def rounded(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{round(number, 9) + 0:.3g}"


def _is_done(task: ActionTask) -> bool:
    try:
        return task.accepts()
    except InputError:
        return False


def written(text: Text) -> str:
    return text if isinstance(text, str) else text()


def _described(task: Task, number: int) -> dict[str, Any]:
    return {
        "number": number,
        "name": task.name or f"task-{number}",
        "kind": task.kind,
        "form": next(form for kind, form in _FORMS.items() if isinstance(task, kind)),
        "question": task.question,
        "has_solution": bool(task.solution),
        "options": list(task.options) if isinstance(task, ChoiceTask) else [],
    }
