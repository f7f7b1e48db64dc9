"""One matrix X, carried through rescalings: what the eigenvalue test sees, and what is true."""

import math
from typing import Literal, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit, unit_rows
from coneviz.cones import Semidefinite
from coneviz.drawing.marks import Axis, Line, Markers, Rule
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, HalfSpace, Polyline, Shape
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes, decimals, figure, listed, tabulated
from coneviz.lessons.from_above import at_angle
from coneviz.lessons.two_by_two import TwoByTwo, worked
from coneviz.oracles.deep import EigenvalueOracle
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

CONE = Semidefinite(2)
THRESHOLD = 1 / 8
ANGLES = np.linspace(0, 180, 721)
LOWEST_AT = 96
"""The angle of the lowest eigenvector, until the rescalings begin. From then on X is diagonal."""

TALL = Problem([[math.cos(1e-4), 0.0], [0.0, 1.0], [math.sin(1e-4), 0.0]], CONE)
"""AᵀA = I, so A keeps lengths and angles. Yet the test is wrong at `TALL_POINT`."""
TALL_POINT = unit(np.array([0.877, 0.48]))

Stage = Literal["cuts", "test", "rescaled", "lengths", "tall"]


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


def matrix(lowest: float, degrees: float = 90) -> Vector:
    """The X of norm 1 with this lowest eigenvalue, whose eigenvector has this angle, packed."""
    first, second = _rank_one(np.array([degrees, degrees - 90]))
    return np.asarray(lowest * first + math.sqrt(1 - lowest**2) * second)


def rescaled_cone(rescalings: int) -> Problem:
    """X ⪰ 0 after so many rescalings along the first axis, which make X₁₁ = 2ᵏx₁."""
    return Problem(np.diag([2.0**rescalings, 1, 1]), CONE)


