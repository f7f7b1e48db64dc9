"""Many second-order blocks of one size, worked on together by array arithmetic."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.cones import SecondOrder
from coneviz.problem import Block

_MANY = 16
"""From this many blocks on, a stack is much quicker than a loop."""


def groups(blocks: Sequence[Block]) -> list[list[Block]]:
    """Many second-order blocks of one size together, and each other block alone."""
    by_size: dict[int, list[Block]] = defaultdict(list)
    for block in blocks:
        is_round = type(block.cone) is SecondOrder and block.cone.size > 1
        by_size[block.cone.size if is_round else 0].append(block)
    found = []
    for size, alike in by_size.items():
        found += [alike] if size and len(alike) >= _MANY else [[block] for block in alike]
    return found


def each_times(matrices: Matrix, vectors: Matrix) -> Matrix:
    """Each matrix of a stack times its own vector."""
    products: Matrix = np.einsum("bij,bj->bi", matrices, vectors)
    return products


def each_length(vectors: Matrix) -> Vector:
    lengths: Vector = np.sqrt(np.einsum("bi,bi->b", vectors, vectors))
    return lengths


class StackedAxes:
    """The principal axes of each block of a stack, and §6.2's projection onto each.

    With J = diag(1, …, 1, −1), they are the eigenvectors of AᵀJA. Forming that loses the thinnest
    cones, which `second_order` does not, so what comes from here is only a proposal.
    """

    def __init__(self, stack: Matrix) -> None:
        Q, R = np.linalg.qr(stack.transpose(0, 2, 1))  # Only the span of a block's rows matters.
        JR = R.transpose(0, 2, 1) * np.append(np.ones(stack.shape[1] - 1), -1.0)[:, None]
        values, vectors = np.linalg.eigh(R @ JR)
        vectors[:, :, 0] *= np.sign((R[:, :, -1] * vectors[:, :, 0]).sum(axis=1))[:, None]
        self._axes = Q @ vectors  # As columns, with the centre first.
        self._a2 = values[:, 1:] / -values[:, :1]
        self._lift = JR @ vectors / values[:, None, :]  # Aᵀ·lift = axes

    def project(self, x: Vector, clearance: float) -> tuple[Matrix, Matrix]:
        """For each block that x is outside, its nearest point y, moved in along the centre by
        `clearance`, and a λ ∈ K* with Aᵀλ parallel to y − x."""
        start = x @ self._axes
        h, u = start[:, 0], start[:, 1:]
        au, exponent = np.sqrt(self._a2) * u, np.zeros((len(start), 1))
        for halvings in range(24):  # Bisection on ln μ, for the root of (1 − μ)N(μ) − h.
            mu = np.exp(exponent)
            N = each_length(au / (1 + mu * self._a2))
            exponent += np.sign((1 - mu[:, 0]) * N - h)[:, None] * 24 / 2**halvings
        move = np.column_stack([N, u / (1 + mu * self._a2)]) - start
        multipliers = each_times(self._lift, move)
        multipliers[:, -1] = np.maximum(multipliers[:, -1], each_length(multipliers[:, :-1]))
        move[:, 0] += clearance
        return x + each_times(self._axes, move), multipliers
