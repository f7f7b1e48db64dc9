"""The baseline: Table 1 as a straightforward NumPy loop that records nothing.

It is no straw man. It normalises the rows once for each rescaling, tries the plain cut before a
projection, and calls Clarabel directly.
"""

import clarabel
import numpy as np
from scipy import sparse


def solve(problem, sigma=1 / 8, seed=0):
    """The solution, and the number of oracle calls that it took."""
    random, n, calls = np.random.default_rng(seed), problem.n, 0
    B = np.eye(n)
    is_curved = any(block.cone.name != "orthant" for block in problem.blocks)
    cap = int((4 if is_curved else 1) * np.log(n) / sigma**2)
    while True:
        blocks = [(block.cone, normalised(block.cone, block.A @ B)) for block in problem.blocks]
        x = np.zeros(n)
        for _ in range(int(1 / sigma**2) + 1):
            d, calls = plain_cut(blocks, x), calls + 1
            if d @ x > 1e-13:
                return B @ x, calls
            x = x + d
        while d is not None:
            x = random.standard_normal(n)
            x /= np.linalg.norm(x)
            for _ in range(cap + 1):
                d, calls = deep_cut(blocks, x, sigma), calls + 1
                if d is None:
                    break
                x = x - (d @ x) * d
                if np.linalg.norm(x) < 1e-6:
                    break
        d, calls = plain_cut(blocks, x), calls + 1
        if d @ x > 1e-13:
            return B @ x, calls
        B = B @ (np.eye(n) + np.outer(x, x) / (x @ x))


def normalised(cone, A):
    return A / np.linalg.norm(A, axis=1 if cone.name == "orthant" else None, keepdims=True)


def block_cut(cone, A, x):
    y = A @ x
    if cone.name == "orthant":
        return A[np.argmin(y)]
    if cone.name == "second_order":
        head = np.linalg.norm(y[:-1])
        multiplier = np.append(-y[:-1] / head if head else np.eye(len(y) - 1)[0], 1.0)
    else:
        rows, columns, scale, place = cone.layout
        v = np.linalg.eigh((y / scale)[place])[1][:, 0]
        multiplier = np.outer(v, v)[rows, columns] * scale
    d = A.T @ multiplier
    return d / np.linalg.norm(d)


def plain_cut(blocks, x):
    cuts = [block_cut(cone, A, x) for cone, A in blocks]
    return cuts[0] if len(cuts) == 1 else min(cuts, key=lambda d: d @ x)


def deep_cut(blocks, x, sigma):
    length = np.linalg.norm(x)
    d = plain_cut(blocks, x)
    if d @ x <= -sigma * length:
        return d
    for cone, A in blocks:
        if cone.name != "orthant" and block_cut(cone, A, x) @ x < 0:
            towards = np.array(clarabel_solver(cone, A, x / length).solve().x) - x / length
            if np.linalg.norm(towards) > sigma:
                return towards / np.linalg.norm(towards)
    return None


def clarabel_form(cone, A):
    """Clarabel's cone, and the rows in its order."""
    if cone.name == "second_order":
        return clarabel.SecondOrderConeT(cone.size), np.roll(A, 1, axis=0)
    if cone.name == "orthant":
        return clarabel.NonnegativeConeT(cone.size), A
    return clarabel.PSDTriangleConeT(cone.size), A


def quiet_settings():
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    return settings


def clarabel_solver(cone, A, x):
    """Clarabel, set up to project x onto {y : Ay ∈ K}."""
    its_cone, rows = clarabel_form(cone, A)
    identity = sparse.identity(len(x), format="csc")
    return clarabel.DefaultSolver(
        identity, -x, sparse.csc_matrix(-rows), np.zeros(len(A)), [its_cone], quiet_settings()
    )
