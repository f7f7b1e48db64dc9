"""The non-negative orthant: linear inequalities."""

import math

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.cones.cone import Cone


class Orthant(Cone):
    """{y : every yᵢ ≥ 0}, with `size` entries. Its extreme rays are the coordinate axes."""

    name = "orthant"

    @property
    def center(self) -> Vector:
        return np.full(self.size, 1 / math.sqrt(self.size))

    def lowest(self, y: Vector) -> tuple[float, Vector]:
        row = y.argmin()
        ray = np.zeros(self.size)
        ray[row] = 1.0
        return float(y[row]), ray
