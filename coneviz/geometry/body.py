"""Where a cone meets the plane s = 1, as a polygon or a polyhedron inside a box.

The unknowns are (u, s, helpers), with two or three in u, and the body is the set of u that some
helpers make a solution. Seen from a point c inside it, a face is ⟨p, u − c⟩ ≤ 1, and the convex
hull of the p gives the corners. A curved boundary gets a tangent wherever a corner sticks out.
"""

import math
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.cones import Orthant, Product
from coneviz.geometry.halfspaces import TooThin, intersect
from coneviz.geometry.polar import Labels, Polar, directions, dots, lengths, simplified
from coneviz.geometry.widths import find_center
from coneviz.oracles.convex import conic_program
from coneviz.oracles.deadline import is_late
from coneviz.problem import Block, Problem

BOX = -1
"""The source of a face that is only the box's."""

_MOST_FACES = 900
_MOST_ROUNDS = 24
_MOST_AT_ONCE = 40

_Tangents = Callable[[Matrix], tuple[Matrix, Labels]]
"""For each direction from c, the p of the face that it meets, and that face's row of A."""


class Body(NamedTuple):
    """Face i is ⟨normals[i], u⟩ ≤ offsets[i], and comes from the row `sources[i]` of A.

    `faces[i]` numbers its corners in order. In the plane they run anticlockwise.
    """

    center: Vector
    corners: Matrix
    normals: Matrix
    offsets: Vector
    sources: Labels
    faces: list[Labels]

    def holds(self, points: Matrix) -> Labels:
        """The numbers of the points that are strictly inside."""
        found = np.arange(len(points))
        for normal, offset in zip(self.normals, self.offsets, strict=True):
            found = found[points[found] @ normal < offset]
        return found

    def edges(self) -> Labels:
        """In space, rows of two corners and the two faces that meet between them."""
        meeting: dict[int, list[int]] = {}
        for face, corners in enumerate(self.faces):
            for corner in corners.tolist():
                meeting.setdefault(corner, []).append(face)
        ends: dict[tuple[int, int], list[int]] = {}
        for corner, faces in meeting.items():
            for pair in combinations(faces, 2):
                ends.setdefault(pair, []).append(corner)
        return np.array([(*corners[:2], *pair) for pair, corners in ends.items() if corners[1:]])


def body(
    blocks: Sequence[Block],
    dim: int,
    reach: float,
    tolerance: float,
    *,
    inside: Vector | None = None,
    outside: Matrix | None = None,
    deadline: float = math.inf,
) -> Body | None:
    """The body within `reach` of 0 along each axis, or None if no point inside it is found.

    No corner is further from c than 1 + `tolerance` times the true boundary, and the points
    `outside` stay outside however close they come. `inside` is a known solution.
    """
    walls = np.zeros((2 * dim, blocks[0].A.shape[1]))
    walls[:, :dim], walls[:, dim] = np.vstack([np.eye(dim), -np.eye(dim)]), reach
    parts = [block if isinstance(block.cone, Orthant) else simplified(block) for block in blocks]
    flat = [part for part in parts if isinstance(part.cone, Orthant)]
    curved = [part for part in parts if not isinstance(part.cone, Orthant)]
    linear = unit_rows(np.vstack([walls, *(part.A for part in flat)]))
    whole = Problem(
        np.vstack([linear, *(part.A for part in curved)]),
        Product(Orthant(len(linear)), *(part.cone for part in curved)),
    )
    z = find_center(whole.blocks, None if inside is None else unit(inside), deadline)
    if z is None:
        return None
    center, has_helpers = z[:dim] / z[dim], len(z) > dim + 1
    if has_helpers:
        linear, flat, curved = walls, [], [simplified(part) for part in parts]
    polar = _seen_from(center, linear)
    sources = np.concatenate([np.full(2 * dim, BOX), *map(_rows_of, flat)])
    try:
        found = _hull(center, polar, sources)
        if not curved:
            return found
        tangents = (_shadow_tangents if has_helpers else _tangents)(curved, z, dim)
        outside = np.empty((0, dim)) if outside is None else outside
        for _ in range(_MOST_ROUNDS):
            if len(found.faces) > _MOST_FACES or is_late(deadline):
                break
            outside = outside[found.holds(outside)]
            aims = np.vstack([found.corners, outside[-_MOST_AT_ONCE:]]) - center
            new, rows_met = tangents(aims)
            slack = np.where(np.arange(len(aims)) < len(found.corners), tolerance, 0)
            wanted = dots(new, aims) > 1 + slack
            if not wanted.any():
                break
            polar, sources = np.vstack([polar, new[wanted]]), np.append(sources, rows_met[wanted])
            found = _hull(center, polar, sources)
    except TooThin:
        return None
    return found


