"""Equalities are eliminated alike in any units. Every check is made with fractions."""

from fractions import Fraction

import numpy as np
import pytest

import coneviz as cv
from coneviz.formats import loads
from coneviz.formats.affine import AffineSystem, Constraint, Equality
from coneviz.problem import Place

exactly = np.vectorize(Fraction, otypes=[object])


def problem_of(equalities, rows):
    system = AffineSystem([f"v{i}" for i in range(rows.shape[1] - 1)])
    system.equalities.append(Equality(equalities.astype(float), Place("line", 1)))
    system.constraints.append(
        Constraint(cv.Orthant(len(rows)), rows.astype(float), Place("line", 2))
    )
    return system.homogenised(always=True)


def around(point, rows, slack):
    """[M | c] with M · point + c = slack."""
    return np.column_stack([rows, slack - rows @ point])


def in_units(random, *matrices):
    """The matrices with each row and each column, the constants too, times up to 10¹⁵."""

    def powers(count):
        return np.array([Fraction(10) ** int(p) for p in random.integers(-15, 16, count)])

    columns = powers(matrices[0].shape[1])
    return [exactly(M.astype(object)) * np.outer(powers(len(M)), columns) for M in matrices]


def random_system(random, *, whole):
    """Equalities, one of them repeating the others, and rows with an interior point on them."""
    n = int(random.integers(2, 7))

    def draw(*shape):
        values = random.integers(1, 10, shape) if whole else random.uniform(1, 9, shape)
        return values * random.choice([-1, 1], shape)

    point, E = draw(n), draw(int(random.integers(1, n)), n)
    E[:, 1:] *= random.random(E[:, 1:].shape) < 0.7
    E = np.vstack([E, draw(len(E)) @ E])
    return around(point, E, 0), around(point, draw(2 * n, n), abs(draw(2 * n)))


def assert_satisfies(answer, equalities, rows):
    v = exactly([*answer.values(), 1.0])
    assert (rows @ v > 0).all()
    assert (abs(equalities @ v) <= abs(equalities) @ abs(v) / 10**12).all()


@pytest.mark.parametrize("whole", [True, False])
def test_a_feasible_system_is_solved_in_any_units(whole):
    for seed in range(40):
        random = np.random.default_rng(seed)
        equalities, rows = in_units(random, *random_system(random, whole=whole))
        problem = problem_of(equalities, rows)
        result = cv.solve(problem, "ellipsoid", record=False)
        assert result.status == "solved", seed
        assert_satisfies(result.answer, equalities, rows)
        assert whole or "rounded" in problem.origin.caveat


def test_rows_that_the_equalities_make_opposite_or_zero_are_exactly_so():
    for seed in range(40):
        random = np.random.default_rng(seed)
        equalities, rows = random_system(random, whole=True)
        sums = np.outer([2, 7], equalities[0])
        rows = np.vstack([rows[0], sums[0] - 3 * rows[0], sums[1], rows[1:]])
        A = problem_of(*in_units(random, equalities, rows)).A
        assert (A[0] == -A[1]).all(), seed
        assert A[2].tolist() == [0] * (A.shape[1] - 1) + [-1], seed


@pytest.mark.slow
def test_a_system_too_large_for_fractions_keeps_its_solutions():
    random = np.random.default_rng(0)
    point, E = random.normal(size=120), random.normal(size=(100, 120))
    E = np.vstack([E, random.normal(size=(20, 100)) @ E])
    rows = around(point, random.normal(size=(60, 120)), 1)
    equalities, rows = in_units(random, around(point, E, 0), rows)
    problem = problem_of(equalities, rows)
    assert problem.n == 21
    assert_satisfies(cv.solve(problem, "ellipsoid", record=False).answer, equalities, rows)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x = 1e14 y; y > 1", lambda x, y: y > 1 and x == pytest.approx(1e14 * y)),
        ("y = 1e14 x; x > 1", lambda x, y: x > 1 and y == pytest.approx(1e14 * x)),
        ("x = 1e15; x > 999999999999999", lambda x: x == 1e15),
        ("x + y = 1; x + 1.00000000000001y = 2; y > 0", lambda x, y: (x, y) == (1 - 1e14, 1e14)),
        ("x = 1e-200 y; 1 < y < 2", lambda x, y: 1e-200 < x < 2e-200),
    ],
)
def test_small_differences_count(text, holds):
    assert holds(*cv.solve(loads(text)).answer.values())


@pytest.mark.parametrize(
    "text",
    [
        "x = 1e15; x = 1000000000000001; y > 0",
        "x = 1e-20; x = 2e-20; y = 1; y > 0",
        "x = y/3; 3x > y",
        "x + y = 1; 3x > 0.3; 7y > 6.3",
        "x = sqrt(2); sqrt(2) x > 2",
        "x = 0; y = 0; [[x, y], [y, x]] >> 0",
    ],
)
def test_what_is_ruled_out_leaves_no_dust_to_stand_on(text):
    problem = loads(text)
    assert cv.solve(problem).status == "infeasible"
    assert bool(problem.origin.caveat) == ("sqrt" in text)


def test_a_width_keeps_the_users_angles_through_an_equality():
    """In the plane z = x, the wedge x > y > 0 has the edges (1, 0, 1) and (1, 1, 1)."""
    angle = np.arccos(2 / np.sqrt(6))
    assert cv.width(loads("z = x; x > y > 0")).lower == pytest.approx(np.sin(angle / 2))


def test_without_a_solution_the_unknowns_left_are_the_users_own():
    problem = loads("x + y + z = 1; x, y, z > 1")
    assert problem.terms.matrix.tolist() == [[-1, -1, 1], [1, 0, 0], [0, 1, 0]]
    assert problem.A.tolist() == [[-1, -1, 0], [1, 0, -1], [0, 1, -1], [0, 0, 1]]
