"""Legitimate problems at the edge of double precision. An answer may be missing, but not wrong."""

import tracemalloc

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles import convex, nearest_point
from coneviz.oracles.answers import Certificate, Projection
from coneviz.solvers import events
from tests.random_problems import redescribed, slack, thin_problem, unit
from tests.trace.archives import edited, nudge
from tests.trace.test_verify import failure, rerecorded, steps_of

pytestmark = pytest.mark.filterwarnings("error")


def congruent(problem, factor):
    return cv.Problem(redescribed(problem.cone, problem.A, np.log(factor), None), problem.cone)


@pytest.mark.parametrize("kind", ["second_order", "semidefinite"])
@pytest.mark.parametrize("small", [1e-8, 1e-15, 1e-20])
def test_small_columns_give_no_false_condition(kind, small):
    """As two columns shrink, F tends to a flat sector, and distances to it settle."""
    wide, cuts = thin_problem(kind, 3, 0.3, seed=0), 0
    settled, scaled = (cv.Problem(wide.A * [1, s, s], wide.cone) for s in (1e-4, small))
    for x in map(unit, np.random.default_rng(0).standard_normal((8, 3)) * [0.03, 1, 1]):
        distance = np.linalg.norm(nearest_point(settled.blocks[0], x).y - x)
        answer = cv.deep_separate(scaled, x, 1 / 8)
        cuts += distance > 0.14
        if answer.condition == "II":
            assert answer.depth(x) <= distance + 0.01
        else:
            assert distance <= 0.14 or (answer.presumed and small < 1e-12)
    assert cuts


def test_verify_does_not_take_a_small_column_for_rounding():
    wide = thin_problem("second_order", 3, 0.3, seed=0)
    trace = cv.solve(cv.Problem(wide.A * [1, 1e-18, 1e-18], wide.cone), max_steps=200).trace
    step = steps_of(trace, events.Start)[1] + 1
    x = trace.x[step - 1]
    y = x * [0, 1, 1] * (1 if slack(wide.cone, wide.A @ (x * [0, 1, 1])) < 0 else -1)
    forged = Projection(0, y, np.zeros(3), np.linalg.norm(y - x))
    verdict = cv.verify(rerecorded(trace, [*trace[:step], events.NearFeasible(x, (forged,))]))
    assert "y does not satisfy" in verdict.message


@pytest.mark.parametrize("factor", [1e4, 1e8, 1e11])
def test_a_diagonal_congruence_changes_no_answer(factor):
    problem = thin_problem("semidefinite", 3, 0.3, seed=0)
    graded, wanted = congruent(problem, factor), cv.width(problem)
    assert cv.width(graded).lower == pytest.approx(wanted.lower, rel=0.01)
    assert cv.solve(graded, max_steps=1).status == "undecided"
    for x in wanted.center + 0.3 * np.random.default_rng(0).standard_normal((6, 3)):
        answer, plain = (cv.deep_separate(each, x, 1 / 8) for each in (graded, problem))
        assert (answer.condition, answer.presumed) == (plain.condition, False)
        if answer.condition == "II":
            assert unit(answer.weights @ graded.A) == pytest.approx(plain.d, abs=1e-3)


@pytest.mark.parametrize("kind", ["second_order", "semidefinite", "box"])
def test_the_size_of_the_entries_does_not_change_the_width(kind):
    problem = thin_problem(kind, 4, 0.3, seed=0)
    for factor in (2.0**-700, 2.0**700):
        assert (
            cv.width(cv.Problem(problem.A * factor, problem.cone)).upper == cv.width(problem).upper
        )


def test_a_tiny_diagonal_entry_is_a_constraint_like_any_other():
    quadrant = cv.Problem.from_matrices([np.diag([1, 0]), np.diag([0, 1e-20])])
    assert cv.width(quadrant).lower == pytest.approx(np.sqrt(0.5))
    for sign, status in [(1, "solved"), (-1, "infeasible")]:
        result = cv.solve(cv.Problem.from_matrices([np.diag([1, sign * 1e-18, 1])]), max_steps=5)
        assert result.status == status
        assert cv.verify(result.trace)


def test_rounding_gives_no_width_to_a_block_without_interior():
    random = np.random.default_rng(0)
    for a, b in random.standard_normal((15, 2, 3)):
        for rows in ([a, 0 * b, a], [a, b, a]):
            found = cv.width(cv.Problem(rows, cv.SecondOrder(3)))
            assert (found.lower, found.center) == (0, None)


