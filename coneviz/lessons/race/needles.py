"""Needles in many unknowns, and what Steps 4 and 6 achieve on them at a given σ."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, unit, unit_rows
from coneviz.examples.constructions import half_spaces
from coneviz.geometry import width
from coneviz.problem import Problem
from coneviz.run import Hook, steps
from coneviz.solvers.events import Phase, Rescaling, Start
from coneviz.store.sharing import shared

WIDTH = 1e-4
UNKNOWNS = (3, 10, 30, 100, 200)
RESCALINGS = 20
MEASURED_EVERY = 5
STARTS = 5


class Climb(NamedTuple):
    """The width after some numbers of rescalings. A run that is `solved` has no more of them."""

    rescalings: tuple[int, ...]
    widths: tuple[float, ...]
    solved: bool


class Aim(NamedTuple):
    """Median angles in degrees from the needle's line, before and after Step 4."""

    start: float
    end: float


def needle(n: int) -> tuple[Problem, Vector]:
    """4n random walls around a random axis, each leaning towards it by `WIDTH`, and that axis."""
    random = np.random.default_rng(0)
    across = unit_rows(random.standard_normal((4 * n, n - 1)))
    rotation = np.linalg.qr(random.standard_normal((n, n)))[0]
    return half_spaces(np.column_stack([across, np.full(4 * n, WIDTH)]) @ rotation), rotation[-1]


@shared
def climb(n: int, sigma: float, hooks: Sequence[Hook] = ()) -> Climb:
    """The first `RESCALINGS` of a run. Measuring costs more than running, so few are measured."""
    problem, _ = needle(n)
    widths, count, B = {0: width(problem).lower}, 0, np.eye(n)
    for event in steps(problem, sigma=sigma):
        for hook in hooks:
            hook(event)
        if isinstance(event, Rescaling):
            count, B = count + 1, event.B
            if count % MEASURED_EVERY == 0:
                widths[count] = width(problem.transformed(B)).lower
            if count == RESCALINGS:
                return Climb(tuple(widths), tuple(widths.values()), solved=False)
    widths[count] = width(problem.transformed(B)).lower
    return Climb(tuple(widths), tuple(widths.values()), solved=True)


@shared
def aim(n: int, sigma: float) -> Aim:
    """From the first Step 4 of `STARTS` runs."""
    problem, axis = needle(n)
    pairs = []
    for seed in range(STARTS):
        for event in steps(problem, sigma=sigma, seed=seed):
            if isinstance(event, Start) and event.phase == Phase.IMPROVEMENT:
                start = event.x
            if isinstance(event, Rescaling):
                pairs.append([_degrees_from(axis, start), _degrees_from(axis, event.x)])
                break
    return Aim(*np.median(pairs, axis=0).tolist())


def _degrees_from(axis: Vector, x: Vector) -> float:
    return math.degrees(math.acos(min(abs(float(unit(x) @ axis)), 1)))
