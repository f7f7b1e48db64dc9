"""What lesson 6 says of its pictures, checked by other means than its own."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.basics.arrays import norm, unit_rows
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.lessons.deep_oracles import DeepOracles, condition
from coneviz.lessons.deep_oracles.bracket import pairs
from coneviz.lessons.deep_oracles.eigenvalues import THRESHOLD, depths, rescaled_cone
from coneviz.lessons.deep_oracles.projecting import DISTORTION
from coneviz.oracles import nearest_point
from coneviz.oracles.deep import EigenvalueOracle

KINDS = list(condition.CONES)
SETTINGS = [(1, 0), (0.1, 0), (1e-3, 0), (1, 3), (0.3, 1), (1e-3, 3)]


def distance(problem, x):
    return norm(nearest_point(problem.blocks[0], x).y - x)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_pair_brackets_the_distance_and_the_last_one_decides(kind, dimension):
    natural = wide_cone(kind, dimension)
    problem, center = redescribed(natural, DISTORTION), cv.width(natural).center
    for x in unit_rows(np.random.default_rng(0).standard_normal((25, dimension))):
        found, true = pairs(problem, center, x), distance(natural, x)
        for pair in found:
            assert pair.depth - 1e-6 <= true <= pair.distance + 1e-6
            assert natural.cone.margin(natural.A @ pair.y) > -1e-9
            assert pair.proves(1 / 8) or pair.gap > 1 / 16
        assert (np.diff([pair.gap for pair in found]) < 1e-9).all()
        assert found[-1].proves(1 / 4)
        if dimension == 2:
            assert found[-1].distance == pytest.approx(true, abs=5e-3)


def test_the_curves_coincide_exactly_where_the_solver_trusts_the_test():
    for rescalings in range(6):
        problem, found = rescaled_cone(rescalings), depths(-0.08, rescalings)
        assert found.apparent.max() == pytest.approx(0.08)
        assert found.true.max() == pytest.approx(distance(problem, found.x), abs=1e-5)
        is_valid = EigenvalueOracle.is_valid(problem.blocks[0])
        assert is_valid == np.allclose(found.apparent, found.true) == (rescalings == 0)
        assert found.is_wrong == (rescalings > 0)


def test_a_cut_that_the_test_finds_is_deep_at_every_setting():
    for lowest in np.arange(-0.3, -THRESHOLD, 0.01):
        for rescalings in range(6):
            found = depths(lowest, rescalings)
            assert found.true[found.apparent.argmax()] > THRESHOLD


@pytest.mark.parametrize(("thinness", "distortion"), SETTINGS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_the_condition_number_is_exact_and_both_bounds_hold(kind, thinness, distortion):
    cone = condition.CONES[kind]
    problem = condition.squeezed(cone, thinness, distortion)
    found = condition.conditioning(cone, thinness, distortion)
    # No change below the least singular value can give Aᵀ a null vector. This one does, in K*.
    w = cone.center
    for _ in range(2000):
        w = np.linalg.solve(problem.A.T, np.linalg.solve(problem.A, w))
        w /= norm(w)
    assert cone.margin(w) > -1e-9
    assert np.linalg.norm(problem.A, 2) / norm(w @ problem.A) == pytest.approx(found.number)

    undistorted = condition.squeezed(cone, thinness, 0)
    x = condition.deeply_cut_point(cone, thinness)
    assert distance(undistorted, x) == pytest.approx(condition.DEPTH, abs=1e-4)
    exact = thinness * cone.width / np.sqrt(1 - cone.width**2 * (1 - thinness**2))
    assert found.width == pytest.approx(exact, rel=1e-6)
    assert found.width >= condition.width_bound(cone, found.number) * (1 - 1e-9)
    assert found.inner_width >= condition.inner_width_bound(cone, found.number)


@pytest.mark.parametrize("kind", KINDS)
def test_each_bound_has_its_own_bad_case(kind):
    cone = condition.CONES[kind]
    start, thin, distorted = (condition.conditioning(cone, *s) for s in [(1, 0), (1e-3, 0), (1, 3)])
    assert thin.width < 1.5 * condition.width_bound(cone, thin.number)
    assert thin.inner_width > start.inner_width
    assert distorted.number > 200
    assert distorted.inner_width < 10 * condition.inner_width_bound(cone, distorted.number)


@pytest.mark.parametrize("kind", ["second_order", "semidefinite"])
@pytest.mark.slow
def test_the_nested_run_has_cheap_cuts_and_dear_presumptions(kind):
    lesson = DeepOracles()
    lesson.nesting.cone.value = kind
    lesson.open()
    nesting, player = lesson.nesting, lesson.nesting.late.player
    found = [call for call in nesting.calls if not call.presumed]
    presumed = [call for call in nesting.calls if call.presumed]
    assert max(call.run.spent for call in found) * 10 < min(call.run.spent for call in presumed)
    assert all(call.run.allowed < 3000 and call.paper_calls > 1e8 for call in nesting.calls)
    assert all(call.deepest >= 1 / 16 for call in found)
    assert player.step == nesting.calls[0].step and player.trace.inner_runs(player.step)
    nesting.go_to_next(presumed=True)
    assert player.trace[player.step].presumed
    assert "only presumed" in nesting.readout.sentence
    player.step = 0
    assert nesting.readout.values == {} and nesting.chart.cursor is None
