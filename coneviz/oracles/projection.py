"""The half-deep oracle by projection: solve (10) for one block, never for the whole of F.

Any cut's depth is at most the distance from the unit vector x to any point y of the block's
cone. A cut and a point within t/2 of each other therefore prove Condition II or Condition I.
Both are checked here, so the answer does not rest on the routine that proposed them.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import EPSILON, Matrix, Vector, finite_array, near_one, norm, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.oracles import infeasibility, second_order
from coneviz.oracles.answers import Cut, InsideBlock, NoDeepCut, Presumed, Projection
from coneviz.oracles.convex import (
    ConicProgram,
    conic_program,
    into_dual,
    nonnegative_fit,
    suits_program,
)
from coneviz.oracles.deadline import OutOfTime, before, factoring, is_late, seconds_until
from coneviz.oracles.deep import BlockOracle, deepest_of
from coneviz.oracles.stack import StackedAxes, each_length, each_times
from coneviz.problem import Block

Proposal = tuple[Vector, Vector]
"""A point y that should be in the block's cone, and a λ that is in K*."""

_FEW = 6
"""With so few unknowns, cuts close the gap sooner than a program would. With many they creep."""

_PATIENCE = 32
"""The rounds of cuts that are spent on a gap which may never close."""

_REFINEMENTS = 3


class ProjectionOracle(BlockOracle):
    """Projects by a conic program. Where that falls short or cannot be used, cuts close the gap."""

    half_deep = True

    def __init__(self, block: Block, t: float, deadline: float = math.inf) -> None:
        self._leveling: Vector | None = None
        as_given = 8 * EPSILON * np.hypot.reduce(block.A, axis=0, initial=0.0)
        if isinstance(block.cone, Semidefinite):  # A small row must not pass for rounding error.
            self._leveling = block.cone.leveling(block.A)
            block = block._replace(A=block.A * self._leveling[:, None])
        super().__init__(block, t)
        self._deadline = deadline
        leveled = 8 * EPSILON * np.hypot.reduce(block.A, axis=0, initial=0.0)
        self._column_errors = np.minimum(as_given, leveled)
        self._rounding = norm(leveled)

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        if self.block.cone.margin(self.block.A.dot(x)) >= 0:
            return NoDeepCut((InsideBlock(self.block.index),))
        projection, cut, depth = self.solve(x, gap=self.t / 8)
        if depth < self.t and depth + projection.gap <= self.t:
            return NoDeepCut((projection,))
        if cut is not None and depth >= self.t / 2:
            return Cut(cut.d, cut.block, cut.first_row, cut.weights, (projection,))
        if is_late(self._deadline):
            raise OutOfTime
        return NoDeepCut((Presumed(self.block.index),))

    def solve(self, x: Vector, gap: float) -> tuple[Projection, Cut | None, float]:
        """The best pair found on the way to `gap`, the cut with its certificate, and its depth."""
        length = norm(x)
        x = x / length
        nearest, distance = np.zeros(len(x)), 1.0
        deepest, depth = None, 0.0
        for turn, (y, multiplier) in enumerate(self._proposals(x)):
            point = self._feasible(y, x)
            if point is not None and (reach := norm(point - x)) < distance:
                nearest, distance = point, reach
            cut = self._cut(multiplier)
            if cut is not None and (reach := -float(cut.d.dot(x))) > depth:
                deepest, depth = cut, reach
            is_decided = depth >= self.t or distance <= self.t < 1
            if distance - depth <= gap or (is_decided and turn > _PATIENCE + _REFINEMENTS):
                break
        d = np.zeros(len(x)) if deepest is None else deepest.d
        projection = Projection(self.block.index, nearest * length, d, max(distance - depth, 0.0))
        return projection, deepest, depth

    def _proposals(self, x: Vector) -> Iterator[Proposal]:
        cone, solution = self.block.cone, None
        if suits_program(cone):
            solution = self._program.solve(-x, seconds_until(self._deadline))
        if solution is not None:
            yield solution[0], into_dual(cone, solution[1])
        cuts = self._outer_projections(x)
        if solution is None or not isinstance(cone, Semidefinite):
            yield from cuts
            return
        if len(x) <= _FEW:
            yield from cuts
        yield from self._refinements(cone, x, solution[0])
        yield from islice(cuts, _PATIENCE)

    def _refinements(self, cone: Semidefinite, x: Vector, y: Vector) -> Iterator[Proposal]:
        """Project again, with the block written as PᵀXP so that X = Ay has eigenvalues near 1.

        The program's y may be outside by 10⁻⁹ of X's largest eigenvalue, which can be more than
        all the room in the block. P keeps the set, and magnifies the eigenvalues that matter.
        """
        A = G = self.block.A
        P = np.eye(cone.size)
        for _ in range(_REFINEMENTS):
            values, vectors = np.linalg.eigh(cone.unpack(G @ y))
            sizes = np.abs(values) + max(-values[0], 1e-14 * values[-1])
            if not sizes.all() or is_late(self._deadline):
                return
            P = P @ vectors / np.sqrt(sizes / sizes.max())
            G = near_one(cone.congruent(P, A.T).T)
            solution = self._program_for(G).solve(-x, seconds_until(self._deadline))
            if solution is None:
                return
            y = solution[0]
            yield y, into_dual(cone, cone.congruent(P.T, solution[1]))

    def _outer_projections(self, x: Vector) -> Iterator[Proposal]:
        """Project x onto the polyhedral cone of the cuts so far, cut that point off, and repeat."""
        A, cone = self.block.A, self.block.cone
        cuts: list[Vector] = []
        multipliers: list[Vector] = []
        y = x
        for _ in range(100 + 20 * len(x)):
            value, ray = cone.lowest(A @ y)
            length = norm(ray @ A)
            if value >= 0 or length == 0 or is_late(self._deadline):
                break
            cuts.append(ray @ A / length)
            multipliers.append(ray / length)
            weights = nonnegative_fit(np.transpose(cuts), -x, self._deadline)
            y = x + weights @ cuts
            yield y, weights @ multipliers
            if weights[-1] == 0:  # The new cut is lost in rounding, and would only come again.
                break
            if len(cuts) > _PATIENCE + 2 * len(x):  # Idle cuts would slow every later fit.
                busy = np.flatnonzero(weights)
                cuts, multipliers = [cuts[i] for i in busy], [multipliers[i] for i in busy]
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
        if inside is None or cone.margin(A @ inside) <= 4 * EPSILON * norm(A @ inside):
            return None
        room = cone.margin(A @ inside)
        for _ in range(4):  # Newton's method, towards the boundary from outside.
            value, ray = cone.lowest(A @ y)
            y = y - min(value, 0.0) / max(float(ray @ A @ inside), room / 2) * inside
        value = cone.margin(A @ y)
        y = y - min(value, 0.0) / room * inside  # The margin is concave.
        if not y.any() or not self._is_rounding(cone.margin(A @ y), y):
            return None
        y = near_one(y)  # Its square must fit a float.
        return y * (max(float(y @ x), 0.0) / float(y @ y))

    def _is_rounding(self, margin: float, y: Vector) -> bool:
        """Whether Ay, with this margin, is outside by no more than the error of computing it.

        Each column has its own error: one for all would let a small column be ignored.
        """
        return margin >= 0 or -margin <= float(self._column_errors.dot(np.abs(y)))

    @cached_property
    def _program(self) -> ConicProgram:
        return self._program_for(self.block.A)

    def _program_for(self, A: Matrix) -> ConicProgram:
        return conic_program(np.ones(A.shape[1]), A, np.zeros(len(A)), [self.block.cone], 1e-9)

    @cached_property
    def _interior_point(self) -> Vector | None:
        """A point inside this block, used only to repair the evidence y."""
        A, center = self.block.A, self.block.cone.center
        fit = before(self._deadline, lambda: np.linalg.lstsq(A, center), factoring(A.shape))
        guess = fit[0].astype(np.float64)
        if self._has_room(guess):
            return guess
        point = infeasibility.search([self.block], seconds_until(self._deadline)).point
        return point if point is not None and self._has_room(point) else None

    def _has_room(self, y: Vector) -> bool:
        image = self.block.A @ y
        return self.block.cone.margin(image) > EPSILON * norm(image) and self.block.contains(y)


