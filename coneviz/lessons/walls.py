"""A cone together with its walls, for the lessons that argue about one wall at a time."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import ConeShape, HalfSpace, Shape
from coneviz.examples import example, example_for
from coneviz.geometry import Survey, tangent_axes
from coneviz.lessons.common_shapes import center_of, directions_in
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets.controls import Choice, Setting
from coneviz.widgets.sketch import Bounds, Handle, Sketch

REACH = 1.35
"""An upright cone is drawn out to this radius, so that a ball at distance 1 lies within it."""

UPRIGHT = (-0.7, 0.6, -0.05, REACH + 0.05)
"""Bounds that frame such a cone."""

FROM_THE_SIDE = Camera(azimuth=-np.pi / 2, elevation=0.3)
"""Looks at an upright cone with the first axis to the right, as in a picture of the plane."""


class Walls:
    """F, and the unit normals of its walls. A curved cone's walls are sampled all round it."""

    def __init__(self, problem: Problem) -> None:
        self.survey = Survey(problem)
        self.center = center_of(self.survey)
        self.width = self.survey.widths[0].lower
        touching = self.survey.samples()
        assert touching is not None
        self.normals: Matrix = unit_rows(np.unique(touching.cuts, axis=0))

    def worst(self, x: Vector) -> Vector:
        """The normal of the wall that x is furthest behind, or else nearest to."""
        return np.asarray(self.normals[(self.normals @ x).argmin()])

    def depth(self, x: Vector) -> float:
        """How far the direction x is behind its worst wall. It is negative inside F."""
        return float(-self.worst(x) @ unit(x))

    def near_feasible_shapes(self, sigma: float, radius: float = 1.0) -> list[Shape]:
        """The directions of depth at most σ: a piece around z̄, and one opposite if F is thin."""
        (margin,) = self.survey.margin(sigma)
        pieces = [(margin.near, self.center, "near-feasible"), (margin.far, -self.center, "")]
        return [
            ConeShape(rim, inside, radius=radius, role="near", opacity=0.5, legend=legend)
            for rim, inside, legend in pieces
            if rim is not None
        ]

    def lines(self) -> list[Shape]:
        """In the plane, both walls at full length. In space they would hide everything else."""
        if len(self.center) > 2:
            return []
        return [HalfSpace(d, shade="none", opacity=0.4, weight=0.7) for d in self.normals]


@lru_cache(maxsize=32)
def upright(cone: str, n: int, width: float) -> Walls:
    """The example of this kind, turned so that its centre points straight up."""
    problem = example(example_for(cone, n), width)
    center = center_of(Survey(problem))
    return Walls(problem.transformed(np.vstack([tangent_axes(center), center]).T))


class Pointer:
    """A sketch of an upright cone, with one unit vector to drag. Links call that `name`."""

    def __init__(
        self,
        lesson: Lesson,
        name: str,
        label: str,
        cone: Choice[str],
        dimension: Choice[int],
        degrees: float,
        width: Setting[float] | None = None,
    ) -> None:
        self._label, self._cone, self._dimension, self._width = label, cone, dimension, width
        self.direction = lesson.remember(
            name, lambda: leaning(dimension.value, degrees), directions_in(dimension), [dimension]
        )
        self.settings: list[Setting[Any]] = [cone, dimension, self.direction]
        self.settings += [width] if width else []
        self.sketch = Sketch(
            description=f"An upright cone with its bounding hyperplanes, and {label}.",
            camera=FROM_THE_SIDE,
        )
        self.sketch.on_drag(lambda drag: lesson.change({name: unit(drag.at)}))

    @property
    def walls(self) -> Walls:
        width = self._width.value if self._width else 0.2
        return upright(self._cone.value, self._dimension.value, width)

    @property
    def x(self) -> Vector:
        return np.array(self.direction.value)

    def aim(self, degrees: float) -> None:
        """Point at this angle to the right of the centre."""
        self.direction.value = leaning(self._dimension.value, degrees)

    def show(self, shapes: Iterable[Shape], bounds: Bounds) -> None:
        name = f"The direction {self._label}"
        handle = Handle(self.direction.name, self.x, label=self._label, name=name)
        self.sketch.show(shapes, handles=[handle], dim=len(self.x), bounds=bounds)


def dropped(x: Vector, d: Vector) -> Vector:
    """The point of the wall with the unit normal `d` that is nearest to x."""
    return np.asarray(x - (d @ x) * d)


def leaning(n: int, degrees: float) -> Vector:
    """The unit vector that leans by this angle to the right of straight up."""
    direction = np.zeros(n)
    direction[[0, -1]] = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
    return direction
