"""The half-deep oracle by projection: solve (10) for one block, never for the whole of F.

Any cut's depth is at most the distance from the unit vector x to any point y of the block's
cone. A cut and a point within t/2 of each other therefore prove Condition II or Condition I.
Both are checked here, so the answer does not rest on the routine that proposed them.
"""

import math
import time
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from coneviz.arrays import EPSILON, Vector, finite_array, near_one, norm, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.oracles import infeasibility, second_order
from coneviz.oracles.answers import Cut, InsideBlock, NoDeepCut, Presumed, Projection
from coneviz.oracles.convex import ConicProgram, into_dual, nonnegative_fit, suits_clarabel
from coneviz.oracles.deep import BlockOracle
from coneviz.problem import Block

Proposal = tuple[Vector, Vector]
"""A point y that should be in the block's cone, and a λ that is in K*."""


class ProjectionOracle(BlockOracle):
    """Projects with Clarabel. Where Clarabel falls short or cannot be used, cuts close the gap."""

    half_deep = True

    def __init__(self, block: Block, t: float, deadline: float = math.inf) -> None:
        self._leveling: Vector | None = None
        if isinstance(block.cone, Semidefinite):  # A small row must not pass for rounding error.
            self._leveling = block.cone.leveling(block.A)
            block = block._replace(A=block.A * self._leveling[:, None])
        super().__init__(block, t)
        self._deadline = deadline
        self._column_errors = 8 * EPSILON * np.hypot.reduce(block.A, axis=0, initial=0.0)
        self._rounding = norm(self._column_errors)

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        if self.block.cone.margin(self.block.A.dot(x)) >= 0:
            return NoDeepCut((InsideBlock(self.block.index),))
        projection, cut, depth = self.solve(x, gap=self.t / 8)
        if depth < self.t and depth + projection.gap <= self.t:
            return NoDeepCut((projection,))
        if cut is not None and depth >= self.t / 2:
            return Cut(cut.d, cut.block, cut.first_row, cut.weights, (projection,))
        return NoDeepCut((Presumed(self.block.index),))

    def solve(self, x: Vector, gap: float) -> tuple[Projection, Cut | None, float]:
        """The best pair found on the way to `gap`, the cut with its certificate, and its depth."""
        length = norm(x)
        x = x / length
        nearest, distance = np.zeros(len(x)), 1.0
        deepest, depth = None, 0.0
        for y, multiplier in self._proposals(x):
            point = self._feasible(y, x)
            if point is not None and (reach := norm(point - x)) < distance:
                nearest, distance = point, reach
            cut = self._cut(multiplier)
            if cut is not None and (reach := -float(cut.d.dot(x))) > depth:
                deepest, depth = cut, reach
            if distance - depth <= gap:
                break
        d = np.zeros(len(x)) if deepest is None else deepest.d
        projection = Projection(self.block.index, nearest * length, d, max(distance - depth, 0.0))
        return projection, deepest, depth

    def _proposals(self, x: Vector) -> Iterator[Proposal]:
        if suits_clarabel(self.block.cone):
            solution = self._program.solve(-x, self._deadline - time.monotonic())
            if solution is not None:
                yield solution[0], into_dual(self.block.cone, solution[1])
        yield from self._outer_projections(x)

    def _outer_projections(self, x: Vector) -> Iterator[Proposal]:
        """Project x onto the polyhedral cone of the cuts so far, cut that point off, and repeat."""
        A, cone = self.block.A, self.block.cone
        cuts: list[Vector] = []
        multipliers: list[Vector] = []
        y = x
        for _ in range(100 + 20 * len(x)):
            value, ray = cone.lowest(A @ y)
            length = norm(ray @ A)
            if value >= 0 or length == 0 or time.monotonic() > self._deadline:
                break
            cuts.append(ray @ A / length)
            multipliers.append(ray / length)
            weights = nonnegative_fit(np.transpose(cuts), -x)
            y = x + weights @ cuts
            yield y, weights @ multipliers
            if weights[-1] == 0:  # The new cut is lost in rounding, and would only come again.
                break
        yield y, np.zeros(len(A))

    def _cut(self, multiplier: Vector) -> Cut | None:
        """The cut that λ gives, unless Aᵀλ is so short that rounding sets its direction."""
        d = multiplier.dot(self.block.A)
        length = norm(d)
        if length <= 30 * self._rounding * norm(multiplier):
            return None
        if self._leveling is not None:
            multiplier = multiplier * self._leveling
        return Cut(d / length, self.block.index, self.block.first_row, multiplier)

    def _feasible(self, y: Vector, x: Vector) -> Vector | None:
        """y if it is in the block's cone. If not, the point nearest x on a ray of it close to y."""
        A, cone = self.block.A, self.block.cone
        if self._is_rounding(cone.margin(A.dot(y)), y):
            return y
        cleaned = np.where(np.abs(y) > 8 * EPSILON * norm(y), y, 0.0)
        if self._is_rounding(cone.margin(A.dot(cleaned)), cleaned):
            return cleaned
        inside = self._interior_point
        if inside is None:
            return None
        for _ in range(4):  # Newton's method, towards the boundary from outside.
            value, ray = cone.lowest(A @ y)
            y = y - min(value, 0.0) / float(ray @ A @ inside) * inside
        value = cone.margin(A @ y)
        y = y - min(value, 0.0) / cone.margin(A @ inside) * inside  # The margin is concave.
        if not y.any() or not self._is_rounding(cone.margin(A @ y), y):
            return None
        return y * (max(float(y @ x), 0.0) / float(y @ y))

    def _is_rounding(self, margin: float, y: Vector) -> bool:
        """Whether Ay, with this margin, is outside by no more than the error of computing it.

        Each column has its own error: one for all would let a small column be ignored.
        """
        return margin >= 0 or -margin <= float(self._column_errors.dot(np.abs(y)))

    @cached_property
    def _program(self) -> ConicProgram:
        rows, columns = self.block.A.shape
        return ConicProgram(np.ones(columns), self.block.A, np.zeros(rows), [self.block.cone], 1e-9)

    @cached_property
    def _interior_point(self) -> Vector | None:
        """A point inside this block, used only to repair the evidence y."""
        guess = np.linalg.lstsq(self.block.A, self.block.cone.center)[0].astype(np.float64)
        if self.block.contains(guess):
            return guess
        point = infeasibility.search([self.block], self._deadline - time.monotonic()).point
        return point if point is not None and self.block.contains(point) else None


class NewtonOracle(ProjectionOracle):
    """§6.2. A second-order block has its own projection: one decomposition, then a root search."""

    @cached_property
    def _axes(self) -> second_order.PrincipalAxes | None:
        return second_order.principal_axes(self.block.A)

    def _proposals(self, x: Vector) -> Iterator[Proposal]:
        if self._axes is None:
            yield second_order.project_without_interior(self.block.A, x)
        else:
            yield second_order.project(self._axes, x)
        yield from self._outer_projections(x)


def nearest_point(block: Block, x: ArrayLike) -> Projection:
    """The point of one block's cone that is nearest to x, and the deepest cut there is at x."""
    point = finite_array(x, "x", dimensions=1)
    scale = unit_rows if isinstance(block.cone, Orthant) else near_one
    block = block._replace(A=scale(block.A))
    if block.cone.margin(block.A @ near_one(point)) >= 0:
        return Projection(block.index, point, np.zeros(len(point)), 0.0)
    kind = NewtonOracle if isinstance(block.cone, SecondOrder) else ProjectionOracle
    return kind(block, t=1.0).solve(point, gap=1e-7)[0]
