"""One matrix X, carried through rescalings: what the eigenvalue test sees, and what is true."""

import math
from typing import NamedTuple

import numpy as np

from coneviz.arrays import Matrix, Vector, unit, unit_rows
from coneviz.comparison.counterexample import rescaled_cone
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Markers, Rule
from coneviz.drawing.shapes import Arrow, Globe, Polyline
from coneviz.geometry import Survey
from coneviz.lessons.scenery import cone_shapes, figure
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch

THRESHOLD = 1 / 8
ANGLES = np.linspace(0, 180, 721)
LOWEST_AT = 96
"""The angle of X's lowest eigenvector. The other one then points along the rescalings."""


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
    x, rays = unit(np.linalg.solve(A, X)), _rank_one(ANGLES)
    cuts = unit_rows(rays @ A)
    return Depths(x, cuts, -rays @ X, -cuts @ x)


def _rank_one(degrees: Vector) -> Matrix:
    """vvᵀ, as (X₁₁, √2 X₁₂, X₂₂), for the unit v at each angle."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.column_stack([cosine**2, math.sqrt(2) * cosine * sine, sine**2])


class Eigenvalues:
    def __init__(self, page: Page) -> None:
        self.lowest = controls.Slider(
            "lowest", "Lowest eigenvalue of X", -0.3, 0.1, -0.08, step=0.01
        )
        self.rescalings = controls.Slider("rescalings", "Rescalings", 0, 5, 0, step=1)
        bar = page.controls(self.lowest, self.rescalings)
        self.sketch = Sketch(
            dim=3,
            camera=Camera(azimuth=-1.35, elevation=0.2),
            description="The rescaled semidefinite cone, and the point x with Ax = X.",
            height=480,
        )
        self.chart = Chart(
            x=Axis("angle of v, in degrees", domain=(0, 180)),
            y=Axis("depth", domain=(-1, 1)),
            title="The depth of the cut from each vvᵀ",
            description="The depth that the eigenvalue test sees, and the true depth, for each v.",
            height=370,
            legend="box",
        )
        self.readout = Readout()
        page.track("eigenvalues", self.sketch, "camera")
        page.watch(self._draw, self.lowest, self.rescalings)
        self.picture = column(
            bar, row(self.sketch, column(self.chart, self.readout), shares=(5, 6))
        )

    def _draw(self) -> None:
        rescalings = round(self.rescalings.value)
        self.depths = found = depths(self.lowest.value, rescalings)
        best = int(found.true.argmax())
        deepest = float(found.true[best])
        shapes = [
            Globe(axes=False),
            *cone_shapes(Survey(rescaled_cone(rescalings)), ball=False)[:1],
            Arrow(found.x, label="x", legend="x, with Ax = X"),
        ]
        if deepest > 0:
            foot = found.x + deepest * found.cuts[best]
            shapes.append(Polyline([found.x, foot], role="cut", weight=2, legend="true depth"))
        self.sketch.show(shapes)
        self.chart.show(
            [
                Rule(y=THRESHOLD, role="near", label="t = 1/8"),
                Line(
                    ANGLES,
                    found.true.round(4),
                    role="cut",
                    weight=2,
                    opacity=0.6,
                    label="true, at x",
                ),
                Line(
                    ANGLES,
                    found.apparent.round(4),
                    role="ink",
                    dashed=True,
                    label="as the test sees it, at X",
                ),
                Markers([ANGLES[best]], [deepest], role="cut"),
            ]
        )
        values = {
            "deepest, by the test": figure(round(float(found.apparent.max()), 6)),
            "deepest, in truth": figure(round(deepest, 6)),
            "A is an isometry": "no" if rescalings else "yes",
        }
        self.readout.show(values, *_verdict(found, rescalings))


def _verdict(found: Depths, rescalings: int) -> tuple[str, Tone]:
    if found.is_wrong:
        return "The test reports Condition I, and is wrong: a cut is deeper than t.", "bad"
    if not found.passes:
        return "The test finds a deep cut, from the lowest eigenvector: Condition II.", "plain"
    if rescalings:
        return "The test reports Condition I. That is true here, but it has not proved it.", "plain"
    return "The test reports Condition I, and has proved it.", "good"
