"""No oracle may give a false Condition I or II. CVXPY is the judge."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles import nearest_point
from coneviz.oracles.answers import Eigenvalue, Projection
from tests.random_problems import (
    Box,
    distance_judge,
    redescribed,
    slack,
    thin_problem,
    unit,
)


def assert_true_cut(problem, x, answer, least_depth):
    multiplier = answer.multiplier(problem.m)
    assert slack(problem.cone.dual, unit(multiplier)) >= -1e-12
    assert answer.d == pytest.approx(unit(problem.A.T @ multiplier), abs=1e-5)
    assert -answer.d @ unit(x) >= least_depth - 1e-12


@pytest.mark.parametrize(
    ("cone", "n", "oracles"),
    [
        (cv.SecondOrder(3), 3, ["newton", "projection", "plain"]),
        (cv.SecondOrder(3), 5, ["newton", "projection"]),
        (cv.SecondOrder(6), 3, ["newton", "projection"]),
        (cv.SecondOrder(2), 2, ["newton"]),
        (cv.Semidefinite(2), 3, ["auto", "plain"]),
        (cv.Semidefinite(3), 4, ["auto"]),
        (Box(4), 3, ["auto"]),
    ],
    ids=str,
)
@pytest.mark.slow
def test_curved_blocks_against_cvxpy(cone, n, oracles):
    """CVXPY sees a well-scaled description of each set, and the oracle a badly scaled one."""
    random, judge = np.random.default_rng(n), distance_judge(cone, n)
    conditions = []
    for _ in range(100):
        A = random.standard_normal((cone.dim, n))
        A[:, 0] += random.uniform(0, 3) * cone.center / cone.width
        A = A * 10 ** random.uniform(-2, 0, n) @ np.linalg.qr(random.standard_normal((n, n)))[0]
        described = redescribed(cone, A, random.uniform(0, 5), random)
        problem = cv.Problem(described * 10 ** random.uniform(-12, 12), cone)
        x = unit(random.standard_normal(n))
        for _ in range(4):  # Each point is halfway from the last to F, so both answers occur.
            t, distance = random.choice([1 / 4, 1 / 8, 1 / 96]), judge(A, x)
            for oracle in oracles:
                answer = cv.deep_separate(
                    problem, x * 10 ** random.uniform(-9, 9), t, oracle=oracle
                )
                assert oracle == "plain" or not answer.presumed
                if answer.condition == "II":
                    assert_true_cut(problem, x, answer, t / 2)
                    assert distance is None or distance >= t / 2 - 1e-6
                elif not answer.presumed:
                    assert distance is None or distance <= t + 1e-6
                conditions.append(answer.condition if distance is not None else "unjudged")
            x = unit(x + 2 * nearest_point(problem.blocks[0], x).y + 1e-3)
    assert min(conditions.count("I"), conditions.count("II")) > 0.1 * len(conditions)
    assert conditions.count("unjudged") < 0.05 * len(conditions)


def test_the_row_scan_against_the_definition():
    random = np.random.default_rng(0)
    for _ in range(1000):
        rows = random.standard_normal((4, 3))
        problem = cv.Problem(rows * 10 ** random.uniform(-12, 12, (4, 1)), cv.Orthant(4))
        x, t = random.standard_normal(3), random.uniform(0.01, 0.9)
        answer = cv.deep_separate(problem, x, t, oracle="rows")
        deepest = max(-unit(row) @ unit(x) for row in rows)
        assert answer.condition == ("II" if deepest >= t else "I")
        if answer.d is not None:
            assert_true_cut(problem, x, answer, deepest)


def test_the_intersection_is_near_feasible_only_if_every_block_is():
    random, t = np.random.default_rng(0), 1 / 4
    problem = thin_problem("product", 3, 0.5, seed=0)
    rows, *curved = problem.blocks
    judges = [distance_judge(block.cone, 3) for block in curved]
    conditions = set()
    for x in map(unit, cv.solve(problem).x + 0.7 * random.standard_normal((100, 3))):
        depths = [-unit(row) @ x for row in rows.A]
        depths += [judge(block.A, x) for judge, block in zip(judges, curved, strict=True)]
        answer = cv.deep_separate(problem, x, t)
        conditions.add(answer.condition)
        if answer.condition == "I":
            assert max(depths) <= t + 1e-6
        else:
            assert_true_cut(problem, x, answer, max(depths) - 1e-5)
    assert conditions == {"I", "II"}


def test_the_eigenvalue_test_with_orthonormal_rows():
    random, cone = np.random.default_rng(0), cv.Semidefinite(3)
    for _ in range(300):
        A = 1e5 * np.linalg.qr(random.standard_normal((8, 6)))[0].T
        problem, x = cv.Problem(A, cone), random.standard_normal(8)
        answer = cv.deep_separate(problem, x, 0.4, oracle="eigenvalue")
        assert isinstance(answer.evidence[0], Eigenvalue)
        if answer.condition == "II":
            assert_true_cut(problem, x, answer, 0.4)
        else:
            cuts = [A.T @ cone.pack(np.outer(v, v)) for v in random.standard_normal((100, 3))]
            assert max(-unit(d) @ unit(x) for d in cuts) <= 0.4


def test_the_eigenvalue_test_is_not_used_after_rescaling():
    u, x = unit(np.array([0.98873, 0.14938, -0.00964])), unit(np.array([0.90956, 0.25258, 0.33]))
    problem, t = cv.Problem(np.eye(3) + 31 * np.outer(u, u), cv.Semidefinite(2)), 1 / 96
    assert slack(problem.cone, unit(problem.A @ x)) > -t  # The test would say Condition I.
    assert cv.deep_separate(problem, x, t).depth(x) == pytest.approx(0.250, abs=1e-3)
    with pytest.raises(cv.InputError, match="AAᵀ a multiple of I"):
        cv.deep_separate(problem, x, t, oracle="eigenvalue")


def test_keeping_lengths_and_angles_is_not_enough_for_the_eigenvalue_test():
    matrices = [np.diag([np.cos(1e-4), np.sin(1e-4)]), np.array([[0, 1], [1, 0]]) / np.sqrt(2)]
    problem, x, t = cv.Problem.from_matrices(matrices), np.array([0.877, 0.48]), 1 / 8
    assert np.allclose(problem.A.T @ problem.A, np.eye(2))
    lowest = np.linalg.eigvalsh(np.tensordot(x, matrices, 1))[0]
    assert -t * np.linalg.norm(x) < lowest == pytest.approx(-0.116, abs=5e-4)
    answer = cv.deep_separate(problem, x, t)
    assert_true_cut(problem, x, answer, 0.4675)
    assert answer.depth(x) == pytest.approx(0.468, abs=5e-4)
    with pytest.raises(cv.InputError, match="AAᵀ a multiple of I"):
        cv.deep_separate(problem, x, t, oracle="eigenvalue")


@pytest.mark.parametrize("stretch", [(1, 1), (1e8, 1e8), (1e8, 1), (1e-4, 1e4), (0, 3)])
def test_the_second_order_projection_is_optimal_on_needles_and_blades(stretch):
    """y ∈ F, y − x ∈ F* and y ⟂ y − x single out the projection. Here F* is known exactly."""
    random, a = np.random.default_rng(0), np.array(stretch, dtype=float)
    for _ in range(200):
        turn = np.linalg.qr(random.standard_normal((3, 3)))[0]
        block = cv.Problem(np.diag([*a, 1]) @ turn, cv.SecondOrder(3)).blocks[0]
        x = unit(random.standard_normal(3))
        projection = nearest_point(block, x)
        assert projection.gap < 1e-6
        y, normal = turn @ projection.y, turn @ (projection.y - x)
        assert np.linalg.norm(a * y[:2]) <= y[2] + 1e-6
        clear = np.maximum(np.abs(normal[:2]) - 1e-7, 0)
        assert np.linalg.norm(clear / np.maximum(a, 1e-30)) <= normal[2] + 1e-6
        assert y @ normal == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("A", "nearest"),
    [
        ([[0, 0, 0], [0, 0, 1]], [1, 2, 0]),  # a half-space
        ([[0, 0, 1]], [1, 2, 0]),  # the same, with no M at all
        ([[1, 0, 0], [0, 1, 0], [0, 0, 0]], [0, 0, -3]),  # a line
        ([[1, 0, 0], [0, 1, 0], [0.5, 0, 0]], [0, 0, -3]),  # a line again
        ([[1, 0, 0], [0, 1, 0], [1, 0, 0]], [1, 0, -3]),  # a half-plane
        ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [0, 0, 0]),  # x in the polar cone
    ],
)
def test_degenerate_second_order_blocks(A, nearest):
    problem, x = cv.Problem(A, cv.SecondOrder(len(A))), np.array([1.0, 2.0, -3.0])
    answer = cv.deep_separate(problem, x, 0.1, oracle="newton")
    (projection,) = answer.evidence
    assert isinstance(projection, Projection)
    assert projection.y == pytest.approx(nearest, abs=1e-9)
    assert projection.gap < 1e-5
    assert_true_cut(problem, x, answer, np.linalg.norm(x - nearest) / np.linalg.norm(x) - 1e-5)


@pytest.mark.parametrize("kind", ["orthant", "second_order", "semidefinite", "product"])
def test_the_plain_oracle_separates(kind):
    problem, inside = thin_problem(kind, 3, 3.0, seed=0), 0
    for x in [np.zeros(3), *np.random.default_rng(0).standard_normal((200, 3))]:
        answer = cv.separate(problem, x)
        assert (answer.d is None) == (slack(problem.cone, problem.A @ x) > 0)
        if answer.d is None:
            inside += 1
        elif x.any():
            assert_true_cut(problem, x, answer, 0)
    assert inside > 0
