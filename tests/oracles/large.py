"""Problems on which one oracle call can take very long."""

import numpy as np

import coneviz as cv


def lyapunov_system(M):
    """P ≻ 0 and −(MᵀP + PM) ≻ 0."""
    cone = cv.Semidefinite(len(M))
    basis = cone.unpack(np.eye(cone.dim))
    decay = [-(M.T @ P + P @ M) for P in basis]
    return cv.Problem.intersection(*map(cv.Problem.from_matrices, (basis, decay)))


def flat_inequality(seed, size=8, n=20):
    """Every matrix has vᵀMv = 0, to rounding, for one v. So there is no interior."""
    random, cone = np.random.default_rng(seed), cv.Semidefinite(size)
    v = random.normal(size=size)
    ray, A = cone.pack(np.outer(v, v) / (v @ v)), random.normal(size=(cone.dim, n))
    return cv.Problem(A - np.outer(ray, ray @ A), cone)


def round_blocks(sizes, n, slack, seed=7):
    """Second-order blocks which one unit vector satisfies, each by `slack`."""
    random = np.random.default_rng(seed)
    z = random.normal(size=n)
    z /= np.linalg.norm(z)
    blocks = [random.normal(size=(size, n)) for size in sizes]
    for A in blocks:
        A[-1] += (np.linalg.norm(A[:-1] @ z) + slack - A[-1] @ z) * z
    return cv.Problem(np.vstack(blocks), cv.Product(*map(cv.SecondOrder, sizes)))
