"""Checks of what the oracles claim, written from the definitions.

Nothing here calls an oracle, or a built-in cone's own methods: a fault in them cannot hide itself.
Only a user's cone has to be asked whether it holds a vector.
"""

import math

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.oracles.answers import (
    Cut,
    Eigenvalue,
    Evidence,
    InnerRun,
    InsideBlock,
    Projection,
    RowScan,
)
from coneviz.problem import Problem

SLACK = 1e-10
"""How far two computations of a well-conditioned number may differ."""


class FalseClaimError(Exception):
    """The trace says something that is not so."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise FalseClaimError(failure)


def length(v: Vector) -> float:
    return math.hypot(*v.ravel().tolist())


def symmetric(y: Vector, k: int) -> Matrix:
    """The k × k matrix that y stores."""
    lower = np.zeros((k, k))
    lower[np.tril_indices(k)] = y
    return (lower + lower.T) / np.where(np.eye(k), 2.0, math.sqrt(2))


def slack_in(cone: Cone, y: Vector) -> float:
    """Positive inside the cone, zero on its boundary, and negative outside."""
    require(np.isfinite(y).all(), "a number is not finite")
    if type(cone) is Orthant:
        return float(y.min())
    if type(cone) is SecondOrder:
        return float(y[-1]) - length(y[:-1])
    if type(cone) is Semidefinite:
        return float(np.linalg.eigvalsh(symmetric(y, cone.size))[0])
    return cone.margin(y)


class Claims:
    """Checks claims about the problem ABx ∈ int K.

    AB loses digits to cancellation as the cone is stretched. Each check allows for that error,
    which is of the order of ε|A||B|, and for little else.
    """

    def __init__(self, problem: Problem, B: Matrix) -> None:
        self.B = B
        self._blocks = problem.blocks
        self._rounding = 16 * (problem.n + 4) * EPSILON
        self._row_size = np.abs(problem.A).max(axis=1)
        for block in self._blocks:  # One factor for all rows of a curved block
            if not isinstance(block.cone, Orthant):
                self._row_size[block.rows] = self._row_size[block.rows].max() or 1.0
        self._A = problem.A / self._row_size[:, None]
        self._AB = self._A @ B
        self._error = self._rounding * (np.abs(self._A) @ np.abs(B))

    def is_solution(self, x: Vector, by_roundings: float = 0.0) -> bool:
        """Whether the original problem has x inside, by that many rounding errors."""
        y, error = self._A @ x, by_roundings * self._rounding * (np.abs(self._A) @ np.abs(x))
        for block in self._blocks:
            part, allowed = y[block.rows], error[block.rows]
            if isinstance(block.cone, Orthant):
                part, allowed = part - allowed, allowed[:0]
            if not slack_in(block.cone, part) > block.cone.size * length(allowed):
                return False
        return True

    def cut(self, cut: Cut) -> float:
        """λ is in K*, and d = Aᵀλ/‖Aᵀλ‖, so d is a unit vector of F*. Gives d's rounding error."""
        block = self._blocks[cut.block]
        rows = slice(cut.first_row, cut.first_row + len(cut.weights))
        is_part = isinstance(block.cone, Orthant) and block.first_row <= rows.start < rows.stop
        require(rows == block.rows or (is_part and rows.stop <= block.rows.stop), "λ has bad rows")
        slack = slack_in(block.cone.dual, cut.weights)
        require(slack >= -1e-12 * length(cut.weights), "the certificate λ is not in K*")
        weights = cut.weights * (self._row_size[rows] / self._row_size[rows].max())
        d = weights @ self._AB[rows]
        size, error = length(d), length(np.abs(weights) @ self._error[rows])
        require(abs(length(cut.d) - 1) <= SLACK, "the cut d is not a unit vector")
        is_parallel = size + error > 0 and length(d - size * cut.d) <= SLACK * size + error
        require(is_parallel, "the cut d is not the one that its certificate λ gives")
        return error / size if size else math.inf

    def plain_cut(self, cut: Cut, x: Vector) -> None:
        """Definition 2.2: ⟨d, x⟩ ≤ 0, unless x is on the boundary to rounding."""
        error = self.cut(cut)
        if type(self._blocks[cut.block].cone) in (Orthant, SecondOrder, Semidefinite):
            require(abs(length(cut.weights) - 1) <= SLACK, "the certificate λ is not a unit ray")
        require(not cut.evidence, "a plain cut has no further evidence")
        if cut.d @ x <= 1e-12 + SLACK * length(x):
            return
        is_near = cut.d @ x <= error * length(x) or all(
            self._holds(b.index, x) for b in self._blocks
        )
        require(is_near and not self.is_solution(self.B @ x, 1.0), "d does not cut x off")

    def evidence(self, item: Evidence, x: Vector) -> float | None:
        """Check one piece, and give its bound on the depth of its block's extreme rays."""
        block = self._blocks[item.block]
        AB, error, size = self._AB[block.rows], self._error[block.rows], length(x)
        if isinstance(item, RowScan):
            require(isinstance(block.cone, Orthant), "a row scan says nothing of a curved block")
            require(item.row in range(block.first_row, block.rows.stop), "there is no such row")
            lengths = np.hypot.reduce(np.abs(AB), axis=1)  # Squares of tiny entries would vanish.
            cosines = AB @ x / (lengths * size)
            doubt = SLACK + 2 * np.linalg.norm(error, axis=1) / lengths
            row = item.row - block.first_row
            require(abs(cosines[row] - item.cosine) <= doubt[row], "the row's cosine is wrong")
            require((cosines + doubt >= item.cosine).all(), "another row is violated more")
            return -item.cosine
        if isinstance(item, InsideBlock):
            require(self._holds(item.block, x), f"x does not satisfy block {item.block}")
            return 0.0
        if isinstance(item, Eigenvalue):
            scale = float(np.linalg.norm(AB, 2))
            is_isometry = np.abs(AB @ AB.T / scale**2 - np.eye(len(AB))).max() <= SLACK
            require(isinstance(block.cone, Semidefinite) and is_isometry, "§6.3 is not valid here")
            lowest = slack_in(block.cone, AB @ x) / (scale * size)
            require(abs(lowest - item.value) <= SLACK, "the lowest eigenvalue is wrong")
            return -item.value
        if isinstance(item, Projection):
            require(self._holds(item.block, item.y), f"y does not satisfy block {item.block}")
            require(abs(length(item.d) - item.d.any()) <= SLACK, "the deepest cut has a bad length")
            distance = length(item.y - x) / size
            gap = max(distance + float(item.d @ x) / size, 0.0)
            require(abs(gap - item.gap) <= SLACK, "the gap is not that between y and d")
            return distance
        return None

    def inner_system(self, run: InnerRun, x: Vector, t: float) -> None:
        """The inner run worked on (12) for this block and this x, up to a positive factor."""
        block = self._blocks[run.block]
        AB, m = self._AB[block.rows], len(block.A)
        require(run.problem.A.shape == (m + len(x) + 1, m), "the inner system has a bad shape")
        wanted, given = np.vstack([t * AB.T, -AB @ x / length(x)]), run.problem.A[m:]
        error = SLACK + 4 * length(self._error[block.rows]) / length(wanted)
        require(
            run.problem.cone.factors == (block.cone.dual, SecondOrder(len(x) + 1))
            and np.array_equal(run.problem.A[:m], np.eye(m))
            and length(given / length(given) - wanted / length(wanted)) <= error,
            "the inner run is not on system (12)",
        )

    def _holds(self, index: int, y: Vector) -> bool:
        """Whether y satisfies a block, to rounding."""
        block = self._blocks[index]
        image, error = self._AB[block.rows] @ y, self._error[block.rows]
        if isinstance(block.cone, Orthant):
            return bool((image >= -error @ np.abs(y)).all())
        return slack_in(block.cone, image) >= -length(error @ np.abs(y))
