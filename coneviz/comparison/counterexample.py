"""The eigenvalue test of §6.3 goes wrong once the semidefinite cone has been rescaled.

The test takes the cuts Aᵀ(vvᵀ) to be equally long. They are while AAᵀ is a multiple of I, and
Step 6 ends that. A map that only keeps lengths and angles, with AᵀA = I, will not do.
"""

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, frozen, unit
from coneviz.cones import Cone, Semidefinite
from coneviz.geometry.polar import lengths
from coneviz.problem import Problem

DIRECTION = frozen(unit(np.array([0.98873, 0.14938, -0.00964])))
POINT = frozen(unit(np.array([0.90956, 0.25258, 0.33])))
THRESHOLD = 1 / 96
"""The paper's σ = 1/(32n) for three unknowns."""
RESCALINGS = 5

_CONE = Semidefinite(2)


def rescaled_along(direction: Vector, cone: Cone, rescalings: int) -> Problem:
    """The cone itself, after Step 6 along one unit direction so many times."""
    return Problem(np.eye(cone.dim) + (2**rescalings - 1) * np.outer(direction, direction), cone)


def rescaled_cone(rescalings: int = RESCALINGS) -> Problem:
    """X ≻ 0 in the unknowns (X₁₁, √2 X₁₂, X₂₂), after Step 6 along one direction so many times."""
    return rescaled_along(DIRECTION, _CONE, rescalings)


def apparent_depths(problem: Problem, xs: Matrix) -> Vector:
    """−λ_min(X)/‖X‖ for X = Ax and each x. The test says Condition I where this is ≤ t."""
    images = xs @ problem.A.T
    return np.asarray(-np.linalg.eigvalsh(_CONE.unpack(images))[..., 0] / lengths(images))
