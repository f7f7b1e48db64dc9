"""The boundaries of F and of F* in two and three dimensions, in every frame of a run."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix, Vector
from coneviz.geometry.polar import Hits, directions, dots, lengths
from coneviz.geometry.sampling import STEP, following, lift, spread

_SMALLEST_TURN = 1e-5


class Outline(NamedTuple):
    """Unit rays on a cone's boundary, as `rays[frame, sample]`, anticlockwise around `inside`.

    In 3D they form a loop, and `corners` marks the cone's edges. In 2D there are two, and the cone
    runs from the first to the second. A sample is the same point in every frame.
    """

    rays: Matrix
    corners: NDArray[np.bool_]
    inside: Matrix


def points_in_frames(points: Matrix, bases: Matrix) -> Matrix:
    """The unit vectors along B⁻¹x, for each basis B and each row x."""
    solved = np.linalg.solve(bases, np.broadcast_to(points.T, (len(bases), *points.T.shape)))
    return directions(np.ascontiguousarray(solved.transpose(0, 2, 1), dtype=np.float64))


def outline(hits: Hits, z: Vector, bases: Matrix) -> Outline:
    """The boundary of the cone that `hits` were sampled from."""
    if len(z) == 2:
        corners = np.ones(2, dtype=np.bool_)
    else:
        after = following(hits)
        ends_here, ends_next = lift(after, hits) == 0, lift(hits, after) == 0
        turns = _turns(hits, after, bases)
        corners = turns & ends_here
        corners |= np.roll(turns & ends_next & ~ends_here, 1)
    rays = points_in_frames(np.vstack([hits.points, z]), bases)
    return Outline(rays[:, :-1], corners, rays[:, -1])


def dual_outline(hits: Hits, bases: Matrix) -> Outline:
    """The boundary of F*: the cuts that touch F. Each corner of F is a flat face of F*."""
    cuts = directions(hits.cuts)
    inside = directions(cuts.mean(axis=0) @ bases)
    if cuts.shape[1] == 2:
        return Outline(directions(cuts[::-1] @ bases), np.ones(2, dtype=np.bool_), inside)
    after = following(hits)
    flat = (lift(after, hits) == 0) & (lift(hits, after) == 0) & ~_turns(hits, after, bases)
    kept = ~flat if not flat.all() else np.arange(len(cuts)) == 0
    cuts, corners = cuts[kept], np.roll(flat, 1)[kept]
    judged = bases[spread(len(bases), 32)]
    for _ in range(12):
        seen = cuts @ judged
        sizes = lengths(seen)
        cosines = dots(seen, np.roll(seen, -1, axis=1)) / (sizes * np.roll(sizes, -1, axis=1))
        gaps = np.flatnonzero(cosines.min(axis=0) < math.cos(STEP))
        if not len(gaps):
            break
        frames, ends = cosines.argmin(axis=0)[gaps], (gaps + 1) % len(cuts)
        middles = cuts[gaps] / sizes[frames, gaps, None] + cuts[ends] / sizes[frames, ends, None]
        cuts = np.insert(cuts, gaps + 1, directions(middles), axis=0)
        corners = np.insert(corners, gaps + 1, False)
    return Outline(directions(cuts @ bases), corners, inside)


def _turns(hits: Hits, after: Hits, bases: Matrix) -> NDArray[np.bool_]:
    """Whether the tangent plane changes from each sample to the next, in some frame."""
    judged = bases[spread(len(bases))]
    change = lengths(directions(hits.cuts @ judged) - directions(after.cuts @ judged)).max(axis=0)
    visible = (change > STEP / 2) | ((change > _SMALLEST_TURN) & (hits.sources != after.sources))
    return np.asarray(visible, dtype=np.bool_)
