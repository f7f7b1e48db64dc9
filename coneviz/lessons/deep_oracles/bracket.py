"""Problem (10) in slow motion: a cut and a point of F that close in on the distance from x to F.

The solver's own projections close the gap in one call. This one is slow enough to watch.
"""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.oracles import separate
from coneviz.problem import Problem

MOST_ROUNDS = 8
_FAR = 8
"""So far along its centre, any point of the unit ball has entered a cone wider than 1/8."""


class Pair(NamedTuple):
    """A unit cut d and a point y of F, for a unit x. Inside F, d is zero and y is x."""

    x: Vector
    d: Vector
    y: Vector

    @property
    def depth(self) -> float:
        """−⟨d, x⟩, which is at most dist(x, F)."""
        return max(0.0, -float(self.d @ self.x))

    @property
    def distance(self) -> float:
        """‖y − x‖, which is at least dist(x, F)."""
        return norm(self.y - self.x)

    @property
    def gap(self) -> float:
        return max(0.0, self.distance - self.depth)

    @property
    def foot(self) -> Vector:
        """The point nearest to x on the wall of the cut."""
        return self.x + self.depth * self.d

    def proves(self, sigma: float) -> set[str]:
        """The conditions of Definition 5.1 that this pair is evidence for."""
        holds = {"I": self.distance <= sigma, "II": self.depth >= sigma / 2}
        return {condition for condition in holds if holds[condition]}


def pairs(problem: Problem, inside: Vector, x: Vector) -> list[Pair]:
    """The best pair after each round, for a unit x. `inside` is the centre of a wide F.

    A round starts from the foot of the cut so far. From there it walks in the direction `inside`
    until it enters F, for a better y. It also adds the plain cut at the foot to d.
    """
    pair = Pair(x, np.zeros(len(x)), np.zeros(len(x)))
    found = []
    for _ in range(MOST_ROUNDS):
        entry = _entry(problem, pair.foot, pair.foot + _FAR * inside)
        y = min(pair.y, entry, key=lambda y: norm(y - x))
        cut = separate(problem, pair.foot).d
        pair = Pair(x, pair.d if cut is None else _deepest_mixture(pair.d, cut, x), y)
        found.append(pair)
    return found


def _entry(problem: Problem, start: Vector, inside: Vector) -> Vector:
    """Where the segment from `start` to `inside` enters F, by bisection."""
    for _ in range(30):
        middle = (start + inside) / 2
        if all(block.cone.margin(block.A @ middle) >= 0 for block in problem.blocks):
            inside = middle
        else:
            start = middle
    return inside


def _deepest_mixture(first: Vector, second: Vector, x: Vector) -> Vector:
    """The deepest unit cut at x among the sums of two cuts with weights ≥ 0."""
    cuts = np.array([first, second])
    weights = np.linalg.lstsq(cuts.T, -x)[0]
    mixture = [unit(weights @ cuts)] if (weights > 0).all() else []
    return min([second, first, *mixture], key=lambda d: float(d @ x))
