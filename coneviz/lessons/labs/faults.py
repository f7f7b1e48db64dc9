"""What a check says when it fails, and the comparisons that all checks share."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from coneviz.basics.arrays import Vector, near_one, norm
from coneviz.run import Result

Facts = Mapping[str, object]
"""The numbers of a failing step, by their labels."""


class Fault(BaseException):
    """The student's code is wrong. It is no `Exception`, so their `except Exception` lets it by.

    In the message, `this` is code. If there was a `run`, the player opens at its `step`.
    """

    def __init__(self, message: str, facts: Facts | None = None) -> None:
        super().__init__(message)
        self.facts = dict(facts or {})
        self.run: Result | None = None
        self.step = 0

    def given(self, facts: Facts) -> Self:
        """Put these facts before its own."""
        self.facts = {**facts, **self.facts}
        return self


def written(value: object) -> str:
    """A number, a vector or a matrix to four digits, and anything else as Python shows it."""
    if isinstance(value, str):
        return value[:300]
    if isinstance(value, float):
        return f"{round(value, 12) + 0:.4g}"
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and 0 < value.size <= 64:
        if value.ndim == 1:
            return f"({', '.join(map(written, value.tolist()))})"
        if value.ndim == 2:
            rows = [[written(entry) for entry in row] for row in value.tolist()]
            width = max(len(entry) for row in rows for entry in row)
            return "\n".join("  ".join(entry.rjust(width) for entry in row) for row in rows)
    return repr(value)[:300]


def returned_array(value: Any, shape: tuple[int, ...], name: str) -> Vector:
    """What a function has returned, as finite numbers of this shape."""
    if value is None:
        raise Fault(f"Your function returns nothing. It must return {name}: is a `return` missing?")
    try:
        array = np.array(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        array = np.empty(0)
    if array.shape != shape:
        form = f"a vector of {shape[0]} numbers" if len(shape) == 1 else f"of shape {shape}"
        raise Fault(f"Your function must return {name}, which is {form}.", {"you return": value})
    if not np.isfinite(array).all():
        raise Fault(
            "Your function returns NaN or an infinite entry. Look for a division by zero.",
            {"you return": array},
        )
    return array


def same_direction(first: Vector, second: Vector) -> bool:
    """Whether two vectors, or two matrices, are positive multiples of each other, or both zero."""
    if first.shape != second.shape:
        return False
    if not (first.any() and second.any()):
        return not (first.any() or second.any())
    one, other = near_one(first.ravel()), near_one(second.ravel())
    return norm(one / norm(one) - other / norm(other)) < 1e-6


def named_mistake(found: Vector, usual: Mapping[str, Vector], otherwise: str) -> str:
    """`usual` holds, under the message for each mistake, what that mistake would have given."""
    return next((text for text, wrong in usual.items() if same_direction(found, wrong)), otherwise)
