"""A width's bounds hold however badly the problem is scaled, and however little time there is."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import coneviz as cv
from coneviz.geometry import Survey, bracket, slices, widths
from coneviz.oracles.deadline import OutOfTime
from tests.geometry.cases import bases_of


def assert_true(problem, found, tau):
    assert found.lower <= tau * (1 + 1e-6)
    assert found.upper >= tau * (1 - 1e-6)
    assert (found.center is None) == (found.lower == 0)
    assert found.center is None or problem.contains(found.center)


def exact_width(A):
    """The distance from 0 to the hull of the unit rows, by trying every face with fractions."""
    rows = np.array([[Fraction(entry) for entry in row] for row in A.tolist()])
    gram = rows @ rows.T
    lengths = [Fraction(math.isqrt(int(s * 4**400)), 2**400) for s in gram.diagonal()]
    square = Fraction(1)
    for count in range(1, A.shape[1] + 1):
        for face in itertools.combinations(range(len(A)), count):
            system = np.array([[*gram[i, face], lengths[i]] for i in face])
            for i in range(count):
                if system[i, i] == 0:
                    break
                pivot = system[i] / system[i, i]
                system -= np.outer(system[:, i], pivot)
                system[i] = pivot
            else:
                if system[:, -1].min() >= 0:
                    square = min(square, 1 / (system[:, -1] @ [lengths[i] for i in face]))
    return math.sqrt(square)


def test_timestamps_have_a_positive_width():
    times = 1.7e9 + 3600 * np.arange(4)
    A = np.column_stack([times, np.ones(4)]) * [[1], [1], [-1], [-1]]
    problem, tau = cv.Problem(A, cv.Orthant(4)), exact_width(A)
    assert tau == pytest.approx(1800 / 1.7e9**2, rel=1e-4, abs=0)
    result = cv.solve(problem)
    for found in (cv.width(problem), cv.width(problem, result.x)):
        assert_true(problem, found, tau)
        assert tau / 2 < found.lower < found.upper < 5 * tau
        assert not found.exact
    bases = [result.trace.basis(frame) for frame in range(result.rescalings + 1)]
    assert all(found.lower > 0 for found in Survey(problem, bases, result.x).widths)


def test_only_a_proof_gives_the_width_zero():
    assert cv.width(cv.example("infeasible")).upper == 0
    assert cv.width(cv.Problem([[1, 0], [-1, 0]], cv.Orthant(2))).upper == 0
    assert cv.width(cv.Problem([[1, 1], [-1, -1 + 2**-53]], cv.Orthant(2))).upper > 0


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_badly_scaled_rows_in_every_disguise(seed):
    """Whole numbers and powers of two, so that all the descriptions are of exactly one set."""
    random = np.random.default_rng(seed)
    n = random.integers(2, 5)
    m = n + random.integers(0, 3)
    z = random.integers(1, 5, n) * random.choice([-1, 1], n)
    A = random.integers(-9, 10, (m, n))
    A[A @ z == 0] = z
    A *= np.sign(A @ z)[:, None]
    shear = 2 ** random.integers(0, 20)
    A[:, 0] += shear * A[:, 1]
    z[1] -= shear * z[0]
    units, D = 2.0 ** random.integers(-25, 25, n), 2.0 ** random.integers(-12, 12, m)
    P = D * (np.eye(m) + np.triu(random.integers(-2, 3, (m, m)), 1))
    A, boost = A * units, 4 ** random.integers(0, 6)
    rounds = np.vstack([[(boost - 1) * row, 0 * row, (boost + 1) * row] for row in A])
    tau = exact_width(A)
    problems = [
        cv.Problem(A * D[:, None], cv.Orthant(m)),
        cv.Problem.from_matrices([np.diag(column * D**2) for column in A.T]),
        cv.Problem(rounds, cv.Product(*[cv.SecondOrder(3)] * m)),
    ]
    if shear < 2**10:  # Packing a matrix rounds it.
        problems.append(cv.Problem.from_matrices([P.T @ np.diag(column) @ P for column in A.T]))
    for problem in problems:
        assert_true(problem, cv.width(problem), tau)
        found = cv.width(problem, inside=z / units)
        assert_true(problem, found, tau)
        assert found.lower > 0


@pytest.mark.parametrize("n", [2, 3, 5])
@pytest.mark.parametrize("stretch", 2.0 ** np.array([10, 30, 46, 56, 100]))
@pytest.mark.parametrize("boost", [1, 2**8, 2**20])
def test_a_thin_elliptic_cone_under_a_boost(n, stretch, boost):
    A = np.diag([stretch, *np.ones(n - 1)])
    cosh, sinh = (boost + 1 / boost) / 2, (boost - 1 / boost) / 2
    A[[0, -1]] = np.array([[cosh, sinh], [sinh, cosh]]) @ A[[0, -1]]
    problem = cv.Problem(A, cv.SecondOrder(n))
    found = cv.width(problem, inside=np.eye(n)[-1])
    assert_true(problem, found, 1 / math.hypot(1, stretch))
    assert found.lower > 0


@pytest.mark.parametrize("name", ["needle", "second-order", "product", "needle-6d"])
def test_no_time_gives_loose_bounds(name):
    problem = cv.example(name)
    assert_true(problem, cv.width(problem, max_seconds=0), 1e-4)
    assert cv.width(problem, max_seconds=600).lower == cv.width(problem).lower
    bases = bases_of(problem)
    assert len(Survey(problem, bases, max_seconds=0).widths) == len(bases)


def test_the_bounds_hold_wherever_time_runs_out(monkeypatch):
    problem, found = cv.example("needle-6d"), []
    for allowed in (0, 1, 2, 3, 4, 9, 20):
        turns = itertools.count()

        def before(deadline, work, arithmetic, turns=turns, allowed=allowed):
            if next(turns) >= allowed:
                raise OutOfTime
            return work()

        for module in (bracket, widths):
            monkeypatch.setattr(module, "before", before)
        found.append(cv.width(problem))
        assert_true(problem, found[-1], 1e-4)
    assert (found[0].lower, found[0].upper) == (0, 1)
    assert found[-1].lower > 0.1 * found[-1].upper


@pytest.mark.parametrize("seconds", [-1, math.nan, "3"])
def test_a_bad_time_limit_is_refused(seconds):
    with pytest.raises(cv.InputError, match="max_seconds"):
        cv.width(cv.example("needle"), max_seconds=seconds)


@pytest.mark.parametrize("n", [2, 4])
def test_a_solution_with_a_graded_matrix_is_found_measured_and_drawn(n):
    """[[1, 10⁸], [10⁸, x]] ≻ 0 with x < 10¹⁷. At every solution the eigenvalues are 10¹⁶ apart."""
    matrices = [[[0, 0], [0, 1]], [[1, 1e8], [1e8, 0]], *np.zeros((n - 2, 2, 2))]
    rows = np.eye(n)[1:]
    rows[0, :2] = -1, 1e17
    problem = cv.Problem.intersection(
        cv.Problem.from_matrices(matrices), cv.Problem(rows, cv.Orthant(n - 1))
    )
    inside = np.array([5e16, 1, *[1e16] * (n - 2)])
    assert problem.contains(inside)
    assert not problem.contains([0.99e16, *inside[1:]])
    found = cv.width(problem, inside)
    assert 0 < found.lower < 4.5e-17 < found.upper < 1e-12
    if n > 3:
        drawn = slices(problem, found.center, np.eye(n)[1:2], np.eye(n)[2:3])
        assert np.isfinite(drawn.rays).all()
