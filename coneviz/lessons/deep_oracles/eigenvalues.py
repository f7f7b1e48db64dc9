"""One matrix X, carried through rescalings: what the eigenvalue test sees, and what is true."""

import math
from typing import Literal, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.comparison.counterexample import rescaled_cone
from coneviz.cones import Semidefinite
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule
from coneviz.drawing.shapes import Arrow, Globe, HalfSpace, Polyline
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes, figure
from coneviz.oracles.deep import EigenvalueOracle
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

THRESHOLD = 1 / 8
ANGLES = np.linspace(0, 180, 721)
LOWEST_AT = 96
"""The angle of X's lowest eigenvector. The other one then points along the rescalings."""

TALL = Problem([[math.cos(1e-4), 0.0], [0.0, 1.0], [math.sin(1e-4), 0.0]], Semidefinite(2))
"""AᵀA = I, so A keeps lengths and angles. Yet the test is wrong at `TALL_POINT`."""
TALL_POINT = unit(np.array([0.877, 0.48]))

Stage = Literal["cuts", "test", "rescaled", "tall"]


class Depths(NamedTuple):
    """For the ray vvᵀ at each of `ANGLES`: its depth at X, and the depth at x of its cut."""

    x: Vector
    cuts: Matrix
    apparent: Vector
    true: Vector

    @property
    def passes(self) -> bool:
        """Whether X + t‖X‖I ⪰ 0."""
        return bool(self.apparent.max() <= THRESHOLD)

    @property
    def is_wrong(self) -> bool:
        return self.passes and bool(self.true.max() > THRESHOLD)


def depths(lowest: float, rescalings: int) -> Depths:
    """Depths for the X of norm 1 with this lowest eigenvalue, where X = Ax."""
    A = rescaled_cone(rescalings).A
    first, second = _rank_one(np.array([LOWEST_AT, LOWEST_AT - 90]))
    X = lowest * first + math.sqrt(1 - lowest**2) * second
    return depths_at(A, unit(np.linalg.solve(A, X)))


def depths_at(A: Matrix, x: Vector) -> Depths:
    """Depths at a unit x."""
    rays = _rank_one(ANGLES)
    cuts = unit_rows(rays @ A)
    return Depths(x, cuts, -rays @ unit(A @ x), -cuts @ x)


def _rank_one(degrees: Vector) -> Matrix:
    """vvᵀ, as (X₁₁, √2 X₁₂, X₂₂), for the unit v at each angle."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.column_stack([cosine**2, math.sqrt(2) * cosine * sine, sine**2])


class Eigenvalues:
    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.lowest = controls.Slider(
            "lowest", "Lowest eigenvalue of X", -0.3, 0.1, -0.08, step=0.01
        )
        self.rescalings = controls.Slider("rescalings", "Rescalings", 0, 5, 0, step=1)
        self.angle = controls.Slider("v", "Angle of v", 0, 180, 40, step=1, unit="°")
        self.stage: controls.Setting[Stage] = page.cue("eigenvalues", "rescaled")
        self.bar = bar = page.controls(self.rescalings, self.lowest)
        self.sketch = Sketch(
            dim=3,
            camera=Camera(azimuth=-1.35, elevation=0.2),
            description="The rescaled semidefinite cone, and the point x with Ax = X.",
            height=480,
        )
        self.chart = Chart(
            x=Axis("angle of v, in degrees", domain=(0, 180)),
            y=Axis("depth", domain=(-1, 1)),
            title="Each v’s cut",
            description="The depth that the eigenvalue test sees, and the true depth, for each v.",
            height=370,
            legend="box",
        )
        self.readout = Readout()
        page.track("eigenvalues", self.sketch)
        page.watch(
            self._draw, self.lowest, self.rescalings, self.angle, self.stage, when=self.chart
        )
        self.turning, self.testing, self.rescaling, self.fixed = (
            Figure(self.sketch, self.chart, controls=each, readout=self.readout)
            for each in (page.controls(self.angle), page.controls(self.lowest), bar, None)
        )

    @property
    def problem(self) -> Problem:
        return TALL if self.stage.value == "tall" else rescaled_cone(self._rescalings)

    @property
    def depths(self) -> Depths:
        if self.stage.value == "tall":
            return depths_at(TALL.A, TALL_POINT)
        return depths(self.lowest.value, self._rescalings)

    @property
    def chosen(self) -> int:
        """Which of `ANGLES` is drawn: the student's, or else that of the deepest cut."""
        if self.stage.value == "cuts":
            return int(np.abs(ANGLES - self.angle.value).argmin())
        return int(self.depths.true.argmax())

    @property
    def _rescalings(self) -> int:
        return round(self.rescalings.value) if self.stage.value == "rescaled" else 0

    def _draw(self) -> None:
        stage, problem, found, chosen = self.stage.value, self.problem, self.depths, self.chosen
        depth, d = float(found.true[chosen]), found.cuts[chosen]
        shapes = [
            Globe(axes=False),
            *cone_shapes(Survey(problem), ball=False)[:1],
            Arrow(found.x, label="x"),
            HalfSpace(d, shade="none", legend="the cut"),
        ]
        if depth > 0:
            shapes.append(Polyline([found.x, found.x + depth * d], role="cut", weight=2))
        self.sketch.show(shapes, dim=problem.n)
        marks: list[Mark] = [
            Line(
                ANGLES, found.true.round(4), role="cut", weight=2, opacity=0.6, label="true depth"
            ),
            Markers([ANGLES[chosen]], [depth], role="cut", weight=1.4),
        ]
        if stage == "cuts":
            self.chart.show(marks)
            sentence = "This wall cuts x off." if depth > 0 else "This wall does not cut x off."
            self.readout.show({"depth of this cut": _shown(depth)}, sentence)
            return
        marks.append(Rule(y=THRESHOLD, role="near", label="t = 1/8"))
        marks.append(
            Line(ANGLES, found.apparent.round(4), role="ink", dashed=True, label="by the test")
        )
        self.chart.show(marks)
        is_valid = EigenvalueOracle.is_valid(problem.blocks[0])
        values = {
            "deepest, by the test": _shown(found.apparent.max()),
            "deepest, in truth": _shown(depth),
            "t": _shown(THRESHOLD),
        }
        if stage != "test":
            values["AAᵀ = cI"] = "yes" if is_valid else "no"
        self.readout.show(values, *_verdict(found, is_valid))


def _shown(depth: float) -> str:
    return figure(round(float(depth), 6))


def _verdict(found: Depths, is_valid: bool) -> tuple[str, Tone]:
    if found.is_wrong:
        return "The test reports Condition I, and is wrong: a cut is deeper than t.", "bad"
    if not found.passes:
        return "The test finds a deep cut, from the lowest eigenvector: Condition II.", "plain"
    if not is_valid:
        return "The test reports Condition I. That is true here, but it has not proved it.", "plain"
    return "The test reports Condition I, and has proved it.", "good"
