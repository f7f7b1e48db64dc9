"""Seeded problems of every cone type, and judges of them that share nothing with coneviz."""

import math
import warnings
from fractions import Fraction

import numpy as np

import coneviz as cv

KINDS = ["orthant", "second_order", "semidefinite", "product"]


class Box(cv.Cone):
    """A user's cone that is not self-dual: every |yᵢ| is at most the last entry."""

    @property
    def center(self):
        return np.eye(self.size)[-1]

    @property
    def dual(self):
        return Diamond(self.size)

    def lowest(self, y):
        i = np.abs(y[:-1]).argmax()
        ray = (self.center - np.copysign(np.eye(self.size)[i], y[i])) / np.sqrt(2)
        return float(ray @ y), ray


class Diamond(Box):
    """Its dual: Σ|yᵢ| is at most the last entry."""

    @property
    def dual(self):
        return Box(self.size)

    def lowest(self, y):
        ray = np.append(-np.copysign(1.0, y[:-1]), 1.0) / np.sqrt(self.size)
        return float(ray @ y), ray


def cone_for(kind, n):
    """A cone of that type with enough rows to make F pointed."""
    k = next(k for k in range(3, 99) if k * (k + 1) // 2 > n)
    return {
        "orthant": cv.Orthant(3 * n),
        "second_order": cv.SecondOrder(n + 1),
        "semidefinite": cv.Semidefinite(k),
        "product": cv.Product(cv.Orthant(n), cv.SecondOrder(3), cv.Semidefinite(2)),
        "box": Box(n + 2),
    }[kind]


def thin_problem(kind, n, thinness, seed):
    """A random cone around a random axis z, squeezed towards z by about `thinness`."""
    random = np.random.default_rng([seed, n])
    cone = cone_for(kind, n)
    z = unit(random.standard_normal(n))
    A = random.standard_normal((cone.dim, n))
    A -= np.outer(cone.center, cone.center @ A)  # So that Ax is never inside for x ⟂ z.
    A -= np.outer(A @ z, z)
    return cv.Problem(A + thinness * np.outer(cone.center / cone.width, z), cone)


def refuted_problem(kind, n, seed):
    """A random problem in which some λ well inside K* has Aᵀλ = 0."""
    random = np.random.default_rng([seed, n])
    cone = cone_for(kind, n)
    multiplier = unit(
        cone.dual.center + 0.5 * cone.dual.width * unit(random.standard_normal(cone.dim))
    )
    A = random.standard_normal((cone.dim, n))
    return cv.Problem(A - np.outer(multiplier, multiplier @ A), cone)


def polyhedral_needle(n):
    """4n rows (g, 10⁻⁴) for random unit g, rotated."""
    random = np.random.default_rng(0)
    rows = random.standard_normal((4 * n, n - 1))
    rows = np.column_stack([rows / np.linalg.norm(rows, axis=1)[:, None], np.full(4 * n, 1e-4)])
    return cv.Problem(rows @ np.linalg.qr(random.standard_normal((n, n)))[0], cv.Orthant(4 * n))


def bounded_run():
    """A run that ends with only a bound on the width."""
    runs = (cv.solve(thin_problem("orthant", 3, 0.0, seed)) for seed in range(20))
    return next(run for run in runs if run.certificate and not run.certificate.proved)


def exactly_inside(problem, x):
    """Whether Ax is strictly inside K, in fractions."""
    exact = np.vectorize(Fraction, otypes=[object])
    for block in problem.blocks:
        y = exact(block.A) @ exact(x)
        if block.cone.name == "orthant":
            holds = min(y) > 0
        elif block.cone.name == "second_order":
            holds = y[-1] > 0 and y[-1] ** 2 > y[:-1] @ y[:-1]
        elif block.cone.name == "Box":
            holds = y[-1] > max(abs(y[:-1]))
        else:  # √2 is rounded down, which can only make the matrix less definite.
            root, k = Fraction(math.isqrt(2 * 10**120), 10**60), block.cone.size
            X = np.zeros((k, k), dtype=object)
            for (i, j), entry in zip(np.transpose(np.tril_indices(k)), y, strict=True):
                X[i, j] = X[j, i] = entry if i == j else entry / root
            while len(X) and X[0, 0] > 0:
                X = X[1:, 1:] - np.outer(X[0, 1:], X[0, 1:]) / X[0, 0]
            holds = not len(X)
        if not holds:
            return False
    return True


def unit(v):
    return v / np.linalg.norm(v)


def matrix(y, k):
    """The symmetric matrix stored in y, which may be a CVXPY expression."""
    entries, place = [[None] * k for _ in range(k)], 0
    for j in range(k):
        for i in range(j + 1):
            entries[i][j] = entries[j][i] = y[place] / (1 if i == j else np.sqrt(2))
            place += 1
    return entries


def slack(cone, y):
    """Positive exactly when y is inside the cone."""
    slacks, row = [], 0
    for factor in cone.factors:
        part = y[row : row + factor.dim]
        row += factor.dim
        if factor.name == "orthant":
            slacks.append(part.min())
        elif factor.name == "semidefinite":
            slacks.append(np.linalg.eigvalsh(matrix(part, factor.size))[0])
        else:
            order = {"second_order": 2, "Box": np.inf, "Diamond": 1}[factor.name]
            slacks.append(part[-1] - np.linalg.norm(part[:-1], order))
    return min(slacks)


def in_cone(cone, y):
    """CVXPY's constraints for y ∈ K."""
    import cvxpy as cp

    constraints, row = [], 0
    for factor in cone.factors:
        part = y[row : row + factor.dim]
        row += factor.dim
        if factor.name == "orthant":
            constraints.append(part >= 0)
        elif factor.name == "semidefinite":
            constraints.append(cp.bmat(matrix(part, factor.size)) >> 0)
        else:
            order = {"second_order": 2, "Box": "inf", "Diamond": 1}[factor.name]
            constraints.append(cp.norm(part[:-1], order) <= part[-1])
    return constraints


def best_margin(problem):
    """CVXPY's largest t with Ax − t·centre ∈ K and ‖x‖ ≤ 1. It is 0 if there is no solution."""
    import cvxpy as cp

    x, t = cp.Variable(problem.n), cp.Variable()
    inside = in_cone(problem.cone, problem.A @ x - t * problem.cone.center)
    return cp.Problem(cp.Maximize(t), [*inside, cp.norm(x) <= 1]).solve(solver="CLARABEL")


def distance_judge(cone, n):
    """distance(A, x): how far x is from {y : Ay ∈ K} by CVXPY, or None if it is not sure."""
    import cvxpy as cp

    A, x, y = cp.Parameter((cone.dim, n)), cp.Parameter(n), cp.Variable(n)
    program = cp.Problem(cp.Minimize(cp.norm(y - x)), in_cone(cone, A @ y))

    def distance(matrix_value, point):
        A.value, x.value = matrix_value, point
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                program.solve(solver="CLARABEL")
            except cp.SolverError:
                return None
        return program.value if program.status == "optimal" else None

    return distance


def redescribed(cone, A, amount, random):
    """Another matrix for the same set F, with a condition number up to e^(2·amount) times A's."""
    if cone.name == "orthant":
        return A * np.exp(amount * random.uniform(-1, 1, (len(A), 1)))
    if cone.name == "second_order":
        boost = np.eye(cone.size)
        boost[[0, -1], [0, -1]] = np.cosh(amount)
        boost[[0, -1], [-1, 0]] = np.sinh(amount)
        return boost @ A
    if cone.name == "semidefinite":
        P = np.diag(np.exp(np.linspace(0, amount, cone.size)))
        return np.column_stack([cone.pack(P @ cone.unpack(column) @ P) for column in A.T])
    return A
