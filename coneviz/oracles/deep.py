"""Deep-separation oracles (Definitions 2.3 and 5.1): one for each block, and their intersection."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from operator import attrgetter
from typing import Protocol

import numpy as np

from coneviz.basics.arrays import Vector, norm
from coneviz.cones import Semidefinite
from coneviz.oracles.answers import (
    Cut,
    Eigenvalue,
    InnerRun,
    InsideBlock,
    NoDeepCut,
    Presumed,
    RowScan,
)
from coneviz.oracles.plain import Cutter, plain_cutter
from coneviz.problem import Block


class PartOracle(Protocol):
    """A deep oracle for one block, or for several at once."""

    half_deep: bool

    def __call__(self, x: Vector) -> Cut | NoDeepCut: ...


class BlockOracle(ABC):
    """A deep oracle for the cone {x : Ax ∈ K} of one balanced block, with threshold t."""

    half_deep = False
    """Whether a cut may be as shallow as t/2."""

    def __init__(self, block: Block, t: float) -> None:
        self.block = block
        self.t = t

    @cached_property
    def plain(self) -> Cutter:
        return plain_cutter([self.block])

    @abstractmethod
    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        """Condition II or Condition I at a nonzero x."""


class RowOracle(BlockOracle):
    """§6.1. The extreme rays of F* are among the rows, so the worst unit row settles it."""

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        value, cut = self.plain(x)
        cosine = value / norm(x)
        evidence = (RowScan(cut.block, cut.first_row, cosine),)
        return cut._replace(evidence=evidence) if cosine <= -self.t else NoDeepCut(evidence)


class EigenvalueOracle(BlockOracle):
    """§6.3. With AAᵀ = c²I every ray vvᵀ has ‖Aᵀ(vvᵀ)‖ = c, so the lowest cuts deepest.

    A rescaling nearly always spoils that, and then the test proves nothing about F.
    """

    @staticmethod
    def is_valid(block: Block) -> bool:
        rows, columns = block.A.shape
        if not isinstance(block.cone, Semidefinite) or rows > columns:
            return False
        gram = block.A @ block.A.T
        return bool(np.abs(gram - gram[0, 0] * np.eye(rows)).max() < 1e-12 * gram[0, 0])

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        value, cut = self.plain(x)  # ⟨d, x⟩ = vᵀ(Ax)v / c, the lowest eigenvalue over c
        lowest = value / norm(x)
        evidence = (Eigenvalue(cut.block, lowest),)
        return cut._replace(evidence=evidence) if lowest <= -self.t else NoDeepCut(evidence)


class PlainInstead(BlockOracle):
    """An experiment with no guarantee: if the plain cut is shallow, presume that all cuts are."""

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        value, cut = self.plain(x)
        if value <= -self.t * norm(x):
            return cut
        return NoDeepCut((InsideBlock(cut.block) if value > 0 else Presumed(cut.block),))


class DeepOracle:
    """§6. An extreme ray of F* is an extreme ray of some block's dual cone, so ask every block.

    With `plain_first`, a plain cut that is deep enough is the answer, and saves asking.
    """

    def __init__(self, oracles: Sequence[PartOracle], t: float, plain_first: Cutter | None) -> None:
        self.t = t
        self._plain_first = plain_first
        self._oracles = oracles
        self.half_deep = any(oracle.half_deep for oracle in self._oracles)

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        if self._plain_first is not None:
            value, cut = self._plain_first(x)
            least = -self.t * math.sqrt(x.dot(x))
            # Near the limit of precision, Ax and Aᵀλ round differently. The cut itself decides.
            if value <= least and cut.d.dot(x) <= least * (1 - 1e-10):
                return cut
        return deepest_of([oracle(x) for oracle in self._oracles], x)


def deepest_of(answers: Sequence[Cut | NoDeepCut], x: Vector) -> Cut | NoDeepCut:
    """The deepest of some blocks' cuts, or Condition I with the evidence of them all."""
    evidence = sorted((item for each in answers for item in each.evidence), key=attrgetter("block"))
    cuts = [answer for answer in answers if isinstance(answer, Cut)]
    if not cuts:
        return NoDeepCut(tuple(evidence))
    cut = max(cuts, key=lambda cut: (cut.depth(x), -cut.block))
    kept = (item for item in evidence if item.block == cut.block or isinstance(item, InnerRun))
    return cut._replace(evidence=tuple(kept))
