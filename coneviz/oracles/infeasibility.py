"""Gordan's alternative: either some Ax is inside K, or some nonzero λ ∈ K* has Aᵀλ = 0.

The paper's method cannot prove the second case, so an auxiliary search does. A point that this
search finds is never reported as a solution.
"""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.arrays import EPSILON, Matrix, Vector, norm, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.oracles.answers import Certificate
from coneviz.oracles.convex import ConicProgram, into_dual, nonnegative_fit, suits_clarabel
from coneviz.problem import Block, Problem

_EXACT = 1e-13
"""A residual this small is rounding error."""
_NEARLY = 1e-10
"""A residual this small counts when it also bounds the width by `_THINNEST`."""
_THINNEST = 1e-9


class Alternative(NamedTuple):
    """What the search found: a point inside, a multiplier, or neither."""

    point: Vector | None = None
    multiplier: Vector | None = None


def find_certificate(problem: Problem, seconds: float = math.inf) -> Certificate | None:
    """A proof that the problem has no solution, if one is found."""
    try:
        with np.errstate(over="raise", invalid="raise"):
            multiplier = search(problem.blocks, seconds).multiplier
            if multiplier is None:
                return None
            certificate = _measure(problem, multiplier)
    except FloatingPointError:  # The entries of A are at the very ends of double precision.
        return None
    if certificate.residual <= _EXACT:
        return certificate
    return certificate if certificate.width_bound <= _THINNEST else None


def search(blocks: Sequence[Block], seconds: float = math.inf) -> Alternative:
    """Try a guess and cuts, which settle most cases; then Clarabel, whose λ the cuts make exact."""
    hull = _Hull(blocks)
    if (guess := hull.guess()) is not None:
        return guess
    import scipy.optimize  # noqa: F401  The clock starts once this has loaded.

    hull.deadline = time.monotonic() + seconds
    found = hull.grow(rounds=12)
    if found is None and not hull.is_late:
        if all(suits_clarabel(block.cone) for block in blocks):
            found = hull.ask_clarabel() or hull.grow(rounds=12)
        else:
            found = hull.grow(rounds=2000)
    if found is None and hull.distance <= _NEARLY:
        found = Alternative(multiplier=hull.multiplier())
    return found or Alternative()


class _Hull:
    """The convex hull of Qᵀλ over some rays λ of K*, where Q is an orthonormal basis of A's range.

    If the hull holds the origin, there is the multiplier. If not, its point nearest the origin
    either is inside, or is cut off by a new ray. Using Q makes this blind to the basis of x, in
    which the cone may be as thin as it likes.
    """

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.deadline = math.inf
        self._row_scale = np.concatenate([_row_scale(block) for block in blocks])
        A = np.vstack([block.A for block in blocks]) * self._row_scale[:, None]
        self._Q, self._to_x = _orthonormal_range(A)
        self._blocks: list[Block] = []
        self._points: list[Matrix] = []
        self._rays: list[tuple[slice, Vector | None]] = []
        row = 0
        for block in blocks:
            block = block._replace(A=self._Q[row : row + len(block.A)], first_row=row)
            self._blocks.append(block)
            row += len(block.A)
            if isinstance(block.cone, Orthant):  # All of its rays at once.
                self._points.append(block.A)
                self._rays.append((block.rows, None))
            else:
                self._add(block, block.cone.dual.center)
        self._best = np.zeros(row)
        self.distance = math.inf

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def guess(self) -> Alternative | None:
        """The point of A's range nearest to the centre of K, if it is inside."""
        u = np.concatenate([block.cone.center for block in self._blocks]) @ self._Q
        is_inside = norm(u) > _NEARLY and self._is_inside(u)
        return Alternative(point=self._to_x @ u) if is_inside else None

    def grow(self, rounds: int) -> Alternative | None:
        """Add the rays that cut off the hull's nearest point, until the question is settled."""
        curved = [block for block in self._blocks if not isinstance(block.cone, Orthant)]
        for _ in range(rounds if curved else 1):
            points = np.vstack(self._points)
            columns = np.vstack([points.T, np.ones(len(points))])
            target = np.append(np.zeros(points.shape[1]), 1.0)
            weights = nonnegative_fit(columns, target, self.deadline)
            if not weights.any():
                break
            weights /= weights.sum()
            nearest = weights @ points
            if norm(nearest) < self.distance:
                self.distance, self._best = norm(nearest), self._combine(weights)
            if self.distance <= _EXACT / 10:
                return Alternative(multiplier=self.multiplier())
            if self._is_inside(nearest):
                return Alternative(point=self._to_x @ nearest)
            if self.is_late:
                break
            for block in curved:
                self._add(block, block.cone.lowest(block.A @ nearest)[1])
        return None

    def ask_clarabel(self) -> Alternative | None:
        """Maximise t with Qu − t·centre ∈ K and ‖u‖ ≤ 1. The dual minimises ‖Qᵀλ‖."""
        cones = [block.cone for block in self._blocks]
        center = np.concatenate([cone.center / cone.width for cone in cones])
        rows, rank = self._Q.shape
        program = ConicProgram(
            np.zeros(rank + 1),
            np.vstack([np.column_stack([self._Q, -center]), np.diag([1.0] * rank + [0.0])]),
            np.append(np.zeros(rows + rank), 1.0),
            [*cones, SecondOrder(rank + 1)],
            tolerance=1e-13,
        )
        solution = program.solve(np.append(np.zeros(rank), -1.0), self.deadline - time.monotonic())
        if solution is None:
            return None
        point, multiplier = solution
        if self._is_inside(point[:-1]):
            return Alternative(point=self._to_x @ point[:-1])
        for block in self._blocks:
            if not isinstance(block.cone, Orthant):
                for piece in block.cone.split(multiplier[block.rows]):
                    if norm(piece) > EPSILON:
                        self._add(block, into_dual(block.cone, piece))
        return None

    def multiplier(self) -> Vector:
        """The best λ so far, for the rows of A as they were given."""
        return unit_rows((self._best * self._row_scale)[None]).ravel()

    def _add(self, block: Block, ray: Vector) -> None:
        ray = ray / norm(ray)
        self._points.append((ray @ block.A)[None])
        self._rays.append((block.rows, ray))

    def _combine(self, weights: Vector) -> Vector:
        multiplier, used = np.zeros(len(self._Q)), 0
        for (rows, ray), points in zip(self._rays, self._points, strict=True):
            share = weights[used : used + len(points)]
            multiplier[rows] += share if ray is None else share * ray
            used += len(points)
        return multiplier

    def _is_inside(self, u: Vector) -> bool:
        least = _EXACT / 10 * norm(u)
        return all(block.cone.margin(block.A @ u) > least for block in self._blocks)


