"""The system that a method works on: A and B, as Step 6 changes them."""

from functools import cached_property

import numpy as np

from coneviz.arrays import EPSILON, Matrix, Vector, near_one, unit, unit_rows
from coneviz.oracles.answers import Cut, OracleError
from coneviz.oracles.plain import balanced, plain_cutter
from coneviz.problem import Block, Problem

ON_BOUNDARY = 1e-13
"""An update often lands exactly on a facet. Rounding may then leave ⟨d, x⟩ as large as this."""


def stretched(B: Matrix, x: Vector) -> Matrix:
    """B(I + xxᵀ/⟨x, x⟩), kept near 1 in size. A positive factor changes no cone."""
    return near_one(B + B.dot(x)[:, None] * (x / x.dot(x)))


class System:
    """The problem ABx ∈ int K, with its plain oracle."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.n = problem.n
        self.B: Matrix = np.eye(problem.n)
        self.rescalings = 0
        self._original = self.blocks = [balanced(block) for block in problem.blocks]
        self.cutter = plain_cutter(self.blocks)

    def separate(self, x: Vector) -> Cut | None:
        """A plain cut, or None if Bx is strictly inside the original problem.

        A point that is inside by no more than rounding error counts as on the boundary.
        """
        value, cut = self.cutter(x)
        if value > ON_BOUNDARY and self.problem.contains(self.B @ x):
            return None
        return cut

    def rescale(self, x: Vector) -> None:
        """Step 6. AB is formed afresh, so that it cannot drift away from A and B."""
        # A rescaling at most doubles B's condition number, so the first fifty need no check.
        is_due = self.rescalings >= 50 and self.rescalings % 10 == 0
        if is_due and np.linalg.cond(unit_rows(self.B)) > 1 / EPSILON:
            raise OracleError("Space has been stretched further than double precision can follow.")
        self.B = stretched(self.B, x)
        self.rescalings += 1
        self.blocks = [
            balanced(Block(A.dot(self.B), cone, index, row))
            for A, cone, index, row in self._original
        ]
        self.cutter = plain_cutter(self.blocks)

    def random_unit_vector(self, random: np.random.Generator) -> Vector:
        """Step 4(a), leaving out A's null space: stretching along it would only swell B."""
        x = random.standard_normal(self.n)
        if self._null_space.size:
            x -= self._null_space @ (x @ self._null_space)
        return unit(x)

    @cached_property
    def _null_space(self) -> Matrix:
        """Orthonormal columns that span it. Rescalings across it leave it where it is."""
        A = unit_rows(self.problem.A)
        largest = np.abs(A).max(axis=0)
        scale = np.where(largest > 0, largest, 1.0)
        _, singular, right = np.linalg.svd(A / scale, full_matrices=len(A) < self.n)
        rank = int((singular > 8 * EPSILON * singular[0]).sum())
        if rank == self.n:
            return np.empty((self.n, 0))
        return np.linalg.qr((right[rank:] / scale).T)[0]
