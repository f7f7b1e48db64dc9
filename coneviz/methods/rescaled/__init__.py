"""The entry of the re-scaled perceptron (Table 1)."""

import math
from collections.abc import Iterator

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.methods.rescaled.rules import TableOneRules
from coneviz.oracles.units import even_units
from coneviz.problem import Problem
from coneviz.solvers.events import Event, Rescaling
from coneviz.solvers.rescaled import rescaled_perceptron
from coneviz.solvers.verdicts import UNITS_ADVICE, stall_advice
from coneviz.trace.method import Method, SceneData, Setup
from coneviz.trace.reading import is_kind
from coneviz.trace.settings import Settings
from coneviz.trace.trace import Trace


def lemma_4_1(width: float, center: Vector, x: Vector, sigma: float) -> float:
    """(1 − σ)τ / (√(1 + 3σ²)‖ẑ‖), where ẑ = z̄ + ½(τ − ⟨x̄, z̄⟩)x̄, for a rescaling along x."""
    direction = unit(x)
    moved = center + (width - direction @ center) / 2 * direction
    return (1 - sigma) * width / (math.sqrt(1 + 3 * sigma**2) * norm(moved))


class Rescaled(Method):
    name = "rescaled"
    rescales = uses_settings = has_long_rounds = True
    rules = TableOneRules
    on_circling = "Step 4 no longer finds a way to open the cone."

    def generate(self, setup: Setup) -> Iterator[Event]:
        sigma = setup.settings.sigma
        return rescaled_perceptron(setup.system, sigma, setup.deep_oracle(sigma), setup.random)

    def scene_data(self, trace: Trace, centers: Matrix, widths: Vector) -> SceneData:
        along, sigma = trace.x[is_kind(trace, Rescaling)], trace.settings.sigma
        bounds = [lemma_4_1(widths[f], centers[f], x, sigma) for f, x in enumerate(along)]
        return SceneData({}, bound=np.array([np.nan, *bounds]))

    def on_budget(self, settings: Settings, n: int) -> str:
        if settings.oracle in ("plain", "nested"):
            return f'The oracle "{settings.oracle}" only presumes Condition I: try "auto".'
        if settings.sigma < min(1 / 16, 0.35 / n**0.5):
            return "A larger sigma, such as the default, rescales sooner."
        return ""

    def on_stall(self, settings: Settings, problem: Problem, rescalings: int) -> str:
        """A smaller σ does not help if the unknowns differ in size by half a float's digits."""
        advice = stall_advice(settings.sigma, problem.n, rescalings)
        if advice and np.ptp(even_units(problem).columns) > 26:
            return f"{advice} {UNITS_ADVICE}"
        return advice