def _row_scale(block: Block) -> Vector:
    """Factors that keep the block's set, so that no constraint is small enough to pass for 0."""
    scale = 1 / _sizes(block)
    if isinstance(block.cone, Semidefinite):
        leveling = block.cone.leveling(block.A)
        leveled = block._replace(A=block.A * (scale * leveling)[:, None])
        scale *= leveling / _sizes(leveled)
    return scale


def _sizes(block: Block) -> Vector:
    """For each row, the norm of its block; in an orthant, its own norm. Zero counts as 1."""
    is_orthant = isinstance(block.cone, Orthant)
    rows = block.A if is_orthant else block.A.reshape(1, -1)
    sizes = (unit_rows(rows) * rows).sum(axis=1)
    return np.where(sizes > 0, sizes, 1.0) * np.ones(len(block.A))


def _orthonormal_range(A: Matrix) -> tuple[Matrix, Matrix]:
    """Q with orthonormal columns that span the range of A, and T with AT = Q."""
    largest = np.abs(A).max(axis=0)
    column_scale = 1 / np.where(largest > 0, largest, 1.0)
    left, singular, right = np.linalg.svd(A * column_scale, full_matrices=False)
    if singular[0] == 0:
        return np.zeros((len(A), 1)), np.zeros((A.shape[1], 1))
    kept = singular > 8 * EPSILON * singular[0]
    return left[:, kept], column_scale[:, None] * right[kept].T / singular[kept]


def _measure(problem: Problem, multiplier: Vector) -> Certificate:
    """Split λ into pieces λⱼ ∈ K*. By Lemma 2.2, τ·Σ‖Aᵀλⱼ‖ ≤ ⟨Aᵀλ, centre⟩ ≤ ‖Aᵀλ‖."""
    sizes = np.concatenate([_sizes(block) for block in problem.blocks])
    A, weights = problem.A / sizes[:, None], multiplier * sizes
    weights = weights / np.abs(weights).max()
    scale = pieces = 0.0
    for block in problem.blocks:
        part = weights[block.rows]
        if isinstance(block.cone, Orthant):
            scale += part.sum()
            pieces += part.sum()
        else:
            scale += norm(part)
            pieces += sum(norm(piece @ A[block.rows]) for piece in block.cone.split(part))
    left_over = norm(weights @ A) + 4 * EPSILON * scale
    residual, width_bound = left_over / scale, left_over / max(pieces, left_over)
    return Certificate(multiplier, float(residual), float(width_bound))
