"""Checks of what a user's function hands over, with messages that a beginner can act on.

Each message goes on from the name of the line: "Line 3 of perceptron, “…”, gives system.cut …".
"""

import math
from typing import Any

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, near_one, number_between
from coneviz.basics.errors import InputError

LARGEST = 1e100
"""Entries stay between 1/LARGEST and LARGEST in size, so that their squares are numbers too."""

_HINTS = {
    "truth value of an array": "To test an oracle's d, write `d is None` or `d is not None`.",
    "NoneType": "An oracle answers None when it has no cut, so test for None before you use d.",
    "Cannot cast ufunc": "An array of whole numbers cannot hold fractions: start from np.zeros(n).",
}


class Mistake(Exception):
    """The function has asked for something that cannot be done."""


def checked_point(value: object, n: int, verb: str) -> Vector:
    """A copy of x. `verb` is what the line does with it, such as "returns"."""
    if value is None:
        advice = "A helper with no `return` gives None, and so does an oracle that has no cut."
        if verb == "returns":
            advice = "End the function with `return x`."
        raise Mistake(f"{verb} None where x should be. {advice}")
    x = _numbers(value, f"{verb} an x", "np.zeros(system.n)")
    if x.shape != (n,):
        advice = "Use x.ravel()." if x.size == n else "Start from np.zeros(system.n)."
        raise Mistake(
            f"{verb} an x of shape {x.shape}, but x must be a vector of system.n = {n} numbers, "
            f"of shape ({n},). {advice}"
        )
    size = np.abs(x).max()
    if size > LARGEST or 0 < size < 1 / LARGEST:
        raise Mistake(
            f"{verb} an x that has {'grown' if size > 1 else 'shrunk'} to about {size:.0e}. "
            "Only the direction of x matters, so divide it by its length now and then."
        )
    return x


def checked_threshold(t: object, x: Vector) -> float:
    if not x.any():
        raise Mistake(
            "gives system.deep_cut x = 0, which has no direction, so no cut has a depth there. "
            "Start from a nonzero x, such as system.random.standard_normal(system.n)."
        )
    try:
        return number_between(t, "t", 0, math.inf)
    except InputError:
        raise Mistake(
            f"gives system.deep_cut t = {t!r}. The threshold t is the depth from which a cut "
            "counts as deep: give a number above 0, such as 1/8."
        ) from None


def checked_matrix(value: object, n: int) -> Matrix:
    """A copy of M."""
    example = "np.eye(system.n) + np.outer(x, x) / (x @ x)"
    M = _numbers(value, "gives system.rescale an M", example)
    if M.shape != (n, n):
        raise Mistake(
            f"gives system.rescale an M of shape {M.shape}, but M must be a matrix of shape "
            f"({n}, {n}), such as {example}."
        )
    singular = np.linalg.svd(near_one(M), compute_uv=False)
    if not singular[-1] > n * EPSILON * singular[0]:
        raise Mistake(
            "gives system.rescale an M that is singular, at least to rounding. It would flatten "
            f"space, and solutions would be lost. Give an invertible matrix, such as {example}."
        )
    return M


def on_outside(depth: float, rescalings: int) -> str:
    found = f"of depth {depth:.2g}" if depth > 1e-12 else "through it"
    message = (
        f"returns an x that is not inside F: the oracle has a cut {found}. "
        "Return x only once system.cut(x) is None."
    )
    if rescalings:
        message += " Return x in rescaled coordinates: coneviz multiplies it by B."
    return message


def on_error(error: BaseException) -> str:
    said = " ".join(str(error).split())
    text = f"{type(error).__name__}: {said.rstrip('.')}" if said else type(error).__name__
    hint = next((f" {hint}" for sign, hint in _HINTS.items() if sign in said), "")
    return f"raised {text[:400]}{'' if text.endswith('?') else '.'}{hint}"


def _numbers(value: Any, giving: str, example: str) -> Vector:
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "biufO" or value is None:
            raise TypeError(given.dtype)
        array = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise Mistake(
            f"{giving} that is not an array of real numbers. Give one such as {example}."
        ) from None
    if not np.isfinite(array).all():
        found = "NaN" if np.isnan(array).any() else "an infinite entry"
        raise Mistake(
            f"{giving} that has {found}. Look for a division by zero before it, "
            "such as by the length of a zero vector."
        )
    return array
