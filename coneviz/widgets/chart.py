"""A chart that Python describes and the browser draws."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import traitlets

from coneviz.basics.errors import InputError
from coneviz.drawing.marks import Axis, LegendStyle, Mark, Plot
from coneviz.widgets.base import bundle
from coneviz.widgets.repeated import RepeatedWidget


class Chart(RepeatedWidget):
    """Marks on two axes. `cursor` is an upright line at some x, or None."""

    _esm, _css = bundle("chart")

    cursor = traitlets.Float(None, allow_none=True).tag(sync=True)
    height = traitlets.Int(280).tag(sync=True)
    _plot = traitlets.Dict().tag(sync=True)
    _clickable = traitlets.Bool(False).tag(sync=True)

    def __init__(
        self,
        marks: Iterable[Mark] = (),
        *,
        x: Axis | None = None,
        y: Axis | None = None,
        title: str = "",
        description: str = "",
        height: int = 280,
        legend: LegendStyle = "direct",
    ) -> None:
        x, y = _axis(x, Axis()), _axis(y, Axis())
        self.plot = Plot(_marks(marks), x, y, title, description, legend)
        super().__init__(height=height, _plot=self.plot.to_json())
        self._click_callbacks: list[Callable[[float, float], object]] = []

    @property
    def marks(self) -> tuple[Mark, ...]:
        """What is shown."""
        return tuple(self.plot.marks)

    def show(
        self,
        marks: Iterable[Mark],
        *,
        x: Axis | None = None,
        y: Axis | None = None,
        title: str | None = None,
        description: str | None = None,
    ) -> None:
        """Replace the marks. Whatever is left as None stays as it is."""
        old = self.plot
        self.plot = Plot(
            _marks(marks),
            _axis(x, old.x),
            _axis(y, old.y),
            old.title if title is None else title,
            old.description if description is None else description,
            old.legend,
        )
        self._plot = self.plot.to_json()

    def on_click(self, callback: Callable[[float, float], object]) -> None:
        """Call `callback(x, y)`, in the units of the axes, whenever the chart is clicked."""
        self._click_callbacks.append(callback)
        self._clickable = True

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        for callback in self._click_callbacks:
            callback(float(request["x"]), float(request["y"]))


def _marks(given: object) -> tuple[Mark, ...]:
    if isinstance(given, Iterable):
        marks = tuple(given)
        if all(isinstance(mark, Mark) for mark in marks):
            return marks
    raise InputError("A chart takes a list of marks, as in `Chart([Line(across, up)])`.")


def _axis(given: object, otherwise: Axis) -> Axis:
    if not isinstance(given, Axis | None):
        raise InputError('A chart\'s x and y are axes, as in `x=Axis("label")`.')
    return given or otherwise