def test_a_boosted_cone_cannot_be_passed_off_as_infeasible():
    problem = cv.Problem(redescribed(cv.SecondOrder(3), np.eye(3), 11, None), cv.SecondOrder(3))
    certificate = Certificate(unit(np.array([-1.0, 0, 1])), 1e-9, 1.0)
    stop = events.Stop(events.Status.INFEASIBLE, "", None, certificate)
    assert "not zero" in cv.verify(rerecorded(cv.solve(problem).trace, [], stop)).message


@pytest.mark.parametrize("size", [5e-324, 1.7e308])
def test_rows_at_the_ends_of_double_precision(size):
    result = cv.solve(cv.Problem([[size, 0], [-size, size]], cv.Orthant(2)))
    assert 0 < result.x[0] < result.x[1]
    assert cv.verify(result.trace)
    opposite = cv.Problem([[size, size], [-size, -size]], cv.Orthant(2))
    assert cv.verify(cv.solve(opposite, max_steps=5).trace)


def test_every_centre_of_a_thin_ellipsoid_is_checked():
    trace = cv.solve(cv.example("product", 1e-8), "ellipsoid").trace
    for step in range(10, len(trace) - 20, 10):
        assert failure(trace, "x", nudge((step, 0), 1e-2)) == step


def test_an_ellipsoid_that_collapses_leaves_a_true_trace():
    A = [[0, -1, 1, 0], [-1, 1, -1, -1], [0, 0, 1, -1], [0, 0, 0, 0]]
    problem = cv.Problem(A, cv.Product(cv.SecondOrder(2), cv.SecondOrder(2)))
    assert cv.verify(cv.solve(problem, "ellipsoid").trace)


def test_a_scaled_certificate_or_a_stray_cut_is_noticed():
    trace = cv.solve(cv.example("needle", 1e-2)).trace
    assert failure(trace, "weights", nudge((4,), 0.1)) == 5
    assert cv.verify(cv.Trace.load(edited(trace.to_bytes(), "d", nudge((0, 0))))).step == 0


def test_a_subclass_of_a_built_in_cone_leaves_a_true_trace():
    class Rows(cv.Orthant):
        pass

    assert cv.verify(cv.solve(cv.Problem(cv.example("needle", 1e-2).A, Rows(5))).trace)


def test_a_tall_second_order_block_needs_no_square_matrix():
    A = np.random.default_rng(0).standard_normal((3000, 3))
    A[:-1, 2], A[-1] = 0, [0, 0, 1]
    tracemalloc.start()
    found = cv.width(cv.Problem(A, cv.SecondOrder(3000)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.lower == pytest.approx(1 / np.hypot(1, np.linalg.norm(A[:-1], 2)))
    assert peak < 8 * 3000**2 / 10


def test_a_fit_in_rounds_is_the_same_fit_and_keeps_a_deadline(monkeypatch):
    columns = np.random.default_rng(0).standard_normal((20, 400))
    columns[-1], target = np.abs(columns[-1]) + 1, np.append(np.ones(19), -0.1)
    wanted = columns @ convex.nonnegative_fit(columns, target)
    monkeypatch.setattr(convex, "_MOST_ARITHMETIC", 0)
    assert columns @ convex.nonnegative_fit(columns, target) == pytest.approx(wanted)
    assert columns @ convex.nonnegative_fit(columns, target, deadline=0) != pytest.approx(wanted)


def test_ctrl_c_in_the_last_hook_keeps_the_result():
    def impatient(event):
        if isinstance(event, events.Stop):
            raise KeyboardInterrupt

    assert cv.solve(cv.example("needle", 0.1), hooks=[impatient]).status == "solved"


def test_budgets_as_people_write_them():
    assert cv.solve(cv.example("needle"), max_steps=1e2, max_seconds=np.inf).steps == 100


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: cv.separate(cv.Problem(0 * p.A, p.cone), [1, 0, 0]), "no interior"),
        (lambda p: cv.solve(p, sigma=10**400), "sigma"),
        (lambda p: cv.solve(p, max_steps=2.5), "max_steps"),
        (lambda p: cv.solve(p, np.zeros(2)), "method"),
        (lambda p: cv.check_cone(p.cone, samples=0), "samples"),
        (lambda p: cv.solve(p).trace.save("a\0b"), "Cannot write"),
        (lambda p: cv.solve(p).trace.save("a" * 300 + "/b"), "Cannot write"),
        (lambda p: cv.Trace.load(p), "path"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(cv.InputError, match=cause):
        call(cv.Problem(np.eye(3), cv.SecondOrder(3)))
