"""Choose the direction of a rescaling by hand, and see the cone before and after."""

from dataclasses import replace

import numpy as np

from coneviz.arrays import Matrix, Vector, unit
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Markers, Rule
from coneviz.drawing.shapes import Arrow, Ellipsoid, Globe, Grid, Region, Shape, direction_grid
from coneviz.geometry import Survey
from coneviz.lessons.rescaling.gains import gains, stretch
from coneviz.lessons.scenery import (
    center_of,
    cone_shapes,
    degrees_between,
    directions_in,
    figure,
    standard_problem,
    tilted,
)
from coneviz.scenes.frames import lemma_4_1
from coneviz.solvers.system import stretched
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Handle, Sketch

FIRST_ANGLE = 18
MOST_KEPT = 12
ANGLES = np.linspace(0, 180, 37)
HEIGHT = 520


class ByHand:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.width = controls.width(0.1, low=0.01, high=0.2)
        self.keep = controls.Button("keep", "Keep this rescaling", self.rescale, primary=True)
        self.undo = controls.Button("undo", "Undo", self._take_back)
        settings = (self.cone, self.dimension, self.width)
        bar = page.controls(*settings, self.keep, self.undo)
        self.kept = page.remember("kept", [], directions_in(self.dimension, most=MOST_KEPT))
        self.direction = page.remember("direction", [0, 1], directions_in(self.dimension))
        self.before = Sketch(title="Before: drag x̄", description="F and x̄.", height=HEIGHT)
        self.after = Sketch(
            title="After: space halved along x̄", description="The rescaled cone.", height=HEIGHT
        )
        self.chart = Chart(
            x=Axis("angle from z̄ to x̄, in degrees", domain=(0, 180)),
            y=Axis("gain: new width / old width", domain=(0, 2.1)),
            title="Every direction in the plane of z̄ and x̄",
            description="The gain in width against the angle between the centre and x̄.",
            height=HEIGHT,
            legend="box",
        )
        self.readout = Readout()
        self.before.on_drag(lambda drag: page.change({"direction": unit(drag.at)}))
        page.track("before", self.before, "camera")
        page.track("after", self.after, "camera")
        page.watch(self._begin, *settings)
        page.watch(self._measure, *settings, self.kept)
        page.watch(self._draw, *settings, self.kept, self.direction)
        self.picture = column(bar, row(self.before, self.after, self.chart), self.readout)

    def aim(self, degrees: float) -> None:
        """Point x̄ at this angle from the centre."""
        self.direction.value = tilted(center_of(self.survey), degrees)

    def rescale(self) -> None:
        self.kept.value = [*self.kept.value, self.direction.value]

    def _take_back(self) -> None:
        self.kept.value = self.kept.value[:-1]

    def _begin(self) -> None:
        self.original = standard_problem(self.cone, self.dimension, self.width.value)
        self.survey = Survey(self.original)
        self.kept.value = []
        self.aim(FIRST_ANGLE)
        for sketch in (self.before, self.after):
            sketch.look(Camera.facing(center_of(self.survey)))

    def _measure(self) -> None:
        """Apply the rescalings that were kept, and map which directions would help next."""
        n = self.original.n
        B: Matrix = np.eye(n)
        for direction in self.kept.value:
            B = stretched(B, np.array(direction))
        self.survey = Survey(self.original.transformed(B))
        grid = direction_grid(n, 10)
        helps = gains(self.survey.problem, grid.reshape(-1, n)).reshape(grid.shape[:-1]) - 1
        self._map: list[Shape] = [Region(helps, role="good", band=(0.92, 1), legend="x̄ helps")]
        if n == 2:
            self._map.append(Region(-helps, True, (0.92, 1), role="bad", legend="x̄ harms"))
        reach = 1.1 + min(2 * self.survey.widths[0].lower, 0.9)  # Room for the next ball.
        self._bounds = (-reach + 0.12, reach - 0.12, -reach, reach)
        self.keep.enabled = len(self.kept.value) < MOST_KEPT
        self.undo.enabled = bool(self.kept.value)

    def _draw(self) -> None:
        problem, x = self.survey.problem, np.array(self.direction.value)
        both = Survey(problem, [np.eye(problem.n), stretch(x)])
        handle = Handle("direction", x, label="x̄", name="The direction of the rescaling")
        grid: list[Shape] = [Grid()] if problem.n == 2 else []
        cone, *ball_and_center = cone_shapes(both)
        unlisted = [replace(shape, legend="") for shape in ball_and_center]
        before = [Globe(), *grid, *self._map, cone, *unlisted]
        new_cone, new_ball, _ = cone_shapes(both, 1, name="F̂")
        after = [Globe(), *_squeezed(x), new_cone, replace(new_ball, legend="its largest ball")]
        self.before.show(before, handles=[handle], dim=problem.n, bounds=self._bounds)
        self.after.show(after, dim=problem.n, bounds=self._bounds)
        old, new = (found.lower for found in both.widths)
        self.gain = new / old
        center = center_of(self.survey)
        self._draw_chart(center, x)
        values = {
            "rescalings kept": str(len(self.kept.value)),
            "width before": figure(old),
            "width after": figure(new),
            "gain": figure(self.gain),
            "angle from z̄": f"{degrees_between(center, x):.0f}°",
        }
        if self.gain > 1:
            self.readout.show(values, "This direction helps: the cone gets wider.", "good")
        else:
            self.readout.show(values, "This direction harms: the cone gets thinner.", "bad")

    def _draw_chart(self, center: Vector, x: Vector) -> None:
        """Lemma 4.1 holds for any x̄, if σ is the depth of its deepest extreme cut."""
        assert self.survey.dual is not None
        width = self.survey.widths[0].lower
        directions = np.array([tilted(center, angle, towards=x) for angle in ANGLES])
        depths = np.maximum(-directions @ self.survey.dual.rays[0].T, 0).max(axis=1)
        bounds = [
            lemma_4_1(width, center, direction, depth) / width
            for direction, depth in zip(directions, depths, strict=True)
        ]
        self.chart.show(
            [
                Rule(y=1),
                Line(ANGLES, gains(self.survey.problem, directions), role="cone", label="measured"),
                Line(ANGLES, bounds, role="bound", dashed=True, label="Lemma 4.1"),
                Markers([degrees_between(center, x)], [self.gain], role="x", weight=1.5, label="x̄"),
            ]
        )


def _squeezed(x: Vector) -> list[Shape]:
    """What (I + x̄x̄ᵀ)⁻¹ makes of the unit ball, and of x̄."""
    inverse = np.linalg.inv(stretch(x))
    shapes: list[Shape] = [
        Ellipsoid(inverse, wire=True, opacity=0.7, legend="old unit ball"),
        Arrow(x / 2, label="x̄/2"),
    ]
    return [Grid(inverse), *shapes] if len(x) == 2 else shapes
