"""Methods as a user would write them."""

import math

import numpy as np
from numpy.linalg import norm


def perceptron(system):
    x = np.zeros(system.n)
    while (d := system.cut(x)) is not None:
        x = x + d
    return x


def von_neumann(system):
    y = system.cut(np.zeros(system.n))
    while (d := system.cut(y)) is not None:
        y = y + (y @ (y - d)) / norm(y - d) ** 2 * (d - y)
    return y


def aim(system, sigma, cap):
    while True:
        x = system.random.standard_normal(system.n)
        x = x / norm(x)
        for _ in range(cap + 1):
            if (d := system.deep_cut(x, sigma)) is None:
                return x
            x = x - (d @ x) * d
            if norm(x) < 1e-6:
                break


def table_one(system, stretch=1, sigma=1 / 8, half_deep=False):
    cap = math.floor((4 if half_deep else 1) * math.log(system.n) / sigma**2)
    while True:
        x = np.zeros(system.n)
        for _ in range(math.floor(sigma**-2) + 1):
            if (d := system.cut(x)) is None:
                return x
            x = x + d
        x = aim(system, sigma, cap)
        if system.cut(x) is None:
            return x
        system.rescale(np.eye(system.n) + stretch * np.outer(x, x) / (x @ x))


def bolder(system):
    return table_one(system, stretch=3)


def any_matrices(system):
    """Random matrices, which stretch, rotate and reflect."""
    for _ in range(4):
        system.cut(system.random.standard_normal(system.n))
        system.rescale(system.random.standard_normal((system.n, system.n)))
    return von_neumann(system)
