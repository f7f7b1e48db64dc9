"""The second-order cone: a bound on a norm."""

import math

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.cones.cone import Cone

_ROOT_HALF = math.sqrt(0.5)


class SecondOrder(Cone):
    """{(ȳ, bound) : ‖ȳ‖ ≤ bound}, with `size` entries and the bound last.

    Its unit extreme rays are (u, 1)/√2 for the unit vectors u.
    """

    name = "second_order"

    @property
    def center(self) -> Vector:
        axis = np.zeros(self.size)
        axis[-1] = 1.0
        return axis

    def lowest(self, y: Vector) -> tuple[float, Vector]:
        *head, bound = y.tolist()
        if not head:
            return bound, self.center
        length = math.hypot(*head)
        if length > 1e-300:
            ray = y * (-_ROOT_HALF / length)
        else:  # On the axis every ray is as low as any other.
            ray = np.zeros(self.size)
            ray[0] = -_ROOT_HALF
        ray[-1] = _ROOT_HALF
        return (bound - length) * _ROOT_HALF, ray

    @staticmethod
    def lowest_of_each(Y: Matrix) -> tuple[Vector, Matrix]:
        """`lowest` for all the rows of Y at once. They have two entries or more."""
        lengths = np.sqrt(np.einsum("ij,ij->i", Y[:, :-1], Y[:, :-1]))
        on_axis = lengths == 0
        rays = Y * (-_ROOT_HALF / (lengths + on_axis))[:, None]
        rays[on_axis, 0] = -_ROOT_HALF
        rays[:, -1] = _ROOT_HALF
        return (Y[:, -1] - lengths) * _ROOT_HALF, rays

    def margin(self, y: Vector) -> float:
        *head, bound = y.tolist()
        return float((bound - math.hypot(*head)) * _ROOT_HALF if head else bound)

    def split(self, multiplier: Vector) -> list[Vector]:
        value, ray = self.lowest(multiplier)
        return [value * ray, multiplier - value * ray]
