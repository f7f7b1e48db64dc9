"""A flat cone, on which a near-feasible x̄ need not line up: where Lemma 5.2's numbers come from."""

import math
from enum import IntEnum
from functools import cached_property

import numpy as np

from coneviz.basics.arrays import Vector, unit
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule
from coneviz.drawing.shapes import Arrow, Globe
from coneviz.examples.constructions import half_spaces
from coneviz.lessons.common_shapes import cone_shapes, figure
from coneviz.lessons.rescaling.gains import gains
from coneviz.lessons.rescaling.hard_runs import SPREAD, WIDTH
from coneviz.lessons.walls import Walls, leaning
from coneviz.methods.rescaled import lemma_4_1
from coneviz.solvers.rescaled import paper_sigma
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

SIGMA = paper_sigma(3)
LUCKY = 1 / math.sqrt(3)
WIDEST = 70
"""In degrees. Up to here, the directions beside the fan are near-feasible."""


class Shown(IntEnum):
    MEASURED, PROMISE, WORST, LUCKY = range(4)


def beside_the_fan(degrees: float) -> Vector:
    """A unit vector at about this angle from z̄, which is near-feasible but no solution."""
    return unit(leaning(3, degrees) + np.array([0, -SIGMA / 2, 0]))


class Fan:
    def __init__(self, lesson: Lesson) -> None:
        self.shown = lesson.cue("fan", Shown.LUCKY)
        self.angle = controls.Slider("fan_angle", "Turn x̄", 0, WIDEST, 40, step=1, unit="°")
        self.sketch = Sketch(
            dim=3,
            title=f"Flat, of width {WIDTH}",
            description="A cone like a fan, with a near-feasible x̄ beside it.",
            camera=Camera(azimuth=-1.05, elevation=0.3),
        )
        self.chart = Chart(
            x=Axis("alignment a", domain=(0, 1)),
            y=Axis("gain", domain=(0.8, 2.05)),
            title=f"With σ = 1/{1 / SIGMA:.0f}",
            description="The gain rises with the alignment of x̄.",
            legend="box",
        )
        self.readout = Readout()
        bar = lesson.controls(self.angle)
        self.figure = Figure(self.sketch, self.chart, controls=bar, readout=self.readout)
        lesson.watch(self._draw, self.angle, self.shown, when=self.sketch)

    @cached_property
    def walls(self) -> Walls:
        rows = [[0, 1, WIDTH], [0, -1, WIDTH], [1, 0, SPREAD], [-1, 0, SPREAD]]
        return Walls(half_spaces(np.array(rows)))

    @cached_property
    def _measured(self) -> Line:
        directions = np.array([beside_the_fan(angle) for angle in range(0, WIDEST + 1, 2)])
        found = gains(self.walls.survey.problem, directions)
        return Line(directions @ self.walls.center, found, role="cone", label="measured")

    def promise(self, alignment: float) -> float:
        """Lemma 4.1's least gain, for any near-feasible x̄ with this alignment."""
        x = leaning(3, math.degrees(math.acos(alignment)))
        return lemma_4_1(self.walls.width, self.walls.center, x, SIGMA) / self.walls.width

    def _draw(self) -> None:
        walls, x = self.walls, beside_the_fan(self.angle.value)
        near = walls.near_feasible_shapes(SIGMA, radius=1.1)
        fan = cone_shapes(walls.survey, ball=False)
        self.sketch.show([Globe(axes=False), *near, *fan, Arrow(x, label="x̄")])
        alignment, [gain] = float(x @ walls.center), gains(walls.survey.problem, x[None])
        here = Markers([alignment], [gain], role="x", weight=1.5, label="x̄")
        self.chart.show([Rule(y=1, dashed=True), self._measured, *self._promises(), here])
        values = {"alignment a": figure(alignment), "gain": figure(gain)}
        if self.shown.value >= Shown.PROMISE:
            values["promised"] = figure(self.promise(alignment))
        values["depth of x̄"] = figure(walls.depth(x))
        self.readout.show(values)

    def _promises(self) -> list[Mark]:
        """One more mark for each line of the argument."""
        every = np.linspace(0, 1, 61)
        worst, lucky = self.promise(0), self.promise(LUCKY)
        return [
            Line(every, [self.promise(a) for a in every], role="bound", label="promised"),
            Markers([0], [worst], "cross", role="bad", weight=1.3, label=f"worst, {figure(worst)}"),
            Markers([LUCKY], [lucky], role="good", weight=1.3, label=f"lucky, {figure(lucky)}"),
        ][: self.shown.value]