def typical_sizes(problem: Problem, s: int) -> Vector:
    """For each unknown, how large it must be to matter as much as the constants of column s."""
    parts = [
        np.abs(block.A) if isinstance(block.cone, Orthant) else np.abs(block.A).max(axis=0)
        for block in problem.blocks
    ]
    sizes = np.vstack(parts)
    sizes = sizes[sizes[:, s] > 0]
    ratios = [sizes[column > 0, s] / column[column > 0] for column in sizes.T]
    found = np.array([np.median(each) if len(each) else np.nan for each in ratios])
    known = [size for size in np.delete(found, s) if not math.isnan(size)]
    found[np.isnan(found)] = np.mean(known or [1.0])
    found[s] = 1
    return found


def _rows_of(block: Block) -> Labels:
    return np.arange(block.rows.start, block.rows.stop)


def _seen_from(center: Vector, cuts: Matrix) -> Matrix:
    dim = len(center)
    heights = cuts[:, :dim] @ center + cuts[:, dim]
    return np.asarray(-cuts[:, :dim] / np.where(heights > 0, heights, np.inf)[:, None])


def _tangents(blocks: Sequence[Block], z: Vector, dim: int) -> _Tangents:
    polar = Polar(blocks, z)

    def tangents(aims: Matrix) -> tuple[Matrix, Labels]:
        hits = polar.shoot(np.column_stack([aims, np.zeros(len(aims))]))
        return _seen_from(z[:dim] / z[dim], hits.cuts), hits.sources

    return tangents


def _shadow_tangents(blocks: Sequence[Block], z: Vector, dim: int) -> _Tangents:
    """Find the least t ≥ ½ with (aim, 0) + t(c, 1) in the shadow. That program's λ is the face."""
    A, cones = np.vstack([block.A for block in blocks]), [block.cone for block in blocks]
    rows = np.concatenate([_rows_of(block) for block in blocks])
    center = z[:dim] / z[dim]
    G = np.column_stack([A[:, :dim] @ center + A[:, dim], A[:, dim + 1 :]])
    t, is_seen = np.eye(G.shape[1])[0], A[:, :dim].any(axis=1)
    known: dict[bytes, Vector] = {}

    def multiplier(aim: Vector) -> Vector:
        if (key := aim.astype(np.float32).tobytes()) not in known:
            offset = np.append(A[:, :dim] @ aim, -0.5)
            program = conic_program(0 * t, np.vstack([G, t]), offset, [*cones, Orthant(1)], 1e-9)
            found = program.solve(t)
            known[key] = np.zeros(len(A)) if found is None or found[0][0] < 0.6 else found[1][:-1]
        return known[key]

    def tangents(aims: Matrix) -> tuple[Matrix, Labels]:
        weights = np.array([multiplier(aim) for aim in aims])
        return _seen_from(center, weights @ A), rows[(np.abs(weights) * is_seen).argmax(axis=1)]

    return tangents


def _hull(center: Vector, polar: Matrix, sources: Labels) -> Body:
    """The hull is taken in coordinates in which the body is round, however thin it really is."""
    _, sizes, axes = np.linalg.svd(polar, full_matrices=False)
    rounding = axes.T / sizes
    rounding[:, 0] *= np.sign(np.linalg.det(axes))  # A mirror would turn the corners' order.
    kept, corners, faces = intersect(polar @ rounding)
    normals = directions(polar[kept])
    offsets = normals @ center + 1 / lengths(polar[kept])
    return Body(center, center + corners @ rounding.T, normals, offsets, sources[kept], faces)
