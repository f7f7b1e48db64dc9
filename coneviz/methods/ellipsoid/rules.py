"""Checks of the ellipsoid method's steps, written from its formulas and not from its code."""

import math

import numpy as np

from coneviz.basics.arrays import EPSILON, Vector
from coneviz.solvers.events import EllipsoidStep, Event, Inside, Phase, Start
from coneviz.trace.claims import SLACK, length, require
from coneviz.trace.rules import Rules


class EllipsoidRules(Rules):
    FIRST_PHASE = Phase.ELLIPSOID
    FOLLOWERS = dict.fromkeys([Start, EllipsoidStep], (EllipsoidStep, Inside))

    def begin(self) -> None:
        self.axes = np.eye(self.n)
        self.axes_error = 0.0

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        if isinstance(event, EllipsoidStep):
            self.claims.plain_cut(event.cut, self.x)
            self._halve(x, event.cut.d)
        else:
            super().check_event(step, event, x)

    def _halve(self, x: Vector, d: Vector) -> None:
        """With P = axes·axesᵀ, the centre moves by Pd / ((n + 1)√(dᵀPd))."""
        n, pole = self.n, self.axes.T @ d
        require(pole.any(), "the ellipsoid is flat")
        # A cut across a flat ellipsoid loses digits, and all later axes inherit the loss.
        self.axes_error += (n + 4) * EPSILON * length(self.axes) / length(pole)
        pole = pole / length(pole)
        error = (SLACK + self.axes_error) * length(self.axes) + 4 * EPSILON * length(x)
        is_right = length(x - self.x - self.axes @ pole / (n + 1)) <= error
        require(is_right, "the centre is not that of the next ellipsoid")
        along = np.outer(self.axes @ pole, pole)
        self.axes = n / (n + 1) * along + n / math.sqrt(max(n * n - 1, 1)) * (self.axes - along)
