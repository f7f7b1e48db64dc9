"""The four kinds of task, as an author writes them. A question and its answer are enough.

Each also takes a `name`, under which answers are saved, a `hint` for a wrong answer, and a
worked `solution`. All texts are Markdown with $mathematics$.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypedDict, Unpack

from coneviz.basics.errors import InputError
from coneviz.basics.missing import missing_package, needs
from coneviz.widgets.tasks import (
    ActionTask,
    Allowed,
    ChoiceTask,
    NumberTask,
    OpenTask,
    Task,
    Text,
)


class Details(TypedDict, total=False):
    """What every task takes. widgets/tasks.py explains the last two."""

    name: str
    hint: Text
    solution: Text
    reveals: Mapping[str, Any]
    needs: Allowed | Callable[[], Allowed]


@dataclass(frozen=True)
class Fixed:
    """Measures an answer that was written out, and so holds at any settings."""

    answer: Any

    def __call__(self) -> Any:
        return self.answer


class Number(NumberTask):
    """A prediction of a number. `answer` may be a function, if it depends on the controls.

    An `int` must be met exactly, and any other number within 2 %, or within a relative `tolerance`.
    """

    def __init__(
        self,
        question: str,
        answer: float | Callable[[], float],
        *,
        tolerance: float | None = None,
        right: float | None = None,
        wrong: float | None = None,
        **details: Unpack[Details],
    ) -> None:
        measure = answer if callable(answer) else Fixed(answer)
        right = (None if right is None else float(right)) if callable(answer) else answer
        numbers = {"right": right, "wrong": wrong, "tolerance": tolerance}
        super().__init__("predict", question, measure=measure, **numbers, **details)


class Choice(ChoiceTask):
    """A prediction among `options`. `answer` is the right one, or a function that gives it."""

    def __init__(
        self,
        question: str,
        options: Iterable[object],
        answer: object,
        *,
        right: str | None = None,
        **details: Unpack[Details],
    ) -> None:
        if isinstance(options, str) or not isinstance(options, Iterable):
            raise InputError('A Choice takes its options as a list, such as ["yes", "no"].')

        measure = (lambda: str(answer())) if callable(answer) else Fixed(str(answer))
        labels, right = [str(each) for each in options], right if callable(answer) else str(answer)
        super().__init__("predict", question, labels, measure=measure, right=right, **details)


class Try(ActionTask):
    """Something to do with the figure. It ticks itself when a move ends with `condition()` true."""

    def __init__(
        self,
        question: str,
        condition: Callable[[], bool],
        *,
        right: Callable[[], object] | None = None,
        wrong: Callable[[], object] | None = None,
        **details: Unpack[Details],
    ) -> None:
        if not callable(condition):
            raise InputError(
                "A Try takes its condition as a function, so that it can be asked after each "
                "move. Put `lambda:` before it, as in `lambda: width.value < 0.1`."
            )
        super().__init__(question, measure=condition, right=right, wrong=wrong, **details)


class Explain(OpenTask):
    """A question to answer in words. The answer is kept for the lecturer to read."""

    def __init__(self, question: str, **details: Unpack[Details]) -> None:
        if "hint" in details:
            raise InputError(
                "An Explain is never marked wrong, so its hint would not be shown. "
                "Put it in the question."
            )
        super().__init__(question, **details)


def check_texts(task: Task) -> None:
    if not isinstance(task.question, str) or not task.question.strip():
        raise InputError(f"A task begins with its question, not with {task.question!r:.40}.")
    for part in ("hint", "solution"):
        if not isinstance(text := getattr(task, part), str) and not callable(text):
            raise InputError(f"The {part} of {task.name!r} must be text, not {text!r:.40}.")


def checked(task: Task, can_measure: bool) -> Task:
    """A task from a notebook, once its texts and, if the step can give it, its answer are sound.

    If its function fails later, at a student's settings, the card says so and marks nothing.
    """
    check_texts(task)
    if isinstance(task, OpenTask):
        return task
    if isinstance(task, ChoiceTask) and not 2 <= len(set(task.options)) == len(task.options):
        raise InputError(f"The task {task.name!r} needs two or more options, all different.")
    tolerance = task.tolerance if isinstance(task, NumberTask) else None
    if tolerance is not None and not (_is_finite(tolerance) and tolerance >= 0):
        raise InputError(
            f"The tolerance of {task.name!r} must be a relative error, such as 0.05 for 5 %."
        )

    def measure() -> Any:
        try:
            answer = task.measure()
            answer = bool(answer) if isinstance(task, ActionTask) else answer
        except InputError:
            raise
        except Exception as error:
            if package := missing_package(error):
                raise InputError(needs(f"The task {task.name!r}", package)) from error
            raise InputError(f"The task {task.name!r} cannot be checked: {error!r}.") from error
        _check_answer(task, answer)
        return answer

    is_known = not isinstance(task, ActionTask) and task.right is not None
    if can_measure or is_known:
        measure()
    return task.changed(measure=measure)


def _check_answer(task: Task, answer: object) -> None:
    if isinstance(task, NumberTask) and not _is_finite(answer):
        raise InputError(
            f"The answer to {task.name!r} must be a finite number, not {answer!r:.40}. "
            "For words, use Choice or Explain."
        )
    if isinstance(task, ChoiceTask) and answer not in task.options:
        raise InputError(
            f"The answer to {task.name!r} is {answer!r:.40}, which is not among its options. "
            "Write the right option out in full."
        )


def _is_finite(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
