"""A large matrix that is mostly zero, in JSON: its shape, and [row, column, value] for the rest."""

from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, finite_array
from coneviz.basics.errors import InputError
from coneviz.basics.limits import check_size

_LARGE = 20_000
"""With fewer entries a matrix is written in full, which people can read and edit."""


def sparse_form(matrix: Matrix) -> dict[str, Any] | None:
    """The sparse form, or None if the matrix is better written in full."""
    filled = (matrix != 0) | np.signbit(matrix)
    if matrix.ndim != 2 or matrix.size < _LARGE or filled.mean() > 0.2:
        return None
    entries = [[i, j, matrix.item(i, j)] for i, j in np.argwhere(filled).tolist()]
    return {"shape": matrix.shape, "entries": entries}


def read_sparse(form: dict[str, Any], name: str) -> Matrix:
    """The inverse of `sparse_form`, for JSON whose numbers were all read as floats."""
    shape, entries = form.get("shape"), form.get("entries")
    if not _are_numbers(shape, 2) or not isinstance(entries, list) or len(form) != 2:
        raise InputError(f'A sparse {name} needs just "shape": [rows, columns], and "entries".')
    if not all(size.is_integer() and size >= 1 for size in form["shape"]):
        raise InputError(f"The shape of {name} must be two whole numbers of at least 1.")
    rows, columns = map(int, form["shape"])
    check_size(unknowns=columns, rows=rows)
    matrix, seen = np.zeros((rows, columns)), set()
    for index, entry in enumerate(entries):
        i, j, value = entry if _are_numbers(entry, 3) else (-1.0, -1.0, 0.0)
        if not (0 <= i < rows and 0 <= j < columns) or i % 1 or j % 1 or (i, j) in seen:
            raise InputError(
                f"Entry {index} of {name} must be [row, column, value], counting from 0, at a "
                "place inside the shape that no other entry has."
            )
        seen.add((i, j))
        matrix[int(i), int(j)] = value
    return finite_array(matrix, name, dimensions=2)


def _are_numbers(values: object, count: int) -> bool:
    return isinstance(values, list) and [type(value) for value in values] == [float] * count
