"""Seeded cones for the geometry tests, and a judge that shares no code with the geometry."""

import numpy as np

import coneviz as cv
from coneviz.examples.constructions import half_spaces, round_cone
from tests.random_problems import Diamond

KINDS = ("orthant", "second_order", "semidefinite", "product", "own")


def rotation(random, n):
    return np.linalg.qr(random.normal(size=(n, n)))[0]


def random_problem(kind, n, random, squeeze=None):
    """A cone around a random axis. `squeeze` makes it that much thinner across each other axis."""
    cone = {
        "orthant": cv.Orthant(2 * n + 3),
        "second_order": cv.SecondOrder(n + 1),
        "semidefinite": cv.Semidefinite(n + 1),
        "product": cv.Product(cv.Orthant(3), cv.SecondOrder(n), cv.Semidefinite(3)),
        "own": Diamond(n + 1),
    }[kind]
    A = random.normal(size=(cone.dim, n))
    A[:, -1] = 0.1 * random.uniform(-1, 1, cone.dim) + cone.center / cone.width
    if squeeze is not None:
        A[:, :-1] /= squeeze
    return cv.Problem(A @ rotation(random, n), cone)


def open_cones():
    """Cones that hold a line, or come close to filling a half-space."""
    up = np.array([0.0, 0.6, 0.8])
    return {
        "half-space": half_spaces([up]),
        "wedge": half_spaces([up, [0.6, 0, 0.8]]),
        "second-order wedge": cv.Problem([[1, 0, 0], [2, 0, 0], [0, 1, 1]], cv.SecondOrder(3)),
        "second-order half-space": cv.Problem([0.5 * up, 0 * up, up], cv.SecondOrder(3)),
        "semidefinite half-space": cv.Problem.from_matrices([c * np.eye(3) for c in up]),
        "nearly a half-space": round_cone(up, 1.57),
    }


def margins(problem, rays, B=None):
    """The least margin over the blocks, in units of the rounding error of AB·ray."""
    B = np.eye(problem.n) if B is None else B
    found = []
    for block in problem.blocks:
        A = block.A / np.linalg.norm(block.A, 2)
        if isinstance(block.cone, cv.Orthant):
            A = A / np.linalg.norm(A, axis=1, keepdims=True)
        found.append([block.cone.margin(A @ (B @ ray)) for ray in rays])
    return np.min(found, axis=0) / (np.finfo(float).eps * np.linalg.norm(B, 2))


def bases_of(problem):
    result = cv.solve(problem)
    return np.array([result.trace.basis(frame) for frame in range(result.rescalings + 1)])
