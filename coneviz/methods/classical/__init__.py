"""The entry of the classical perceptron (§3)."""

from collections.abc import Iterator

from coneviz.methods.classical.rules import PerceptronRules
from coneviz.solvers.classical import classical_perceptron
from coneviz.solvers.events import Event
from coneviz.trace.method import Method, Setup
from coneviz.trace.settings import Settings


class Classical(Method):
    name = "classical"
    rules = PerceptronRules

    def generate(self, setup: Setup) -> Iterator[Event]:
        return classical_perceptron(setup.system)

    def on_budget(self, settings: Settings, n: int) -> str:
        return "The classical perceptron may need 1/τ² steps."
