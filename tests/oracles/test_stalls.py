"""No oracle call may run away: not on awkward blocks, on many blocks, or past its deadline."""

import math
import signal
import threading
import time

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles import convex, projection, second_order
from coneviz.oracles.answers import Projection
from coneviz.oracles.deadline import OutOfTime, before
from tests.oracles.large import flat_inequality, lyapunov_system, round_blocks
from tests.random_problems import slack, unit


def count_calls(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(1) or function(*given))
    return calls


def presumed(trace):
    kinds = [type(item).__name__ for event in trace for item in getattr(event, "evidence", ())]
    return kinds.count("Presumed")


@pytest.mark.parametrize("above", [np.eye(5, k=1), np.triu(np.ones((5, 5)), 1)])
@pytest.mark.slow
def test_a_badly_conditioned_lyapunov_system_is_solved(above, monkeypatch):
    fits = count_calls(monkeypatch, projection, "nonnegative_fit")
    M = 20 * above - np.eye(5)
    result = cv.solve(lyapunov_system(M))
    assert result.status == "solved"
    P = cv.Semidefinite(5).unpack(result.x)
    for definite in (P, -(M.T @ P + P @ M)):
        assert np.linalg.cholesky(definite).diagonal().min() > 0
    assert len(fits) < 1000
    assert not presumed(result.trace)
    assert cv.verify(result.trace)


@pytest.mark.parametrize("seed", [1, 3])
@pytest.mark.slow
def test_a_block_with_no_interior_takes_few_rounds(seed, monkeypatch):
    fits = count_calls(monkeypatch, projection, "nonnegative_fit")
    result = cv.solve(flat_inequality(seed), max_steps=1000)
    assert result.status != "solved"
    assert result.rescalings > 5
    assert len(fits) < 1000


@pytest.mark.parametrize(("size", "n"), [(2, 4), (3, 3), (4, 30), (7, 4)])
@pytest.mark.parametrize("squeeze", [1, 1e-3, 1e-9])
@pytest.mark.slow
def test_a_stack_answers_as_its_blocks_do(size, n, squeeze):
    random, t = np.random.default_rng(n), 1 / 4
    wide = round_blocks([size] * 20 + [5], n, slack=0.5)
    z = unit(cv.solve(wide).x)
    problem = wide.transformed(np.eye(n) + (squeeze - 1) * np.outer(z, z))
    alone = [cv.Problem(block.A, block.cone) for block in problem.blocks]
    conditions = set()
    for spread in (0.02, 0.1, 0.3, 1, 3, 30):
        for x in z + spread * random.normal(size=(3, n)):
            plain = [cv.separate(each, x) for each in alone]
            if depths := [cut.depth(x) for cut in plain if cut.d is not None]:
                assert cv.separate(problem, x).depth(x) == pytest.approx(max(depths))
            distances = [
                np.linalg.norm(projection.nearest_point(block, x).y - x) / np.linalg.norm(x)
                for block in problem.blocks
            ]
            answer = cv.deep_separate(problem, x, t)
            conditions.add(answer.condition)
            if answer.condition == "II":
                multiplier = answer.multiplier(problem.m)
                assert slack(problem.cone.dual, unit(multiplier)) >= -1e-12
                assert answer.d == pytest.approx(unit(multiplier @ problem.A), abs=1e-6)
                assert answer.depth(x) >= max(distances) - t / 8 >= t / 2
            else:
                assert max(distances) <= t
                assert [item.block for item in answer.evidence] == list(range(21))
            for item in answer.evidence:
                if isinstance(item, Projection):
                    block = problem.blocks[item.block]
                    assert slack(block.cone, block.A @ item.y) >= -1e-12 * np.linalg.norm(x)
    assert conditions == {"I", "II"}


def test_a_stack_with_degenerate_blocks():
    line, half_space = [[1, 0, 0], [0, 1, 0], [0, 0, 0]], [[0, 0, 0], [0, 0, 0], [0, 0, 1]]
    problem = cv.Problem(np.vstack([line, half_space] * 10), cv.Product(*[cv.SecondOrder(3)] * 20))
    assert cv.deep_separate(problem, [1, 2, -3], 0.1).d == pytest.approx([0, 0, 1])
    assert cv.deep_separate(problem, [3, 4, 1], 0.1).d == pytest.approx([-0.6, -0.8, 0])


def test_many_round_blocks_are_not_asked_one_by_one(monkeypatch):
    rays = count_calls(monkeypatch, cv.SecondOrder, "lowest")
    decompositions = count_calls(monkeypatch, second_order, "principal_axes")
    result = cv.solve(round_blocks([6] * 200, 100, slack=0.4), sigma=1 / 8, max_steps=1000)
    assert result.rescalings > 2
    assert len(rays) < 10 * result.steps
    assert len(decompositions) < 20
    assert cv.verify(result.trace)


def test_long_work_is_given_up_at_the_deadline():
    release = threading.Event()
    with pytest.raises(OutOfTime):
        before(time.monotonic() + 0.01, lambda: release.wait(60))
    release.set()
    assert before(math.inf, lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        before(math.inf, lambda: 1 / 0)


def test_ctrl_c_does_not_wait_for_long_work():
    release, finished = threading.Event(), []

    def work():
        signal.raise_signal(signal.SIGINT)
        finished.append(release.wait(60))

    with pytest.raises(KeyboardInterrupt):
        before(math.inf, work)
    assert not finished
    release.set()


def test_what_cannot_be_interrupted_is_not_begun_late():
    cone, random = cv.Semidefinite(40), np.random.default_rng(0)
    A = random.normal(size=(cone.dim, 5))
    program = convex.ClarabelProgram(np.ones(5), A, np.zeros(cone.dim), [cone], 1e-9)
    assert program.solve(np.ones(5), seconds=0) is None
    columns = random.normal(size=(400, 700))
    assert not convex.nonnegative_fit(columns, columns[:, 0], deadline=0).any()


def test_a_projection_that_runs_out_of_time_presumes_nothing():
    (block,) = flat_inequality(0, size=40, n=5).blocks
    with pytest.raises(OutOfTime):
        projection.ProjectionOracle(block, 1 / 8, deadline=0)(np.ones(5))
