"""Checks of a function's steps. It may ask about any x, so only the answers can be wrong."""

import math

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, near_one
from coneviz.methods.function.record import CallRecord
from coneviz.solvers.events import (
    DeepCut,
    Event,
    Inside,
    NearFeasible,
    Outside,
    Phase,
    Rescaling,
    Start,
    Stop,
)
from coneviz.trace.claims import require
from coneviz.trace.rules import Rules

_CALLS = (Outside, Inside, DeepCut, NearFeasible, Rescaling)


class CallRules(Rules):
    FIRST_PHASE = Phase.FUNCTION
    FOLLOWERS = dict.fromkeys([Start, *_CALLS], _CALLS)

    def begin(self) -> None:
        assert isinstance(self.trace.record, CallRecord)
        self.record = self.trace.record

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        index, line = self.record.columns["place"][step].tolist()
        listing = self.trace.settings.source[index]
        require(listing.text_of(line) or not listing.lines, f"its code has no line {line}")
        if isinstance(self.previous, Rescaling):
            self.x = 0 * x
        if isinstance(event, Rescaling):
            self._rescales_by(event, near_one(self.record.columns["M"][self.trace.frame[step]]))
            return
        self.x = x
        if isinstance(event, DeepCut | NearFeasible):
            t = float(self.record.thresholds[step])
            require(0 < t < math.inf and x.any(), "the deep oracle needs t > 0 and a nonzero x")
            if isinstance(event, DeepCut):
                self.deep_cut(event.cut, t)
            else:
                self.condition_one(step, event.evidence, t)
        elif isinstance(event, Outside):
            self.claims.plain_cut(event.cut, near_one(x))
        else:
            super().check_event(step, event, x)

    def check_status(self, stop: Stop) -> None:
        """A function may go on after it has found a point, and return one that it never tested."""

    def _rescales_by(self, event: Rescaling, M: Matrix) -> None:
        """If M undoes earlier stretches, digits cancel in BM, and its error is that much more."""
        B = self.claims.B
        loss = ((np.abs(B) @ np.abs(M)).max(axis=1) / np.abs(B @ M).max(axis=1)).max()
        self.rescales(event, M, "M", min(1e-12 * loss, 1e-3))
