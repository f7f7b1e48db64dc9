"""A cone sliced at height 1 and seen from above, where a ray is a point and a wall is a line."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import HalfSpace, Polygon, Polyline, Shape
from coneviz.geometry import tangent_axes
from coneviz.widgets.controls import numbers
from coneviz.widgets.sketch import Bounds, Handle

FAR = 4.0
"""Walls are drawn this far from the middle, which is past the edge of every picture."""


def place(rays: Matrix) -> Matrix:
    """Where a ray, or each of several, meets the slice."""
    return rays[..., :2] / rays[..., 2:]


def ray(point: Vector | list[float]) -> Vector:
    """The unit vector through a point of the slice."""
    return unit(np.append(point, 1.0))


def kept_in(bounds: Bounds) -> Callable[[Any], Any]:
    """A check for a point of the slice, which pulls it back inside `bounds`."""
    return lambda value: np.clip(numbers(2)(value), bounds[::2], bounds[1::2]).tolist()


def dot(name: str, at: Vector | list[float], role: Role = "x") -> Handle:
    """A point of the slice that can be dragged."""
    return Handle(
        name, at, label=name, role=role, on="free", shows="point", name=f"The point {name}"
    )


def wall(d: Vector, **style: Any) -> Shape:
    """The line ⟨d, ·⟩ = 0."""
    return HalfSpace(d[:2], -float(d[2]), **{"shade": "none", "radius": FAR, **style})


def depth_line(d: Vector, x: Vector, role: Role, label: str = "") -> list[Shape]:
    """The perpendicular in space from x to the wall of d, if x is behind that wall."""
    foot = x - (d @ x) * d
    if d @ x >= 0 or foot[2] <= 0:
        return []
    return [Polyline(place(np.array([x, foot])), role=role, weight=2, label=label, id="depth")]


def halo(x: Vector, t: float, name: str) -> Shape:
    """The rays that pass within t of the unit x. A cut is deep if it cuts them all off."""
    rim = math.sqrt(1 - t**2) * x + t * circle(48) @ tangent_axes(x)
    return Polygon(place(rim), role="near", opacity=0.7, id="halo", legend=f"within {name} of x")


def circle(count: int) -> Matrix:
    """Unit vectors at equal steps round the plane."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def clipped(corners: Matrix, cuts: Matrix) -> Matrix:
    """The part of a convex polygon in the slice that every one of `cuts` keeps."""
    for d in cuts:
        heights = corners @ d[:2] + d[2]
        if (heights >= 0).all():
            continue
        following, next_heights = np.roll(corners, -1, axis=0), np.roll(heights, -1)
        crosses = (heights >= 0) != (next_heights >= 0)
        shares = heights / np.where(crosses, heights - next_heights, 1)
        crossings = corners + shares[:, None] * (following - corners)
        corners = np.stack([corners, crossings], axis=1)[np.column_stack([heights >= 0, crosses])]
    return corners
