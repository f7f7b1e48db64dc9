"""A product of cones: several constraints at once."""

from itertools import accumulate

import numpy as np

from coneviz.basics.arrays import Vector, unit
from coneviz.basics.errors import InputError
from coneviz.cones.cone import Cone


class Product(Cone):
    """K₁ × K₂ × …: each factor takes the next entries of the vector."""

    name = "product"

    def __init__(self, *cones: Cone) -> None:
        if not cones or not all(isinstance(cone, Cone) for cone in cones):
            raise InputError(
                "A product needs one or more cones, as in Product(Orthant(2), SecondOrder(3))."
            )
        self._factors = tuple(factor for cone in cones for factor in cone.factors)
        ends = list(accumulate(factor.dim for factor in self._factors))
        self._parts = [
            (factor, slice(end - factor.dim, end))
            for factor, end in zip(self._factors, ends, strict=True)
        ]
        super().__init__(ends[-1])

    @property
    def factors(self) -> tuple[Cone, ...]:
        return self._factors

    @property
    def dual(self) -> Cone:
        return Product(*(factor.dual for factor in self._factors))

    @property
    def center(self) -> Vector:
        """The factors' centres, each scaled to stand equally far from its boundary."""
        return unit(np.concatenate([factor.center / factor.width for factor in self._factors]))

    def lowest(self, y: Vector) -> tuple[float, Vector]:
        answers = [(*factor.lowest(y[part]), part) for factor, part in self._parts]
        value, factor_ray, part = min(answers, key=lambda answer: answer[0])
        ray = np.zeros(self.size)
        ray[part] = factor_ray
        return value, ray

    @property
    def _identity(self) -> object:
        return self._factors

    def __repr__(self) -> str:
        return f"Product({', '.join(map(repr, self._factors))})"
