"""What an oracle answers, and the evidence that comes with it.

The *depth* of a unit cut d at x is −⟨d, x⟩/‖x‖. In a run, A is the rescaled matrix of the moment.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, frozen, norm
from coneviz.problem import Problem


class RowScan(NamedTuple):
    """§6.1: of an orthant block's rows, row `row` of A makes the lowest cosine with x."""

    block: int
    row: int
    cosine: float


class InsideBlock(NamedTuple):
    """x satisfies this block, so none of its cuts has any depth."""

    block: int


class Eigenvalue(NamedTuple):
    """§6.3: the lowest eigenvalue of Ax, over ‖A‖‖x‖, for a block with AAᵀ = ‖A‖²I."""

    block: int
    value: float


class Projection(NamedTuple):
    """A solution of (10) for one block: its point y nearest to x, and its deepest unit cut d.

    No cut is deeper than ‖y − x‖/‖x‖, and d falls short of that by `gap`. Where x satisfies the
    block, y is x and d is zero.
    """

    block: int
    y: Vector
    d: Vector
    gap: float


class Presumed(NamedTuple):
    """No deep cut was found in this block, but nothing proves that there is none."""

    block: int


class InnerRun(NamedTuple):
    """§6.4: the run of the re-scaled perceptron on system (12) for one block.

    The paper allows it `T_hat` iterations, given the estimate `L` of the condition number and
    the chance `delta` of failure. It was allowed `allowed` oracle calls and made `spent`.
    """

    block: int
    L: float
    delta: float
    T_hat: int
    allowed: int
    spent: int
    problem: Problem
    events: Sequence[Any]


Evidence = RowScan | InsideBlock | Eigenvalue | Projection | Presumed | InnerRun


class Cut(NamedTuple):
    """A unit vector d of F*, with its certificate: λ ∈ K* such that d = Aᵀλ/‖Aᵀλ‖.

    λ is `weights` from row `first_row` on, and zero elsewhere. From a deep oracle, a cut is
    Condition II.
    """

    d: Vector
    block: int
    first_row: int
    weights: Vector
    evidence: tuple[Evidence, ...] = ()

    @property
    def condition(self) -> str:
        return "II"

    @property
    def presumed(self) -> bool:
        return False

    def multiplier(self, m: int) -> Vector:
        """λ with all its m entries."""
        full = np.zeros(m)
        full[self.first_row : self.first_row + len(self.weights)] = self.weights
        return full

    def depth(self, x: Vector) -> float:
        """−⟨d, x⟩/‖x‖, and 0 at the origin."""
        length = norm(x)
        return -float(self.d.dot(x)) / length if length else 0.0


class NoDeepCut(NamedTuple):
    """Condition I: no extreme ray of F* is deeper than t at x. Every block gives evidence."""

    evidence: tuple[Evidence, ...]

    @property
    def condition(self) -> str:
        return "I"

    @property
    def d(self) -> None:
        return None

    @property
    def presumed(self) -> bool:
        """Whether some block's answer is taken on trust."""
        return any(isinstance(item, Presumed) for item in self.evidence)


class Interior(NamedTuple):
    """The plain oracle's answer at a point strictly inside F."""

    d: None = None


class Certificate(NamedTuple):
    """A unit λ ∈ K* with Aᵀλ nearly zero: `residual` is what is left, as a share of its terms.

    Unless it is `proved`, it shows only that F's width is at most `width_bound`.
    """

    multiplier: Vector
    residual: float
    width_bound: float

    @property
    def proved(self) -> bool:
        """Whether it is certain, for the numbers as stored, that there is no solution."""
        return isinstance(self, Proof)


class Proof(Certificate):
    """Gordan's proof that no x has Ax inside K: beside λ lies a member of K* with Aᵀλ = 0 exactly.

    Such an x would give 0 = ⟨Aᵀλ, x⟩ = ⟨λ, Ax⟩ > 0. `exact` is that member, in whole numbers. It is
    empty when λ is so deep in its face of K* that removing the residual cannot take it out.
    """

    exact: tuple[int, ...] = ()

    @classmethod
    def of(cls, multiplier: Vector, residual: float, exact: Sequence[int] = ()) -> "Proof":
        proof = cls(frozen(multiplier), residual, 0.0)
        proof.exact = tuple(exact)
        return proof


class OracleError(ArithmeticError):
    """The run cannot go on in floating point. Often the reason is that F has no interior."""
