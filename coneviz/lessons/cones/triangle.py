"""Three inequalities in the plane, and the cone of which their triangle is a slice."""

from typing import Any

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.basics.errors import InputError
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import Axes, Label, Polygon, Polyline, Shape
from coneviz.formats import loads
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.own import LiftFigure
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

ROWS = np.array([[2.0, 0.0, 1.0], [0.0, 2.0, 1.0], [-2.0, -2.0, 1.0]])
SIDES = ("2x₁ + 1", "2x₂ + 1", "1 − 2x₁ − 2x₂")
CORNERS = np.array([[-0.5, -0.5], [1.0, -0.5], [-0.5, 1.0]])
REACH = 1.4

_WALLS = (
    ([-0.5, -3], [-0.5, 3]),
    ([-3, -0.5], [3, -0.5]),
    ([-2.5, 3], [3, -2.5]),
)
_CAPTIONS = ([-0.2, -0.95], [-1.0, -0.38], [0.8, -0.8])


class Triangle:
    def __init__(self, lesson: Lesson) -> None:
        self.point = lesson.remember("point", [0.9, 0.8], _in_view)
        self.plane = Sketch(
            description="Three lines in the plane, the triangle between them, and a point x.",
            bounds=(-REACH, REACH + 0.1, -1.1, REACH),
        )
        self.lift = LiftFigure()
        self.readout = Readout()
        self.plane.on_drag(self._dragged)
        lesson.track("lifted", self.lift)
        lesson.watch(self._draw_plane, self.point)
        lesson.watch(self._draw_lift, when=self.lift)
        self.flat = Figure(self.plane, readout=self.readout)
        self.lifted = Figure(self.lift)

    @property
    def left_sides(self) -> Vector:
        return np.asarray(ROWS @ [*self.point.value, 1])

    def _dragged(self, drag: Drag) -> None:
        self.point.value = np.clip(drag.at, [-REACH, -1.05], REACH - 0.05).round(2)

    def _draw_lift(self) -> None:
        self.lift.show(loads("; ".join(f"{side} > 0" for side in SIDES)))

    def _draw_plane(self) -> None:
        shapes: list[Shape] = [Axes(("x₁", "x₂")), Polygon(CORNERS, weight=0)]
        for index, (side, wall, at) in enumerate(zip(SIDES, _WALLS, _CAPTIONS, strict=True)):
            role = block_role(index)
            shapes += [Polyline(wall, role=role), Label(at, role=role, label=f"{side} ≥ 0")]
        point = Handle("point", self.point.value, label="x", on="free", shows="point", name="x")
        self.plane.show(shapes, handles=[point])
        sides = self.left_sides.round(6)
        values = {"x": f"({', '.join(f'{entry:.2f}' for entry in self.point.value)})"}
        for side, value in zip(SIDES, sides, strict=True):
            values[side] = f"{value + 0:.2f} {'✓' if value >= 0 else '✗'}"
        values = {name: text.replace("-", "−") for name, text in values.items()}
        if sides.min() > 0:
            self.readout.show(values, "All three are positive: x is a solution.", "good")
        elif sides.min() == 0:
            self.readout.show(values, "x is on the boundary. We want it strictly inside.")
        else:
            self.readout.show(values, "A negative number is a violated constraint.")


def _in_view(value: Any) -> Any:
    point = controls.numbers(2)(value)
    if max(map(abs, point)) > REACH:
        raise InputError(f"The point's coordinates must be between −{REACH} and {REACH}.")
    return point