class NewtonOracle(ProjectionOracle):
    """§6.2. A second-order block has its own projection: one decomposition, then a root search."""

    @cached_property
    def _axes(self) -> second_order.PrincipalAxes | None:
        A = self.block.A
        return before(self._deadline, lambda: second_order.principal_axes(A), factoring(A.shape))

    def _proposals(self, x: Vector) -> Iterator[Proposal]:
        if self._axes is None:
            yield second_order.project_without_interior(self.block.A, x)
        else:
            yield second_order.project(self._axes, x)
        yield from self._outer_projections(x)


class StackOracle:
    """§6.2 for many second-order blocks at once. A block whose gap stays open is asked alone."""

    half_deep = True

    def __init__(self, blocks: Sequence[Block], t: float, deadline: float = math.inf) -> None:
        self._blocks = blocks
        self._t = t
        self._stack = stack = np.array([block.A for block in blocks])
        with np.errstate(all="ignore"):  # A degenerate block gets NaN, which passes no check.
            arithmetic = len(stack) * factoring(stack.shape[1:])
            self._axes = before(deadline, lambda: StackedAxes(stack), arithmetic)
        self._alone = cache(lambda place: NewtonOracle(blocks[place], t, deadline))

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        stack, t, length = self._stack, self._t, norm(x)
        with np.errstate(all="ignore"):
            Y, multipliers = self._axes.project(x, clearance=t * length / 1000)
            cuts = each_times(stack.transpose(0, 2, 1), multipliers)
            sizes = each_length(cuts)
            cuts /= sizes[:, None]
            distances = each_length(Y - x) / length
            gaps = np.maximum(distances + cuts @ x / length, 0.0)
            is_closed = (gaps <= t / 8) & (sizes > 1e-7 * each_length(multipliers))
            is_closed &= SecondOrder.lowest_of_each(each_times(stack, Y))[0] > 0
        is_inside = SecondOrder.lowest_of_each(stack @ x)[0] >= 0
        answers: list[Cut | NoDeepCut] = []
        for i, (_, _, index, first_row) in enumerate(self._blocks):
            if is_inside[i]:
                answers.append(NoDeepCut((InsideBlock(index),)))
            elif is_closed[i]:
                evidence = (Projection(index, Y[i].copy(), cuts[i].copy(), gaps.item(i)),)
                cut = Cut(evidence[0].d, index, first_row, multipliers[i], evidence)
                answers.append(cut if distances[i] > t else NoDeepCut(evidence))
            else:
                answers.append(self._alone(i)(x))
        return deepest_of(answers, x)


def nearest_point(block: Block, x: ArrayLike) -> Projection:
    """The point of one block's cone that is nearest to x, and the deepest cut there is at x."""
    point = finite_array(x, "x", dimensions=1)
    scale = unit_rows if isinstance(block.cone, Orthant) else near_one
    block = block._replace(A=scale(block.A))
    if block.cone.margin(block.A @ near_one(point)) >= 0:
        return Projection(block.index, point, np.zeros(len(point)), 0.0)
    kind = NewtonOracle if isinstance(block.cone, SecondOrder) else ProjectionOracle
    return kind(block, t=1.0).solve(point, gap=1e-7)[0]
