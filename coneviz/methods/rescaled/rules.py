"""Checks of Table 1's steps, written from the paper and not from the solver's code."""

import math

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.methods.classical.rules import PerceptronRules
from coneviz.solvers.events import (
    Event,
    ImprovementStep,
    Inside,
    NearFeasible,
    Outside,
    PerceptronStep,
    Phase,
    Rescaling,
    Restart,
    Start,
)
from coneviz.trace.claims import length, require


class TableOneRules(PerceptronRules):
    def begin(self) -> None:
        self.sigma = self.trace.settings.sigma
        self.phase = Phase.PERCEPTRON
        self.updates = 0

    def may_come_next(self, event: Event) -> bool:
        """The order of Table 1, with its caps."""
        previous = self.previous
        starts = event.phase if isinstance(event, Start) else None
        if previous is None or isinstance(previous, Rescaling):
            return starts is Phase.PERCEPTRON
        if isinstance(previous, Inside):
            return False
        if isinstance(previous, NearFeasible):
            return isinstance(event, Outside | Inside)
        if isinstance(previous, Outside) and self.phase is Phase.IMPROVEMENT:
            return isinstance(event, Rescaling)
        if isinstance(previous, Outside | Restart):
            return starts is Phase.IMPROVEMENT
        if self.phase is Phase.PERCEPTRON:
            has_turns = self.updates + 1 <= self.sigma**-2 + 1e-6
            return isinstance(event, (PerceptronStep if has_turns else Outside, Inside))
        is_half_deep = any(self.least_depth(b.index, self.sigma) < self.sigma for b in self.blocks)
        caps = [
            math.floor(factor * math.log(self.n) / self.sigma**2)
            for factor in ((1, 4) if is_half_deep else (1,))
        ]
        if isinstance(event, Restart):
            return length(self.x) <= 1.001e-6 if event.cut is None else self.updates in caps
        if isinstance(event, ImprovementStep):
            return self.updates < max(caps)
        return isinstance(event, NearFeasible) and self.x.any().item()

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        if isinstance(event, Start):
            self.phase, self.updates = event.phase, 0
        self.updates += isinstance(event, PerceptronStep | ImprovementStep)
        match event:
            case Start(phase=Phase.IMPROVEMENT):
                require(abs(length(x) - 1) <= 1e-12, "‖x‖ should be 1")
            case ImprovementStep():
                self.deep_cut(event.cut, self.sigma)
                self.moves(x, -(event.cut.d @ self.x) * event.cut.d)
            case NearFeasible():
                self.stays(x)
                self.condition_one(step, event.evidence, self.sigma)
            case Restart():
                self.stays(x)
                if event.cut is not None:
                    self.deep_cut(event.cut, self.sigma)
            case Rescaling():
                direction = self.x / length(self.x)
                change = np.eye(self.n) + np.outer(direction, direction)
                self.rescales(event, change, "I + xxᵀ/⟨x, x⟩", 1e-12)
            case _:
                super().check_event(step, event, x)
