"""The semidefinite cone: linear matrix inequalities."""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coneviz.basics import without_scipy
from coneviz.basics.arrays import Matrix, Vector, finite_array
from coneviz.basics.errors import InputError
from coneviz.basics.platform import is_installed
from coneviz.cones.cone import Cone

_ROOT_TWO = math.sqrt(2)


class Layout(NamedTuple):
    """Where the entries of a symmetric matrix stand in its vector."""

    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    scale: Vector
    """1 for an entry of the diagonal and √2 for the others."""
    place: NDArray[np.intp]
    """X[i, j] is entry place[i, j] of the vector."""


class Semidefinite(Cone):
    """The symmetric `size` × `size` matrices with no negative eigenvalue.

    A matrix X is stored as (X₁₁, √2 X₁₂, X₂₂, √2 X₁₃, …), the upper triangle by columns, so that
    the inner product of two vectors is tr(XY). The unit extreme rays are vvᵀ for unit vectors v.
    """

    name = "semidefinite"

    @property
    def dim(self) -> int:
        return self.size * (self.size + 1) // 2

    @property
    def center(self) -> Vector:
        return self.pack(np.eye(self.size) / math.sqrt(self.size))

    @cached_property
    def layout(self) -> Layout:
        columns, rows = np.tril_indices(self.size)
        place = np.empty((self.size, self.size), dtype=np.intp)
        place[rows, columns] = place[columns, rows] = np.arange(self.dim)
        return Layout(rows, columns, np.where(rows == columns, 1.0, _ROOT_TWO), place)

    def pack(self, matrix: ArrayLike, name: str = "The matrix") -> Vector:
        """The vector that stands for a symmetric matrix."""
        X = finite_array(matrix, name, dimensions=2)
        if X.shape != (self.size, self.size):
            raise InputError(
                f"{name} is {X.shape[0]}×{X.shape[1]}, but must be {self.size}×{self.size}."
            )
        asymmetry = np.abs(X / 2 - X.T / 2)
        if asymmetry.max() > 1e-12 * np.abs(X).max():
            i, j = divmod(int(asymmetry.argmax()), self.size)
            raise InputError(
                f"{name} is not symmetric: entry [{i}, {j}] is {X[i, j]:.12g}, "
                f"but entry [{j}, {i}] is {X[j, i]:.12g}. Make the two equal."
            )
        rows, columns, scale, _ = self.layout
        return X[rows, columns] * scale

    def unpack(self, y: Vector) -> Matrix:
        """The matrix that y stands for, or one matrix for each row of y."""
        _, _, scale, place = self.layout
        return (y / scale).take(place, axis=-1)

    def congruent(self, P: Matrix, y: Vector) -> Vector:
        """PᵀXP for the matrix X that y stands for, or for each row of y."""
        rows, columns, scale, _ = self.layout
        return np.asarray((P.T @ self.unpack(y) @ P)[..., rows, columns] * scale)

    def leveling(self, A: Matrix) -> Vector:
        """Factors for a block's rows that turn X into DXD, with diagonal entries of like size.

        The set stays the same, and D holds powers of two, so nothing is rounded. Sizes above a
        millionth of the largest are left alone.
        """
        rows, columns, _, place = self.layout
        sizes = np.abs(A[place.diagonal()]).max(axis=1)
        if sizes.min() > 1e-6 * sizes.max():
            return np.ones(self.dim)
        exponents = np.frexp(sizes)[1]
        shortfall = np.where(sizes > 0, exponents[sizes.argmax()] - exponents, 0)
        powers = np.where(shortfall > 20, np.minimum(shortfall // 2, 200), 0)
        factors: Vector = np.ldexp(1.0, powers[rows] + powers[columns])
        return factors

    def grading(self, y: Vector) -> Vector:
        """Factors that turn one matrix X into DXD, with a diagonal near 1. Nothing is rounded.

        DXD is definite if X is, and shows it even when X has entries of very different sizes.
        """
        rows, columns, _, place = self.layout
        powers = np.clip(-np.frexp(y[place.diagonal()])[1] // 2, -100, 100)
        factors: Vector = np.ldexp(1.0, powers[rows] + powers[columns])
        return factors

    def lowest(self, y: Vector) -> tuple[float, Vector]:
        if self.size == 2:  # The 2 × 2 cone is round, and its eigenvectors have a closed form.
            a, b, c = y.tolist()
            spread = math.hypot(a - c, _ROOT_TWO * b)
            tilt, turn = ((a - c) / spread, b / spread) if spread > 1e-300 else (-1.0, 0.0)
            return (a + c - spread) / 2, np.array([(1 - tilt) / 2, -turn, (1 + tilt) / 2])
        eigenvalues, eigenvectors, *_ = _eigensolver(self.size > 6)(self.unpack(y).T)
        return eigenvalues.item(0), self._outer(eigenvectors[:, 0])

    def split(self, multiplier: Vector) -> list[Vector]:
        eigenvalues, eigenvectors = np.linalg.eigh(self.unpack(multiplier))
        return [w * self._outer(v) for w, v in zip(eigenvalues, eigenvectors.T, strict=True)]

    def _outer(self, v: Vector) -> Vector:
        """vvᵀ as a vector."""
        rows, columns, scale, _ = self.layout
        return v.take(rows) * v.take(columns) * scale


@cache
def _eigensolver(lowest_only: bool) -> Callable[[Matrix], Any]:
    """LAPACK's routines themselves: on a small matrix `eigh` spends most of its time on checks."""
    if not is_installed("scipy"):
        return without_scipy.dsyevr if lowest_only else np.linalg.eigh
    from scipy.linalg.lapack import dsyev, dsyevr

    return partial(dsyevr, range="I", il=1, iu=1, overwrite_a=True) if lowest_only else dsyev
