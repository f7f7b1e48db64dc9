"""The re-scaled perceptron: Table 1 of the paper, step by step."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.oracles.answers import NoDeepCut
from coneviz.oracles.deep import DeepOracle
from coneviz.solvers.classical import perceptron_phase, solved, stopping_test
from coneviz.solvers.events import (
    Event,
    ImprovementStep,
    NearFeasible,
    Phase,
    Rescaling,
    Restart,
    Search,
    Start,
)
from coneviz.solvers.system import System

VANISHED = 1e-6
"""Step 4's "x = 0". A bad start only tends to zero, while a good one keeps ‖x‖ ≥ 1/√n."""


def rescaled_perceptron(
    system: System,
    sigma: float,
    deep_oracle: Callable[[System], DeepOracle],
    random: np.random.Generator,
) -> Iterator[Event]:
    """Steps 2 to 6. Step 1, B = I, is the state that `system` starts in."""
    while True:
        x = yield from perceptron_phase(system, range(perceptron_cap(sigma)))  # Steps 2 and 3
        if x is not None:
            break

        oracle = deep_oracle(system)
        cap = improvement_cap(sigma, system.n, oracle.half_deep)
        while x is None:  # Step 4, with its restarts
            x = yield from improvement_phase(oracle, system.random_unit_vector(random), cap)

        if (yield from stopping_test(system, x)) is not None:  # Step 5
            break

        system.rescale(x)  # Step 6
        yield Rescaling(x, system.B)
    yield solved(system, x)


def improvement_phase(oracle: DeepOracle, start: Vector, cap: int) -> Search:
    """Step 4 from one start: take from x its part along each deep cut, until none is left."""
    x = start
    yield Start(x, Phase.IMPROVEMENT)  # (a)
    for turn in range(cap + 1):
        answer = oracle(x)
        if isinstance(answer, NoDeepCut):  # Condition I
            yield NearFeasible(x, answer.evidence)
            return x
        if turn == cap:  # (c)
            yield Restart(x, answer)
            break
        at, x = x, x - answer.d.dot(x) * answer.d  # (b), Condition II
        yield ImprovementStep(at, answer, x)
        if x.dot(x) < VANISHED**2:
            yield Restart(x, None)
            break
    return None


def default_sigma(n: int) -> float:
    """1/8 up to n = 31. Beyond, σ must stay below the depths of about 1/√n that any x has."""
    return min(1 / 8, 0.7 / math.sqrt(n))


def paper_sigma(n: int) -> float:
    """The σ of Step 1, for which Lemma 5.2 and Theorem 5.1 hold."""
    return 1 / (32 * n)


def perceptron_cap(sigma: float) -> int:
    """⌊1/σ²⌋, the updates that Step 2 may make. They are enough for a cone of width σ."""
    return math.floor(1 / sigma**2 * (1 + 1e-12))


def improvement_cap(sigma: float, n: int, half_deep: bool) -> int:
    """⌊ln(n)/σ²⌋, the updates that Step 4 may make; four times that if half-deep (Remark 5.2)."""
    return math.floor((4 if half_deep else 1) * math.log(n) / sigma**2)


def iteration_bound(n: int, width: float, delta: float) -> int:
    """Theorem 5.1: at the paper's σ, this many iterations fail with probability at most δ."""
    return math.ceil(max(4096 * math.log(1 / delta), 139 * n * math.log(1 / (32 * n * width))))
