"""How far rounding can move a measured width, and what can still be proved when that is far."""

import math
from collections.abc import Sequence

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, near_one, norm, unit_rows
from coneviz.cones import Orthant, Semidefinite
from coneviz.problem import Block

MOST_DOUBT = 1e-2
"""A measurement that may be off by more than this share is not used."""


def resolution(n: int) -> float:
    """The error in the width of a polyhedral cone that is given by unit rows of n entries."""
    return (6 + 2 * math.sqrt(n)) * EPSILON


def graded(block: Block, z: Vector) -> Block:
    """The same set, with a matrix inequality scaled to have a diagonal near 1 at z."""
    if not isinstance(block.cone, Semidefinite):
        return block
    return block._replace(A=block.A * block.cone.grading(block.A @ z)[:, None])


def doubt(blocks: Sequence[Block], z: Vector, sizes: Vector | None = None) -> float:
    """The share by which a width measured around z may be off: Az's error over its margin.

    If z is itself a sum, `sizes` are its entries as they would be with no cancellation.
    """
    worst, sizes = 0.0, np.abs(z) if sizes is None else sizes
    for A, cone, _, _ in blocks:
        y, error = A @ z, np.abs(A) @ sizes
        if isinstance(cone, Semidefinite):
            factors = cone.grading(y)
            y, error = y * factors, error * factors
        is_rows = isinstance(cone, Orthant)
        margin = y if is_rows else np.array([cone.margin(y)])
        if not margin.min() > 1e-300:
            return math.inf
        worst = max(worst, float(((error if is_rows else norm(error)) / margin).max()))
    return resolution(len(z)) * worst


def sure_radius(block: Block, z: Vector) -> float:
    """The radius of a ball around z that is inside the block whatever rounding has done.

    A step of length r moves Az by at most r‖A‖. In a curved block that can be far from tight.
    """
    is_rows = isinstance(block.cone, Orthant)
    A = unit_rows(block.A) if is_rows else graded(block._replace(A=near_one(block.A)), z).A
    y, error = A @ z, (len(z) + 2) * EPSILON * (np.abs(A) @ np.abs(z))
    if is_rows:
        return max(float((y - error).min()), 0.0)
    room = block.cone.margin(y) - norm(error) - block.cone.size * EPSILON * norm(y)
    return max(room, 0.0) / norm(A.ravel())


def cuts_and_errors(multipliers: Matrix, A: Matrix) -> tuple[Matrix, Vector]:
    """Aᵀλ for each row λ, and how far each may be from the true product."""
    sizes = np.linalg.norm(np.abs(multipliers) @ np.abs(A), axis=1)
    return multipliers @ A, resolution(len(A)) * sizes
