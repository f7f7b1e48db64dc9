"""Drag a start, and follow Step 4 from it: one projection at a time, or all at once."""

import math
from functools import cache

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit, whole_number
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line
from coneviz.drawing.shapes import Arrow, Globe, HalfSpace, Polyline, Shape
from coneviz.lessons.common_shapes import cone_shapes, directions_in, figure, tilted
from coneviz.lessons.nearly_feasible.one_projection import drop_shapes
from coneviz.lessons.nearly_feasible.walk import StepFour, Walk, step_four
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Handle, Sketch
from coneviz.widgets.step import Figure

FIRST_ANGLE = 54
WALLS_KEPT = 3
"""The walls of so many earlier projections stay in the picture."""


def walk_shapes(step: StepFour, walk: Walk, made: int | None = None) -> list[Shape]:
    """F, the near-feasible directions, and the path of x: all of it, or `made` projections."""
    path = walk.path if made is None else walk.path[: made + 1]
    shapes = step.walls.near_feasible_shapes(step.sigma)
    shapes += cone_shapes(step.walls.survey, ball=False)
    if len(path) > 1:
        shapes += [Polyline(path, dots=True, role="x", legend="path"), Arrow(path[-1], label="x")]
    return shapes


def wall_shapes(walk: Walk, made: int) -> list[Shape]:
    """The walls that x has dropped onto, and the one that is next."""
    shapes: list[Shape] = [
        HalfSpace(d, shade="none", opacity=0.45, weight=0.7, legend="hyperplanes so far")
        for d in walk.cuts[:made][-WALLS_KEPT:]
    ]
    if made < len(walk.cuts):
        shapes += drop_shapes(walk.path[made], walk.cuts[made])
    return shapes


@cache
def _axis(n: int) -> Vector:
    """The centre of the cone with flat walls. The start stays put when another is chosen."""
    return step_four("orthant", n, 0.05, 1 / 8).center


class OneStart:
    """With the cue `stepping`, only the projections that the student has asked for are made."""

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.page = page
        self.cone, self.dimension = controls.cone(), controls.dimension(3)
        self.width = controls.width(0.05, low=1e-4, high=0.2)
        self.sigma = controls.sigma(paper=False)
        self.settings = (self.cone, self.dimension, self.width, self.sigma)
        self.bar = page.controls(*self.settings)
        self.start = page.remember(
            "start",
            lambda: tilted(_axis(self.dimension.value), FIRST_ANGLE),
            directions_in(self.dimension),
            per=[self.dimension],
        )
        self.stepping = page.cue("stepping", False)
        self.asked = page.remember("made", 0, lambda count: whole_number(count, "made", 0))
        self.next = controls.Button("next", "Project", lambda: self._move(1), primary=True)
        self.back = controls.Button("back", "Undo", lambda: self._move(-1))
        self.sketch = Sketch(description="The walk of x from the start that you drag.", height=630)
        self.above = Sketch(description="The same walk, seen along the centre.", legend=False)
        self.chart = Chart(
            title="Length and height",
            description="The length of x and its height along the centre, at each projection.",
            height=500,
        )
        self.readout = Readout()
        for sketch in (self.sketch, self.above):
            sketch.on_drag(lambda drag: page.change({"start": unit(drag.at), "made": 0}))
        page.track("walk", self.sketch)
        page.watch(self._change_problem, *self.settings)
        page.watch(self._change_space, self.dimension)
        page.watch(self._draw, *self.settings, self.start, self.asked, self.stepping)
        self.stepped = Figure(
            self.sketch,
            self.above,
            controls=page.controls(self.next, self.back, self.cone, self.sigma),
            readout=self.readout,
        )
        self.whole = Figure(
            self.sketch,
            self.chart,
            controls=page.controls(self.width, self.cone, self.dimension),
            readout=self.readout,
            shares=(3, 2),
        )

    @property
    def made(self) -> int:
        """The number of projections shown."""
        count = len(self.walk.cuts)
        return min(self.asked.value, count) if self.stepping.value else count

    @property
    def has_ended(self) -> bool:
        return self.made == len(self.walk.cuts)

    def new_step(self) -> StepFour:
        return step_four(self.cone.value, self.dimension.value, self.width.value, self.sigma.value)

    def aim(self, degrees: float) -> None:
        """Start at this angle from the centre."""
        self.start.value = tilted(self.step.center, degrees)

    def _move(self, by: int) -> None:
        self.asked.value = self.made + by

    def _change_problem(self) -> None:
        self.step = self.new_step()

    def _change_space(self) -> None:
        center = _axis(self.dimension.value)
        self.sketch.look(Camera.facing(center))
        if len(center) == 3:
            self.above.look(Camera(math.atan2(center[1], center[0]), math.asin(center[2])))

    def _draw(self) -> None:
        step = self.step
        self.walk = walk = step.walk(np.array(self.start.value))
        self.next.enabled, self.back.enabled = not self.has_ended, self.made > 0
        handle = Handle("start", self.start.value, label="start", role="ink", name="The start")
        shapes = [Globe(axes=False), *walk_shapes(step, walk, self.made)]
        shapes += wall_shapes(walk, self.made)
        title = "From the side" if self.stepping.value else ""
        self.sketch.show(shapes, handles=[handle], dim=step.n, title=title)
        if self.stepping.value:
            self.above.show(shapes, handles=[handle], dim=step.n, title="Looking down z̄")
        else:
            self._draw_chart()
        x = walk.path[self.made]
        is_lost = self.has_ended and not walk.near_feasible
        values = {
            "projections": str(self.made),
            "‖x‖": figure(norm(x)),
            "alignment at the start": figure(step.alignment(walk.path[0])),
            "alignment now": "none" if is_lost else figure(step.alignment(x)),
        }
        self.readout.show(values, *self._verdict())

    def _draw_chart(self) -> None:
        path = self.walk.path
        k, heights = np.arange(len(path)), path @ self.step.center
        ceiling = (1 - self.step.promised_depth**2) ** (k / 2)
        self.chart.show(
            [
                Line(k, ceiling, role="bound", dashed=True, label="bound on ‖x‖"),
                Line(k, np.linalg.norm(path, axis=1), dots=True, role="x", label="‖x‖"),
                Line(k, heights, dots=True, role="ball", label="⟨x, z̄⟩"),
            ],
            x=Axis("projections", domain=(0, max(k[-1], 2)), integer=True),
            y=Axis("length", domain=(min(heights[0], 0), 1)),
        )

    def _verdict(self) -> tuple[str, Tone]:
        if not self.has_ended:
            depth = float(-self.walk.cuts[self.made] @ unit(self.walk.path[self.made]))
            if depth >= self.step.sigma:
                return f"x violates this cut by a depth of {figure(depth)}, above σ.", "plain"
            return (
                f"Depth {figure(depth)}. On a curved cone the oracle may return cuts from σ/2 up.",
                "plain",
            )
        if self.walk.near_feasible:
            return "x is near-feasible, so Aim ends.", "good"
        if len(self.walk.path) > self.step.cap:
            return "x is still cut deeply after the last try allowed. Aim restarts.", "bad"
        return "x has shrunk to nothing, so Aim restarts.", "bad"
