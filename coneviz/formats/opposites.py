"""Rows r ≥ 0 and −cr ≥ 0 with c > 0, which is how a format without equalities writes r = 0."""

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix

_MOST_TRIES = 32
"""The different rows that are tried among those that agree to about ten digits."""


def opposite_rows(rows: Matrix) -> list[list[int]]:
    """The sets of rows that are multiples of each other, to rounding, and of both signs."""
    if len(rows) < 2:
        return []
    signs = np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])
    shapes = rows / (signs * np.abs(rows).max(axis=1))[:, None]
    # Sorting by a random sum of logarithms brings like rows together, in any units.
    logs = np.log2(np.abs(shapes), out=np.ones_like(shapes), where=shapes != 0)
    keys = (logs + np.sign(shapes)) @ np.random.default_rng(0).uniform(1, 2, rows.shape[1])
    order = np.argsort(keys)
    found = []
    for near in np.split(order, np.flatnonzero(np.diff(keys[order]) > 1e-11 * rows.shape[1]) + 1):
        for _ in range(_MOST_TRIES):
            if len(near) < 2 or not np.ptp(signs[near]):
                break
            first = shapes[near[0]]
            alike = (np.abs(shapes[near] - first) <= 3 * EPSILON * np.abs(first)).all(axis=1)
            if np.ptp(signs[near[alike]]):
                found.append(sorted(near[alike].tolist()))
            near = near[~alike]
    return sorted(found)
