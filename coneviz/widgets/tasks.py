"""Tasks for the student, checked against what the page computes.

Questions, hints and solutions are Markdown with $mathematics$. A checked task has three parts:
`measure` asks the live computation, `right` is what the worked solution arrives at with the
page's default settings, and `wrong` is a plausible mistake. The tests submit the last two.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import traitlets

from coneviz.errors import InputError
from coneviz.widgets.base import Widget, bundle

Kind = Literal["predict", "try", "explain"]
Text = str | Callable[[], str]

_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"


@dataclass(frozen=True)
class NumberTask:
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
        measured = self.measure()
        # Nothing is relatively close to 0, so there the tolerance is absolute.
        allowed = self.tolerance * (abs(measured) if abs(measured) > 1e-12 else 1.0)
        return any(abs(number - measured) <= allowed for number in readings(str(answer)))


@dataclass(frozen=True)
class ChoiceTask:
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
class ActionTask:
    """The answer is to bring the page into some state. `right` and `wrong` are actions."""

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
class OpenTask:
    """The answer is in the student's own words, to compare with the solution."""

    question: str
    solution: Text = field(kw_only=True)
    kind: Kind = field(default="explain", kw_only=True)


Task = NumberTask | ChoiceTask | ActionTask | OpenTask


def readings(text: str) -> list[float]:
    """The numbers that `text` may mean: 0.25, 1/4, 25 %, 2.5e-1, 2.5×10^-1 and 0,25 all work.

    "2,500" has two readings, since the comma may group thousands or mark the decimals.
    """
    tidy = re.sub(r"\s", "", text[:100].lower()).replace("−", "-")
    tidy = re.sub(r"[×x*·]10\^", "e", tidy)
    tidy = re.sub(r"^(-?)10\^", r"\g<1>1e", tidy)
    spellings = [tidy.replace(",", ".")]
    if re.fullmatch(r"(1/|-)?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", tidy):
        spellings.append(tidy.replace(",", ""))
    found = []
    for spelling in spellings:
        parts = re.fullmatch(f"({_DECIMAL})(?:/({_DECIMAL}))?(%?)", spelling)
        if parts and (divisor := float(parts[2] or 1) * (100 if parts[3] else 1)):
            found.append(float(parts[1]) / divisor)
    if not found or not all(map(math.isfinite, found)):
        raise InputError("Type a number, such as 0.25, 1/4 or 2.5e-1.")
    return found


class TaskList(Widget):
    """Tasks, numbered from `first`. Hints and solutions stay in the kernel until asked for."""

    _esm, _css = bundle("tasks")

    items = traitlets.List(traitlets.Dict()).tag(sync=True)

    def __init__(self, tasks: Sequence[Task], first: int = 1) -> None:
        items = [_described(task, number) for number, task in enumerate(tasks, first)]
        super().__init__(items=items)
        self.tasks = tuple(tasks)
        self.on_msg(self._receive)

    def check(self, index: int, answer: object = None) -> dict[str, str]:
        """The verdict on an answer ("right", "wrong" or "unread"), and what to tell the student."""
        task = self.tasks[index]
        try:
            if isinstance(task, OpenTask):
                raise InputError("Compare your answer with the worked solution.")
            if task.accepts(answer):
                return {"verdict": "right", "text": ""}
            return {"verdict": "wrong", "text": _written(task.hint)}
        except InputError as error:
            return {"verdict": "unread", "text": str(error)}

    def solution(self, index: int) -> str:
        return _written(self.tasks[index].solution)

    def _receive(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        index = request["index"]
        if "answer" in request:
            self.send({"index": index, **self.check(index, request["answer"])})
        else:
            self.send({"index": index, "solution": self.solution(index)})


def _written(text: Text) -> str:
    return text if isinstance(text, str) else text()


def _described(task: Task, number: int) -> dict[str, Any]:
    forms = {NumberTask: "number", ChoiceTask: "choice", ActionTask: "action", OpenTask: "open"}
    return {
        "number": number,
        "kind": task.kind,
        "form": forms[type(task)],
        "question": task.question,
        "options": list(task.options) if isinstance(task, ChoiceTask) else [],
    }
