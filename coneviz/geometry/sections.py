"""Flat views of F: cross-sections, and slices of a problem with more than three unknowns."""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, near_one, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry.polar import Polar, directions, dots, lengths, simplified
from coneviz.problem import Block, Problem

_HORIZON = 1e-9
_SLICES_AT_ONCE = 64


class Slices(NamedTuple):
    """For each step, three orthonormal rows, and the boundary of F in those coordinates."""

    axes: Matrix
    rays: Matrix


def tangent_axes(center: Vector) -> Matrix:
    """Orthonormal rows at right angles to the unit `center`.

    In 2D the row is `center` turned anticlockwise. In 3D, (first, second, center) is right-handed.
    """
    if len(center) == 2:
        return np.array([[-center[1], center[0]]])
    sign = 1.0 if center[-1] >= 0 else -1.0
    mirror = center.copy()
    mirror[-1] += sign
    axes: Matrix = (np.eye(len(center)) - np.outer(mirror, mirror) / abs(mirror[-1]))[:-1]
    axes[:1] *= sign
    return axes


def cross_section(points: Matrix, center: Vector, axes: Matrix | None = None) -> Matrix:
    """Where the rays through `points` meet the plane ⟨center, p⟩ = 1, measured along `axes`.

    A ray that misses the plane is placed very far away in its own direction.
    """
    rays = directions(points)
    across = (rays - center) @ (tangent_axes(center) if axes is None else axes).T
    section: Matrix = across / np.maximum(rays @ center, _HORIZON)[..., None]
    return section


def slice_axes(center: Vector, xs: Matrix, ds: Matrix) -> Matrix:
    """For each x and its cut d, three orthonormal rows: towards x, towards d, and the centre.

    Where x or d adds no direction, a fixed one stands in.
    """
    stand_ins = np.random.default_rng(0).normal(size=(2, len(center)))
    axes = np.empty((len(xs), 3, len(center)))
    axes[:, 2] = center
    axes[:, 0] = _new_direction(axes[:, 2:], xs, stand_ins[0])
    axes[:, 1] = _new_direction(axes[:, ::2], ds, stand_ins[1])
    return axes


def slices(problem: Problem, center: Vector, xs: Matrix, ds: Matrix, count: int = 64) -> Slices:
    """For each x and its cut d, the part of F in the space through x, d and the centre.

    `count`, the number of rays in each, is rounded up to a power of two, and at least 16.
    """
    axes = slice_axes(center, xs, ds)
    polar = Polar([simplified(block) for block in problem.blocks], center)
    batches = np.array_split(axes, 1 + len(axes) // _SLICES_AT_ONCE)
    return Slices(axes, np.concatenate([_rims(polar, batch, count) for batch in batches]))


def slacks(problem: Problem, xs: Matrix) -> Matrix:
    """For each row x and each block, how far inside the block x/‖x‖ is. Outside it is negative.

    For an orthant this is the least cosine between x and a row. For other cones it is the margin
    of Ax in K over ‖A‖‖x‖. Either way, its size is at most the distance to the block's boundary.
    """
    rays = directions(xs)
    return np.column_stack([_block_slacks(block, rays) for block in problem.blocks])


def _block_slacks(block: Block, rays: Matrix) -> Vector:
    cone = block.cone
    if isinstance(cone, Orthant):
        return np.asarray((rays @ unit_rows(block.A).T).min(axis=1))
    A = near_one(block.A)
    images = rays @ A.T / (float(np.linalg.norm(A, 2)) or 1.0)
    if isinstance(cone, SecondOrder):
        return np.asarray((images[:, -1] - lengths(images[:, :-1])) / np.sqrt(min(cone.dim, 2)))
    if isinstance(cone, Semidefinite):
        return np.asarray(np.linalg.eigvalsh(cone.unpack(images))[:, 0], dtype=np.float64)
    return np.array([cone.margin(image) for image in images])


def _new_direction(known: Matrix, wanted: Matrix, stand_in: Vector) -> Matrix:
    """The unit part of each wanted vector that is at right angles to its known axes."""

    def across(vectors: Matrix) -> Matrix:
        along: Matrix = (dots(known, vectors[:, None])[:, :, None] * known).sum(axis=1)
        return vectors - along

    rest = across(directions(np.nan_to_num(wanted)))
    rest = np.where(lengths(rest)[:, None] > 1e-13, rest, stand_in)
    return directions(across(across(directions(rest))))


def _rims(polar: Polar, axes: Matrix, count: int) -> Matrix:
    """Shoot 16 even rays in each slice, then double them by aiming between tangent planes."""
    if not len(axes):
        return np.empty((0, max(16, 1 << (count - 1).bit_length()), 3))

    def shoot(starts: Matrix) -> tuple[Matrix, Matrix]:
        hits = polar.shoot((starts @ axes).reshape(-1, axes.shape[2]))
        back = axes.transpose(0, 2, 1)
        shape = (len(axes), -1, axes.shape[2])
        return directions(hits.points.reshape(shape) @ back), hits.cuts.reshape(shape) @ back

    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    rays, cuts = shoot(np.column_stack([np.cos(angles), np.sin(angles), np.zeros(16)]))
    while rays.shape[1] < count:
        next_rays, next_cuts = np.roll(rays, -1, axis=1), np.roll(cuts, -1, axis=1)
        left, right = dots(next_cuts, rays), dots(cuts, next_rays)
        bent = np.minimum(left, right) > 1e-14 * (lengths(cuts) + lengths(next_cuts))
        share = np.divide(left, left + right, out=np.full_like(left, 0.5), where=bent)[:, :, None]
        new_rays, new_cuts = shoot((1 - share) * rays + share * next_rays)
        rays = np.stack([rays, new_rays], axis=2).reshape(len(axes), -1, 3)
        cuts = np.stack([cuts, new_cuts], axis=2).reshape(len(axes), -1, 3)
    return rays
