"""The nearest point of F, by CVXPY."""

import cvxpy as cp

from tests.random_problems import in_cone


def nearest_by_cvxpy(problem, xs):
    x, y = cp.Parameter(problem.n), cp.Variable(problem.n)
    program = cp.Problem(cp.Minimize(cp.sum_squares(y - x)), in_cone(problem.cone, problem.A @ y))
    for x.value in xs:
        program.solve(cp.CLARABEL)
        yield y.value
