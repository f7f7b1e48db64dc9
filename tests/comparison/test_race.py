import numpy as np
import pytest

import coneviz as cv
from coneviz.comparison.race import MOST_RESCALINGS, race, race_problem


def ten_races(distortion):
    problem = race_problem("second_order", 3, distortion)
    deep, plain = zip(*(race(problem, seed) for seed in range(10)), strict=True)
    assert all(runner.solved and runner.result.rescalings in (9, 10) for runner in deep)
    assert min(runner.worst_growth for runner in deep) > 1.7
    return plain


def test_undistorted_the_plain_cut_keeps_up():
    assert all(runner.result.rescalings in (9, 10, 11) for runner in ten_races(0))


def test_at_rapidity_three_the_plain_cut_is_slower_and_does_harm():
    plain = ten_races(3)
    assert all(runner.solved and runner.result.rescalings > 10 for runner in plain)
    assert 13 <= np.median([runner.result.rescalings for runner in plain]) <= 21
    assert 0.5 <= min(runner.worst_growth for runner in plain) < 0.65


@pytest.mark.slow
def test_at_rapidity_six_most_plain_runs_are_cut_off():
    unsolved = [runner for runner in ten_races(6) if not runner.solved]
    assert len(unsolved) >= 5
    assert all(runner.result.rescalings == MOST_RESCALINGS for runner in unsolved)
    assert cv.verify(unsolved[0].result.trace).presumed


@pytest.mark.parametrize("dimension", [2, 3])
def test_on_an_orthant_the_two_runs_are_the_same(dimension):
    deep, plain = race(race_problem("orthant", dimension, 6), seed=1)
    assert deep.result.rescalings > 2
    assert np.array_equal(deep.result.trace.x, plain.result.trace.x, equal_nan=True)


@pytest.mark.parametrize("kind", ["semidefinite", "product"])
def test_the_other_curved_cones_are_fooled_too(kind):
    deep, plain = race(race_problem(kind, 3, 4), seed=0)
    assert deep.solved
    assert deep.result.rescalings < plain.result.rescalings
