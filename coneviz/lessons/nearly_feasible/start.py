"""Drag a start, and see Step 4's whole walk from it."""

import numpy as np

from coneviz.arrays import norm, unit
from coneviz.constructions import half_spaces
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, Polyline, Shape
from coneviz.lessons.nearly_feasible.walk import StepFour, Walk
from coneviz.lessons.scenery import cone_shapes, directions_in, figure, standard_problem, tilted
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Handle, Sketch

FIRST_ANGLE = 54


def walk_shapes(step: StepFour, walk: Walk) -> list[Shape]:
    """F, the near-feasible directions, and the path of x."""
    (margin,) = step.survey.margin(step.sigma)
    shapes: list[Shape] = [
        ConeShape(margin.near, step.center, role="near", opacity=0.5, legend="near-feasible")
    ]
    if margin.far is not None:
        shapes.append(ConeShape(margin.far, -step.center, role="near", opacity=0.5))
    shapes += cone_shapes(step.survey, ball=False)
    if len(walk.path) > 1:
        shapes.append(Polyline(walk.path, dots=True, role="x", legend="updates"))
    if walk.near_feasible and len(walk.path) > 1:
        shapes.append(Arrow(walk.path[-1], label="end", legend="x at the end"))
    return shapes


class OneStart:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.cone, self.dimension = controls.cone(), controls.dimension(3)
        self.width = controls.width(0.05, low=1e-4, high=0.2)
        self.sigma = controls.sigma(paper=False)
        self.settings = (self.cone, self.dimension, self.width, self.sigma)
        bar = page.controls(*self.settings)
        self.start = page.remember("start", [1, 0, 0], directions_in(self.dimension))
        self.sketch = Sketch(description="The walk of x from the start that you drag.", height=630)
        self.chart = Chart(
            x=Axis("updates k", integer=True),
            y=Axis("length"),
            title="x gets shorter, but never loses ground along z̄",
            description="The length of x and its inner product with the centre, at each update.",
            height=500,
        )
        self.readout = Readout()
        self.sketch.on_drag(lambda drag: page.change({"start": unit(drag.at)}))
        page.track("walk", self.sketch, "camera")
        page.watch(self._change_problem, *self.settings)
        page.watch(self._change_space, self.dimension)
        page.watch(self._draw, *self.settings, self.start)
        self.picture = column(
            bar, row(self.sketch, column(self.chart, self.readout), shares=(6, 5))
        )

    def new_step(self) -> StepFour:
        """Step 4 for the chosen settings, with an oracle that nothing else is using."""
        problem = standard_problem(self.cone, self.dimension, self.width.value)
        if (self.cone.value, problem.n) == ("orthant", 2):
            # Its first row is no wall of F, and would cut x where the picture shows no reason.
            problem = half_spaces(problem.A[1:])
        return StepFour(problem, self.sigma.value)

    def aim(self, degrees: float) -> None:
        """Start at this angle from the centre."""
        self.start.value = tilted(self.step.center, degrees)

    def _change_problem(self) -> None:
        self.step = self.new_step()

    def _change_space(self) -> None:
        self.sketch.look(Camera.facing(self.step.center))
        self.aim(FIRST_ANGLE)

    def _draw(self) -> None:
        step = self.step
        self.walk = walk = step.walk(np.array(self.start.value))
        handle = Handle("start", self.start.value, label="start", role="ink", legend="your start")
        self.sketch.show([Globe(), *walk_shapes(step, walk)], handles=[handle], dim=step.n)
        k = np.arange(len(walk.path))
        progress = walk.path @ step.center
        ceiling = (1 - step.promised_depth**2) ** (k / 2)
        self.chart.show(
            [
                Line(k, ceiling, role="bound", dashed=True, label="bound on ‖x‖"),
                Line(k, np.linalg.norm(walk.path, axis=1), dots=True, role="x", label="‖x‖"),
                Line(k, progress, dots=True, role="ball", label="⟨x, z̄⟩"),
            ],
            x=Axis("updates k", domain=(0, max(k[-1], 2)), integer=True),
            y=Axis("length", domain=(min(progress[0], 0), 1)),
        )
        values = {
            "updates": f"{k[-1]} of at most {step.cap}",
            "‖x‖ at the end": figure(norm(walk.path[-1])),
            "alignment at the start": figure(step.alignment(walk.path[0])),
            "at the end": figure(step.alignment(walk.path[-1])) if walk.near_feasible else "none",
        }
        self.readout.show(values, *self._verdict())

    def _verdict(self) -> tuple[str, Tone]:
        needed = f"1/√n = {figure(self.step.threshold)}"
        if self.step.is_good(self.walk):
            return (
                f"A good end: x is near-feasible, and its alignment is at least {needed}.",
                "good",
            )
        if self.walk.near_feasible:
            return f"x is near-feasible, but its alignment is below {needed}.", "plain"
        if len(self.walk.path) > self.step.cap:
            return "x is still cut deeply after the last update allowed. Step 4 restarts.", "bad"
        return "x has shrunk to nothing, so Step 4 restarts.", "bad"
