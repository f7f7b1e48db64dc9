"""Sampling the boundary of a cone in three dimensions, once for all frames.

Between two samples the boundary lies in a triangle: outside their chord, and inside their two
tangent planes. The next sample aims at the triangle's apex. That is the corner itself if both
faces are flat, and it closes in on the corner quadratically if they are curved. A change of basis
does not change the apex, so a needle is sampled as well as a wide cone.
"""

import math

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, Vector
from coneviz.geometry.polar import Hits, Polar, directions, dots, lengths
from coneviz.geometry.sections import tangent_axes
from coneviz.oracles.deadline import OutOfTime, before, is_late

STEP = math.radians(12)
"""The largest angle between neighbouring samples, and between the tangent planes at them."""

_FIRST_SAMPLES = 48
_MOST_SAMPLES = 4000
_MOST_FRAMES = 12
_MOST_ROUNDS = 48


def sample(
    polar: Polar, bases: Matrix, tolerance: float, follow_normals: bool, deadline: float = math.inf
) -> Hits:
    """Boundary points in anticlockwise order around z, close enough together in every frame.

    Each triangle is made lower than `tolerance`, as a share of the way from z to the boundary.
    With `follow_normals`, the tangent planes turn slowly too, except at corners. At the deadline
    it gives the points that it has, or raises `OutOfTime` if it has none.
    """
    axes = tangent_axes(polar.z)
    if len(polar.z) == 2:
        return polar.shoot(np.array([-axes[0], axes[0]]))
    frames = _Frames(bases, polar.z)
    places = np.arange(_FIRST_SAMPLES) / _FIRST_SAMPLES
    angles = 2 * np.pi * places + 0.01  # Off the axes, where a corner would be hit by chance.
    hits = _shoot(polar, np.column_stack([np.cos(angles), np.sin(angles)]) @ axes, deadline)
    left = np.arange(_FIRST_SAMPLES)
    right = np.roll(left, -1)
    spacing = 1 / _FIRST_SAMPLES
    for _ in range(_MOST_ROUNDS):
        wanted, aims = _aim(take(hits, left), take(hits, right), frames, tolerance, follow_normals)
        if not wanted.any() or len(places) > _MOST_SAMPLES or is_late(deadline):
            break
        try:
            found = _shoot(polar, aims[wanted], deadline)
        except OutOfTime:
            break
        new = len(places) + np.arange(len(found.points))
        spacing /= 2
        places = np.concatenate([places, places[left[wanted]] + spacing])
        hits = Hits(*(np.concatenate(pair) for pair in zip(hits, found, strict=True)))
        left, right = np.concatenate([left[wanted], new]), np.concatenate([new, right[wanted]])
    return take(hits, places.argsort())


def _shoot(polar: Polar, starts: Matrix, deadline: float) -> Hits:
    return before(deadline, lambda: polar.shoot(starts), polar.arithmetic(len(starts)))


def take(hits: Hits, chosen: NDArray[np.intp]) -> Hits:
    return Hits(hits.points[chosen], hits.cuts[chosen], hits.sources[chosen])


def following(hits: Hits) -> Hits:
    """Each sample's neighbour, going anticlockwise."""
    return take(hits, np.roll(np.arange(len(hits.points)), -1))


def lift(hits: Hits, others: Hits) -> Vector:
    """How far each of the other points stands off the tangent plane. Rounding error counts as 0."""
    heights = dots(hits.cuts, others.points)
    noise = 8 * EPSILON * lengths(hits.cuts) * lengths(others.points)
    return np.where(heights > noise, heights, 0.0)


def inner_faces(hits: Hits) -> Matrix:
    """The inward normals of the polyhedral cone that the samples span, which lies inside F."""
    after = following(hits)
    start, end = directions(hits.points), directions(after.points)
    faces = np.cross(start, end - start)
    faces = np.where(lift(hits, after)[:, None] == 0, hits.cuts, faces)
    return np.where(lift(after, hits)[:, None] == 0, after.cuts, faces)


def spread(count: int, most: int = _MOST_FRAMES) -> NDArray[np.intp]:
    """At most `most` evenly spaced frames out of `count`, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


class _Frames:
    """Some of a run's frames. In the frame of B, a point is B⁻¹x and a cut is Bᵀd."""

    def __init__(self, bases: Matrix, z: Vector) -> None:
        self.of_cuts = bases[spread(len(bases), 32)]
        self.of_points = np.linalg.inv(self.of_cuts).transpose(0, 2, 1)
        self.z_lengths = lengths(z @ self.of_points)[:, None]


def _aim(
    left: Hits, right: Hits, frames: _Frames, tolerance: float, follow_normals: bool
) -> tuple[NDArray[np.bool_], Matrix]:
    """Which gaps need another sample, and for each gap a point of its chord to start from."""
    left_lift, right_lift = lift(right, left), lift(left, right)
    bent = (left_lift > 0) & (right_lift > 0)
    share = left_lift / np.maximum(left_lift + right_lift, 1e-300)
    start, end = left.points @ frames.of_points, right.points @ frames.of_points
    start_lengths, end_lengths = lengths(start), lengths(end)

    under_apex = lengths(start + share[:, None] * (end - start))
    rough = (share * right_lift * frames.z_lengths > tolerance * under_apex).any(axis=0)
    rough |= left.sources != right.sources
    if follow_normals:
        turns = dots(
            directions(left.cuts @ frames.of_cuts), directions(right.cuts @ frames.of_cuts)
        )
        rough |= turns.min(axis=0) < math.cos(STEP)
    else:
        rough |= dots(directions(left.cuts), directions(right.cuts)) < math.cos(STEP)

    cosines = dots(start, end) / (start_lengths * end_lengths)
    widest = (cosines.argmin(axis=0), np.arange(len(share)))
    long = cosines[widest] < math.cos(STEP)
    middle = start_lengths[widest] / (start_lengths[widest] + end_lengths[widest])
    share = np.where(long, middle, share)[:, None]
    return long | (bent & rough), (1 - share) * left.points + share * right.points
