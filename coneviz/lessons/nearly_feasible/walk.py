"""Step 4 on its own, from starts of our choosing. It is the solver's own code that runs."""

import math
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.examples import example, example_for
from coneviz.examples.constructions import half_spaces
from coneviz.lessons.walls import Walls
from coneviz.problem import Problem
from coneviz.solvers.budget import Budget
from coneviz.solvers.choice import OracleChoice
from coneviz.solvers.events import ImprovementStep, NearFeasible
from coneviz.solvers.rescaled import improvement_cap, improvement_phase
from coneviz.solvers.system import System


class Walk(NamedTuple):
    """The start and x after each projection, their cuts, and whether the end is near-feasible."""

    path: Matrix
    cuts: list[Vector]
    near_feasible: bool


class StepFour:
    """Step 4 for one problem and one σ. The centre is used only to judge where a walk ends."""

    def __init__(self, problem: Problem, sigma: float) -> None:
        self.sigma, self.n = sigma, problem.n
        self.walls = Walls(problem)
        self.center = self.walls.center
        choice = OracleChoice("auto", sigma, Budget(), np.random.default_rng(0))
        self._oracle = choice(System(problem))
        self.cap = improvement_cap(sigma, problem.n, self._oracle.half_deep)
        self.promised_depth = sigma / 2 if self._oracle.half_deep else sigma
        self.threshold = 1 / math.sqrt(problem.n)

    def walk(self, start: Vector) -> Walk:
        events = list(improvement_phase(self._oracle, start, self.cap))
        drops = [event for event in events if isinstance(event, ImprovementStep)]
        path = np.array([start, *(drop.x for drop in drops)])
        return Walk(path, [drop.cut.d for drop in drops], isinstance(events[-1], NearFeasible))

    def alignment(self, x: Vector) -> float:
        """⟨x, z̄⟩/‖x‖."""
        return float(unit(x) @ self.center) if x.any() else 0.0

    def is_good(self, walk: Walk) -> bool:
        """Whether the end is what Lemma 5.1 promises: near-feasible, and aligned by 1/√n."""
        return walk.near_feasible and self.alignment(walk.path[-1]) >= self.threshold


def step_four(cone: str, n: int, width: float, sigma: float) -> StepFour:
    """Step 4 on the example of this kind, with an oracle that nothing else is using."""
    problem = example(example_for(cone, n), width)
    if (cone, n) == ("orthant", 2):
        # Its first row is no wall of F, and would cut x where the picture shows no reason.
        problem = half_spaces(problem.A[1:])
    return StepFour(problem, sigma)


def random_starts(count: int, n: int, seed: int) -> Matrix:
    """Directions drawn evenly from the unit sphere."""
    return unit_rows(np.random.default_rng(seed).standard_normal((count, n)))
