"""The system that a method works on: A and B, as Step 6 changes them."""

import math
from functools import cached_property

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, near_one, unit, unit_rows
from coneviz.oracles.answers import Cut, OracleError
from coneviz.oracles.deadline import before, factoring
from coneviz.oracles.plain import balanced, plain_cutter
from coneviz.problem import Block, Problem

ON_BOUNDARY = 1e-13
"""An update often lands exactly on a facet. Rounding may then leave ⟨d, x⟩ as large as this."""

_OVERSTRETCHED = "Space has been stretched further than double precision can follow."


def stretched(B: Matrix, x: Vector) -> Matrix:
    """B(I + xxᵀ/⟨x, x⟩), kept near 1 in size. A positive factor changes no cone."""
    return near_one(B + B.dot(x)[:, None] * (x / x.dot(x)))


class System:
    """The problem ABx ∈ int K, with its plain oracle."""

    def __init__(self, problem: Problem, deadline: float = math.inf) -> None:
        self.problem = problem
        self._deadline = deadline
        self.n = problem.n
        self.B: Matrix = np.eye(problem.n)
        self.rescalings = 0
        self.has_met_solution = False
        self._original = self.blocks = [balanced(block) for block in problem.blocks]
        self.cutter = plain_cutter(self.blocks)

    def separate(self, x: Vector) -> Cut | None:
        """A plain cut, or None if Bx is strictly inside the original problem.

        A point that is inside by no more than rounding error counts as on the boundary.
        """
        value, cut = self.cutter(x)
        if value > 0 and self.problem.contains(self.B @ x):
            self.has_met_solution = True
            if value > ON_BOUNDARY:
                return None
        return cut

    def rescale(self, x: Vector) -> None:
        """Step 6. It at most doubles B's condition number, so the first fifty need no check."""
        self._rebase(stretched(self.B, x), self.rescalings >= 50 and self.rescalings % 10 == 0)

    def transform(self, squeeze: Matrix) -> None:
        """Rescale along several axes at once."""
        self._rebase(near_one(self.B @ squeeze), self.rescalings >= 10 and self.rescalings % 5 == 0)

    def multiply(self, M: Matrix) -> None:
        """Rescale by any invertible matrix. Nothing bounds what it does to B, so B is checked."""
        B = near_one(self.B @ near_one(M))
        if not np.linalg.cond(unit_rows(B)) < 1 / EPSILON:
            raise OracleError(_OVERSTRETCHED)
        self._rebase(B, check=False)

    def _rebase(self, B: Matrix, check: bool) -> None:
        """AB is formed afresh, so that it cannot drift away from A and B."""
        is_tiny = np.abs(B).max(axis=1).min() < self._least_row
        if is_tiny or (check and np.linalg.cond(unit_rows(self.B)) > 1 / EPSILON):
            raise OracleError(_OVERSTRETCHED)
        self.B = B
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
    def _least_row(self) -> float:
        """A smaller row of B could take a row of AB below 10⁻³⁰⁸, where floats lose digits."""
        sizes = np.concatenate([np.abs(block.A).max(axis=1) for block in self._original])
        return 1e-308 / float(sizes[sizes > 0].min(initial=1.0))

    @cached_property
    def _null_space(self) -> Matrix:
        """Orthonormal columns that span it. Rescalings across it leave it where it is."""
        A = self.problem.A
        return before(self._deadline, lambda: _null_space(A), factoring(A.shape))


def _null_space(A: Matrix) -> Matrix:
    m, n = A.shape
    A = unit_rows(A)
    largest = np.abs(A).max(axis=0)
    scale = np.where(largest > 0, largest, 1.0)
    A /= scale
    squares = np.linalg.eigvalsh(A.T @ A)  # Far quicker than what follows, and usually enough.
    if squares[0] > 1e-9 * squares[-1]:
        return np.empty((n, 0))
    _, singular, right = np.linalg.svd(A, full_matrices=m < n)
    rank = int((singular > 8 * EPSILON * singular[0]).sum())
    return np.linalg.qr((right[rank:] / scale).T)[0]
