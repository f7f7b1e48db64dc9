"""Convex bodies as shapes that can be turned."""

import math
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.drawing.shapes import Solid
from coneviz.geometry.polar import directions, dots

SHARP = math.cos(math.radians(25))
"""Faces whose normals have a smaller product than this meet in an edge that is drawn."""


def solid_cone(apex: Vector, rim: Matrix, **style: Any) -> Solid:
    """The cone from `apex` to a flat convex polygon, with its lid."""
    count, center = len(rim), rim.mean(axis=0)
    here = np.arange(count)
    after = np.roll(here, -1)
    sides = directions(np.cross(rim - apex, rim[after] - rim))
    sides *= -np.sign(sides @ (center - apex))[:, None]
    lid = directions(np.cross(rim - center, rim[after] - center).sum(axis=0))
    lid *= np.sign(lid @ (center - apex))
    last, end = np.full(count, count), np.full(count, -1)
    faces = [*np.column_stack([last, here, after, end]).ravel(), *here, -1]
    slopes = np.column_stack([last, after, here, after, dots(sides, sides[after]) < SHARP])
    brim = np.column_stack([here, after, here, last, np.ones(count)])
    edges = np.vstack([slopes, brim])
    return Solid(np.vstack([rim, apex]), faces, np.vstack([sides, lid]), edges, **style)
