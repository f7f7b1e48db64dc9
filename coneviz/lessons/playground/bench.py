"""What the editor's tools and the page need of each other."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.running import Run
from coneviz.problem import Problem
from coneviz.trace import Trace
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Control
from coneviz.widgets.editors import Report
from coneviz.widgets.player import Player

T = TypeVar("T")


class Bench(Protocol):
    """The page, as a tool sees it."""

    problem: Problem
    player: Player
    report: Report

    @property
    def document(self) -> Document | None:
        """The reader's own problem, or None while an example is shown."""

    @property
    def trace(self) -> Trace | None:
        """The run of the present problem, once it has ended."""

    def controls(self, *controls: Control[Any]) -> Bar: ...

    def track(self, name: str, widget: Any, *traits: str) -> None: ...

    def edit(self, document: Document, *, done: bool = True) -> None:
        """Replace the problem. The edits of one drag, up to the one that is `done`, undo as one."""

    def in_background(self, work: Callable[[], T], done: Callable[[T], object], label: str) -> None:
        """Do `work` with progress and Cancel. A run that it displaces begins again afterwards."""

    def replay(self, run: Run) -> None:
        """Show a saved run, and make its problem the present one."""


class Tool(Protocol):
    """One tab of the editor. Its widgets are made when it is first shown."""

    @property
    def view(self) -> Any: ...

    def show(self) -> None:
        """Bring the view up to date with the page's problem and run."""
