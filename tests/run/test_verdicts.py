"""A verdict claims only what is proved, whatever the units."""

import json

import numpy as np
import pytest

import coneviz as cv
from coneviz.methods import METHODS
from coneviz.oracles.infeasibility import find_certificate
from tests.random_problems import (
    KINDS,
    bounded_run,
    cone_for,
    exactly_inside,
    polyhedral_needle,
    refuted_problem,
    slack,
    thin_problem,
)


def typed(tmp_path, text):
    path = tmp_path / "typed.constraints"
    path.write_text(text, encoding="utf-8")
    return cv.load(path)


def row_factors(cone, random, digits):
    """Factors for the rows of A that keep the set, up to rounding."""
    factors = []
    for factor in cone.factors:
        if factor.name == "semidefinite":
            roots = 10 ** (digits * random.uniform(-0.25, 0.25, factor.size))
            factors += list(np.outer(roots, roots)[np.tril_indices(factor.size)])
        else:
            sizes = 10 ** (digits * random.uniform(-0.5, 0.5, factor.dim))
            factors += list(sizes if factor.name == "orthant" else np.full(factor.dim, sizes[0]))
    return np.array(factors)[:, None]


def around_a_point(kind, n, random):
    """Mv + c ∈ K around a far point v, in random units, and that point as an x."""
    cone = cone_for(kind, 2 * n)
    rows, unknowns, offset = random.choice([0, 5, 10, 15], 3)
    M = random.standard_normal((cone.dim, n))
    M -= np.outer(cone.center, cone.center @ M)
    v = random.standard_normal(n) * 10.0**offset / 8
    A = np.column_stack([M, cone.center / cone.width - M @ v]) * row_factors(cone, random, rows)
    units = 10 ** (unknowns * random.uniform(-0.5, 0.5, n + 1))
    A = np.vstack([A, np.eye(n + 1)[-1]]) * units
    return cv.Problem(A, cv.Product(cone, cv.Orthant(1))), np.append(v, 1) / units


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.slow
def test_a_problem_with_a_solution_is_never_proved_to_have_none(kind):
    random, statuses = np.random.default_rng(len(kind)), []
    while len(statuses) < 12:
        problem, x = around_a_point(kind, int(random.integers(1, 4)), random)
        if not exactly_inside(problem, x):  # Rounding has moved the set off the point.
            continue
        method = ("rescaled", "ellipsoid", "multirank")[len(statuses) % 3]
        result = cv.solve(problem, method, max_steps=6000)
        statuses.append(result.status)
        assert not (result.certificate and result.certificate.proved)
        assert "No x" not in result.message
        assert result.x is None or exactly_inside(problem, result.x)
        assert cv.verify(result.trace)
    assert statuses.count("solved") >= 4


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.parametrize("digits", [0, 15])
@pytest.mark.slow
def test_a_strict_certificate_is_made_a_proof(kind, digits):
    random = np.random.default_rng(digits)
    for seed, n in enumerate([1, 2, 3, 3, 5, 8, 13]):
        plain = refuted_problem(kind, n, seed)
        units = 10 ** (digits * random.uniform(-0.5, 0.5, n))
        problem = cv.Problem(plain.A * row_factors(plain.cone, random, digits) * units, plain.cone)
        result = cv.solve(problem, list(METHODS)[seed % 4])
        assert (result.status, result.certificate.proved) == ("infeasible", True)
        assert result.steps <= 1024
        assert np.linalg.norm(result.certificate.multiplier) == pytest.approx(1)
        assert cv.verify(cv.Trace.load(result.trace.to_bytes())).proved


@pytest.mark.parametrize(
    "text",
    [
        "y > x^2; x > 70000",
        "[[p,q],[q,r]] >> 0; [[-2p, 3e5 p - 2q],[3e5 p - 2q, 6e5 q - 2r]] << 0",
        "c > 2.2e-15; c < 3.3e-15",
        "x = 3e14 y; y > 2",
    ],
)
def test_a_near_certificate_does_not_end_the_run(tmp_path, text):
    problem = typed(tmp_path, text)
    result = cv.solve(problem)
    assert result.status == "solved"
    assert exactly_inside(problem, result.x)


def test_a_solution_beyond_double_precision_is_not_denied(tmp_path):
    result = cv.solve(typed(tmp_path, "[[x, 3e9],[3e9, 1]] >> 0"), max_steps=20_000)
    assert result.status == "solved" or (result.status == "undecided" and "units" in result.message)


@pytest.mark.parametrize(
    "text",
    [
        "x > 1\nx < 0",
        "x + y > 0.1\nx + y < 0.1",
        "x^2 + y^2 < 1\nx > 2",
        "x^2 + y^2 < 1\nx > 1",
        "x^2 + y^2 < 25\n3x + 4y > 25",
        "(x - 1)^2 + y^2 < 1\n(x + 1)^2 + y^2 < 1",
        "y > x^2\ny < 0",
        "y > x^2\ny < 2x - 1",
        "norm(x + y, z) < 1\nx + y > 2",
        "[[x, y], [y, z]] >> 0\nx < 0",
        "[[x, 1], [1, y]] >> 0\nx + y < 1",
        "x > 4e-15\nx < 3e-15",
        "x > 1e15\nx < 1e15 - 1",
    ],
)
@pytest.mark.slow
def test_ordinary_contradictions_are_proved_at_once_and_name_their_lines(tmp_path, text):
    result = cv.solve(typed(tmp_path, f"w > 3\n{text}"))
    assert result.certificate.proved
    assert result.steps <= 1024
    assert result.message.startswith("Lines 2 and 3 contradict each other.")
    assert cv.verify(cv.Trace.load(result.trace.to_bytes())).proved


