"""Runs that several tests look at, and a measure of F that shares no code with the library."""

from functools import cache

import numpy as np

import coneviz as cv
from coneviz.scenes import build_scene

FLAT = ["wedge", "second-order-2d", "semidefinite-2d", "product-2d"]
SOLID = ["needle", "second-order", "semidefinite", "product"]


@cache
def played(name, width=None, **options):
    trace = cv.solve(cv.example(name, width=width), **options).trace
    return trace, build_scene(trace)


def steps_of(trace, *kinds):
    return [step for step, event in enumerate(trace) if isinstance(event, kinds)]


def matrix_of(y, size):
    X = np.zeros((size, size))
    X[np.tril_indices(size)] = y
    return (X + X.T) / np.sqrt(2) - np.diag(np.diag(X)) * (np.sqrt(2) - 1)


def block_margin(block, x):
    """Positive inside the block and negative outside, relative to the sizes of A and x."""
    y = block.A @ x / np.linalg.norm(x)
    if isinstance(block.cone, cv.Orthant):
        return (y / np.linalg.norm(block.A, axis=1)).min()
    y = y / np.linalg.norm(block.A, 2)
    if isinstance(block.cone, cv.SecondOrder):
        return y[-1] - np.linalg.norm(y[:-1])
    return np.linalg.eigvalsh(matrix_of(y, block.cone.size))[0]


def margin(problem, x):
    return min(block_margin(block, x) for block in problem.blocks)
