"""Real runs on a cone that makes Step 6 work hard: thin in two directions, and wide in nine."""

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.cones import SecondOrder
from coneviz.examples.constructions import half_spaces, turned
from coneviz.geometry import Survey
from coneviz.problem import Problem
from coneviz.run import solve
from coneviz.store.sharing import shared
from coneviz.widgets.jobs import Job

UNKNOWNS = 12
WIDTH = 1e-3
SPREAD = 3
"""In its wide directions, the ribbon reaches this far at height 1."""


def ribbon(cone: str) -> Problem:
    """A cone of this kind, with a width of about `WIDTH`."""
    wide = UNKNOWNS - 3
    if cone == "orthant":
        angles = np.array([0.3, 1.9, 2.9, 4.4, 5.5])
        thin = np.column_stack(
            [np.cos(angles), np.sin(angles), np.zeros((5, wide)), np.full(5, WIDTH)]
        )
        sides = np.vstack([np.eye(wide), -np.eye(wide)])
        box = np.column_stack([np.zeros((2 * wide, 2)), sides, np.full(2 * wide, SPREAD)])
        return turned(half_spaces(np.vstack([thin, box])))
    A = np.diag([0, 0, *np.full(wide, WIDTH / SPREAD), WIDTH])
    A[:2, :2] = [[0.6, 0.48], [-0.8, 0.36]]
    elliptic = turned(Problem(A, SecondOrder(UNKNOWNS)))
    return elliptic if cone == "second_order" else _as_matrix_inequality(elliptic)


@shared
def walk(cone: str, sigma: float, seed: int, job: Job) -> Vector:
    """The width before each rescaling of one run, and at its end."""
    trace = solve(ribbon(cone), sigma=sigma, seed=seed, max_seconds=None, hooks=[job.hook]).trace
    bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
    # The semidefinite ribbon is the same set as the second-order one, whose width has a formula.
    measured = ribbon("second_order" if cone == "semidefinite" else cone)
    return np.array([found.lower for found in Survey(measured, bases).widths])


def _as_matrix_inequality(problem: Problem) -> Problem:
    """‖u‖ < h as P[[hI, u], [uᵀ, h]]Pᵀ ≻ 0. Without P, the first two cuts would solve it."""
    size = problem.m
    arrows = np.zeros((size, size, size))
    for i in range(size - 1):
        arrows[i, i, -1] = arrows[i, -1, i] = 1
    arrows[-1] = np.eye(size)
    P = np.eye(size)
    P[-1, :2] = 0.3, 0.2
    return Problem.from_matrices(P @ np.tensordot(problem.A.T, arrows, 1) @ P.T)