@pytest.mark.parametrize(
    "problem",
    [
        cv.Problem(np.zeros((3, 2)), cv.SecondOrder(3)),
        cv.Problem([[0.2524257392587159], [-0.2524257392587159]], cv.SecondOrder(2)),
        cv.Problem([[1], [2], [2]], cv.Semidefinite(2)),
        cv.Problem([[-1, 0], [0, 1], [1, 0]], cv.SecondOrder(3)),
        cv.Problem.from_matrices([[[1, 0], [0, 0]]]),
        cv.Problem.from_matrices([[[1, 0], [0, 0]], [[0, 1], [1, 0]]]),
        cv.Problem(np.eye(150) - np.roll(np.eye(150), 1, axis=0), cv.Orthant(150)),
        cv.Problem(np.random.default_rng(0).standard_normal((400, 120)), cv.Orthant(400)),
        cv.Problem(np.tile(np.random.default_rng(0).standard_normal((80, 12)), 2), cv.Orthant(80)),
    ],
    ids=repr,
)
def test_degenerate_and_large_problems_are_proved_infeasible(problem):
    assert cv.verify(cv.solve(problem).trace).proved


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.parametrize("method", ["rescaled", "ellipsoid"])
@pytest.mark.slow
def test_a_cone_that_is_a_ray_to_rounding_gets_a_proof_or_a_bound(kind, method):
    problem = thin_problem(kind, 3, 0.0, seed=0)
    result = cv.solve(problem, method)
    verdict = cv.verify(result.trace)
    assert verdict
    if result.status != "infeasible":
        assert "A solution exists" in result.message or exactly_inside(problem, result.x)
        return
    certificate = result.certificate
    assert slack(problem.cone.dual, certificate.multiplier) > -1e-13
    assert np.linalg.norm(problem.A.T @ certificate.multiplier) < 1e-10
    assert verdict.proved == certificate.proved == ("No x" in result.message)
    assert certificate.proved != ("no solution, or none wider than" in result.message)
    assert certificate.proved != ("not proved" in verdict.message)


def test_the_command_tells_a_bound_from_a_proof(tmp_path, command):
    path = tmp_path / "ray.trace"
    bounded_run().trace.save(path)
    status, output, _ = command("solve", path)
    assert status == 0
    assert "infeasible, not proved" in output
    assert "no solution, or none wider than" in output
    assert "no x" not in output.lower()
    for source, is_proved in [(path, False), ("infeasible", True)]:
        printed = json.loads(command("solve", source, "--json")[1])
        assert printed["certificate"]["proved"] is is_proved


def test_a_budget_that_ends_says_what_is_known_and_gives_no_point():
    result = cv.solve(cv.example("needle", 1e-6), max_steps=10)
    assert (result.status, result.x) == ("undecided", None)
    assert "A solution exists" in result.message
    assert "try the method" in result.message


def test_a_near_certificate_is_no_proof():
    wedge = cv.Problem([[1, 1, 1e-17], [-1, -1, 1e-17], [1, -1, 1]], cv.Orthant(3))
    assert exactly_inside(wedge, [0, 0, 1])
    certificate = find_certificate(wedge)
    assert certificate is None or not certificate.proved


@pytest.mark.slow
def test_sigma_follows_the_number_of_unknowns():
    for n, sigma in [(2, 1 / 8), (31, 1 / 8), (49, 0.1)]:
        assert cv.solve(polyhedral_needle(n), max_steps=1).trace.settings.sigma == pytest.approx(
            sigma
        )
    result = cv.solve(polyhedral_needle(200))
    assert result.status == "solved"
    assert result.rescalings < 40


def test_a_given_sigma_is_kept_and_a_stall_gets_the_right_advice():
    result = cv.solve(polyhedral_needle(200), sigma=1 / 8, max_bytes=2**24)
    assert (result.status, result.trace.settings.sigma) == ("undecided", 1 / 8)
    assert "smaller sigma, such as 0.049" in result.message
    assert "Raise" not in result.message


@pytest.mark.parametrize("method", ["rescaled", "ellipsoid", "multirank"])
@pytest.mark.slow
def test_degenerate_problems_in_wild_units_leave_true_traces(method):
    random = np.random.default_rng(5)
    kinds = [cv.Orthant(2), cv.SecondOrder(2), cv.SecondOrder(3), cv.Semidefinite(2)]
    for _ in range(60):
        cone, n = cv.Product(*random.choice(kinds, 2)), random.integers(1, 4)
        A = random.choice([-2.0, -1, 1, 2], (cone.dim, n))
        A[:, 1:] *= random.random((cone.dim, n - 1)) < 0.6
        A *= row_factors(cone, random, random.choice([0, 15])) * 10 ** random.uniform(-7, 7, n)
        problem = cv.Problem(A, cone)
        result = cv.solve(problem, method, max_steps=2000)
        assert cv.verify(result.trace)
        assert result.x is None or exactly_inside(problem, result.x)


@pytest.mark.slow
def test_constraints_that_touch_to_rounding_leave_a_true_trace(tmp_path):
    assert cv.verify(cv.solve(typed(tmp_path, "x^2 + y^2 < 2; x + y > 2")).trace)
