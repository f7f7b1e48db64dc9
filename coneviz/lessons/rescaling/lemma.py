"""The quantities in the proof of Lemma 4.1, for one cone and one direction x̄."""

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, norm, unit_rows
from coneviz.geometry import Survey
from coneviz.lessons.rescaling.gains import stretch
from coneviz.lessons.walls import Walls


def room_at_the_front(t: ArrayLike) -> Vector:
    """The paper's g(t): in units of τ, the least distance from ẑ to a wall with ⟨d, x̄⟩ = t."""
    return np.asarray(np.add(1, t) / np.sqrt(1 + 3 * np.square(t)))


class Squeezed:
    """What halving lengths along the unit vector `x` does to a cone, its walls and its ball."""

    def __init__(self, walls: Walls, x: Vector) -> None:
        self.walls, self.x = walls, x
        self.both = Survey(walls.survey.problem, [np.eye(len(x)), stretch(x)])
        self.halving: Matrix = np.eye(len(x)) - np.outer(x, x) / 2
        self.t: Vector = walls.normals @ x
        self.normals = unit_rows(walls.normals + np.outer(self.t, x))
        self.front = walls.center + walls.width * x
        self.middle: Vector = self.halving @ walls.center
        self.z_hat: Vector = self.halving @ self.front

    @property
    def gain(self) -> float:
        """τ̂/τ, as measured."""
        return self.both.widths[1].lower / self.both.widths[0].lower

    def rooms(self, point: Vector) -> Vector:
        """The distance from `point` to each new wall, in units of τ."""
        return self.normals @ point / self.walls.width

    def radius(self, sigma: float) -> float:
        """The radius of a ball about ẑ that must fit, if no wall has t < −σ."""
        return self.walls.width * float(room_at_the_front(-sigma))

    def promise(self, sigma: float) -> float:
        """The gain that this ball proves, once it is pushed out to distance 1."""
        return self.radius(sigma) / norm(self.z_hat) / self.walls.width
