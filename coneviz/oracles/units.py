"""The same problem in units that make its entries alike in size."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.cones import Orthant, Semidefinite
from coneviz.problem import Problem


class Units(NamedTuple):
    """Row i of A is multiplied by 2^rows[i], and column j by 2^columns[j]. K stays as it is."""

    rows: NDArray[np.int32]
    columns: NDArray[np.int32]

    def applied_to(self, problem: Problem) -> Problem:
        return Problem(np.ldexp(problem.A, self.rows[:, None] + self.columns), problem.cone)


def even_units(problem: Problem) -> Units:
    """The powers of two that bring the logarithms of the nonzero entries nearest to 0.

    The result is the same in whatever units the problem came. A curved block has one factor, except
    that a matrix X may become DXD, which its diagonal decides.
    """
    group, counts = np.arange(problem.m), np.ones(problem.m, dtype=bool)
    for block in problem.blocks:
        if isinstance(block.cone, Semidefinite):
            counts[block.rows] = block.cone.layout.rows == block.cone.layout.columns
        elif not isinstance(block.cone, Orthant):
            group[block.rows] = block.first_row
    i, j = problem.A.nonzero()
    logs, own = np.log2(np.abs(problem.A[i, j])), counts[i]
    rows, columns = np.zeros(problem.m), np.zeros(problem.n)
    for _ in range(max(2, min(200, 2_000_000 // (len(i) + 100 * len(problem.blocks))))):
        rows = -_means(group[i[own]], (logs + columns[j])[own], problem.m)[group]
        for block in problem.blocks:
            if isinstance(block.cone, Semidefinite):
                first, second, _, place = block.cone.layout
                halves = np.round(rows[block.rows][place.diagonal()] / 2)
                rows[block.rows] = halves[first] + halves[second]
        last, columns = columns, -_means(j, logs + rows[i], problem.n)
        if np.abs(columns - last).max() < 0.01:
            break
    return Units(np.round(rows).astype(np.int32), np.round(columns).astype(np.int32))


def _means(groups: NDArray[np.intp], values: NDArray[np.float64], size: int) -> NDArray[np.float64]:
    totals = np.bincount(groups, values, size).astype(np.float64)
    return totals / np.maximum(np.bincount(groups, minlength=size), 1)
