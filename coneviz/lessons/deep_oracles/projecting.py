"""Drag x, and close the gap of problem (10) round by round."""

import numpy as np

from coneviz.basics.arrays import Vector, unit
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Band, Line, Rule
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, HalfSpace, Points, Polyline, Shape
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import center_of, degrees_between, directions_in, tilted
from coneviz.lessons.deep_oracles.bracket import MOST_ROUNDS, Pair, pairs
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Handle, Sketch
from coneviz.widgets.step import Figure

DISTORTION = 4.0
"""The cones are written down awkwardly, as in lesson 5, so that the first cut is not the best."""

FIRST_ANGLE = 85
REACH = 1.6
"""F is drawn this far out, since the first y is longer than x."""


class Projecting:
    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.cone, self.dimension = controls.cone("second_order"), controls.dimension(2)
        self.sigma = controls.sigma(paper=False, default=1 / 4)
        self.rounds = controls.Slider("rounds", "Rounds", 1, MOST_ROUNDS, 1, step=1)
        self.cone.as_menu = True
        self.bar = bar = page.controls(self.rounds, self.sigma, self.cone, self.dimension)
        self.x = page.remember(
            "x", lambda: self._at(FIRST_ANGLE), directions_in(self.dimension), per=[self.dimension]
        )
        self.decides = page.cue("decides", True)
        self.sketch = Sketch(
            description="The cone F, x, a cut d and a point y of F.",
            height=620,
            bounds=(-1.3, 1.3, -1.1, REACH + 0.05),
        )
        self.chart = Chart(
            x=Axis("rounds", domain=(0.7, MOST_ROUNDS + 0.3), integer=True),
            title="Depth and distance close in",
            description="The depth of the cut and the distance to y, after each round.",
            height=510,
        )
        self.readout = Readout()
        self.sketch.on_drag(lambda drag: page.change({"x": unit(drag.at)}))
        page.track("projection", self.sketch)
        page.watch(self._change_problem, self.cone, self.dimension)
        page.watch(
            self._draw, self.cone, self.dimension, self.sigma, self.rounds, self.x, self.decides
        )
        few = page.controls(self.cone, self.dimension)
        self.alone = Figure(self.sketch, controls=few, readout=self.readout)
        more = page.controls(self.rounds, self.cone, self.dimension)
        self.closing = Figure(self.sketch, self.chart, controls=more, readout=self.readout)
        self.figure = Figure(self.sketch, self.chart, controls=bar, readout=self.readout)

    def aim(self, degrees: float) -> None:
        self.x.value = self._at(degrees)

    def _at(self, degrees: float) -> Vector:
        """The direction at this angle to the left of the last axis."""
        n = self.dimension.value
        return tilted(np.eye(n)[-1], degrees, -Camera().frame[0] if n == 3 else None)

    def _change_problem(self) -> None:
        self.problem = redescribed(wide_cone(self.cone.value, self.dimension.value), DISTORTION)
        self.survey = Survey(self.problem)

    def _draw(self) -> None:
        x, sigma = np.array(self.x.value), self.sigma.value
        found = pairs(self.problem, center_of(self.survey), x)
        self.pair = pair = found[round(self.rounds.value) - 1]
        outline = self.survey.boundary
        assert outline is not None
        cone = ConeShape(outline.rays[0], outline.inside[0], radius=REACH, label="F")
        self.sketch.show(
            [Globe(axes=False), cone, *_pair_shapes(pair)],
            handles=[Handle("x", x, label="x", name="The point x")],
            dim=len(x),
        )
        k = np.arange(1, MOST_ROUNDS + 1)
        low, high = [each.depth for each in found], [each.distance for each in found]
        rules = [
            Rule(y=sigma, role="near", dashed=True, label="σ"),
            Rule(y=sigma / 2, role="cut", dashed=True, label="σ/2"),
        ]
        self.chart.show(
            [
                Band(k, low, high, role="bound", label="gap"),
                *(rules if self.decides.value else []),
                Line(k, high, dots=True, role="near", label="distance to y"),
                Line(k, low, dots=True, role="cut", label="depth of d"),
            ],
            y=Axis("length", domain=(0, 1.15 * max(high[0], sigma))),
        )
        self.chart.cursor = self.rounds.value
        values = {
            "depth of d": f"{pair.depth:.3f}",
            "distance to y": f"{pair.distance:.3f}",
            "gap": f"{pair.gap:.3f}",
            "x from upright": f"{degrees_between(x, np.eye(len(x))[-1]):.0f}°",
        }
        if self.decides.value:
            self.readout.show(values, *_verdict(pair, sigma))
        else:
            self.readout.show(
                values, "The depth of the deepest cut lies between the first two numbers."
            )


def _pair_shapes(pair: Pair) -> list[Shape]:
    if not pair.d.any():
        return []
    return [
        HalfSpace(pair.d),
        Arrow(pair.d, role="cut", weight=0.7, label="d"),
        Polyline([pair.x, pair.y], role="near", weight=2, legend="distance to y"),
        Polyline([pair.x, pair.foot], role="ink", weight=2, legend="depth of d"),
        Points([pair.y], role="near", label="y"),
    ]


def _verdict(pair: Pair, sigma: float) -> tuple[str, Tone]:
    if not pair.d.any():
        return "Condition I: x is inside F, so nothing cuts it off.", "good"
    proved = pair.proves(sigma)
    if len(proved) == 2:
        return "Either answer is right: y is within σ of x, and d is at least σ/2 deep.", "good"
    if "II" in proved:
        return "Condition II: d is at least σ/2 deep, so the oracle may return it.", "good"
    if "I" in proved:
        return "Condition I: y is within σ of x, so no cut can be deeper than σ.", "good"
    return "Undecided: the gap is above σ/2, d is shallow and y is far. Add a round.", "bad"