def depths(lowest: float, rescalings: int, degrees: float = 90) -> Depths:
    """Depths for that `matrix` X, at the x with Ax = X."""
    A = rescaled_cone(rescalings).A
    return depths_at(A, unit(matrix(lowest, degrees) / A.diagonal()))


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
        self.rescalings = controls.Slider("rescalings", "Rescalings k", 0, 5, 0, step=1)
        self.pictures = pictures = TwoByTwo(page, degrees=40)
        self.angle = pictures.angle
        self.stage: controls.Setting[Stage] = page.cue("eigenvalues", "rescaled")
        self.bar = page.controls(self.rescalings, self.lowest)
        self.sketch = Sketch(
            description="The cone F, the point x, and its deepest cut.", height=480
        )
        self.chart = Chart(
            x=Axis("angle of v, in degrees", domain=(0, 180)),
            y=Axis("depth", domain=(-1, 1)),
            title="The cut of each v",
            description="The depth that the eigenvalue test sees, and the true depth, for each v.",
            height=370,
            legend="box",
        )
        self.readout = readout = Readout()
        page.track("eigenvalues", self.sketch)
        page.watch(self._draw, self.lowest, self.rescalings, self.angle, self.stage, when=readout)
        self.turning, self.testing = (
            Figure(pictures.plane, pictures.cone, controls=page.controls(each), readout=readout)
            for each in (self.angle, self.lowest)
        )
        self.rescaling = Figure(self.sketch, self.chart, controls=self.bar, readout=readout)
        both = page.controls(self.rescalings, self.angle)
        self.comparing = Figure(pictures.plane, self.chart, controls=both, readout=readout)
        self.fixed = Figure(self.sketch, self.chart, readout=readout)

    @property
    def depths(self) -> Depths:
        if self.stage.value == "tall":
            return depths_at(TALL.A, TALL_POINT)
        if self.stage.value in ("cuts", "test"):
            return depths(self.lowest.value, 0, LOWEST_AT)
        return depths(self.lowest.value, round(self.rescalings.value))

    def _draw(self) -> None:
        {
            "cuts": self._draw_cut,
            "test": self._draw_test,
            "rescaled": self._draw_rescaled,
            "lengths": self._draw_lengths,
            "tall": self._draw_tall,
        }[self.stage.value]()

    def _draw_cut(self) -> None:
        X, v = CONE.unpack(matrix(self.lowest.value, LOWEST_AT)), self.pictures.v
        self.pictures.show_plane(X)
        self.pictures.show_cone(X, v)
        depth = -float(v @ X @ v)
        sentence = f"X violates this cut, whose depth is {decimals(depth)}."
        self.readout.show(worked(X, v), sentence if depth > 0 else "X satisfies this cut.")

    def _draw_test(self) -> None:
        X, v = CONE.unpack(matrix(self.lowest.value, LOWEST_AT)), at_angle(LOWEST_AT)
        self.pictures.show_plane(X, v)
        self.pictures.show_cone(X, v, THRESHOLD)
        values = {
            "X": tabulated(X),
            "lowest eigenvalue": decimals(np.linalg.eigvalsh(X)[0]),
            "its eigenvector v": listed(v),
            "t": _shown(THRESHOLD),
        }
        self.readout.show(values, *_verdict(self.depths, is_valid=True))

    def _draw_rescaled(self) -> None:
        """X is diagonal, so all that matters happens in the plane of x₁ and x₃."""
        X, found = matrix(self.lowest.value), self.depths
        x = found.x[::2]
        shapes: list[Shape] = [
            Globe(names=("x₁", "x₃")),
            ConeShape(np.eye(2), label="F"),
            HalfSpace([0, 1], shade="none", legend="the cut of v = (0, 1)"),
            Arrow(1.15 * X[::2], role="ink", weight=0.7, legend="direction of X"),
            Arrow(x, label="x", legend="direction of x"),
            Polyline([x, x.clip(min=0)], role="cut", weight=2),
        ]
        self.sketch.show(shapes, title="The diagonal matrices", bounds=(-0.25, 1.2, -0.85, 1.15))
        problem = rescaled_cone(round(self.rescalings.value))
        point = {"X": tabulated(CONE.unpack(X)), "x": listed(X / problem.A.diagonal())}
        self._compare(problem, point)

    def _draw_lengths(self) -> None:
        A, X = rescaled_cone(round(self.rescalings.value)).A, matrix(self.lowest.value)
        v, degrees = self.pictures.v, self.angle.value % 180
        self.pictures.show_plane(CONE.unpack(X))
        self._draw_chart(int(np.abs(ANGLES - degrees).argmin()))
        (ray,), x = _rank_one(np.array([degrees])), X / A.diagonal()
        values = {
            "X": tabulated(CONE.unpack(X)),
            "v": listed(v),
            "−vᵀXv": _shown(-ray @ X),
            "‖d‖": _shown(norm(ray @ A)),
            "‖x‖": _shown(norm(x)),
            "true depth": _shown(-ray @ X / (norm(ray @ A) * norm(x))),
        }
        self.readout.show(values, "The test divides by ‖X‖ = 1, and the true depth by ‖d‖‖x‖.")

    def _draw_tall(self) -> None:
        found = self.depths
        x, d, depth = found.x, found.cuts[found.true.argmax()], found.true.max()
        shapes = [
            Globe(),
            *cone_shapes(Survey(TALL), ball=False)[:1],
            Arrow(x, label="x"),
            HalfSpace(d, shade="none", legend="the deepest cut"),
            Polyline([x, x + depth * d], role="cut", weight=2, label="depth"),
        ]
        self.sketch.show(shapes, title="F is a thin wedge", bounds=(-0.25, 1.2, -0.5, 0.9))
        self._compare(TALL, {})

    def _compare(self, problem: Problem, values: dict[str, str]) -> None:
        """The chart and the readout, for the deepest cut."""
        found, is_valid = self.depths, EigenvalueOracle.is_valid(problem.blocks[0])
        self._draw_chart(int(found.true.argmax()))
        values = values | {
            "deepest, by the test": _shown(found.apparent.max()),
            "deepest, in truth": _shown(found.true.max()),
            "t": _shown(THRESHOLD),
        }
        self.readout.show(values, *_verdict(found, is_valid))

    def _draw_chart(self, chosen: int) -> None:
        true, apparent = self.depths.true.round(4), self.depths.apparent.round(4)
        self.chart.show(
            [
                Line(ANGLES, true, role="cut", weight=2, opacity=0.6, label="true depth"),
                Markers([ANGLES[chosen]], [true[chosen]], role="cut", weight=1.4),
                Rule(y=THRESHOLD, role="near", label="t = 1/8"),
                Line(ANGLES, apparent, role="ink", dashed=True, label="by the test"),
            ]
        )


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
