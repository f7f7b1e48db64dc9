import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.comparison.counterexample import POINT, THRESHOLD, apparent_depths, rescaled_cone
from coneviz.comparison.depths import Cuts, even_directions
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.drawing.shapes import direction_grid
from tests.comparison.judge import nearest_by_cvxpy
from tests.random_problems import Diamond

KINDS = ("orthant", "second_order", "semidefinite", "product")
EVERY_CONE = [(kind, dimension) for kind in KINDS for dimension in (2, 3)]


def random_directions(dimension, count):
    xs = np.random.default_rng(0).normal(size=(count, dimension))
    return xs / np.linalg.norm(xs, axis=1, keepdims=True)


@pytest.mark.parametrize(("kind", "dimension"), EVERY_CONE)
@pytest.mark.slow
def test_the_deepest_cut_agrees_with_cvxpy_in_any_description(kind, dimension):
    natural, xs = wide_cone(kind, dimension), random_directions(dimension, 40)
    nearest = np.array(list(nearest_by_cvxpy(natural, xs)))
    distances = np.linalg.norm(nearest - xs, axis=1)
    for distortion in (0, 6):
        cuts = Cuts(redescribed(natural, distortion))
        probes = [cuts.probe(x) for x in xs]
        assert [probe.deepest for probe in probes] == pytest.approx(distances, abs=2e-4)
        assert np.array([probe.nearest for probe in probes]) == pytest.approx(nearest, abs=5e-3)
        assert np.maximum(cuts.depths(xs).deepest, 0) == pytest.approx(distances, abs=2e-4)
        for probe in probes:
            if probe.deepest_cut is not None:
                assert -probe.deepest_cut @ probe.x == pytest.approx(probe.deepest, abs=2e-4)
                assert (nearest @ probe.deepest_cut).min() > -2e-4


@pytest.mark.parametrize(("kind", "dimension"), EVERY_CONE)
def test_the_map_shows_the_plain_oracles_own_cuts(kind, dimension):
    problem, xs = redescribed(wide_cone(kind, dimension), 3), random_directions(dimension, 200)
    for x, depth in zip(xs, Cuts(problem).depths(xs).plain, strict=True):
        d = cv.separate(problem, x).d
        assert depth < 0 if d is None else depth == pytest.approx(-d @ x)


def test_the_extreme_rays_of_a_round_cone():
    xs = random_directions(3, 500)
    depths = Cuts(redescribed(wide_cone("second_order", 3), 5)).depths(xs)
    assert depths.extreme == pytest.approx(np.sin(np.arccos(xs[:, 2]) - np.pi / 4), abs=2e-5)


@pytest.mark.parametrize(
    ("cone", "distortions", "expected"),
    [
        (cv.SecondOrder(3), [0, 1, 3, 5], [0, 0.002, 0.09, 0.10]),
        (cv.Semidefinite(2), np.log([1, 3, 10, 30]), [0, 0.003, 0.04, 0.10]),
    ],
)
def test_the_fooled_shares(cone, distortions, expected):
    """The expected shares are of 3,000 random directions, so they get three standard errors."""
    for distortion, p in zip(distortions, expected, strict=True):
        share = Cuts(redescribed(cv.Problem(np.eye(3), cone), distortion)).fooled_share(1 / 8)
        assert abs(share - p) <= 3 * math.sqrt(p * (1 - p) / 3000)
        assert (share > 0) == (p > 0)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("distortion", [0, 2, 6])
def test_an_orthant_is_never_fooled(dimension, distortion):
    cuts = Cuts(redescribed(wide_cone("orthant", dimension), distortion))
    depths = cuts.depths(direction_grid(dimension))
    assert depths.plain == pytest.approx(depths.extreme, abs=1e-12)


@pytest.mark.parametrize(("kind", "dimension"), EVERY_CONE[2:])
def test_distortion_makes_the_fooled_region_grow(kind, dimension):
    natural = wide_cone(kind, dimension)
    shares = [Cuts(redescribed(natural, r)).fooled_share(1 / 8) for r in (0, 2, 6)]
    assert shares[0] < 0.001 < shares[1] < shares[2]


def test_both_conditions_hold_in_remark_2_2():
    cuts = Cuts(cv.Problem([[-2, 3], [3, -2], [0, 1]], cv.Orthant(3)))
    probe = cuts.probe(np.array([-1.0, -1.0]))
    assert (probe.extreme, probe.deepest) == pytest.approx((1 / math.sqrt(26), 1))
    assert [probe.verdict(t) for t in (0.1, 0.75)] == ["II", "both"]
    assert cuts.probe(np.array([1.0, 0.6])).verdict(0.1) == "I"


def test_even_directions_measure_area():
    in_cap = even_directions(3) @ np.array([0.6, 0.8, 0]) > 0.5
    assert in_cap.mean() == pytest.approx(0.25, abs=2e-3)


def test_the_eigenvalue_test_is_wrong_after_five_rescalings():
    problem = rescaled_cone()
    X = problem.cone.unpack(problem.A @ POINT)
    assert np.linalg.eigvalsh(X + THRESHOLD * np.linalg.norm(X) * np.eye(2)).min() > 0
    assert apparent_depths(problem, POINT) < THRESHOLD
    assert Cuts(problem).probe(POINT).extreme == pytest.approx(0.250, abs=5e-4)
    assert cv.deep_separate(problem, POINT, THRESHOLD).condition == "II"


def test_the_eigenvalue_test_is_right_before_any_rescaling():
    problem, xs = rescaled_cone(0), random_directions(3, 500)
    assert apparent_depths(problem, xs) == pytest.approx(Cuts(problem).depths(xs).extreme, abs=2e-5)


def test_bad_input_is_named():
    with pytest.raises(cv.InputError, match="no interior"):
        Cuts(cv.example("infeasible"))
    with pytest.raises(cv.InputError, match="built-in"):
        redescribed(cv.Problem(np.eye(3), Diamond(3)), 1)
    with pytest.raises(cv.InputError, match="2 or 3"):
        wide_cone("orthant", 4)
