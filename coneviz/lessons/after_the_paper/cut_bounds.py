"""What a few unit cuts tell about F, and how that is drawn."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, norm, unit_rows
from coneviz.drawing.shapes import Arrow, Ellipsoid, Points, Polygon, Polyline, Shape
from coneviz.examples.constructions import half_spaces
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes
from coneviz.methods.multirank.scene import proved_ellipsoid
from coneviz.solvers.multirank import best_g

NAMES = ("d₁", "d₂", "d₃")
NEGLIGIBLE = 1e-9


class Knowledge(NamedTuple):
    """Cuts as rows, and the weights that give the point of their hull nearest to the origin."""

    cuts: Matrix
    weights: Vector

    @staticmethod
    def of(directions: ArrayLike) -> "Knowledge":
        """The best non-negative fit of the columns (dᵢ, 1) to (0, 1) has weights in that ratio.

        There are so few cuts that every choice of them can be fitted.
        """
        cuts = unit_rows(np.array(directions, dtype=float))
        columns, goal = np.vstack([cuts.T, np.ones(len(cuts))]), np.eye(cuts.shape[1] + 1)[-1]
        fits = (
            np.linalg.lstsq(columns * chosen, goal, rcond=None)[0].clip(min=0)
            for chosen in product((0, 1), repeat=len(cuts))
        )
        weights = min(fits, key=lambda fit: norm(columns @ fit - goal))
        weights[weights < NEGLIGIBLE] = 0
        return Knowledge(cuts, weights / weights.sum())

    @property
    def y(self) -> Vector:
        return self.weights @ self.cuts

    @property
    def epsilon(self) -> float:
        return norm(self.y) if norm(self.y) > NEGLIGIBLE else 0.0

    @property
    def M(self) -> Matrix:
        return (self.cuts.T * self.weights) @ self.cuts

    @property
    def best_g(self) -> float:
        return best_g(self.M, self.epsilon)[0]

    def volume(self, g: float) -> float:
        """That of the proved ellipsoid, as a share of the unit ball's."""
        return float(proved_ellipsoid(self.cuts, self.weights, g).lengths.prod())

    def ellipsoid(self, g: float) -> Shape:
        axes, lengths = proved_ellipsoid(self.cuts, self.weights, g)
        name = "ellipse" if len(axes) == 2 else "ellipsoid"
        return Ellipsoid(axes.T * lengths, wire=True, role="ellipsoid", label=name)

    def room(self) -> list[Shape]:
        """What the cuts allow, which holds F."""
        shapes = cone_shapes(Survey(half_spaces(self.cuts)), ball=False) if self.epsilon else []
        return [replace(shape, label="allowed by the cuts", legend="") for shape in shapes[:1]]

    def hull(self) -> list[Shape]:
        """The hull, and y on it."""
        if len(self.cuts) == 2:
            labelled = [self.cuts[0], 0.78 * self.cuts[0] + 0.22 * self.cuts[1], self.cuts[1]]
            hull: Shape = Polyline(labelled, role="hull", weight=1.4, label="convex hull")
        else:
            hull = Polygon(self.cuts, role="hull", opacity=0.8)
        point = Points([self.y], role="x", weight=1.4, label="y" if self.epsilon else "y = 0")
        return [hull, Polyline([0 * self.y, self.y], role="x", weight=1.4), point]

    def arrows(self) -> list[Shape]:
        named = zip(self.cuts, NAMES, strict=False)
        return [Arrow(d, role="cut", label=name, weight=0.8) for d, name in named]
