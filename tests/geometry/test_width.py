import math

import cvxpy as cp
import numpy as np
import pytest

import coneviz as cv
from coneviz.examples.constructions import friction_cones, half_spaces, round_cone
from coneviz.geometry import Survey
from tests.geometry.cases import (
    KINDS,
    bases_of,
    margins,
    open_cones,
    random_problem,
    rotation,
)
from tests.random_problems import Box, Diamond


def assert_brackets(found, expected, slack=1e-6):
    assert found.lower <= expected * (1 + slack)
    assert found.upper >= expected * (1 - slack)


def assert_ball_is_inside(problem, found):
    around = np.random.default_rng(0).normal(size=(60, problem.n))
    around /= np.linalg.norm(around, axis=1, keepdims=True)
    assert np.linalg.norm(found.center) == pytest.approx(1)
    assert margins(problem, found.center + found.lower * around).min() > -50


@pytest.mark.parametrize("size", [2, 3, 5, 9])
def test_the_three_cones_have_the_widths_that_the_paper_gives(size):
    for cone, expected in (
        (cv.Orthant(size), 1 / math.sqrt(size)),
        (cv.SecondOrder(size), 1 / math.sqrt(2)),
        (cv.Semidefinite(size), 1 / math.sqrt(size)),
    ):
        found = cv.width(cv.Problem(np.eye(cone.dim), cone))
        assert (found.lower, found.upper) == pytest.approx((expected, expected), rel=5e-3)
        assert_brackets(found, expected)
        assert found.center == pytest.approx(cone.center, abs=1e-2)


@pytest.mark.parametrize("n", [2, 3, 6, 20])
def test_polyhedral_widths_agree_with_cvxpy(n):
    random = np.random.default_rng(n)
    for _ in range(5):
        problem = random_problem("orthant", n, random)
        rows = problem.A / np.linalg.norm(problem.A, axis=1, keepdims=True)
        z, radius = cp.Variable(n), cp.Variable()
        cp.Problem(cp.Maximize(radius), [rows @ z >= radius, cp.norm(z) <= 1]).solve(cp.CLARABEL)
        found = cv.width(problem)
        assert found.exact
        assert found.lower == pytest.approx(radius.value, rel=1e-5)


@pytest.mark.parametrize("tau", [1e-4, 1e-8, 1e-11])
@pytest.mark.parametrize("n", [2, 3, 7, 30])
def test_thin_polyhedral_cones_keep_their_digits(n, tau):
    """Rows (uᵢ, τ) with 0 in the hull of the unit uᵢ give the width τ. Higher rows are decoys."""
    random = np.random.default_rng(n)
    for _ in range(10):
        across = random.normal(size=(5 * n, n - 1))
        touching = random.integers(2, n + 1)
        across[0] = -across[1:touching].sum(axis=0)
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        heights = np.where(np.arange(5 * n) < touching, 1, random.uniform(1.01, 3, 5 * n))
        rows = np.column_stack([across, tau * heights]) @ rotation(random, n)
        found = cv.width(
            half_spaces(random.permutation(rows) * 10 ** random.uniform(-9, 9, (5 * n, 1)))
        )
        assert (found.lower, found.upper) == pytest.approx(
            (tau, tau), rel=1e-8 + 1e-14 / tau, abs=0
        )


@pytest.mark.parametrize("tau", [0.9, 1e-3, 1e-8, 1e-11])
def test_a_round_cone_has_the_sine_of_its_half_angle(tau):
    axis = rotation(np.random.default_rng(1), 5)[0]
    found = cv.width(round_cone(axis, math.asin(tau)))
    assert found.exact == (tau >= 1e-8)
    assert_brackets(found, tau)
    assert found.lower == pytest.approx(tau, rel=1e-14 / tau, abs=0)
    assert np.linalg.norm(found.center - axis) < 1e-3 * tau


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("squeeze", [(1, 1), (1e-8, 1e-8), (1e-8, 1), (1e-8, 1e-4), (300, 20)])
def test_the_bracket_closes_in_two_and_three_dimensions(kind, squeeze):
    random = np.random.default_rng(3)
    for n in (2, 3, 3, 3):
        problem = random_problem(kind, n, random, np.array(squeeze[: n - 1]))
        found = cv.width(problem)
        assert 0.99 * found.upper <= found.lower <= found.upper
        assert_ball_is_inside(problem, found)


