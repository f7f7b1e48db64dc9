"""§6.4: a half-deep oracle that is itself a run of the re-scaled perceptron.

A cut deeper than t at x is a solution w of the conic system

    t‖x‖‖Aᵀw‖ + ⟨w, Ax⟩ < 0,   w ∈ int K*.                                        (12)

If the inner run finds none, that shows nothing until it has had T̂ iterations, which is far more
than anyone can wait for. So it gets a small budget, and its Condition I is *presumed*.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from coneviz.basics.arrays import Vector, norm
from coneviz.cones import Product, SecondOrder
from coneviz.oracles.answers import Cut, InnerRun, InsideBlock, NoDeepCut, OracleError, Presumed
from coneviz.oracles.convex import into_dual
from coneviz.oracles.deep import BlockOracle
from coneviz.oracles.plain import cut_from
from coneviz.problem import Block, Problem
from coneviz.solvers.budget import Budget
from coneviz.solvers.events import Event, Inside, Rescaling, Status, Stop, is_oracle_call
from coneviz.solvers.rescaled import iteration_bound

DELTA = 0.01
"""δ, the chance that an inner run of the full T̂ iterations misses a solution."""

INNER_METHOD = "rescaled"
INNER_SIGMA = 1 / 8

CALLS_PER_DOUBLING = 200
"""An inner run may make this many oracle calls for each doubling in 6L/τ_K*."""

INNER_NAME = "system (12)"
INNER_BLOCKS = ("w in K*", "depth > t")


def inner_system(block: Block, x: Vector, t: float) -> Problem:
    """(12), in the unknown w: w ∈ K* and (t‖x‖Aᵀw, −⟨w, Ax⟩) in a second-order cone."""
    m, n = block.A.shape
    A = np.vstack([np.eye(m), t * block.A.T, -block.A @ x / norm(x)])
    return Problem(A, Product(block.cone.dual, SecondOrder(n + 1)), name=INNER_NAME)


def is_inner_system(problem: Problem) -> bool:
    return problem.name == INNER_NAME and len(problem.blocks) == len(INNER_BLOCKS)


def inner_iterations(m: int, L: float, dual_width: float) -> int:
    """T̂ = max{4096 ln(1/δ), 139 m ln(6L/τ_K*)}. The inner system has m unknowns."""
    return iteration_bound(m, dual_width / (192 * m * L), DELTA)


class NestedOracle(BlockOracle):
    """Looks for a cut deeper than t/2 by solving (12), and searches on L as it goes.

    L estimates the condition number ‖A‖/ρ(A). Every unit w ∈ K* has ‖Aᵀw‖ ≥ ρ(A), so a w with
    ‖A‖/‖Aᵀw‖ > L refutes the estimate. L then doubles, and the inner run is allowed more.
    """

    half_deep = True

    def __init__(
        self, block: Block, t: float, start: Callable[[Problem], Iterator[Event]], budget: Budget
    ) -> None:
        super().__init__(block, t)
        self._start = start
        self._budget = budget
        self._size = float(np.linalg.norm(block.A, 2))
        self._dual_width = block.cone.dual.width
        self.L = 1.0
        self._try_to_refute(block.cone.dual.center)

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        block = self.block
        value, ray = block.cone.lowest(block.A @ x)
        if value >= 0:
            return NoDeepCut((InsideBlock(block.index),))
        self._try_to_refute(ray)
        problem = inner_system(block, x, self.t / 2)
        events, spent = self._run(problem)
        T_hat = inner_iterations(problem.n, self.L, self._dual_width)
        record = InnerRun(block.index, self.L, DELTA, T_hat, self._allowed, spent, problem, events)
        w = events[-1].x
        if w is None:
            return NoDeepCut((Presumed(block.index), record))
        return cut_from(block, w)._replace(evidence=(record,))

    @property
    def _allowed(self) -> int:
        return math.ceil(CALLS_PER_DOUBLING * math.log2(6 * self.L / self._dual_width))

    def _run(self, problem: Problem) -> tuple[list[Any], int]:
        """The events of an inner run, which end in a `Stop`, and its oracle calls."""
        events: list[Event] = []
        spent, allowed, B = 0, self._allowed, np.eye(problem.n)
        message = "No cut was found within the inner budget, so Condition I is presumed."
        try:
            for event in self._start(problem):
                events.append(event)
                if isinstance(event, Stop):
                    return events, spent
                if is_oracle_call(event):
                    spent += 1
                    self._budget.spend()
                if isinstance(event, Rescaling):
                    self._try_to_refute(B @ event.x)
                    allowed, B = self._allowed, event.B
                if spent >= allowed and not isinstance(event, Inside):
                    break
        except OracleError as error:
            message = f"{error} Condition I is presumed."
        return [*events, Stop(Status.UNDECIDED, message)], spent

    def _try_to_refute(self, w: Vector) -> None:
        w = into_dual(self.block.cone, w)
        while self.L * norm(w @ self.block.A) < 0.999 * self._size * norm(w) and self.L < 1e15:
            self.L *= 2
