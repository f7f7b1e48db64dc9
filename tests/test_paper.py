"""The paper's examples and lemmas, held against real runs."""

import itertools
import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.examples import example_for
from coneviz.oracles import nearest_point
from coneviz.solvers.budget import Budget
from coneviz.solvers.choice import OracleChoice
from coneviz.solvers.events import (
    ImprovementStep,
    NearFeasible,
    PerceptronStep,
    Rescaling,
    Restart,
)
from coneviz.solvers.rescaled import (
    improvement_cap,
    improvement_phase,
    perceptron_cap,
    rescaled_perceptron,
)
from coneviz.solvers.system import System
from tests.random_problems import KINDS, thin_problem, unit


def test_example_2_1_has_a_limit_of_cuts_that_is_no_cut():
    import cvxpy as cp

    M = np.array([[-1, 0], [0, 1], [1, 0]])
    cone = cv.SecondOrder(3)
    for epsilon in (1, 0.1, 0.01):
        multiplier = np.array([1 / epsilon - epsilon, 2, 1 / epsilon + epsilon]) / 2
        assert cone.margin(multiplier) == pytest.approx(0, abs=1e-12)
        assert M.T @ multiplier == pytest.approx([epsilon, 1])
        # No shorter λ will do, so λ has no limit as ε → 0.
        w = cp.Variable(3)
        least = cp.Problem(cp.Minimize(w[2]), [cp.SOC(w[2], w[:2]), M.T @ w == [epsilon, 1]])
        assert least.solve() == pytest.approx(multiplier[2], rel=1e-3)
    # The oracle gets as close to the missing cut (0, 1) as anyone could wish.
    problem = cv.Problem(M, cone)
    answer = cv.deep_separate(problem, [0, -1], 0.5)
    assert answer.d == pytest.approx([0, 1], abs=1e-5)
    assert answer.d[0] > 0
    assert nearest_point(problem.blocks[0], [2, -1]).y == pytest.approx([2, 0])


def test_remark_2_2_has_both_conditions_at_once():
    problem, x = cv.Problem([[-2, 3], [3, -2], [0, 1]], cv.Orthant(3)), np.array([-1.0, -1.0])
    answer = cv.deep_separate(problem, x, 3 / 4)
    assert answer.condition == "I"
    assert answer.evidence[0].cosine == pytest.approx(-(0.5**0.5))
    deepest = nearest_point(problem.blocks[0], x).d
    assert deepest == pytest.approx(unit(-x))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [2, 3, 5])
def test_lemma_3_1_bounds_the_classical_perceptron(kind, n):
    problem = thin_problem(kind, n, 0.05, seed=0)
    width = cv.width(problem)
    trace = cv.solve(problem, "classical").trace
    updates = [event.x for event in trace if isinstance(event, PerceptronStep)]
    assert trace.stop.status == "solved"
    assert len(updates) <= math.ceil(width.upper**-2)
    for k, x in enumerate(updates, start=1):
        assert x @ width.center >= k * width.lower * (1 - 1e-9)
        assert x @ x <= k * (1 + 1e-9)


def lemma_4_1(tau, center, x, sigma):
    """With ‖ẑ‖ outside the root, as the proof has it."""
    z_hat = center + (tau - unit(x) @ center) / 2 * unit(x)
    return (1 - sigma) * tau / (math.sqrt(1 + 3 * sigma**2) * np.linalg.norm(z_hat))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("n", "sigma"), [(2, 1 / 8), (3, 1 / 8), (3, 1 / 4), (3, 1 / 16)])
@pytest.mark.slow
def test_lemma_4_1_holds_at_every_rescaling(kind, n, sigma):
    problems = (cv.example(example_for(kind, n), width=w) for w in (1e-6, 1e-7))
    traces = (cv.solve(problem, sigma=sigma).trace for problem in problems)
    trace = next(trace for trace in traces if trace.rescalings >= 4)
    widths = [cv.width(trace.problem_at(frame)) for frame in range(trace.rescalings + 1)]
    directions = [event.x for event in trace if isinstance(event, Rescaling)]
    for before, after, x in zip(widths, widths[1:], directions, strict=False):
        assert after.upper >= lemma_4_1(before.lower, before.center, x, sigma)
        assert after.upper <= 1.01 * after.lower


