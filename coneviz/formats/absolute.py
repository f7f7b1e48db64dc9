"""A sum of absolute values as linear forms: Σ|fᵢ| is the largest of the sums Σ ±fᵢ."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import gcd, inf, lcm

import numpy as np

from coneviz.basics.arrays import EPSILON
from coneviz.formats.algebra import ONE, Linear

Signs = tuple[int, ...]


def effort(forms: Sequence[Linear]) -> float:
    """About how many steps `signed_sums` takes. k forms in d variables have about kᵈ patterns."""
    names = _names(forms)
    if len(forms) <= 5:
        return 0
    return len(forms) ** len(names) if len({*names} - {ONE}) <= 3 else inf


def signed_sums(base: Linear, forms: Sequence[Linear]) -> list[Linear]:
    """base + Σ ±fᵢ, for each pattern of signs that the forms can have together."""
    own, names = _names(forms), _names([base, *forms])
    if len({*own} - {ONE}) <= 3:
        patterns = sorted(_cells([_whole([form.get(n, 0.0) for n in own]) for form in forms]))
    else:
        patterns = list(product((-1, 1), repeat=len(forms)))
    rows = np.array([[form.get(name, 0.0) for name in names] for form in (base, *forms)])
    sums = rows[0] + np.array(patterns) @ rows[1:]
    sums[np.abs(sums) < 2 * EPSILON * np.abs(rows).max(axis=0)] = 0.0
    return [{n: a for n, a in zip(names, row, strict=True) if a} for row in sums.tolist()]


def _names(forms: Sequence[Linear]) -> list[str]:
    return sorted({name for form in forms for name in form})


def _cells(normals: Sequence[Sequence[int]]) -> set[Signs]:
    """The signs in each cell between the planes ⟨normal, x⟩ = 0, in exact arithmetic.

    Every cell has a wall in one of the planes, and that wall is a cell of one dimension less.
    """
    if len(normals[0]) == 1:
        signs = tuple(_sign(normal[0]) for normal in normals)
        return {signs, tuple(-sign for sign in signs)}
    cells = set()
    for wall in {_direction(normal) for normal in normals if any(normal)}:
        pivot = next(place for place, entry in enumerate(wall) if entry)
        others = [place for place in range(len(wall)) if place != pivot]
        within = [[n[i] * wall[pivot] - n[pivot] * wall[i] for i in others] for n in normals]
        across = [_sign(normal[pivot]) for normal in normals]
        for signs, side in product(_cells(within), (-1, 1)):
            cells.add(tuple(s or side * a for s, a in zip(signs, across, strict=True)))
    return cells or {(0,) * len(normals)}


def _direction(normal: Sequence[int]) -> tuple[int, ...]:
    """The one multiple of `normal` in lowest terms whose first nonzero entry is positive."""
    divisor = gcd(*normal) * _sign(next(entry for entry in normal if entry))
    return tuple(entry // divisor for entry in normal)


def _whole(values: Sequence[float]) -> list[int]:
    fractions = [Fraction(value) for value in values]
    denominator = lcm(*(fraction.denominator for fraction in fractions))
    return [int(fraction * denominator) for fraction in fractions]


def _sign(value: int) -> int:
    return (value > 0) - (value < 0)
