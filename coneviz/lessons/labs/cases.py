"""The problems that the checks use. They are seeded, and none of them is in a notebook."""

import numpy as np

from coneviz.basics.arrays import Vector, unit, unit_rows
from coneviz.cones import Cone, Orthant
from coneviz.problem import Problem


def thin_cone(n: int, opening: float, seed: int) -> Problem:
    """A polyhedral cone in a random position, whose width is about `opening`."""
    random = np.random.default_rng(seed)
    normals = unit_rows(np.eye(n - 1) + 0.3 * random.standard_normal((n - 1, n - 1)))
    normals = np.vstack([normals, -unit(random.uniform(1, 2, n - 1) @ normals)])
    A = np.column_stack([normals, opening * random.uniform(0.8, 1.2, n)])
    A = np.vstack([A, unit(np.append(random.standard_normal(n - 1), 1.0))])
    return Problem(A @ np.linalg.qr(random.standard_normal((n, n)))[0], Orthant(n + 1))


def small_problem(cone: Cone, n: int, random: np.random.Generator) -> tuple[Problem, Vector]:
    """One whose A has small whole numbers, so that it can be worked by hand, and a point inside."""
    while True:
        A = random.integers(-3, 4, (cone.dim, n)).astype(np.float64)
        if np.linalg.cond(A) < 6 and A.any(axis=1).all():
            inside = np.linalg.pinv(A) @ cone.center
            if cone.margin(A @ inside) > 0.05:
                return Problem(A, cone), inside


def whole_points(n: int, count: int, random: np.random.Generator) -> list[Vector]:
    """Points whose entries are small whole numbers, none of them 0."""
    return list(random.choice([-4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0], (count, n)))


def near_boundary(problem: Problem, inside: Vector, outside: Vector) -> list[Vector]:
    """Two points of the segment between these: one just inside F, and one just outside."""
    low, high = 0.0, 1.0
    for _ in range(16):
        middle = (low + high) / 2
        is_inside = problem.cone.margin(problem.A @ (inside + middle * (outside - inside))) > 0
        low, high = (middle, high) if is_inside else (low, middle)
    return [inside + share * (outside - inside) for share in (0.98 * low, 1.02 * high)]
