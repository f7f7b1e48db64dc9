"""Turning what an author gives a step into widgets: runs, plots, and functions that make them."""

import sys
from collections.abc import Callable
from typing import Any

import ipywidgets

from coneviz.basics.errors import InputError
from coneviz.run import Result
from coneviz.trace import Trace
from coneviz.widgets.layout import column
from coneviz.widgets.player import Player
from coneviz.widgets.plot import Plot


def as_widget(picture: Any, earlier: Any = None) -> Any:
    """The widget that shows `picture`. That is the `earlier` one, if it is of the right kind."""
    if isinstance(picture, ipywidgets.DOMWidget):
        return picture
    if isinstance(picture, Result | Trace):
        if not isinstance(earlier, Player):
            return Player(picture)
        earlier.show(picture)
        return earlier
    figure = getattr(picture, "figure", None)  # Axes have one, and a figure is its own.
    if hasattr(figure, "savefig"):
        plot = earlier if isinstance(earlier, Plot) else Plot()
        plot.show(figure)
        return plot
    raise InputError(
        f"{picture!r:.60} cannot be shown in a step. Give a widget, a matplotlib figure, "
        "a result of cv.solve, or a function that returns one of those."
    )


class FollowingPicture:
    """`place` holds what the function `draw` last returned."""

    def __init__(self, draw: Callable[[], Any]) -> None:
        self._draw = draw
        self.place = column()
        self.redraw()

    def redraw(self) -> None:
        picture = self._draw()
        pyplot = sys.modules.get("matplotlib.pyplot")
        if picture is None and pyplot and pyplot.get_fignums():
            picture = pyplot.gcf()
        if picture is None:
            raise InputError("The function that draws the picture must end with `return figure`.")
        self.place.children = [as_widget(picture, next(iter(self.place.children), None))]
