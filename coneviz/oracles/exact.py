"""Arithmetic without rounding. Every float is a whole number times a power of two."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.oracles.deadline import is_late
from coneviz.problem import Problem

Whole = NDArray[Any]
"""An array of Python's integers, which are as long as they need to be."""

_LARGEST_MATRIX = 16
_OVER_ROOT_HALF = Fraction(math.isqrt(2**255) + 1, 2**128)
"""A hair above 1/√2. If a stored matrix is semidefinite with this factor, it is with 1/√2."""


def whole(values: Matrix) -> Whole:
    """The values, all times one power of two that makes them whole numbers."""
    fractions, exponents = np.frexp(values)
    shifts = np.maximum(exponents - exponents[values != 0].min(initial=0), 0)
    digits = np.ldexp(fractions, 53).astype(np.int64).astype(object)
    return np.asarray(digits << shifts.astype(object))


def rounded(numbers: Whole) -> Vector:
    """The numbers over the largest of them, as floats."""
    return np.array(numbers / (np.abs(numbers).max() or 1), dtype=np.float64)


def is_solution(problem: Problem, x: Vector) -> bool:
    """Whether Ax is strictly inside K, even if only by less than rounding error."""
    if problem.contains(x):
        return True
    return all(
        holds(block.cone, whole(block.A) @ whole(x), strictly=True) for block in problem.blocks
    )


def holds(cone: Cone, y: Whole, *, strictly: bool = False) -> bool:
    """Whether y is certain to be in the cone."""
    least = int(strictly)
    if not y.any():
        return not strictly
    if type(cone) is Orthant:
        return bool(y.min() >= least)
    if type(cone) is SecondOrder:
        return bool(y[-1] > 0 and y[-1] ** 2 - y[:-1] @ y[:-1] >= least)
    if type(cone) is Semidefinite:
        X = y[cone.layout.place]
        used = X.any(axis=0) | strictly
        return _is_semidefinite(X[np.ix_(used, used)], strictly)
    return _is_well_inside(cone, y)


def null_vector(M: Whole, near: Sequence[int], room: Vector, deadline: float) -> Whole | None:
    """A whole μ with Mμ = 0 that is nearly a multiple of `near`, if there is time to find one.

    Each equation is solved for the unknown that has most effect on it, when every μⱼ may move by
    2^roomⱼ. The other unknowns keep their values.
    """
    pivots: list[tuple[int, Whole]] = []
    rows = [row for row in M if row.any()]
    while rows:
        row = rows.pop()
        j = max(np.flatnonzero(row).tolist(), key=lambda j: row[j].bit_length() + room[j])
        pivots.append((j, row))
        for i, other in enumerate(rows):
            if is_late(deadline):
                return None
            if other[j]:
                rows[i] = lowest_terms(other * row[j] - row * other[j])
        rows = [other for other in rows if other.any()]
    solution = np.array(near, dtype=object)
    for j, row in reversed(pivots):
        solution[j] = 0
        value = Fraction(-(row @ solution), row[j])
        solution *= value.denominator
        solution[j] = value.numerator
    return solution if solution.any() else None


def lowest_terms(numbers: Whole) -> Whole:
    return numbers // (math.gcd(*numbers) or 1)


def _is_well_inside(cone: Cone, y: Whole) -> bool:
    point = rounded(y)
    return cone.margin(point) > 64 * cone.dim * EPSILON * norm(point)


def _is_semidefinite(stored: Whole, strictly: bool) -> bool:
    """Symmetric elimination on a matrix whose entries off the diagonal carry a factor √2."""
    size = len(stored)
    cone = Semidefinite(size)
    if _is_well_inside(cone, stored[cone.layout.rows, cone.layout.columns]):
        return True
    if size == 2:  # Here √2 is squared away.
        (a, b), (_, c) = stored
        return bool(min(a, c) >= 0 and 2 * a * c - b * b >= int(strictly))
    if size > _LARGEST_MATRIX:
        return False
    over, under = _OVER_ROOT_HALF.as_integer_ratio()
    X = np.where(np.eye(size), stored * under, stored * over)
    while len(X):
        pivot, column, X = X[0, 0], X[1:, 0], X[1:, 1:]
        if pivot < 0 or (pivot == 0 and (strictly or column.any())):
            return False
        if pivot:
            X = lowest_terms((X * pivot - np.outer(column, column)).ravel()).reshape(X.shape)
    return True
