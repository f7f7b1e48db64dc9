"""The card under an exercise of a lab: the verdict of its check, its hints and its solution."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import traitlets

from coneviz.widgets.base import bundle
from coneviz.widgets.tasks import ActionTask, TaskList


class Report(NamedTuple):
    """What a check has found. All of it is plain text, in which `this` is code.

    Only "right" and "wrong" are tries, which the student's work keeps with their `code`.
    """

    outcome: Literal["blank", "waiting", "wrong", "right"]
    message: str
    facts: Sequence[tuple[str, str]] = ()
    code: str = ""


class ExerciseCard(TaskList):
    """One task. The browser sets `saved` to the number of the last report that it has saved."""

    _esm, _css = bundle("exercise")

    hints = traitlets.List(traitlets.Unicode()).tag(sync=True)
    report = traitlets.Dict().tag(sync=True)
    counts = traitlets.Bool(True).tag(sync=True)
    saved = traitlets.Int().tag(sync=True)

    def __init__(
        self, page: str, number: int, name: str, title: str, hints: Sequence[str], solution: str
    ) -> None:
        task = ActionTask(
            title,
            name=name,
            kind="code",
            measure=lambda: self.report.get("outcome") == "right",
            solution=f"```python\n{solution}\n```",
        )
        super().__init__([task], number, page)
        self.hints = list(hints)

    def show_report(self, report: Report, is_late: bool) -> None:
        """A site counts only what `is_late`, which is after the page has opened."""
        number = self.report.get("number", 0) + 1
        self.report = {**report._asdict(), "number": number, "is_late": is_late}