@pytest.mark.parametrize("n", [3, 5])
@pytest.mark.parametrize("squeeze", [1, 1e-8])
def test_a_polyhedral_cone_in_disguise_is_bracketed(n, squeeze):
    random = np.random.default_rng(n)
    plain = random_problem("orthant", n, random, squeeze)
    P = random.normal(size=(plain.m, plain.m)) + 4 * np.eye(plain.m)
    disguised = cv.Problem.from_matrices([P @ np.diag(column) @ P.T for column in plain.A.T])
    found = cv.width(disguised)
    assert_brackets(found, cv.width(plain).lower, slack=1e-4)
    assert found.lower > 0.9 * found.upper


@pytest.mark.parametrize("n", [2, 3, 5])
def test_cones_of_ones_own(n):
    assert_brackets(cv.width(cv.Problem(np.eye(n), Diamond(n))), 1 / math.sqrt(n))
    found = cv.width(cv.Problem(np.eye(n), Box(n)))
    assert_brackets(found, 1 / math.sqrt(2))
    assert found.lower > 0.9 * found.upper


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("squeeze", [1, 1e-8])
def test_brackets_above_three_dimensions(kind, squeeze):
    problem = random_problem(kind, 6, np.random.default_rng(0), squeeze)
    found = cv.width(problem)
    assert 0.4 * found.upper <= found.lower <= found.upper
    assert_ball_is_inside(problem, found)


@pytest.mark.parametrize("kind", KINDS)
def test_a_null_space_changes_nothing(kind):
    random = np.random.default_rng(2)
    flat = random_problem(kind, 2, random)
    for n in (3, 5):
        padded = cv.Problem(flat.A @ rotation(random, n)[:2], flat.cone)
        assert_brackets(cv.width(padded), cv.width(flat).lower)
        assert cv.width(padded).lower > 0.7 * cv.width(flat).lower


@pytest.mark.parametrize("name", [name for name in open_cones() if "half-space" in name])
def test_half_spaces_have_width_one(name):
    assert cv.width(open_cones()[name]).lower == pytest.approx(1, abs=1e-6)


def test_one_unknown():
    assert cv.width(cv.Problem.from_matrices([-np.eye(3)])).center == [-1]
    assert cv.width(cv.Problem.from_matrices([np.diag([1, -1, 1])])).upper == 0


@pytest.mark.parametrize(
    "problem",
    [
        half_spaces([[1, 2], [-1, -2]]),
        half_spaces([[1, 0, 0], [0, 1, 0], [-1, -1, 0], [0, 0, 1]]),
        cv.Problem([[-1, 0], [0, 1], [1, 0]], cv.SecondOrder(3)),
        cv.Problem(np.zeros((3, 3)), cv.SecondOrder(3)),
        cv.Problem(np.zeros((6, 4)), cv.Semidefinite(3)),
        cv.Problem(np.eye(6)[:, 1:4], cv.Semidefinite(3)),
        cv.Problem(np.eye(6)[:, 1:], cv.Semidefinite(3)),
        friction_cones(0.0),
        cv.example("infeasible"),
    ],
)
def test_no_interior(problem):
    found = cv.width(problem)
    assert (found.lower, found.center) == (0, None)
    assert found.upper < 1e-6


@pytest.mark.parametrize("name", ["needle", "second-order", "product", "friction", "needle-6d"])
@pytest.mark.slow
def test_each_frame_agrees_with_measuring_it_alone(name):
    problem = cv.example(name, 1e-8)
    bases = bases_of(problem)
    widths = Survey(problem, bases).widths
    assert len(widths) == len(bases)
    for found, B in list(zip(widths, bases, strict=True))[::4]:
        alone = cv.width(problem.transformed(B))
        assert found.lower >= (0.99 if problem.n == 3 else 0.9) * found.upper
        assert max(found.lower, alone.lower) <= min(found.upper, alone.upper) * (1 + 1e-6)
        assert_ball_is_inside(problem.transformed(B), found)


@pytest.mark.parametrize(
    ("file", "choice", "expected"),
    [
        ("iris", {"label": 4, "classes": ("Iris-setosa", "Iris-versicolor")}, 0.123475),
        ("wine", {"label": 13, "classes": ("1", "2")}, 1.19734e-4),
        ("sonar", {"label": 60, "classes": ("M", "R")}, 3.38716e-4),
    ],
)
def test_public_tables(shared_data, file, choice, expected):
    found = cv.width(cv.load(shared_data / "csv" / f"{file}.csv", **choice))
    assert (found.lower, found.upper) == pytest.approx((expected, expected), rel=1e-5)


def test_bad_input_is_named():
    with pytest.raises(cv.InputError, match="Expected a Problem"):
        cv.width("needle")
    with pytest.raises(cv.InputError, match="3×3"):
        Survey(cv.example("needle"), [np.eye(2)])
    with pytest.raises(cv.InputError, match="slices"):
        _ = Survey(cv.example("needle-6d")).boundary
