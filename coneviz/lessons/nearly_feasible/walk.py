"""Step 4 on its own, from starts of our choosing. It is the solver's own code that runs."""

import math
from typing import NamedTuple

import numpy as np

from coneviz.arrays import Matrix, Vector, unit, unit_rows
from coneviz.geometry import Survey
from coneviz.lessons.scenery import center_of
from coneviz.problem import Problem
from coneviz.solvers.budget import Budget
from coneviz.solvers.choice import OracleChoice
from coneviz.solvers.events import ImprovementStep, NearFeasible
from coneviz.solvers.rescaled import improvement_cap, improvement_phase
from coneviz.solvers.system import System


class Walk(NamedTuple):
    """The start and x after each update, and whether the end is near-feasible or a restart."""

    path: Matrix
    near_feasible: bool


class StepFour:
    """Step 4 for one problem and one σ. The centre is used only to judge where a walk ends."""

    def __init__(self, problem: Problem, sigma: float) -> None:
        self.sigma, self.n = sigma, problem.n
        self.survey = Survey(problem)
        self.center = center_of(self.survey)
        choice = OracleChoice("auto", sigma, Budget(), np.random.default_rng(0))
        self._oracle = choice(System(problem))
        self.cap = improvement_cap(sigma, problem.n, self._oracle.half_deep)
        self.promised_depth = sigma / 2 if self._oracle.half_deep else sigma
        self.threshold = 1 / math.sqrt(problem.n)

    def walk(self, start: Vector) -> Walk:
        events = list(improvement_phase(self._oracle, start, self.cap))
        path = [start, *(event.x for event in events if isinstance(event, ImprovementStep))]
        return Walk(np.array(path), isinstance(events[-1], NearFeasible))

    def alignment(self, x: Vector) -> float:
        """⟨x, z̄⟩/‖x‖."""
        return float(unit(x) @ self.center) if x.any() else 0.0

    def is_good(self, walk: Walk) -> bool:
        """Whether the end is what Lemma 5.1 promises: near-feasible, and aligned by 1/√n."""
        return walk.near_feasible and self.alignment(walk.path[-1]) >= self.threshold


def random_starts(count: int, n: int, seed: int) -> Matrix:
    """Directions drawn evenly from the unit sphere."""
    return unit_rows(np.random.default_rng(seed).standard_normal((count, n)))
