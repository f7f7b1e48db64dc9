"""What the editor's tools and the page need of each other."""

from typing import Any, Protocol

from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.reading import Reading
from coneviz.problem import Problem
from coneviz.trace import Trace
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Control
from coneviz.widgets.editors import Report


class Bench(Protocol):
    """The page, as a tool sees it. `reading` is the one problem that every tool shows.

    `problem` is what is solved: that of the reading, with the level of its objective.
    """

    reading: Reading
    problem: Problem | None
    report: Report

    @property
    def trace(self) -> Trace | None:
        """The run of the present problem and settings, once it has ended."""

    def controls(self, *controls: Control[Any]) -> Bar: ...

    def track(self, name: str, widget: Any) -> None: ...

    def edit(self, document: Document, *, done: bool = True) -> None:
        """Replace the problem. The edits of one drag, up to the one that is `done`, undo as one."""


class Tool(Protocol):
    """One tab of the editor. Its widgets are made when it is first shown."""

    @property
    def view(self) -> Any: ...

    def show(self) -> str:
        """Bring the view up to date. If it cannot show the problem, say why, and what to do."""


def why_unread(reading: Reading) -> str:
    """What a tool says while the document has given no problem."""
    tab = "Type" if reading.is_typed else "File"
    return (
        f"{reading.fault} {'See' if reading.is_pending else 'Mend'} it under {tab}, or press Undo."
    )
