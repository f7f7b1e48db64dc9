"""The re-scaled perceptron with a deep oracle, against itself with the plain cut in its place."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, unit
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.examples import example, example_for
from coneviz.geometry import Survey
from coneviz.problem import Problem
from coneviz.run import Hook, Result, StopRun, solve
from coneviz.run.solving import trusted
from coneviz.solvers.events import Event, Rescaling

MOST_RESCALINGS = 60
THINNESS = 1e-4


class Runner(NamedTuple):
    """One run, and the width of its cone after each rescaling (an upper bound, within 1 %)."""

    result: Result
    widths: Vector

    @property
    def solved(self) -> bool:
        return bool(self.result.status == "solved")

    @property
    def worst_growth(self) -> float:
        """The least factor by which one rescaling changed the width. Below 1 it did harm."""
        return float((self.widths[1:] / self.widths[:-1]).min(initial=np.inf))


class Race(NamedTuple):
    deep: Runner
    plain: Runner


def race_problem(kind: str, dimension: int, distortion: float) -> Problem:
    """A thin cone. In 3D it is the wide one composed with I + (ε − 1)zzᵀ, for a z inside it."""
    if dimension == 2:
        return redescribed(example(example_for(kind, 2), THINNESS), distortion)
    z = unit(np.array([0.2, 0.2, 1.0]))
    squeeze = np.eye(3) + (THINNESS - 1) * np.outer(z, z)
    return redescribed(wide_cone(kind, dimension).transformed(squeeze), distortion)


def race(problem: Problem, seed: int, hooks: Sequence[Hook] = ()) -> Race:
    """Both runs from one seed. Each is stopped after `MOST_RESCALINGS`."""
    return Race(_run(problem, "auto", seed, hooks), _run(problem, "plain", seed, hooks))


def race_on(
    kind: str, dimension: int, distortion: float, seed: int, hooks: Sequence[Hook] = ()
) -> Race:
    """The race on a `race_problem`."""
    return race(race_problem(kind, dimension, distortion), seed, hooks)


def _run(problem: Problem, oracle: str, seed: int, hooks: Sequence[Hook]) -> Runner:
    rescalings = 0

    @trusted
    def keep_count(event: Event) -> None:
        nonlocal rescalings
        rescalings += isinstance(event, Rescaling)
        if rescalings >= MOST_RESCALINGS:
            raise StopRun(f"The race stops a run after {MOST_RESCALINGS} rescalings.")

    result = solve(problem, oracle=oracle, seed=seed, hooks=[*hooks, keep_count], max_steps=50_000)
    bases = [result.trace.basis(frame) for frame in range(result.rescalings + 1)]
    return Runner(result, np.array([found.upper for found in Survey(problem, bases).widths]))
