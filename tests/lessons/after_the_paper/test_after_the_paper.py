"""What lesson 8 says of its pictures, checked against closed forms and the runs."""

import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.lessons.after_the_paper import AfterThePaper, nested_ellipses
from coneviz.lessons.after_the_paper.cut_bounds import Knowledge
from coneviz.lessons.after_the_paper.dragging import ENOUGH, leaning
from coneviz.lessons.after_the_paper.one_each import first_rescaling
from coneviz.lessons.after_the_paper.watching import BUSY
from coneviz.lessons.race.timed_runs import GROWING, lap


@pytest.mark.parametrize("n", [2, 3])
def test_the_ellipsoid_holds_all_that_the_cuts_allow(n):
    random = np.random.default_rng(n)
    points = random.normal(size=(4000, n))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    checked = 0
    for _ in range(30):
        known = Knowledge.of(random.normal(size=(3, n)))
        assert (known.cuts @ known.y).min() >= known.epsilon**2 - 1e-12
        allowed = points[(points @ known.cuts.T >= 0).all(axis=1)]
        for g in 0.1, 4, 1000:
            axes = known.ellipsoid(g).matrix
            assert np.linalg.norm(np.linalg.solve(axes, allowed.T), axis=0).max(initial=0) <= 1
            assert abs(np.linalg.det(axes)) == pytest.approx(known.volume(g))
        checked += len(allowed)
    assert checked > 1000


def test_two_cuts_need_an_epsilon_of_about_0_16():
    def least_area(epsilon):
        degrees = math.degrees(math.acos(epsilon))
        known = Knowledge.of(leaning(degrees, -degrees))
        assert known.epsilon == pytest.approx(epsilon)
        return min(map(known.volume, np.geomspace(0.1, 1000, 200)))

    assert least_area(0.16) < ENOUGH < least_area(0.17)


def test_every_fair_reply_adds_one_to_the_inverse_square():
    before = Knowledge.of(leaning(30, -30))
    for degrees in range(90, 150, 5):
        after = Knowledge.of(leaning(30, -30, degrees))
        assert after.epsilon**-2 >= before.epsilon**-2 + 1


def test_one_rescaling_of_each_kind():
    for cone in "orthant", "second_order", "semidefinite":
        papers, ours = (first_rescaling(cone, method) for method in ("rescaled", "multirank"))
        assert 1.5 < papers.gain <= 2.01 and papers.calls > 64 > 5 > ours.calls
        assert ours.gain < 1.1 if cone == "semidefinite" else ours.gain > 4


def test_the_nested_run_has_several_ellipses_and_its_bound_is_on_the_chart():
    rescalings = len(nested_ellipses.nested_run().hulls.enclosures.volume) - 1
    assert 3 <= rescalings < nested_ellipses.most_rescalings(2, nested_ellipses.WIDTH) < 26


def test_the_race_is_as_the_lesson_reads_it():
    for name in BUSY:
        ours, rival = (lap(name, method, 1e-8) for method in ("multirank", "ellipsoid"))
        assert ours.solved and rival.solved and 10 <= ours.calls < rival.calls / 3
    for name in "needle", "second-order", "semidefinite":
        assert cv.solve(cv.example(name, 1e-8), "multirank").steps in (5, 6)
    assert 350 < lap(GROWING, "multirank", 100).calls < 450


def test_a_link_with_a_cut_of_another_length_is_refused():
    with pytest.raises(cv.InputError, match="length 1"):
        AfterThePaper().change({"pair": [[0, 0], [0, 1]]})
