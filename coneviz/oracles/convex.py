"""The two library solvers that the oracles lean on. Callers check whatever they return.

Where SciPy and Clarabel are missing, as in a browser, slower routines in NumPy take their places.
"""

import math
import time
from collections.abc import Sequence
from functools import lru_cache
from threading import Event
from typing import Any

import numpy as np

from coneviz.basics import without_scipy
from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.basics.platform import is_installed
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.oracles.deadline import BRIEF, OutOfTime, before, is_late, seconds_until
from coneviz.oracles.interior_point import InteriorPoint

_LARGEST_SEMIDEFINITE = 50
"""Clarabel factors a dense matrix of order k²/2 for a k × k block, at every iteration."""

_MOST_ARITHMETIC = 5e7
"""About what one call of SciPy's least squares may cost, as it cannot be interrupted."""

# SciPy's least squares and Clarabel's set-up hold the interpreter, so not even a thread gets away
# from them. They are not begun when these rough rates say that they would outlast the deadline.
_FIT_ARITHMETIC_PER_SECOND = 1e9
_SET_UP_ENTRIES_PER_SECOND = 3e6


def nonnegative_fit(columns: Matrix, target: Vector, deadline: float = math.inf) -> Vector:
    """The weights μ ≥ 0 that minimise ‖columns·μ − target‖, or zeros if the search fails.

    A large fit takes in the most promising columns a few at a time, and stops at `deadline`.
    """
    rows, count = columns.shape
    if rows * rows * count <= _MOST_ARITHMETIC or count <= 2 * rows:
        return fit_at_once(columns, target, deadline)
    weights, miss = np.zeros(count), target
    while True:
        promising = np.argsort(miss @ columns)[-rows:]
        chosen = np.union1d(np.flatnonzero(weights), promising)
        better = np.zeros(count)
        better[chosen] = fit_at_once(columns[:, chosen], target, deadline)
        new_miss = target - columns @ better
        if norm(new_miss) >= norm(miss) * (1 - 1e-12):
            return weights
        weights, miss = better, new_miss
        if is_late(deadline):
            return weights


def fit_at_once(columns: Matrix, target: Vector, deadline: float) -> Vector:
    """As `nonnegative_fit`, in one call that cannot be interrupted. It resolves more digits."""
    arithmetic = columns.size * min(columns.shape)
    if arithmetic > max(_MOST_ARITHMETIC, _FIT_ARITHMETIC_PER_SECOND * seconds_until(deadline)):
        return np.zeros(columns.shape[1])
    rounds = 30 * columns.shape[1] + 100
    try:
        if not is_installed("scipy"):
            return without_scipy.nnls(columns, target, rounds)
        from scipy.optimize import nnls

        weights: Vector = nnls(columns, target, maxiter=rounds)[0]
    except RuntimeError:
        return np.zeros(columns.shape[1])
    return weights


def suits_program(cone: Cone) -> bool:
    """Whether a conic program may have this cone, and would be solved in reasonable time."""
    if type(cone) is Semidefinite:
        return cone.size <= _LARGEST_SEMIDEFINITE
    return type(cone) in (Orthant, SecondOrder)


def conic_program(
    curvature: Vector, G: Matrix, offset: Vector, cones: Sequence[Cone], tolerance: float
) -> "ConicProgram":
    """Minimise ½Σ curvatureᵢvᵢ² + ⟨cost, v⟩ subject to Gv + offset ∈ K, for any cost."""
    kind = ClarabelProgram if is_installed("clarabel") else InteriorPoint
    return kind(curvature, G, offset, cones, tolerance)


class ClarabelProgram:
    """A conic program in the form that Clarabel takes."""

    def __init__(
        self, curvature: Vector, G: Matrix, offset: Vector, cones: Sequence[Cone], tolerance: float
    ) -> None:
        import clarabel

        kinds = {
            Orthant.name: clarabel.NonnegativeConeT,
            SecondOrder.name: clarabel.SecondOrderConeT,
            Semidefinite.name: clarabel.PSDTriangleConeT,
        }
        self._order = _clarabel_order(cones)
        self._curvature = _diagonal(tuple(curvature.tolist()))
        self._constraints: tuple[Any, ...] = (
            _sparse(-G[self._order]),
            offset[self._order],
            [kinds[cone.name](cone.size) for cone in cones],
        )
        self._settings = settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.max_threads = 1
        settings.chordal_decomposition_enable = False
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
        self._solver = clarabel.DefaultSolver
        squares = [cone.dim**2 for cone in cones if isinstance(cone, Semidefinite)]
        self._entries = self._constraints[0].nnz + sum(squares) / 2
        self._arithmetic = 20 * (G.size * min(G.shape) + sum(square**1.5 for square in squares))

    def solve(self, cost: Vector, seconds: float = math.inf) -> tuple[Vector, Vector] | None:
        """The point v and the multiplier λ that Clarabel ends on, if they are finite.

        It returns within `seconds`, and Ctrl-C is prompt, however long one iteration takes.
        """
        if self._entries > _SET_UP_ENTRIES_PER_SECOND * max(seconds, 0.01):
            return None
        deadline, given_up = time.monotonic() + seconds, Event()
        self._settings.time_limit = max(seconds, 0.0)
        try:
            solver = self._solver(self._curvature, cost, *self._constraints, self._settings)
            if self._arithmetic >= BRIEF:  # In the main thread, a callback would swallow Ctrl-C.
                solver.set_termination_callback(lambda _: given_up.is_set())
            solution = before(deadline, solver.solve, self._arithmetic)
        except OutOfTime:
            return None
        except BaseException as error:
            # A breakdown inside Clarabel arrives as a class that cannot be imported.
            if type(error).__name__ != "PanicException":
                raise
            return None
        finally:
            given_up.set()
        point, multiplier = np.array(solution.x), np.empty(len(self._order))
        multiplier[self._order] = solution.z
        if not (np.abs(point).max() < 1e100 and np.abs(multiplier).max() < 1e100):
            return None
        return point, multiplier


ConicProgram = ClarabelProgram | InteriorPoint


def _sparse(dense: Matrix) -> Any:
    """SciPy's compressed columns. Its own conversion takes longer than a small solve."""
    from scipy.sparse import csc_matrix

    columns, rows = dense.T.nonzero()
    starts = columns.searchsorted(np.arange(dense.shape[1] + 1))
    return csc_matrix((dense[rows, columns], rows, starts), shape=dense.shape)


@lru_cache(maxsize=8)
def _diagonal(entries: tuple[float, ...]) -> Any:
    return _sparse(np.diag(entries))


def _clarabel_order(cones: Sequence[Cone]) -> list[int]:
    """Our rows in Clarabel's order, which puts the bound of a second-order cone first."""
    order: list[int] = []
    for cone in cones:
        rows = list(range(len(order), len(order) + cone.dim))
        order += rows[-1:] + rows[:-1] if isinstance(cone, SecondOrder) else rows
    return order


def into_dual(cone: Cone, multiplier: Vector) -> Vector:
    """λ, moved towards the centre of K* just far enough to lie in K*."""
    dual = cone.dual
    shortfall = -dual.margin(multiplier)
    return multiplier + shortfall / dual.width * dual.center if shortfall > 0 else multiplier
