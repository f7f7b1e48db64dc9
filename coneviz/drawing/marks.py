"""The marks of a chart, in the units of its axes. NaN leaves a gap.

`frontend/chart/marks.ts` declares the same fields, and a test holds the two together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import ArrayLike

from coneviz.drawing.palette import Role
from coneviz.drawing.style import Marker, Styled, plain

LegendStyle = Literal["direct", "box", "none"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Mark(Styled):
    """Part of a chart."""

    role: Role = "accent"


@dataclass(frozen=True, eq=False)
class Line(Mark):
    """A line through (x, y). With `steps`, each value holds until the next."""

    kind = "line"
    x: ArrayLike
    y: ArrayLike
    dots: bool = False
    steps: bool = False


@dataclass(frozen=True, eq=False)
class Band(Mark):
    """The area between `low` and `high`: a bracket, or the spread over many runs."""

    kind = "band"
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike


@dataclass(frozen=True, eq=False)
class Markers(Mark):
    """A marker at each (x, y). By custom a triangle is a run cut off by its budget."""

    kind = "markers"
    x: ArrayLike
    y: ArrayLike
    marker: Marker = "dot"


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule(Mark):
    """A reference line across the chart: upright at `x`, or level at `y`."""

    kind = "rule"
    x: float | None = None
    y: float | None = None
    role: Role = "bound"


@dataclass(frozen=True, eq=False)
class Span(Mark):
    """A shaded range of x."""

    kind = "span"
    start: float
    end: float
    role: Role = field(default="bound", kw_only=True)


@dataclass(frozen=True)
class Axis:
    """An axis. Without a `domain` it fits the marks; a domain may run from high to low."""

    label: str = ""
    log: bool = False
    domain: tuple[float, float] | None = None
    integer: bool = False

    def to_json(self) -> dict[str, Any]:
        """The form in which the browser takes it."""
        domain = {} if self.domain is None else {"domain": plain(self.domain)}
        return {"label": self.label, "log": self.log, "integer": self.integer, **domain}


@dataclass(frozen=True)
class Plot:
    """A whole chart. Its `description` is read out in place of the picture."""

    marks: Sequence[Mark] = ()
    x: Axis = field(default_factory=Axis)
    y: Axis = field(default_factory=Axis)
    title: str = ""
    description: str = ""
    legend: LegendStyle = "direct"

    def to_json(self) -> dict[str, Any]:
        """The form in which the browser takes it."""
        return {
            "marks": [mark.to_json() for mark in self.marks],
            "x": self.x.to_json(),
            "y": self.y.to_json(),
            "title": self.title,
            "description": self.description,
            "legend": self.legend,
        }
