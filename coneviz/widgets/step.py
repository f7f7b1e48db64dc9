"""One step of a lesson, and the figure that stands beside it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import traitlets
from ipywidgets import Box

from coneviz.basics.errors import InputError
from coneviz.course.links import View
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Button
from coneviz.widgets.tasks import Task, TaskList


class Figure:
    """Pictures side by side, with their controls above and their readout below.

    A picture is a sketch, a chart, a player, or a `row` or `column` of those. The page decides
    how large they are, and `shares` is the ratio of their widths. Figures may share any part.
    `inputs` are other libraries' widgets, which stand beside the controls.
    """

    def __init__(
        self,
        *pictures: Any,
        controls: Bar | None = None,
        readout: Any = None,
        shares: Sequence[float] = (),
        inputs: Sequence[Any] = (),
    ) -> None:
        if not pictures or len(shares) not in (0, len(pictures)):
            raise InputError("A figure needs a picture, and one share for each if it has shares.")
        self.pictures, self.controls, self.readout = pictures, controls, readout
        self.shares = tuple(shares) or (1.0,) * len(pictures)
        above = [*filter(None, [controls]), *inputs]
        self._above = Box(above, _dom_classes=["coneviz-inputs"]) if inputs else controls

    def __iter__(self) -> Iterator[Any]:
        """Every widget in it."""
        return _within([self._above, *self.pictures, self.readout])

    def to_json(self) -> dict[str, Any]:
        return {
            "controls": self._above and self._above.model_id,
            "pictures": [picture.model_id for picture in self.pictures],
            "shares": list(self.shares),
            "readout": self.readout and self.readout.model_id,
        }


class Step(TaskList):
    """What a notebook shows under a step's Markdown cell. `Lesson.add_step` makes it."""

    outline = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        name: str,
        figure: Figure,
        tasks: Sequence[Task],
        setup: Mapping[str, Any],
        lines: Sequence[Mapping[str, Any]],
        *,
        first: int,
        page: str,
    ) -> None:
        super().__init__(tasks, first, page)
        self.name, self.figure, self.setup, self.lines = name, figure, setup, lines
        self.settings: dict[str, Any] = {}
        """The part of `setup` that is not cues, as JSON."""
        self.views: dict[str, View] = {}
        self.carries: Sequence[str] = ()
        self.before: Step | None = None
        self.first_tasks = self.tasks
        """Those that the step was made with. A notebook may drop or replace them."""

    @property
    def controls(self) -> list[str]:
        """The names of the settings that the student can see and change here."""
        bars = [widget for widget in self.figure if isinstance(widget, Bar)]
        return [n for bar in bars for n, c in bar.controls.items() if not isinstance(c, Button)]

    def cues(self, line: int) -> dict[str, Any]:
        """What is set up at this line of the proof, given the tasks answered so far."""
        values = {**self.setup, **(self.lines[line] if self.lines else {})}
        waiting = [task for task in self.tasks if task.reveals]
        for task in waiting:
            if task.name in self.tried:
                values.update(task.reveals)
        # With its prediction dropped, a figure has nothing to wait for.
        return values if waiting else values | self.revealed

    @property
    def revealed(self) -> dict[str, Any]:
        """The cues that the step's first tasks set, once all are answered."""
        return {cue: value for task in self.first_tasks for cue, value in task.reveals.items()}


def _within(widgets: Iterable[Any]) -> Iterator[Any]:
    for widget in widgets:
        if widget is not None:
            yield widget
            yield from _within(getattr(widget, "children", ()))
