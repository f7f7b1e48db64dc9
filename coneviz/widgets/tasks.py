"""Tasks for the student, checked against what the page computes.

Questions, hints and solutions are Markdown with $mathematics$. A checked task has three parts:
`measure` asks the live computation, `right` is what the worked solution arrives at with the
page's default settings, and `wrong` is a plausible mistake. The tests submit the last two.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import traitlets

from coneviz.basics.errors import InputError
from coneviz.course.answers import readings
from coneviz.widgets.base import bundle
from coneviz.widgets.repeated import RepeatedWidget

Kind = Literal["predict", "try", "explain"]
Text = str | Callable[[], str]


@dataclass(frozen=True, kw_only=True)
class _Named:
    """Students' work is saved under `name`, so a released name must keep its question.

    `reveals` holds the cues that a step sets once this task has been answered, rightly or not.
    """

    name: str = ""
    reveals: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class NumberTask(_Named):
    """The answer is a number, within a relative `tolerance` of the measured one."""

    kind: Kind
    question: str
    _: KW_ONLY
    measure: Callable[[], float]
    right: float
    wrong: float
    hint: Text
    solution: Text
    tolerance: float = 0.02

    def accepts(self, answer: object) -> bool:
        return self.right_reading(answer) is not None

    def right_reading(self, answer: object) -> float | None:
        """Of the numbers that `answer` may mean, the one that is right."""
        numbers, measured = readings(str(answer)), self.measure()
        # Nothing is relatively close to 0, so there the tolerance is absolute.
        allowed = self.tolerance * (abs(measured) if abs(measured) > 1e-12 else 1.0)
        return next((number for number in numbers if abs(number - measured) <= allowed), None)


@dataclass(frozen=True)
class ChoiceTask(_Named):
    """The answer is one of `options`."""

    kind: Kind
    question: str
    options: Sequence[str]
    _: KW_ONLY
    measure: Callable[[], str]
    right: str
    hint: Text
    solution: Text

    def accepts(self, answer: object) -> bool:
        if answer not in self.options:
            raise InputError("Choose one of the answers first.")
        return answer == self.measure()


@dataclass(frozen=True)
class ActionTask(_Named):
    """The answer is to bring the page into some state. `right` and `wrong` are actions.

    In a step, `measure` is called after each of the student's moves, so it must be cheap.
    """

    question: str
    _: KW_ONLY
    measure: Callable[[], bool]
    right: Callable[[], object]
    wrong: Callable[[], object]
    hint: Text
    solution: Text
    kind: Kind = "try"

    def accepts(self, answer: object = None) -> bool:
        return bool(self.measure())


@dataclass(frozen=True)
class OpenTask(_Named):
    """The answer is in the student's own words, to compare with the solution."""

    question: str
    solution: Text = field(kw_only=True)
    kind: Kind = field(default="explain", kw_only=True)


Task = NumberTask | ChoiceTask | ActionTask | OpenTask

_FORMS = {NumberTask: "number", ChoiceTask: "choice", ActionTask: "action", OpenTask: "open"}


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
        items = [_described(task, number) for number, task in enumerate(tasks, first)]
        super().__init__(items=items, page=page)
        self.tasks = tuple(tasks)
        self.names: list[str] = [item["name"] for item in items]
        self.circumstances: Callable[[], Mapping[str, Any]] = dict
        """The settings to save with an answer, so that it can be checked again."""
        self.on_msg(self._receive)

    def check(self, index: int, answer: object = None) -> dict[str, str]:
        """The verdict on an answer ("right", "wrong" or "unread"), and what to tell the student."""
        task = self.tasks[index]
        try:
            if isinstance(task, OpenTask):
                raise InputError("Compare your answer with the worked solution.")
            is_right = task.accepts(answer)
            reply = {"verdict": "right", "text": ""}
            if not is_right:
                reply = {"verdict": "wrong", "text": _written(task.hint)}
            elif isinstance(task, NumberTask) and len(readings(str(answer))) > 1:
                reply["text"] = f"Your answer was read as {task.right_reading(answer):g}."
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

    def solution(self, index: int) -> str:
        if not self.shows_solutions:
            return "This link hides the worked solutions."
        try:
            return _written(self.tasks[index].solution)
        except InputError as error:
            return str(error)

    def _receive(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        index = request["index"]
        if "answer" in request:
            reply = self.check(index, request["answer"])
            self.send({"index": index, **reply, "settings": dict(self.circumstances())})
        elif "hint" in request:
            self.send({"index": index, "hint": _written(getattr(self.tasks[index], "hint", ""))})
        else:
            self.send({"index": index, "solution": self.solution(index)})


def _is_done(task: ActionTask) -> bool:
    try:
        return task.accepts()
    except InputError:
        return False


def _written(text: Text) -> str:
    return text if isinstance(text, str) else text()


def _described(task: Task, number: int) -> dict[str, Any]:
    return {
        "number": number,
        "name": task.name or f"task-{number}",
        "kind": task.kind,
        "form": _FORMS[type(task)],
        "question": task.question,
        "options": list(task.options) if isinstance(task, ChoiceTask) else [],
    }