@pytest.mark.parametrize("kind", KINDS)
def test_lemmas_5_1_and_5_2_at_the_papers_sigma(kind):
    n, starts = 3, 48
    sigma, random = 1 / (32 * n), np.random.default_rng(0)
    problem = thin_problem(kind, n, 1e-3, seed=0)
    width = cv.width(problem)
    assert width.upper < sigma
    oracle = OracleChoice("auto", sigma, Budget(), random)(System(problem))
    cap = improvement_cap(sigma, n, oracle.half_deep)
    good = grown = 0
    for start in random.standard_normal((starts, n)):
        is_good = unit(start) @ width.center >= n**-0.5
        # The lemmas promise nothing of other starts, so a long one is cut short as a failure.
        phase = improvement_phase(oracle, unit(start), cap)
        *_, last = itertools.islice(phase, None if is_good else 100)
        if is_good:
            assert isinstance(last, NearFeasible)
            assert unit(last.x) @ width.center >= n**-0.5
            good += 1
        if isinstance(last, NearFeasible):
            after = cv.width(problem.transformed(np.eye(n) + np.outer(*[unit(last.x)] * 2)))
            assert after.upper >= (1 - 1 / (32 * n) - 1 / (512 * n**2)) * width.lower
            grown += after.lower >= (1 + 1 / (3.02 * n)) * width.upper
    assert grown >= good >= starts / 8


@pytest.mark.slow
def test_the_papers_sigma_gives_the_papers_caps():
    wedge = cv.Problem([[0.6, 0.8], [1, 1e-3], [-1, 1e-3]], cv.Orthant(3))
    trace = cv.solve(wedge, sigma="paper").trace
    assert trace.settings.sigma == 1 / 64
    first = [event for event, frame in zip(trace, trace.frame, strict=True) if frame == 0]
    assert sum(isinstance(event, PerceptronStep) for event in first) == 64**2
    assert cv.verify(trace)
    assert all(perceptron_cap(1 / (32 * n)) == 1024 * n**2 for n in range(1, 200))


@pytest.mark.parametrize(("oracle", "factor"), [("rows", 1), ("newton", 4)])
def test_remark_5_2_lengthens_step_4_for_a_half_deep_oracle(oracle, factor):
    """Eight half-spaces with only the origin in common, as rows or as second-order blocks."""
    sigma, n, lengths = 0.2, 7, set()
    rows = np.vstack([np.eye(n), -np.ones(n)])
    cone = cv.Orthant(n + 1) if oracle == "rows" else cv.Product(*[cv.SecondOrder(1)] * (n + 1))
    random, updates = np.random.default_rng(0), 0
    choice = OracleChoice(oracle, sigma, Budget(), random)
    run = rescaled_perceptron(System(cv.Problem(rows, cone)), sigma, choice, random)
    for event in itertools.islice(run, 1500):
        if isinstance(event, Restart) and event.cut is not None:
            lengths.add(updates)
        updates = updates + 1 if isinstance(event, ImprovementStep) else 0
    assert lengths == {math.floor(factor * math.log(n) / sigma**2)}


def test_the_ellipsoid_keeps_the_inscribed_ball_and_loses_volume():
    problem = thin_problem("product", 3, 1e-4, seed=0)
    width = cv.width(problem)
    kept = width.center / (1 + width.lower)
    volume = 1.0
    for event in cv.solve(problem, "ellipsoid").trace[1:-2]:
        assert np.linalg.norm(np.linalg.solve(event.axes, kept - event.x)) <= 1
        assert abs(np.linalg.det(event.axes)) == pytest.approx(volume := volume * 27 / 32)
    assert volume < 1e-3
