"""Array types, and the small operations on them that every part needs."""

import math
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coneviz.basics.errors import InputError

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]
Indices = NDArray[np.int32]
Codes = NDArray[np.uint8]

EPSILON = float(np.finfo(np.float64).eps)


def norm(v: Vector) -> float:
    """‖v‖, at a fraction of the cost of `numpy.linalg.norm` on short vectors."""
    return math.hypot(*v.tolist()) if len(v) < 12 else math.sqrt(v.dot(v))


def unit(v: Vector) -> Vector:
    """v / ‖v‖."""
    return v / norm(v)


def unit_rows(A: Matrix) -> Matrix:
    """A with each nonzero row scaled to length 1, however large or small its entries."""
    lengths = np.sqrt(np.einsum("ij,ij->i", A, A))
    if not 1e-140 < lengths.min(initial=1.0) <= lengths.max(initial=1.0) < math.inf:
        A = rows_near_one(A)  # Now the squares fit.
        lengths = np.maximum(np.sqrt(np.einsum("ij,ij->i", A, A)), EPSILON)
    rows: Matrix = A / lengths[:, None]
    return rows


def near_one(A: Matrix) -> Matrix:
    """A times the power of two that brings its largest entry into [1, 2). Nothing is rounded."""
    _, exponent = math.frexp(float(np.abs(A).max()))
    return np.ldexp(A, 1 - exponent)


def rows_near_one(A: Matrix) -> Matrix:
    """As `near_one`, for each row by itself."""
    _, exponents = np.frexp(np.abs(A).max(axis=1, keepdims=True))
    rows: Matrix = np.ldexp(A, 1 - exponents)
    return rows


def frozen(array: NDArray[np.float64]) -> NDArray[np.float64]:
    """A copy that cannot be written to, even after `setflags`."""
    return np.frombuffer(array.tobytes(), dtype=np.float64).reshape(array.shape)


def finite_array(values: ArrayLike, name: str, dimensions: int) -> NDArray[np.float64]:
    """`values` as a frozen array of finite real numbers, or an error that says what is wrong."""
    values = _dense(values, name, dimensions)
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "biufO":
            raise TypeError(given.dtype)
        array = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold real numbers only, in rows of equal length.") from None
    if array.ndim != dimensions or array.size == 0:
        wanted = ("a vector", "a matrix (a list of rows)", "a list of matrices")[dimensions - 1]
        raise InputError(f"{name} must be {wanted} with entries, but has shape {array.shape}.")
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        value = "NaN" if np.isnan(array[tuple(place)]) else "an infinite value"
        raise InputError(
            f"{name} has {value} at {place.tolist()}, counting from 0. Give a finite number there."
        )
    return frozen(array)


def _dense(values: Any, name: str, depth: int) -> Any:
    """`values` with sparse matrices filled in. NumPy would drop a mask, so one is refused."""
    if isinstance(values, np.ndarray):
        if np.any(getattr(values, "mask", False)):
            raise InputError(
                f"{name} is or holds a masked array, whose hidden entries would count. "
                "Remove those rows, or give them values with filled()."
            )
        if values.dtype != object or values.ndim != 1:
            return values
    if hasattr(values, "toarray"):
        return values.toarray()
    if depth and isinstance(values, list | tuple | np.ndarray):
        return [item if type(item) is float else _dense(item, name, depth - 1) for item in values]
    return values


def whole_number(value: object, name: str, least: int) -> int:
    """`value` as an int, if it is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def number_between(value: object, name: str, low: float, high: float) -> float:
    """`value` as a float, if it lies strictly between `low` and `high`."""
    number = math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            number = float(value)
    if not low < number < high:
        wanted = f"above {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be a finite number {wanted}, not {value!r}.")
    return number
