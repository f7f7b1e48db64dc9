"""A cone sliced at height 1 and seen from above, where a ray is a point and a wall is a line."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import HalfSpace, Points, Polygon, Polyline, Shape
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


def halo(x: Vector, t: float, name: str, centre: str = "x") -> Shape:
    """The rays that pass within t of the unit x. A cut is deep if it cuts them all off."""
    rim = math.sqrt(1 - t**2) * x + t * circle(48) @ tangent_axes(x)
    return Polygon(
        place(rim), role="near", opacity=0.7, id="halo", legend=f"within {name} of {centre}"
    )


def in_space(rim: Matrix, label: str) -> list[Shape]:
    """The upright cone whose slice has the corners `rim`, for a picture from the side."""
    lifted = _lifted(rim)
    sides = zip(lifted, np.roll(lifted, 1, axis=0), strict=True)
    return [
        *(Polygon([np.zeros(3), *side], opacity=0.7, weight=0.04) for side in sides),
        Polygon(lifted, opacity=0.9, label=label),
        Points([[0, 0, 0]], weight=0.7),
    ]


def wall_in_space(rim: Matrix, d: Vector, reach: float, **style: Any) -> Shape:
    """The hyperplane of a cut that touches that cone, from the tip up to the slice."""
    touch = _lifted(rim)[(rim @ d[:2]).argmin()]
    along = reach * unit(np.array([-d[1], d[0], 0]))
    return Polygon([np.zeros(3), touch - along, touch + along], opacity=0.6, weight=0.7, **style)


def _lifted(points: Matrix) -> Matrix:
    return np.column_stack([points, np.ones(len(points))])


def at_angle(degrees: float) -> Vector:
    """The unit vector of the plane at this angle from the first axis."""
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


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
