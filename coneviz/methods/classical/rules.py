"""Checks of the perceptron's steps, written from the paper and not from the solver's code."""

from coneviz.basics.arrays import Vector
from coneviz.solvers.events import Event, Inside, PerceptronStep, Phase, Start
from coneviz.trace.rules import Rules


class PerceptronRules(Rules):
    FIRST_PHASE = Phase.PERCEPTRON
    FOLLOWERS = dict.fromkeys([Start, PerceptronStep], (PerceptronStep, Inside))

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        if isinstance(event, PerceptronStep):
            self.claims.plain_cut(event.cut, self.x)
            self.moves(x, event.cut.d)
        else:
            super().check_event(step, event, x)
