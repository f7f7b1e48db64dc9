"""The point of a convex hull nearest to the origin, updated as points come and go (Wolfe, 1976)."""

from collections.abc import Callable
from inspect import unwrap

import numpy as np
from numpy.typing import NDArray

from coneviz.basics import without_scipy
from coneviz.basics.arrays import Matrix, Vector, norm, unit_rows
from coneviz.basics.platform import is_installed

_DEPENDENT = 1e-14
"""A cut this close to the affine hull of the others adds only rounding error."""


class KeptCuts:
    """Unit cuts with positive `weights`, whose weighted sum is the nearest point of their hull.

    The nearest point of their *affine* hull is a least-squares fit of the columns (dᵢ, 1) to
    (0, 1). So a QR factorisation of those columns is kept, and changed by one column at a time.
    Every change makes new arrays of `cuts`, `numbers` and `weights`, so events may keep them.
    """

    def __init__(self, n: int) -> None:
        self._solve, self._delete = _qr_routines()
        self._count = 0
        self._columns = np.ones((n + 1, n + 2), order="F")
        self._numbers = np.zeros(n + 2, dtype=np.int32)
        self._Q = np.zeros((n + 1, n + 2), order="F")
        self._R = np.zeros((n + 2, n + 2), order="F")
        self.weights: Vector = np.zeros(0)

    @property
    def cuts(self) -> Matrix:
        return self._columns[:-1, : self._count].T.copy()

    @property
    def numbers(self) -> NDArray[np.int32]:
        """Which oracle call each cut came from, counting from 0."""
        return self._numbers[: self._count].copy()

    def second_moment(self) -> Matrix:
        """M = Σ wᵢdᵢdᵢᵀ."""
        scaled = self._columns[:-1, : self._count] * np.sqrt(self.weights)
        return scaled @ scaled.T

    def add(self, d: Vector, number: int) -> Vector:
        """Take in a cut, and return the new nearest point."""
        if self._append(d, number):
            self._settle(np.concatenate([self.weights, (0.0,)]))
        return self._point()

    def carry(self, squeeze: Matrix) -> Vector:
        """Move the cuts into the space that `squeeze` rescales, and return their nearest point."""
        k = self._count
        self._columns[:-1, :k] = unit_rows(self.cuts @ squeeze).T
        self._Q[:, :k], self._R[:k, :k] = np.linalg.qr(self._columns[:, :k])
        if np.abs(self._R.diagonal()[:k]).min() > _DEPENDENT:
            self._settle(self.weights)
            return self._point()
        cuts, numbers = self.cuts, self.numbers
        self._count = 0
        self._settle(self.weights[list(map(self._append, cuts, numbers))])
        return self._point()

    def _point(self) -> Vector:
        y: Vector = self.weights.dot(self._columns[:, : self._count].T)[:-1]
        return y

    def _append(self, d: Vector, number: int) -> bool:
        """Gram–Schmidt, twice over, which keeps Q orthogonal to rounding."""
        k = self._count
        Q, column = self._Q[:, :k], self._columns[:, k]
        column[:-1] = d
        parts = column.dot(Q)
        rest = column - Q.dot(parts)
        again = rest.dot(Q)
        rest -= Q.dot(again)
        length = norm(rest)
        if length <= _DEPENDENT or k == len(column):
            return False
        self._Q[:, k], self._numbers[k] = rest / length, number
        self._R[:k, k], self._R[k, k] = parts + again, length
        self._count += 1
        return True

    def _settle(self, weights: Vector) -> None:
        """Move towards the affine hull's nearest point, dropping each cut whose weight runs out."""
        while True:
            k = self._count
            goal = self._solve(self._R[:, :k], self._Q[-1, :k])
            goal /= goal.sum()
            (falling,) = (goal <= 0).nonzero()
            if not len(falling):
                self.weights = goal
                return
            share, first = min(
                (weights.item(i) / (weights.item(i) - goal.item(i) or 1.0), i)
                for i in falling.tolist()
            )
            weights = np.maximum(weights + share * (goal - weights), 0.0)
            weights[first:-1] = weights[first + 1 :]
            weights = weights[:-1]
            self._drop(first)

    def _drop(self, place: int) -> None:
        k = self._count = self._count - 1
        Q, R = self._Q[:, : k + 1], self._R[: k + 1, : k + 1]
        self._delete(Q, R, place)
        self._columns[:, place:k] = self._columns[:, place + 1 : k + 1]
        self._numbers[place:k] = self._numbers[place + 1 : k + 1]


def _qr_routines() -> tuple[
    Callable[[Matrix, Vector], Vector], Callable[[Matrix, Matrix, int], None]
]:
    """Back substitution, and deleting a column from a QR factorisation in place."""
    if not is_installed("scipy"):
        return without_scipy.solve_triangular, without_scipy.qr_delete
    from scipy.linalg import lapack, qr_delete

    # SciPy's wrapper for stacks of matrices takes longer than the deletion itself.
    delete = unwrap(qr_delete)
    return (
        lambda R, b: lapack.dtrtrs(R, b)[0],
        lambda Q, R, place: delete(Q, R, place, 1, "col", True, False),
    )
