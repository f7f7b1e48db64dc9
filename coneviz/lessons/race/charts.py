"""The marks of the race's two charts."""

from collections.abc import Callable, Sequence
from operator import attrgetter

import numpy as np

from coneviz.drawing.marks import Axis, Band, Line, Mark, Markers, Rule
from coneviz.drawing.palette import Role
from coneviz.lessons.race.seeded_runs import (
    DELTA,
    WIDTHS,
    Heat,
    Rules,
    classical_bound,
    ellipsoid_bound,
    rescaled_bound,
)
from coneviz.solvers.rescaled import iteration_bound
from coneviz.widgets.controls import METHODS

MOST_CALLS_SHOWN = 1e10
RUNNERS: tuple[Role, ...] = ("classical", "rescaled", "ellipsoid", "multirank")
_TRIANGLE_SIZES = {"classical": 1.7}  # Two methods may be cut off at one place.
THINNER = Axis("width τ (thinner to the right)", log=True, domain=(1.5e-1, 1e-8 / 1.5))


def call_marks(rules: Rules, heats: Sequence[Heat], bounds: bool = True) -> list[Mark]:
    """The oracle calls of each method that has run, and the paper's bounds in the same colours."""
    methods = [method for method in RUNNERS if any(heat.method == method for heat in heats)]
    measured = [
        mark for method in methods for mark in _measured(heats, method, attrgetter("calls"))
    ]
    budget = Rule(y=rules.budget, weight=0.6, label="budget (▲ cut off there)")
    return [budget, *(_bounds(rules) if bounds else ()), *measured]


def _bounds(rules: Rules) -> list[Mark]:
    on_chart = [width for width in WIDTHS if classical_bound(width) < 2 * MOST_CALLS_SHOWN]
    classical = [classical_bound(width) for width in on_chart]
    rescaled = [rescaled_bound(rules, width) for width in WIDTHS]
    ellipsoid = [ellipsoid_bound(rules.n, width) for width in WIDTHS]
    return [
        Line(on_chart, classical, role="classical", dashed=True, label="bound 1/τ²"),
        Line(WIDTHS, rescaled, role="rescaled", dashed=True, label=_theorem(rules)),
        Line(WIDTHS, ellipsoid, role="ellipsoid", dashed=True, label="ellipsoid’s bound"),
    ]


def iteration_marks(rules: Rules, heats: Sequence[Heat], bounds: bool = True) -> list[Mark]:
    """The re-scaled method's visits to Step 4(a), beside T and its second term."""
    T = [iteration_bound(rules.n, width, DELTA) for width in WIDTHS]
    second_term = [iteration_bound(rules.n, width, delta=1) or np.nan for width in WIDTHS]
    allowed: list[Mark] = [
        Line(WIDTHS, T, role="rescaled", dashed=True, label=_theorem(rules)),
        Line(WIDTHS, second_term, role="bound", dashed=True, label="its second term"),
    ]
    return allowed * bounds + _measured(heats, "rescaled", lambda heat: heat.starts or np.nan)


def runs_of(heats: Sequence[Heat], method: str, width: float) -> list[Heat]:
    """From the fewest oracle calls to the most. A run that was cut off counts as the longest."""
    alike = [heat for heat in heats if (heat.method, heat.width) == (method, width)]
    return sorted(alike, key=lambda heat: (not heat.solved, heat.calls))


def median_heat(heats: Sequence[Heat], method: str, width: float) -> Heat | None:
    alike = runs_of(heats, method, width)
    return alike[len(alike) // 2] if alike else None


def _theorem(rules: Rules) -> str:
    return "Theorem 5.1" if rules.sigma == "paper" else f"Theorem 5.1, if σ were 1/{32 * rules.n}"


def _measured(heats: Sequence[Heat], method: Role, count: Callable[[Heat], float]) -> list[Mark]:
    """A line through the median runs, a band over all that ended, and triangles for the rest."""
    own = [heat for heat in heats if heat.method == method]
    medians = [median_heat(own, method, width) for width in WIDTHS]
    middle = [count(heat) if heat and heat.solved else np.nan for heat in medians]
    ended = [
        [count(heat) for heat in own if heat.solved and heat.width == width] for width in WIDTHS
    ]
    low, high = ([pick(counts, default=np.nan) for counts in ended] for pick in (min, max))
    cut_off = [heat for heat in own if not heat.solved]
    size = _TRIANGLE_SIZES.get(method, 1.0)
    return [
        Band(WIDTHS, low, high, role=method),
        Line(WIDTHS, middle, dots=True, role=method, weight=1.3, label=METHODS[method].lower()),
        Markers(
            [heat.width for heat in cut_off],
            [count(heat) for heat in cut_off],
            "triangle",
            role=method,
            weight=size,
        ),
    ]
