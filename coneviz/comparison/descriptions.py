"""Changing how a cone is written down while the set stays the same.

If a linear map L takes K onto itself, then LAx ∈ K and Ax ∈ K have the same solutions. The plain
oracle looks at LAx, so it can tell the difference. The deep oracle's question is about F alone.
"""

import math

import numpy as np

from coneviz.basics.arrays import Matrix
from coneviz.basics.errors import InputError
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.examples.constructions import half_spaces, teardrop
from coneviz.problem import Problem


def redescribed(problem: Problem, distortion: float) -> Problem:
    """The same set, with each block composed with its cone's `automorphism`."""
    A = np.vstack([automorphism(block.cone, distortion) @ block.A for block in problem.blocks])
    return Problem(A, problem.cone, name=problem.name)


def automorphism(cone: Cone, r: float) -> Matrix:
    """A map of the cone onto itself, which is the identity at r = 0.

    Orthant: the rows are scaled, by factors from eʳ down to e⁻ʳ.
    Second-order: a Lorentz boost of rapidity r along the first axis.
    Semidefinite: the congruence X ↦ PXP with P = diag(eʳ, 1, …, 1).
    """
    if isinstance(cone, Orthant):
        return np.diag(np.exp(np.linspace(r, -r, cone.dim)))
    if isinstance(cone, SecondOrder):
        boost = np.eye(cone.dim)
        if cone.dim > 1:
            boost[0, 0] = boost[-1, -1] = math.cosh(r)
            boost[0, -1] = boost[-1, 0] = math.sinh(r)
        return boost
    if isinstance(cone, Semidefinite):
        P = np.append(math.exp(r), np.ones(cone.size - 1))
        return np.diag(P[cone.layout.rows] * P[cone.layout.columns])
    raise InputError(f"No other description of {cone!r} is known. Use a built-in cone.")


def wide_cone(kind: str, dimension: int) -> Problem:
    """A cone around the last axis that is wide enough to look at, in its natural description."""
    cones = _cones_in_the_plane() if dimension == 2 else _cones_in_space()
    if kind not in cones or dimension not in (2, 3):
        raise InputError(f"Choose one of {', '.join(cones)}, in 2 or 3 dimensions.")
    return cones[kind]


def narrow_cone(kind: str) -> Problem:
    """The wide cone in space, drawn in until the round one has a half-angle of 20°."""
    return wide_cone(kind, 3).transformed(np.diag([1, 1, math.tan(math.radians(20))]))


def _cones_in_the_plane() -> dict[str, Problem]:
    second_order = Problem([[0, 0], [1, 0], [0, 1]], SecondOrder(3))
    semidefinite = Problem.from_matrices(np.array([[[0, 1.2], [1.2, -0.8]], np.eye(2)]))
    return {
        "orthant": half_spaces([[0.8, 0.6], [-0.8, 0.6]]),
        "second_order": second_order,
        "semidefinite": semidefinite,
        "product": Problem.intersection(half_spaces([[0.8, 0.5]]), second_order, semidefinite),
    }


def _cones_in_space() -> dict[str, Problem]:
    angles = np.array([0.3, 1.9, 2.9, 4.4, 5.5])
    second_order = Problem([[0, -1, 0], [1, 0, 0], [0, 0, 1]], SecondOrder(3))
    semidefinite = teardrop().transformed(np.diag([1, 1, 0.75]))
    return {
        "orthant": half_spaces(np.column_stack([np.cos(angles), np.sin(angles), np.full(5, 0.7)])),
        "second_order": second_order,
        "semidefinite": semidefinite,
        "product": Problem.intersection(
            half_spaces([[0.3, -0.7, 0.6]]), second_order, semidefinite
        ),
    }
