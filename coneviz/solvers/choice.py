"""Which deep oracle answers for which block."""

from collections.abc import Iterator

import numpy as np

from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder
from coneviz.oracles.answers import Cut, NoDeepCut, Projection
from coneviz.oracles.custom import CustomOracle, OracleFunction
from coneviz.oracles.deep import (
    BlockOracle,
    DeepOracle,
    EigenvalueOracle,
    PartOracle,
    PlainInstead,
    RowOracle,
)
from coneviz.oracles.plain import balanced
from coneviz.oracles.projection import NewtonOracle, ProjectionOracle, StackOracle
from coneviz.oracles.stack import groups
from coneviz.problem import Block, Problem
from coneviz.solvers.budget import Budget
from coneviz.solvers.events import Event
from coneviz.solvers.nested import INNER_SIGMA, NestedOracle
from coneviz.solvers.rescaled import rescaled_perceptron
from coneviz.solvers.system import System

ORACLES = {
    "auto": "the plain cut if it is deep, and otherwise the best oracle for each block",
    "rows": "§6.1, a scan of the unit rows of an orthant block",
    "newton": "§6.2, a second-order block's own projection",
    "eigenvalue": "§6.3, the eigenvalue test, for as long as it is valid",
    "projection": "problem (10) solved by an interior-point method",
    "nested": "§6.4, the re-scaled perceptron on system (12); Condition I is presumed",
    "plain": "the plain cut in place of the deep one: an experiment with no guarantee",
}
"""A named oracle serves the blocks that it fits. The others keep their default."""

_NEEDS = {
    "rows": "an orthant block",
    "newton": "a second-order block",
    "eigenvalue": "a semidefinite block with AAᵀ a multiple of I",
    "projection": "a curved block",
    "nested": "a curved block",
}


def oracles_for(problem: Problem) -> list[str]:
    """The names in `ORACLES` that fit some block of the problem."""
    blocks = [balanced(block) for block in problem.blocks]
    has_curved = not all(isinstance(block.cone, Orthant) for block in blocks)
    fits = {
        "rows": any(isinstance(block.cone, Orthant) for block in blocks),
        "newton": any(isinstance(block.cone, SecondOrder) for block in blocks),
        "eigenvalue": any(EigenvalueOracle.is_valid(block) for block in blocks),
        "projection": has_curved,
        "nested": has_curved,
    }
    return [name for name in ORACLES if fits.get(name, True)]


def check_choice(problem: Problem, oracle: object) -> None:
    """Refuse an oracle that does not exist, or that no block of the problem can use."""
    if callable(oracle):
        return
    if not isinstance(oracle, str) or oracle not in ORACLES:
        raise InputError(f"Unknown oracle {oracle!r}. Choose one of {', '.join(ORACLES)}.")
    if oracle in _NEEDS and oracle not in oracles_for(problem):
        raise InputError(
            f"The oracle {oracle!r} needs {_NEEDS[oracle]}, and this problem has none. "
            f"Choose one of {', '.join(oracles_for(problem))}."
        )


def scaled_back(answer: Cut | NoDeepCut, factor: float) -> Cut | NoDeepCut:
    """The deep oracle's answer at factor · x, given its answer at x."""
    evidence = tuple(
        item._replace(y=item.y * factor) if isinstance(item, Projection) else item
        for item in answer.evidence
    )
    return answer._replace(evidence=evidence)


class OracleChoice:
    """Builds the chosen deep oracle anew for each rescaled system."""

    def __init__(
        self, oracle: str | OracleFunction, t: float, budget: Budget, random: np.random.Generator
    ) -> None:
        self._oracle = oracle
        self._t = t
        self._budget = budget
        self._random = random

    def __call__(self, system: System, plain_first: bool = True) -> DeepOracle:
        oracles: list[PartOracle] = []
        if self._oracle in ("auto", "rows", "newton", "eigenvalue"):
            oracles += map(self._for_group, groups(system.blocks))
        else:
            oracles += map(self.for_block, system.blocks)
        plain_first = plain_first and self._oracle in ("auto", "rows", "plain")
        return DeepOracle(oracles, self._t, system.cutter if plain_first else None)

    def _for_group(self, blocks: list[Block]) -> PartOracle:
        if len(blocks) == 1:
            return self.for_block(blocks[0])
        return StackOracle(blocks, self._t, self._budget.deadline)

    def for_block(self, block: Block) -> BlockOracle:
        oracle, t = self._oracle, self._t
        if callable(oracle):
            return CustomOracle(block, t, oracle)
        if isinstance(block.cone, Orthant):
            return RowOracle(block, t)
        if oracle == "plain":
            return PlainInstead(block, t)
        if oracle == "nested":
            return NestedOracle(block, t, self._inner_run, self._budget)
        if oracle != "projection" and isinstance(block.cone, SecondOrder):
            return NewtonOracle(block, t, self._budget.deadline)
        if oracle != "projection" and EigenvalueOracle.is_valid(block):
            return EigenvalueOracle(block, t)
        return ProjectionOracle(block, t, self._budget.deadline)

    def _inner_run(self, problem: Problem) -> Iterator[Event]:
        choice = OracleChoice("auto", INNER_SIGMA, self._budget, self._random)
        return rescaled_perceptron(System(problem), INNER_SIGMA, choice, self._random)
