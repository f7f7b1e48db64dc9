"""Checks of the perceptron's steps, written from the paper and not from the solver's code."""

from coneviz.basics.arrays import Vector
from coneviz.solvers.events import Event, Inside, PerceptronStep, Phase, Start
from coneviz.trace.rules import Rules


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
