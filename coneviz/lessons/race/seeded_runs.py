"""The runs of the race, and what the theory promises for them."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from coneviz.examples import example, example_for
from coneviz.run import Hook, solve
from coneviz.run.solving import trusted
from coneviz.solvers.events import Event, Phase, Start
from coneviz.solvers.rescaled import improvement_cap, iteration_bound, paper_sigma, perceptron_cap
from coneviz.store.sharing import shared

WIDTHS = tuple(10.0**-power for power in range(1, 9))

DELTA = 0.01
"""The chance of failure that Theorem 5.1 is allowed."""


class Rules(NamedTuple):
    """What the runs of one race have in common. `budget` is each run's most oracle calls."""

    cone: str = "orthant"
    n: int = 3
    sigma: float | Literal["paper"] = 1 / 8
    budget: int = 10_000
    seeds: int = 5


class Heat(NamedTuple):
    """One run. `starts` are its visits to Step 4(a), which is what Theorem 5.1's T counts."""

    method: str
    width: float
    calls: int
    starts: int
    solved: bool

    @property
    def spent(self) -> str:
        return f"{'' if self.solved else '> '}{self.calls:,} calls"


@shared
def heat(
    rules: Rules, method: str, width: float, seed: int = 0, hooks: Sequence[Hook] = ()
) -> Heat:
    starts = 0

    @trusted
    def count_starts(event: Event) -> None:
        nonlocal starts
        starts += isinstance(event, Start) and event.phase == Phase.IMPROVEMENT

    result = solve(
        example(example_for(rules.cone, rules.n), width),
        method,
        sigma=rules.sigma,
        seed=seed,
        hooks=[count_starts, *hooks],
        max_steps=rules.budget,
        max_seconds=None,
        record=False,
    )
    return Heat(method, width, result.steps, starts, result.status == "solved")


def heats(
    rules: Rules, width: float, hooks: Sequence[Hook] = (), only: str | None = None
) -> Iterator[Heat]:
    """All runs at one width, or `only` those of one method.

    Only the re-scaled method is random, so only it runs for each seed.
    """
    seeds, rules = rules.seeds, rules._replace(seeds=1)  # Races with more seeds share these runs.
    runs = [
        (rules, "multirank", 0),
        (rules, "ellipsoid", 0),
        *((rules, "rescaled", seed) for seed in range(seeds)),
        (rules._replace(sigma=Rules().sigma), "classical", 0),
    ]
    for own_rules, method, seed in runs:
        if only in (None, method):
            yield heat(own_rules, method, width, seed, hooks)


def classical_bound(width: float) -> float:
    """Lemma 3.1: 1/τ² updates, and the call that accepts the last."""
    return 1 / width**2 + 1


def ellipsoid_bound(n: int, width: float) -> float:
    """2n(n + 1) ln(1 + 1/τ) cuts, and the call that accepts the last centre.

    The ellipsoid always holds a ball of radius τ/(1 + τ), and each cut multiplies its volume by
    at most exp(−1/(2n + 2)).
    """
    return 2 * n * (n + 1) * math.log1p(1 / width) + 1


def rescaled_bound(rules: Rules, width: float) -> int:
    """Theorem 5.1 in oracle calls: T full iterations at the paper's σ, with their three tests."""
    sigma, half_deep = paper_sigma(rules.n), rules.cone != "orthant"
    each = perceptron_cap(sigma) + improvement_cap(sigma, rules.n, half_deep) + 3
    return iteration_bound(rules.n, width, DELTA) * each
