"""One projection of Step 4, in which x drops onto a wall, and why only so many can follow."""

import math

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule
from coneviz.drawing.shapes import Arrow, Globe, HalfSpace, Points, Polyline, Shape
from coneviz.lessons.common_shapes import cone_shapes, figure
from coneviz.lessons.walls import Pointer, dropped
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

LINES = 4
BOUNDS = (-1.15, 1.15, -1.08, 1.15)
FIRST_ANGLE = math.degrees(math.asin(0.6) + math.asin(0.2))
"""In the plane, x starts at a depth of 0.6."""

CORNER = 0.05
"""The side of the square that marks a right angle."""


def drop_shapes(x: Vector, d: Vector, label: str = "") -> list[Shape]:
    """The wall, its normal, and the perpendicular from x onto it."""
    foot = dropped(x, d)
    shapes: list[Shape] = [
        HalfSpace(d, shade="none", legend="hyperplane of d"),
        Arrow(d, role="cut", weight=0.7, label="d"),
        Polyline([x, foot], role="ink", dashed=True, label=label),
        Points([foot], role="ink", weight=0.7),
    ]
    if min(norm(foot), norm(x - foot)) > 1.5 * CORNER:
        down, out = -CORNER * unit(foot), -CORNER * d
        shapes.append(Polyline(foot + np.array([down, down + out, out]), role="ink", weight=0.5))
    return shapes


def _height_shapes(points: list[Vector], center: Vector) -> list[Shape]:
    """The line through z̄, and a level from each point across to it."""
    levels = [(point @ center) * center for point in points]
    return [
        Polyline([0 * center, center], role="ball", weight=0.6),
        *(
            Polyline([point, level], role="ball", dashed=True, weight=0.7)
            for point, level in zip(points, levels, strict=True)
        ),
        Points(levels, role="ball", marker="diamond", legend="height ⟨x, z̄⟩"),
    ]


class Drop:
    """The cue `line` counts the proof's lines from 1. Before it, `measured` shows the length."""

    def __init__(
        self,
        lesson: Lesson,
        cone: controls.Choice[str],
        dimension: controls.Choice[int],
        sigma: controls.Choice[float],
    ) -> None:
        self.pointer = Pointer(lesson, "dropped", "x", cone, dimension, FIRST_ANGLE)
        self.sigma = sigma
        self.line, self.measured = lesson.cue("line", 0), lesson.cue("measured", False)
        self.chart = Chart(
            y=Axis("length", domain=(0, 1.05)),
            description="The upper bound on the length of x falls until it meets the lower bound.",
        )
        self.readout = Readout()
        sketch = self.pointer.sketch
        self.alone = Figure(sketch, controls=lesson.controls(cone, dimension), readout=self.readout)
        bar = lesson.controls(cone, dimension, sigma)
        self.charted = Figure(sketch, self.chart, controls=bar, readout=self.readout)
        cues = (self.line, self.measured)
        lesson.watch(self._draw, *self.pointer.settings, sigma, *cues, when=sketch)

    def _draw(self) -> None:
        walls, x, line = self.pointer.walls, self.pointer.x, self.line.value
        d, is_deep = walls.worst(x), walls.depth(x) > self.sigma.value
        new = dropped(x, d) if is_deep else x
        shapes = [Globe(axes=False), *cone_shapes(walls.survey, ball=False)]
        values = {"depth": figure(max(walls.depth(x), 0)), "‖x‖": "1"}
        if is_deep:
            shapes += [*drop_shapes(x, d), Arrow(new, opacity=0.7, label="new x")]
            values["new ‖x‖"] = figure(norm(new)) if line or self.measured.value else "?"
        if line >= 2:
            shapes += _height_shapes([x, new], walls.center)
            values["height"] = figure(float(x @ walls.center))
            values["new height"] = figure(float(new @ walls.center))
        self.pointer.show(shapes, BOUNDS)
        self.readout.show(values, "" if is_deep else "x is near-feasible already, so it stays.")
        self._draw_chart(float(x @ walls.center))

    def _draw_chart(self, height: float) -> None:
        line, sigma, n = self.line.value, self.sigma.value, len(self.pointer.x)
        cap = math.log(n) / sigma**2
        k = np.linspace(0, 2 * cap, 60)
        marks: list[Mark] = [
            Line(k, (1 - sigma**2) ** (k / 2), role="x", label="upper bound on ‖x‖")
        ]
        if line in (2, 3) and height > 0:
            marks.append(Line(k, height + 0 * k, role="ball", label="lower bound: the height"))
            if line == 3:
                meeting = 2 * math.log(height) / math.log(1 - sigma**2)
                marks.append(Markers([meeting], [height], role="ink", label="Aim ends by here"))
        if line == 4:
            marks += [
                Line(k, n**-0.5 + 0 * k, role="ball", label=f"1/√n, for n = {n}"),
                Rule(x=cap, dashed=True, label=f"ln(n)/σ² = {cap:.0f}"),
            ]
        self.chart.show(marks, x=Axis("projections", domain=(0, 2 * cap), integer=True))
