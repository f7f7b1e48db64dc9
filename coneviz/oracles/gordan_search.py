"""The search for either side of Gordan's alternative. Nothing that it finds is yet a proof."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.oracles.convex import conic_program, into_dual, nonnegative_fit, suits_program
from coneviz.oracles.deadline import before, factoring, is_late, seconds_until
from coneviz.problem import Block

_EXACT = 1e-13
"""A residual this small is rounding error."""
NEARLY = 1e-10
"""A λ with a residual this small is worth a closer look."""


class Alternative(NamedTuple):
    """What the search found: a point inside, a multiplier, or neither."""

    point: Vector | None = None
    multiplier: Vector | None = None


class Hull:
    """The convex hull of Qᵀλ over some rays λ of K*, where Q is an orthonormal basis of A's range.

    If the hull holds the origin, there is the multiplier. If not, its point nearest the origin
    either is inside, or is cut off by a new ray. Using Q makes this blind to the basis of x, in
    which the cone may be as thin as it likes.
    """

    def __init__(self, blocks: Sequence[Block], deadline: float) -> None:
        self.deadline = deadline
        self._row_scale = np.concatenate([_row_scale(block) for block in blocks])
        A = np.vstack([block.A for block in blocks]) * self._row_scale[:, None]
        self._Q, self._to_x = before(deadline, lambda: _orthonormal_range(A), factoring(A.shape))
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
        self._proposed: Vector | None = None
        self._curved = [block for block in self._blocks if not isinstance(block.cone, Orthant)]
        self.distance = math.inf

    def guess(self) -> Alternative | None:
        """The point of A's range nearest to the centre of K, if it is inside."""
        u = np.concatenate([block.cone.center for block in self._blocks]) @ self._Q
        is_inside = norm(u) > NEARLY and self._is_inside(u)
        return Alternative(point=self._to_x @ u) if is_inside else None

    def grow(self, rounds: int) -> Alternative | None:
        """Add the rays that cut off the hull's nearest point, until the question is settled."""
        for _ in range(rounds if self._curved else 1):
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
            if is_late(self.deadline):
                break
            for block in self._curved:
                self._add(block, block.cone.lowest(block.A @ nearest)[1])
        return None

    def ask_program(self) -> Alternative | None:
        """Maximise t with Qu − t·centre ∈ K and ‖u‖ ≤ 1. The dual minimises ‖Qᵀλ‖."""
        cones = [block.cone for block in self._blocks]
        center = np.concatenate([cone.center / cone.width for cone in cones])
        rows, rank = self._Q.shape
        program = conic_program(
            np.zeros(rank + 1),
            np.vstack([np.column_stack([self._Q, -center]), np.diag([1.0] * rank + [0.0])]),
            np.append(np.zeros(rows + rank), 1.0),
            [*cones, SecondOrder(rank + 1)],
            tolerance=1e-13,
        )
        solution = program.solve(np.append(np.zeros(rank), -1.0), seconds_until(self.deadline))
        if solution is None:
            return None
        point, multiplier = solution
        if self._is_inside(point[:-1]):
            return Alternative(point=self._to_x @ point[:-1])
        self._proposed = multiplier[:rows]
        for block in self._curved:
            for piece in block.cone.split(multiplier[block.rows]):
                if norm(piece) > EPSILON:
                    self._add(block, into_dual(block.cone, piece))
        return None

    def multiplier(self) -> Vector:
        """The best λ so far, for the rows of A as they were given."""
        return unit_rows((self._best * self._row_scale)[None]).ravel()

    def candidates(self) -> Iterator[Vector]:
        """Each λ that might be made a proof. The later ones cost more, and lie deeper in K*."""
        if self.distance > NEARLY:
            return
        yield from self._trimmed(self._best)
        if (deep := self._deepened()) is not None:
            yield from self._trimmed(deep)
        if self._curved and self._proposed is None and self.suits_program:
            self.ask_program()
        if self._proposed is not None:
            yield from self._trimmed(self._proposed)

    @property
    def suits_program(self) -> bool:
        return all(suits_program(block.cone) for block in self._blocks)

    def _deepened(self) -> Vector | None:
        """A λ that holds the centre of K* in each curved block that it uses."""
        multiplier, centers = self._best, np.zeros(len(self._best))
        for _ in range(60):
            least, before_now = 1e-9 * norm(multiplier), centers.copy()
            for block in self._curved:
                if norm(multiplier[block.rows]) > least:
                    centers[block.rows] = block.cone.dual.center
            if multiplier is not self._best and np.array_equal(centers, before_now):
                miss = multiplier @ self._Q
                if norm(miss) <= _EXACT * norm(multiplier):
                    return multiplier
                for block in self._curved:
                    self._add(block, block.cone.lowest(block.A @ miss)[1])
            if not centers.any() or is_late(self.deadline):
                return None
            weights = nonnegative_fit(np.vstack(self._points).T, -centers @ self._Q, self.deadline)
            multiplier = centers + self._combine(weights)
        return None

    def _trimmed(self, multiplier: Vector) -> Iterator[Vector]:
        """λ without the rows, blocks and diagonal entries that only rounding has put into it."""
        sizes = np.abs(multiplier)
        for block in self._curved:
            part = sizes[block.rows]
            if isinstance(block.cone, Semidefinite):
                rows, columns, _, place = block.cone.layout
                part[:] = np.minimum(part[place[rows, rows]], part[place[columns, columns]])
            else:
                part[:] = part.max()
        counts = set()
        for share in (1e-12, 1e-6, 0.0):
            kept = sizes > share * sizes.max()
            if kept.any() and kept.sum() not in counts:
                counts.add(kept.sum())
                yield multiplier * kept * self._row_scale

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
    scale = 1 / row_sizes(block)
    if isinstance(block.cone, Semidefinite):
        leveling = block.cone.leveling(block.A)
        leveled = block._replace(A=block.A * (scale * leveling)[:, None])
        scale *= leveling / row_sizes(leveled)
    return scale


def row_sizes(block: Block) -> Vector:
    """For each row, the norm of its block; in an orthant, its own norm. Zero counts as 1."""
    is_orthant = isinstance(block.cone, Orthant)
    rows = block.A if is_orthant else block.A.reshape(1, -1)
    sizes = (unit_rows(rows) * rows).sum(axis=1)
    return np.where(sizes > 0, sizes, 1.0) * np.ones(len(block.A))


def _orthonormal_range(A: Matrix) -> tuple[Matrix, Matrix]:
    """Q with orthonormal columns that span the range of A, and T with AT = Q."""
    largest = np.abs(A).max(axis=0)
    column_scale = 1 / np.where(largest > 1e-290, largest, 1.0)  # Its inverse must fit a float.
    left, singular, right = np.linalg.svd(A * column_scale, full_matrices=False)
    if singular[0] == 0:
        return np.zeros((len(A), 1)), np.zeros((A.shape[1], 1))
    kept = singular > 8 * EPSILON * singular[0]
    return left[:, kept], column_scale[:, None] * right[kept].T / singular[kept]
