"""The search over an angle that lab 3 gives its students."""

import math
from collections.abc import Callable

import numpy as np

_GRID = 48
_MOST_DIPS = 4
_GOLDEN = (math.sqrt(5) - 1) / 2


def minimise(function: Callable[[float], float]) -> float:
    """The angle at which a function with the period 2π is least.

    It tries angles all round the circle, and then narrows in on each of the lowest dips.
    """
    spacing = 2 * math.pi / _GRID
    values = np.array([float(function(k * spacing)) for k in range(_GRID)])
    is_dip = (values <= np.roll(values, 1)) & (values <= np.roll(values, -1))
    dips = [int(k) for k in values.argsort() if is_dip[k]][:_MOST_DIPS] or [0]
    return min(_narrowed(function, (k - 1) * spacing, (k + 1) * spacing) for k in dips)[1]


def _narrowed(function: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    """Golden-section search. Gives the least value, and its angle."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = function(left), function(right)
    while high - low > 1e-7:
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = function(right)
    return min((at_left, left), (at_right, right))
