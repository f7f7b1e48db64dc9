"""An upright wedge: its width, its cuts, and why each cut leans towards its centre."""

import math

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.drawing.shapes import (
    Arrow,
    Ball,
    ConeShape,
    Globe,
    HalfSpace,
    Label,
    Points,
    Polygon,
    Polyline,
    Shape,
)
from coneviz.lessons.common_shapes import degrees_between, directions_in, figure, tilted
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

CENTER = np.array([0.0, 1.0])
OUTSIDER = tilted(CENTER, 75)
"""The point x that a cut is to rule out."""

PROVED_CUT = tilted(CENTER, -42)
LINES = 4
REACH = 1.65

_WHOLE = (-1.3, 1.3, -1.15, REACH + 0.05)
_UPPER = (-1.1, 1.1, -0.3, REACH + 0.05)


class Wedge:
    """The cue `wedge` chooses the view: "width", "cut", "cuts", "lean" or "proof"."""

    def __init__(self, lesson: Lesson) -> None:
        self.opening = controls.Slider("opening", "Opening of F", 4, 120, 60, step=2, unit="°")
        self.d = lesson.remember("d", tilted(CENTER, -125), directions_in(controls.dimension()))
        self.view, self.line = lesson.cue("wedge", "width"), lesson.cue("line", 0)
        self.answered = lesson.cue("answered", False)
        self.sketch = Sketch(description="An upright wedge F, its ball and its cuts.")
        self.readout = Readout()
        self.sketch.on_drag(self._dragged)
        self.fixed = Figure(self.sketch, readout=self.readout)
        self.free = Figure(
            self.sketch, controls=lesson.controls(self.opening), readout=self.readout
        )
        lesson.watch(self._draw, self.opening, self.d, self.view, self.line, self.answered)

    @property
    def width(self) -> float:
        return math.sin(math.radians(self.opening.value / 2))

    @property
    def edges(self) -> list[Vector]:
        return [tilted(CENTER, side * self.opening.value / 2) for side in (-1, 1)]

    @property
    def is_cut(self) -> bool:
        return all(edge @ self.d.value >= -1e-9 for edge in self.edges)

    @property
    def rules_out_x(self) -> bool:
        return self.is_cut and float(OUTSIDER @ self.d.value) < 0

    def _dragged(self, drag: Drag) -> None:
        if norm(drag.at) > 1e-9:
            self.d.value = unit(drag.at)

    def _draw(self) -> None:
        view = self.view.value
        corner = 0.94 * REACH * tilted(CENTER, 0.38 * self.opening.value)
        cone = [ConeShape(self.edges, CENTER, radius=REACH), Label(corner, role="cone", label="F")]
        if view in ("width", "proof"):
            shapes = self._width() if view == "width" else self._proof(self.line.value)
            self.sketch.show([*cone, *shapes], handles=[], bounds=_UPPER)
            return
        shapes = {"cut": self._cut, "cuts": self._cuts, "lean": self._lean}[view]()
        wall = HalfSpace(self.d.value, radius=REACH, label="hyperplane")
        if view == "cut":
            shapes.append(Label(-0.55 * np.array(self.d.value), role="cut", label="ruled out"))
        handle = Handle("d", self.d.value, label="d", role="cut", name="The vector d")
        self.sketch.show([Globe(axes=False), *shapes, *cone, wall], handles=[handle], bounds=_WHOLE)

    def _ball(self) -> list[Shape]:
        return [Ball(CENTER, self.width), Points([CENTER], role="ball", label="z̄")]

    def _width(self) -> list[Shape]:
        edge, half = self.edges[0], self.opening.value / 2
        touch, origin = (edge @ CENTER) * edge, np.zeros(2)
        radius = f"τ = {figure(self.width)}" if self.answered.value else "τ = ?"
        shapes = [
            *self._ball(),
            Polyline([origin, CENTER], role="ink", dashed=True),
            Label([-0.07, 0.36], role="ink", label="1"),
            Polyline([CENTER, touch], role="ball", weight=1.4),
            Label((CENTER + touch) / 2 + 0.08 * edge, role="ball", label=radius),
        ]
        values = {"opening of F": f"{self.opening.value:g}°"}
        if not self.answered.value:
            self.readout.show(values, "The ball's centre is at distance 1 from the origin.")
            return shapes
        inward, back = 0.06 * unit(CENTER - touch), -0.06 * edge
        self.readout.show(
            {**values, "width τ": f"sin {half:g}° = {figure(self.width)}"},
            "The radius meets the edge at a right angle.",
        )
        return [
            *shapes,
            Polygon([origin, CENTER, touch], role="ball", weight=0),
            Polyline([touch + inward, touch + inward + back, touch + back], role="ink", weight=0.6),
            Polyline([0.22 * tilted(CENTER, -a) for a in np.linspace(0, half, 12)], role="ink"),
            Label(0.3 * tilted(CENTER, -half / 2), role="ink", label=f"{half:g}°"),
        ]

    def _cut(self) -> list[Shape]:
        values = {"⟨d, x⟩": figure(round(float(OUTSIDER @ self.d.value), 6))}
        if self.rules_out_x:
            self.readout.show(values, "d is a cut, and it rules out x.", "good")
        elif self.is_cut:
            self.readout.show(values, "d is a cut, but x is still on the side that it keeps.")
        else:
            self.readout.show(values, "d is not a cut: it would rule out points of F.", "bad")
        return [Arrow(OUTSIDER, label="x")]

    def _cuts(self) -> list[Shape]:
        d = np.array(self.d.value)
        values = {"angle from z̄ to d": f"{degrees_between(d, CENTER):.0f}°"}
        if self.answered.value:
            values["opening of F*"] = f"{180 - self.opening.value:g}°"
        self._judge(values)
        center = Points([CENTER], role="ball", label="z̄")
        return [*(self._dual() if self.answered.value else []), center]

    def _lean(self) -> list[Shape]:
        lean = round(float(CENTER @ self.d.value), 6)
        self._judge({"⟨d, z̄⟩": figure(lean), "width τ": figure(self.width)})
        return [*self._dual(), *self._ball()]

    def _judge(self, values: dict[str, str]) -> None:
        if self.is_cut:
            self.readout.show(values, "d is a cut: it keeps all of F.", "good")
        else:
            self.readout.show(values, "d is not a cut: it would rule out points of F.", "bad")

    def _dual(self) -> list[Shape]:
        lean = 90 - self.opening.value / 2
        rays = [tilted(CENTER, side * lean) for side in (-1, 1)]
        return [
            ConeShape(rays, CENTER, role="dual", legend="F*, the cuts"),
            Label(0.75 * tilted(CENTER, 0.8 * lean), role="dual", label="F*"),
        ]

    def _proof(self, line: int) -> list[Shape]:
        d, tau = PROVED_CUT, self.width
        lean, nearest = float(d @ CENTER), CENTER - tau * d
        foot = CENTER - lean * d
        shapes = [*self._ball(), HalfSpace(d, radius=REACH, label="hyperplane of d")]
        shapes.append(Arrow(d, role="cut", label="d"))
        values = {"width τ": figure(tau)}
        if line >= 1:
            values["⟨d, z̄⟩"] = figure(lean)
            shapes += [
                Polyline([CENTER, foot], role="cut", dashed=True),
                Label(CENTER - 0.3 * d + [-0.1, 0.06], role="cut", label="⟨d, z̄⟩" * (line == 1)),
            ]
        if line >= 2:
            shapes += [
                Arrow(nearest, CENTER, role="ball"),
                Points([nearest], role="ink", label="z̄ − τd"),
            ]
        if line >= 3:
            values["⟨d, z̄⟩ − τ"] = figure(lean - tau)
            shapes.append(Polyline([nearest, foot], role="x", weight=2.2, id="to spare"))
        self.readout.show(values)
        return shapes
