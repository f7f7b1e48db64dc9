"""Whole runs: outcomes, budgets, hooks and interrupts."""

import contextlib
import itertools
import sys

import numpy as np
import pytest

import coneviz as cv
from coneviz.solvers.events import Rescaling, Stop
from tests.random_problems import KINDS, best_margin, cone_for, refuted_problem, slack, thin_problem

NEEDLE = thin_problem("product", 3, 1e-4, seed=0)


def plain_data(value):
    if isinstance(value, np.ndarray):
        return value.tolist()
    return (type(value), *map(plain_data, value)) if isinstance(value, tuple) else value


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.parametrize("n", range(2, 11))
@pytest.mark.slow
def test_thin_random_problems_are_solved(kind, n):
    for thinness in (1e-3, 1e-8):
        problem = thin_problem(kind, n, thinness, seed=1)
        result = cv.solve(problem, seed=n)
        assert result.status == "solved"
        assert slack(problem.cone, problem.A @ result.x) > 0
    verdict = cv.verify(result.trace)
    assert verdict
    assert not verdict.presumed


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.slow
def test_the_status_agrees_with_cvxpy(kind):
    random, seen = np.random.default_rng(2), set()
    for n in [*range(2, 11), *range(2, 8)]:
        cone = cone_for(kind, 2 * n)
        A = random.standard_normal((cone.dim, n))
        A[:, 0] += random.choice([0, 1.5]) * cone.center / cone.width
        problem = cv.Problem(A, cone)
        wanted = "solved" if best_margin(problem) > 1e-6 else "infeasible"
        for method in ("rescaled", "ellipsoid"):
            result = cv.solve(problem, method)
            assert result.status == wanted
            assert cv.verify(result.trace)
        seen.add(wanted)
    assert seen == {"solved", "infeasible"}


@pytest.mark.parametrize("width", [4e-8, 1e-10])
def test_a_thin_cone_is_not_called_infeasible_when_the_budget_ends(width):
    wedge = cv.Problem([[0.6, 0.8], [1, width], [-1, width]], cv.Orthant(3))
    cones = [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0], [2, 0, -1 + width]]]
    kissing = cv.Problem.intersection(*(cv.Problem(A, cv.SecondOrder(3)) for A in cones))
    for problem in (wedge, kissing, *(thin_problem(kind, 3, width, 0) for kind in KINDS)):
        assert cv.solve(problem, max_steps=2).status == "undecided"
        assert cv.solve(problem).status == "solved"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("factor", [1e-200, 1e200])
@pytest.mark.slow
def test_the_size_of_the_entries_does_not_matter(kind, factor):
    for problem, status in [
        (thin_problem(kind, 3, 1e-3, seed=0), "solved"),
        (refuted_problem(kind, 3, seed=0), "infeasible"),
    ]:
        result = cv.solve(cv.Problem(problem.A * factor, problem.cone))
        assert result.status == status
        assert cv.verify(result.trace)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_null_space_does_no_harm(kind):
    thin = thin_problem(kind, 3, 1e-8, seed=0)
    A = np.column_stack([thin.A, np.zeros(thin.m), thin.A[:, 0] - thin.A[:, 1]])
    result = cv.solve(cv.Problem(A, thin.cone))
    assert slack(thin.cone, A @ result.x) > 0
    assert cv.verify(result.trace)


@pytest.mark.parametrize("method", ["rescaled", "ellipsoid"])
def test_hooks_steps_and_the_trace_see_the_same_run(method):
    seen = []
    result = cv.solve(NEEDLE, method, seed=3, hooks=[seen.append])
    events = list(map(plain_data, result.trace))
    assert list(map(plain_data, seen)) == events
    assert list(map(plain_data, cv.steps(NEEDLE, method, seed=3))) == events
    quiet = cv.solve(NEEDLE, method, seed=3, record=False)
    assert (quiet.steps, quiet.rescalings) == (result.steps, result.rescalings)
    assert quiet.x.tolist() == result.x.tolist()


def test_another_seed_gives_another_run():
    assert cv.solve(NEEDLE, seed=0).x.tolist() != cv.solve(NEEDLE, seed=1).x.tolist()


def test_steps_are_lazy():
    endless = cv.steps(NEEDLE, sigma=1e-6, max_steps=None)
    assert len(list(itertools.islice(endless, 5))) == 5


def test_a_hook_cannot_corrupt_the_run():
    def vandal(value):
        if isinstance(value, np.ndarray):
            with contextlib.suppress(ValueError):
                value.setflags(write=True)
                value[...] = 7
            value.shape = (1, -1)
        elif isinstance(value, tuple):
            for part in value:
                vandal(part)

    result, clean = cv.solve(NEEDLE, hooks=[vandal]), cv.solve(NEEDLE)
    assert result.trace.to_bytes() == clean.trace.to_bytes()
    assert result.x.tolist() == clean.x.tolist()


@pytest.mark.parametrize("signal", [cv.StopRun("Enough."), KeyboardInterrupt()])
def test_a_stopped_run_keeps_its_trace(signal):
    def stop_at_first_rescaling(event):
        if isinstance(event, Rescaling):
            raise signal

    result = cv.solve(NEEDLE, hooks=[stop_at_first_rescaling])
    assert (result.status, result.rescalings) == ("undecided", 1)
    assert [type(event) for event in result.trace[-2:]] == [Rescaling, Stop]
    assert cv.verify(result.trace)


def test_ctrl_c_at_any_line_of_the_recorder_keeps_a_true_trace():
    lengths = set()
    for fuse in range(1, 40):
        lines = itertools.count(1)

        def tracer(frame, kind, _, lines=lines, fuse=fuse):
            if frame.f_code.co_name not in ("pack", "_batch"):
                return None
            if kind == "line" and next(lines) == fuse:
                raise KeyboardInterrupt
            return tracer

        sys.settrace(tracer)
        try:
            wedge = cv.Problem([[0.6, 0.8], [1, 1e-4], [-1, 1e-4]], cv.Orthant(3))
            result = cv.solve(wedge, "classical", max_steps=200)
        finally:
            sys.settrace(None)
        assert cv.verify(result.trace)
        lengths.add(len(result.trace))
    assert 129 in lengths


@pytest.mark.parametrize(
    ("limit", "advice"),
    [({"max_steps": 100}, "max_steps"), ({"max_seconds": 1e-4}, "max_seconds"),
     ({"max_bytes": 1000}, "max_bytes")],
)  # fmt: skip
def test_a_budget_ends_the_run_with_advice(limit, advice):
    result = cv.solve(thin_problem("orthant", 5, 1e-8, 0), "classical", **limit)
    assert (result.status, result.x) == ("undecided", None)
    assert advice in result.message
    assert result.steps == limit.get("max_steps", result.steps) <= 1024
    assert cv.verify(result.trace)


@pytest.mark.slow
def test_a_budget_of_exactly_the_steps_needed_is_enough():
    needed = cv.solve(NEEDLE).steps
    assert cv.solve(NEEDLE, max_steps=needed).status == "solved"
    assert cv.solve(NEEDLE, max_steps=needed - 1).status == "undecided"


def test_landing_on_a_facet_is_not_a_solution():
    """In 2D every Step 4 update does, and rounding may put it a hair inside."""
    wedge = cv.Problem([[0.6, 0.8], [1, 1e-6], [-1, 1e-6]], cv.Orthant(3))
    for seed in range(20):
        x = cv.solve(wedge, seed=seed).x
        assert (wedge.A @ x).min() > 1e-12 * np.linalg.norm(x)
