"""Pictures of a symmetric 2×2 matrix X: a vector v in its own plane, and X in the cone."""

import math

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.drawing.shapes import (
    Arrow,
    Axes,
    Globe,
    Points,
    Polygon,
    Region,
    Shape,
    direction_grid,
)
from coneviz.lessons import from_above
from coneviz.lessons.common_shapes import decimals, listed, tabulated
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.sketch import Drag, Handle, Sketch

_PLANE = (-1.25, 1.25, -1.25, 1.25)
_SLICE = (-1.6, 1.7, -2.7, 1.3)


def upright(X: Matrix) -> Vector:
    """X as a vector of the same norm, in axes whose last points along the identity matrix."""
    return np.array([2 * X[0, 1], X[1, 1] - X[0, 0], X[0, 0] + X[1, 1]] / np.sqrt(2))


def worked(X: Matrix, v: Vector) -> dict[str, str]:
    """X, v, and vᵀXv term by term, for a readout."""
    terms = (X[0, 0] * v[0] ** 2, 2 * X[0, 1] * v[0] * v[1], X[1, 1] * v[1] ** 2)
    total = " + ".join(map(decimals, terms)).replace("+ −", "− ")
    value = f"{total} = {decimals(sum(terms))}"
    return {"X": tabulated(X), "v": listed(v), "vᵀXv = X₁₁v₁² + 2X₁₂v₁v₂ + X₂₂v₂²": value}


class TwoByTwo:
    """Two sketches. In `plane` the student turns v, and `cone` shows X and the cut vvᵀ."""

    def __init__(self, lesson: Lesson, degrees: float) -> None:
        self.angle = controls.Slider("v", "Angle of v", 0, 360, degrees, step=1, unit="°")
        self.plane = Sketch(
            title="The plane of v",
            description="The unit vectors v, coloured by the sign of vᵀXv.",
            bounds=_PLANE,
        )
        self.cone = Sketch(
            description="The positive semidefinite matrices, the matrix X, and the cut of v.",
            bounds=_SLICE,
        )
        self.plane.on_drag(lambda drag: lesson.change({"v": _degrees(drag)}))

    @property
    def v(self) -> Vector:
        return from_above.at_angle(self.angle.value)

    def show_plane(self, X: Matrix, eigenvector: Vector | None = None) -> None:
        """An `eigenvector` stands in the place of the student's v."""
        grid = direction_grid(2)
        values = (grid @ X * grid).sum(axis=1)
        shapes: list[Shape] = [
            Globe(names=("v₁", "v₂")),
            Region(values, role="cone", opacity=0.5, legend="vᵀXv > 0"),
            Region(-values, role="bad", opacity=0.8, legend="vᵀXv < 0"),
        ]
        handles = [Handle("v", self.v, label="v", role="cut", name="The vector v")]
        if eigenvector is not None:
            shapes.append(Arrow(eigenvector, role="cut", legend="eigenvector v"))
            handles = []
        self.plane.show(shapes, handles=handles)

    def show_cone(self, X: Matrix, v: Vector, threshold: float | None = None) -> None:
        """The slice holds the matrices of one trace. With a `threshold`, X has its halo."""
        x, d = unit(upright(X)), upright(np.outer(v, v))
        trace = float(np.trace(X))
        shapes: list[Shape] = [
            Axes(("X₁₂", "X₂₂ − X₁₁"), units=(trace / 2, trace)),
            Polygon(from_above.circle(96), label="K", legend="positive semidefinite"),
            from_above.wall(d, shade="kept", legend="vᵀXv = 0", id="cut"),
        ]
        if threshold is not None:
            shapes += [from_above.halo(x, threshold, "t", "X"), *from_above.depth_line(d, x, "cut")]
        shapes.append(Points([from_above.place(x)], role="x", weight=1.6, label="X"))
        self.cone.show(shapes, title=f"Slice X₁₁ + X₂₂ = {trace:.2g}")


def _degrees(drag: Drag) -> int:
    across, up = drag.at if norm(drag.at) else (1, 0)
    return round(math.degrees(math.atan2(up, across))) % 360
