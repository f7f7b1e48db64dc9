"""A family of matrices whose condition number C(A) = ‖A‖/ρ(A) is known exactly.

ρ(A), the distance to infeasibility, is the least ‖Aᵀw‖ over the unit w of K*. That is hard in
general. But take a self-dual K with centre c, an automorphism M of it, and 0 < ε ≤ 1:

    A = M (I − (1 − ε) ccᵀ).

Then (AAᵀ)⁻¹ maps K* into itself, so its leading eigenvector lies in K* (Perron and Frobenius).
That is the w with the least ‖Aᵀw‖ of all, so ρ(A) is the least singular value of A.
"""

import math
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, unit
from coneviz.comparison.descriptions import redescribed
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.geometry import width
from coneviz.problem import Problem
from coneviz.solvers.nested import inner_system

CONES: dict[str, Cone] = {
    "orthant": Orthant(3),
    "second_order": SecondOrder(3),
    "semidefinite": Semidefinite(2),
}

SIGMA = 1 / 8
DEPTH = 0.15
"""The depth of the deepest cut at our x. Proposition 6.1 asks for one deeper than σ."""


class Conditioning(NamedTuple):
    """C(A), with the widths of F and of system (12). Each width is a lower bound within 1 %."""

    number: float
    width: float
    inner_width: float


def squeezed(cone: Cone, thinness: float, distortion: float) -> Problem:
    """The member of the family with ε = `thinness`. The `distortion` changes A but not F."""
    squeeze = np.eye(cone.dim) - (1 - thinness) * np.outer(cone.center, cone.center)
    return redescribed(Problem(squeeze, cone), distortion)


def deeply_cut_point(cone: Cone, thinness: float) -> Vector:
    """A unit x at the distance `DEPTH` from F, straight out from where F's ball touches it."""
    _, ray = cone.lowest(np.array([1.0, 0.3, 0.2]))  # On the side that the distortion squeezes.
    d = unit(ray @ squeezed(cone, thinness, 0).A)
    touching = unit(cone.center - (cone.center @ d) * d)
    return math.sqrt(1 - DEPTH**2) * touching - DEPTH * d


def conditioning(cone: Cone, thinness: float, distortion: float) -> Conditioning:
    problem = squeezed(cone, thinness, distortion)
    inner = inner_system(problem.blocks[0], deeply_cut_point(cone, thinness), SIGMA / 2)
    return Conditioning(float(np.linalg.cond(problem.A)), width(problem).lower, width(inner).lower)


def width_bound(cone: Cone, number: float) -> float:
    """(13): τ_F ≥ τ_K/C(A)."""
    return cone.width / number


def inner_width_bound(cone: Cone, number: float) -> float:
    """Proposition 6.1 at t = σ/2: system (12) has a width of at least τ_K*(σ − t)/(3C(A))."""
    return cone.dual.width * (SIGMA / 2) / (3 * number)
