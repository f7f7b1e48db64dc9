"""The entry of the classical perceptron (§3)."""

from collections.abc import Iterator

from coneviz.basics.arrays import Vector
from coneviz.solvers.classical import classical_perceptron
from coneviz.solvers.events import Event, Inside, PerceptronStep, Phase, Start
from coneviz.trace.method import Method, Setup
from coneviz.trace.rules import Rules
from coneviz.trace.settings import Settings


class PerceptronRules(Rules):
    def may_come_next(self, event: Event) -> bool:
        if self.previous is None:
            return isinstance(event, Start) and event.phase is Phase.PERCEPTRON
        return not isinstance(self.previous, Inside) and isinstance(event, PerceptronStep | Inside)

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        if isinstance(event, PerceptronStep):
            self.claims.plain_cut(event.cut, self.x)
            self.moves(x, event.cut.d)
        else:
            super().check_event(step, event, x)


class Classical(Method):
    name = "classical"
    rules = PerceptronRules

    def generate(self, setup: Setup) -> Iterator[Event]:
        return classical_perceptron(setup.system)

    def on_budget(self, settings: Settings, n: int) -> str:
        return "The classical perceptron may need 1/τ² steps."
