"""Checks of the multi-rank method's steps, written from its proof and not from its code."""

import math
from typing import ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.solvers.events import (
    Carry,
    Enclosure,
    Event,
    HullStep,
    Inside,
    Phase,
    Rescaling,
    Start,
)
from coneviz.trace.claims import SLACK, length, require
from coneviz.trace.rules import Followers, Rules


class HullRules(Rules):
    """Follows the kept cuts and their weights. `squeeze` is the last proved R^(−1/2)."""

    FIRST_PHASE = Phase.HULL
    FOLLOWERS: ClassVar[Followers] = {
        Start: (HullStep,),
        HullStep: (HullStep, Enclosure, Inside),
        Enclosure: (Rescaling,),
        Rescaling: (Carry,),
        Carry: (HullStep, Inside),
    }

    def begin(self) -> None:
        self.squeeze: Matrix = np.eye(self.n)
        self._calls = 0
        self._cuts: dict[int, Vector] = {}
        self._weights: Vector = np.zeros(0)

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        match event:
            case HullStep():
                self.claims.plain_cut(event.cut, self.x)
                self._collect(event)
            case Enclosure():
                self.stays(x)
                self._enclose(event)
            case Rescaling():
                self.rescales(event, self.squeeze, "R^(−1/2)", SLACK)
            case Carry():
                self._carry(event)
            case _:
                super().check_event(step, event, x)

    def _collect(self, event: HullStep) -> None:
        self._cuts[self._calls] = event.cut.d
        self._calls += 1
        self._keep(event)
        self._check_nearest(event)
        require(self._calls == 1 or length(event.x) <= length(event.at) + SLACK, "y has grown")

    def _enclose(self, event: Enclosure) -> None:
        cuts, g = np.array(list(self._cuts.values())), event.g
        require(0 < g < math.inf, "g is not a positive number")
        _, singular, right = np.linalg.svd(cuts * np.sqrt(self._weights)[:, None])
        spreads = np.append(singular**2, np.zeros(len(right) - len(singular)))
        eigenvalues = (1 + g * spreads) / (1 + g * length(event.x))
        gain = float(np.log2(eigenvalues).sum())
        require(gain >= 1 - 1e-9, "det R is less than 2")
        require(abs(gain - event.gain) <= SLACK * len(right), "det R is not what g gives")
        self.squeeze = (right.T / np.sqrt(eigenvalues)) @ right

    def _carry(self, event: Carry) -> None:
        self._keep(event)
        for (number, old), new in zip(list(self._cuts.items()), event.cuts, strict=True):
            wanted = old @ self.squeeze
            require(length(new - wanted / length(wanted)) <= SLACK, "a cut is carried over wrongly")
            self._cuts[number] = new
        self._check_nearest(event)

    def _keep(self, event: HullStep | Carry) -> None:
        kept = event.kept.tolist()
        require(kept == sorted(self._cuts.keys() & kept), "a cut is kept that was not held")
        self._cuts = {number: self._cuts[number] for number in kept}
        self._weights = event.weights

    def _check_nearest(self, event: HullStep | Carry) -> None:
        """With positive weights, y is nearest if it has the same ⟨d, y⟩ with every kept cut."""
        cuts, weights, y = np.array(list(self._cuts.values())), event.weights, event.x
        is_convex = weights.min() > 0 and abs(math.fsum(weights) - 1) <= 1e-13
        require(is_convex, "the weights are not positive with sum 1")
        require(length(weights @ cuts - y) <= 1e-13, "y is not the weighted sum of the kept cuts")
        require(np.abs(cuts @ y - y @ y).max() <= SLACK, "y is not the hull's nearest point")
