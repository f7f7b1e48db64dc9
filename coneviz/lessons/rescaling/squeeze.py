"""Space is squeezed, a little at a time, along the centre of a cone."""

import numpy as np

from coneviz.drawing.shapes import Ball, ConeShape, Ellipsoid, Points, Polyline, Shape
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import center_of, figure
from coneviz.lessons.walls import FROM_THE_SIDE, REACH, UPRIGHT, upright
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

WIDTH = 0.1


def _graph_paper(height: float) -> list[Shape]:
    """Squares of side 1/4, with their heights multiplied by `height`."""
    lines = [[(across, 0), (across, REACH)] for across in np.linspace(-0.75, 0.75, 7)]
    lines += [[(-0.75, up), (0.75, up)] for up in np.arange(0, REACH, height / 4)]
    return [Polyline(line, role="stretch", opacity=0.35, weight=0.5) for line in lines]


class Squeeze:
    def __init__(
        self, lesson: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.cone, self.dimension = cone, dimension
        self.loss = controls.Slider("squeeze", "Squeeze by", 0, 50, 0, step=2, unit="%")
        self.sketch = Sketch(
            description="An upright cone, as space is squeezed from above.",
            bounds=UPRIGHT,
            camera=FROM_THE_SIDE,
        )
        self.readout = Readout()
        bar = lesson.controls(self.loss, cone, dimension)
        self.figure = Figure(self.sketch, controls=bar, readout=self.readout)
        lesson.watch(self._draw, cone, dimension, self.loss, when=self.sketch)

    def _draw(self) -> None:
        n = self.dimension.value
        walls = upright(self.cone.value, n, WIDTH)
        squeeze = np.eye(n) - self.loss.value / 100 * np.outer(walls.center, walls.center)
        both = Survey(walls.survey.problem, np.array([np.eye(n), np.linalg.inv(squeeze)]))
        assert both.boundary is not None
        old, new = both.boundary.rays
        center, width = center_of(both, 1), both.widths[1].lower
        shapes: list[Shape] = _graph_paper(squeeze[-1, -1]) if n == 2 else []
        shapes += [
            ConeShape(new, center, radius=REACH, opacity=2 / n, legend="F, the feasibility cone"),
            Ball(center, width, legend="largest ball at distance 1"),
            Points([center], role="ball", label="z̄"),
        ]
        if self.loss.value:
            moved = squeeze @ walls.center
            shapes += [
                ConeShape(old, center, False, REACH, dashed=True, opacity=0.5, legend="F at first"),
                Ellipsoid(walls.width * squeeze, moved, legend="the first ball, squeezed"),
            ]
        self.sketch.show(shapes, dim=n)
        self.readout.show(
            {
                "width at first": figure(walls.width),
                "width now": figure(width),
                "gain": figure(width / walls.width),
            },
            "In the plane, every kind of cone gives this same wedge. They differ in 3D."
            if n == 2
            else "Drag the background to turn the cone.",
        )
