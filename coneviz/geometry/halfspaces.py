"""The polygon or polyhedron of the u with ⟨p, u⟩ ≤ 1 for each of some points p.

Its faces come from the corners of the convex hull of the p, and its corners from that hull's faces.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics import without_scipy
from coneviz.basics.arrays import EPSILON, Matrix
from coneviz.basics.platform import is_installed
from coneviz.geometry.polar import Labels, dots, lengths


class TooThin(ArithmeticError):
    """The points lie on one line or plane, to within rounding error."""


class Intersection(NamedTuple):
    """Face i comes from the point numbered `kept[i]`, and `faces[i]` numbers its corners."""

    kept: list[int]
    corners: Matrix
    faces: list[Labels]


def intersect(points: Matrix) -> Intersection:
    """The points must surround 0. A polygon needs no SciPy, which is slow to load."""
    return _polygon(points) if points.shape[1] == 2 else _polyhedron(points)


def _polygon(points: Matrix) -> Intersection:
    """Graham's scan: go round 0 from the furthest point, and drop each where the path bends in."""
    around = np.argsort(np.arctan2(points[:, 1], points[:, 0]))
    around = np.roll(around, -lengths(points[around]).argmax())
    places, noise = points.tolist(), 8 * EPSILON * float(np.abs(points).max())

    def sticks_out(before: int, middle: int, after: int) -> bool:
        (ax, ay), (bx, by), (cx, cy) = places[before], places[middle], places[after]
        area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        return bool(area > noise * math.hypot(cx - ax, cy - ay))

    kept: list[int] = []
    for point in [*around.tolist(), int(around[0])]:
        while len(kept) > 1 and not sticks_out(kept[-2], kept[-1], point):
            kept.pop()
        kept.append(point)
    kept.pop()
    # Corner i is the u with ⟨p, u⟩ = 1 at both ends of the hull's edge from point i − 1 to point i.
    ends = points[kept]
    normals = (ends - np.roll(ends, 1, axis=0)) @ np.array([[0, -1], [1, 0]])
    heights = dots(normals, ends)
    if len(kept) < 3 or not (heights > 0).all():
        raise TooThin
    faces = [np.array([i, (i + 1) % len(kept)]) for i in range(len(kept))]
    return Intersection(kept, normals / heights[:, None], faces)


def _polyhedron(points: Matrix) -> Intersection:
    if (hull := _convex_hull(points)) is None:
        raise TooThin
    triangles, planes = hull
    kept: list[int] = np.unique(triangles).tolist()
    corners = planes[:, :-1] / -planes[:, -1:]
    return Intersection(kept, corners, [_round_face(triangles, face) for face in kept])


def _convex_hull(points: Matrix) -> tuple[NDArray[np.int32], Matrix] | None:
    if not is_installed("scipy"):
        return without_scipy.convex_hull(points)
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(points)
    except QhullError:
        return None
    return hull.simplices, hull.equations


def _round_face(corners: NDArray[np.int32], face: int) -> Labels:
    """Each corner is three faces. Neighbours round one face have a second face in common."""
    own = np.flatnonzero((corners == face).any(axis=1))
    others = {corner: set(corners[corner].tolist()) - {face} for corner in own.tolist()}
    order, last = [], others[own[0]]
    while following := [corner for corner, faces in others.items() if faces & last]:
        order.append(following[0])
        last = others.pop(following[0])
    return np.array(order)
