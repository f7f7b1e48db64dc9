"""Curves on a sphere about the origin, in eye coordinates."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coneviz.arrays import Matrix, Vector, norm, unit
from coneviz.figures.sheet import ORIGIN

TURN = 2 * math.pi
RIGHT, UP, NEAR = np.eye(3)


def arc(center: Vector, a: Vector, b: Vector, start: float = 0.0, end: float = TURN) -> Matrix:
    """center + cos t·a + sin t·b, for t from `start` to `end`, both included."""
    angles = np.linspace(start, end, math.ceil(abs(end - start) / 0.04) + 2)[:, None]
    points: Matrix = center + np.cos(angles) * a + np.sin(angles) * b
    return points


def flat_arc(radius: float, start: float = 0.0, end: float = TURN) -> Matrix:
    """An arc about the origin in the plane of the picture."""
    return arc(ORIGIN, radius * RIGHT, radius * UP, start, end)


def circle(center: Vector, normal: Vector, radius: float) -> Matrix:
    """The circle at right angles to the unit vector `normal`, counter-clockwise about it."""
    first = RIGHT if norm(normal[:2]) < 1e-9 else unit(np.cross(NEAR, normal))
    return arc(center, radius * first, radius * np.cross(normal, first))


def great_arc(start: Vector, end: Vector) -> Matrix:
    """Points along the shorter great arc between two unit vectors, without the last."""
    if norm(end - start) < 0.05:
        return start[None]
    sideways = end - (start @ end) * start
    return arc(ORIGIN, start, unit(sideways), 0, math.atan2(norm(sideways), start @ end))[:-1]


def heading(point: Vector) -> float:
    """The angle of a point in the picture."""
    return math.atan2(point[1], point[0])


def runs(points: Matrix, keys: NDArray[Any]) -> Iterator[tuple[Any, Matrix]]:
    """The longest runs of a line whose segments have the same key, each with that key."""
    ends = [0, *(np.flatnonzero(keys[1:] != keys[:-1]) + 1), len(keys)]
    for start, end in pairwise(ends):
        yield keys[start], points[start : end + 1]


def split(points: Matrix, chosen: NDArray[np.bool_]) -> tuple[list[Matrix], list[Matrix]]:
    """The runs of a line whose segments are `chosen`, and the other runs."""
    pieces = list(runs(points, chosen))
    return [run for key, run in pieces if key], [run for key, run in pieces if not key]


def visible_part(rim: Matrix, radius: float) -> list[Matrix]:
    """What is seen of a convex area of the sphere, whose closed `rim` has it on the left."""
    seen = rim[:-1, 2] > -1e-9
    if seen.all() or not seen.any():
        return [rim] if seen.all() else []
    first = int(np.flatnonzero(seen & ~np.roll(seen, 1))[0])
    near = np.roll(rim[:-1], -first, axis=0)[np.roll(seen, -first)]
    leaves = heading(near[-1])
    turn = (heading(near[0]) - leaves + TURN / 4) % TURN - TURN / 4
    return [np.concatenate([near, flat_arc(radius, leaves, leaves + turn)])]


def graticule() -> list[Matrix]:
    """Parallels and meridians of the unit sphere, 30° apart. The equator comes first."""
    latitudes = np.radians([0, -60, -30, 30, 60])
    parallels = [flat_arc(math.cos(angle)) + math.sin(angle) * NEAR for angle in latitudes]
    longitudes = np.radians(np.arange(0, 180, 30))
    feet = [math.cos(angle) * RIGHT + math.sin(angle) * UP for angle in longitudes]
    return parallels + [arc(ORIGIN, foot, NEAR) for foot in feet]
