"""From floats to the fractions that they were written as, and back without needless rounding."""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, near_one

Powers = NDArray[np.int_]


def as_fractions(rows: Matrix, factors: Matrix) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """rows / factors, and which entries are known exactly: 0.1 is 1/10, but √2 is rounded."""
    values, is_known = np.zeros(rows.shape, dtype=object), np.ones(rows.shape, dtype=bool)
    for i, j in np.argwhere(rows).tolist():
        values[i, j], is_known[i, j] = _written(rows.item(i, j), factors.item(i, j))
    return values, is_known


@lru_cache(maxsize=2**12)
def _written(value: float, factor: float) -> tuple[Fraction, bool]:
    """A whole number, a decimal of up to 15 digits or a simple fraction, if it is one."""
    slack = 0.0
    if factor != 1:
        value, slack = value / factor, 2 * EPSILON * abs(value / factor)
    stored = Fraction(value)
    if value.is_integer() and abs(value) <= 2**53:
        return stored, True
    if (
        1e-4 < abs(value) < 1e4
        and abs(float(simple := stored.limit_denominator(999)) - value) <= slack
    ):
        return simple, True
    if abs(float(decimal := f"{value:.15g}") - value) <= slack:
        return Fraction(decimal), True
    return stored, False


def times_powers(values: NDArray[Any], rows: Powers, columns: Powers) -> NDArray[Any]:
    """Entry [i, j] times 2 to the power rows[i] + columns[j], for floats and fractions alike."""
    if values.dtype != object:
        return np.asarray(np.ldexp(values, rows[:, None] + columns))
    scaled = values.copy()
    for i, j in np.argwhere(values).tolist():
        scaled[i, j] *= Fraction(2) ** int(rows[i] + columns[j])
    return scaled


def as_floats(values: NDArray[Any], starts: Powers) -> tuple[Matrix, bool]:
    """Each group of rows at a scale near 1, and whether nothing was rounded.

    Fractions become whole numbers over a power of two if those fit. Multiples of one row get the
    same digits in any case, so opposite rows stay opposite.
    """
    rows, is_exact = np.zeros(values.shape), values.dtype == object
    for start, end in pairwise([*starts, len(values)]):
        group = values[start:end]
        if not len(entries := group[filled := group != 0]):
            continue
        if values.dtype == object:
            step = Fraction(
                math.gcd(*(entry.numerator for entry in entries)),
                math.lcm(*(entry.denominator for entry in entries)),
            )
            whole = [int(entry / step) for entry in entries]
            top = 1 << max(whole, key=abs).bit_length()
            entries = np.array([number / top for number in whole])
            is_exact &= all(Fraction(a) * top == b for a, b in zip(entries, whole, strict=True))
        rows[start:end][filled] = near_one(entries)
    return rows, is_exact
