"""What the prose of lesson 4 says about its pictures, for every kind of cone."""

import math

import numpy as np
import pytest

from coneviz.basics.arrays import norm
from coneviz.course import links
from coneviz.examples import example, example_for
from coneviz.geometry import Survey
from coneviz.lessons.nearly_feasible.walk import random_starts
from coneviz.lessons.rescaling.flat_cone import beside_the_fan
from coneviz.lessons.rescaling.gains import gains, history, lucky_gain, worst_gain
from coneviz.lessons.rescaling.hard_runs import UNKNOWNS, ribbon, walk
from coneviz.lessons.rescaling.lemma import Squeezed, room_at_the_front
from coneviz.lessons.rescaling.walks import meanest_round
from coneviz.lessons.walls import leaning, upright
from coneviz.methods.rescaled import lemma_4_1
from coneviz.run import solve
from coneviz.widgets.jobs import Job
from tests.lessons import notebooks
from tests.lessons.stepping import CONES, at_step, every_cone, line, listed

NAME = "04_rescaling"


@every_cone
@pytest.mark.slow
def test_a_rescaling_by_hand_stays_above_lemma_4_1(cone, n):
    by_hand = at_step(NAME, "step-6", cone=cone, dimension=n).by_hand
    for direction in random_starts(2, n, seed=4):
        by_hand.before.drag("direction", direction)
        measured = line(by_hand.chart, "measured")
        assert (measured >= line(by_hand.chart, "Lemma 4.1") - 1e-9).all()
        assert 0.49 < measured.min() < 1 and 1.6 < measured.max() <= 2
        promised = by_hand.walls.width * by_hand.gain
        by_hand.rescale()
        assert by_hand.walls.width == pytest.approx(promised, rel=0.01)


def test_the_gain_on_a_thin_wedge_has_its_closed_form():
    by_hand = at_step(NAME, "step-6").by_hand
    by_hand.width.value = 0.01
    for degrees in (0, 20, 35.26, 90, 170):
        by_hand.aim(degrees)
        expected = 1 / (2 - 1.5 * math.cos(math.radians(degrees)) ** 2)
        assert by_hand.gain == pytest.approx(expected, rel=1e-3)


@every_cone
def test_the_typical_rescaling_of_a_run_nearly_doubles_the_width(cone, n):
    run = history(solve(example(example_for(cone, n), 1e-4)))
    assert (run.gains >= run.promised).all() and (run.gains >= worst_gain(n)).all()
    assert np.median(run.gains) > 1.8


@every_cone
def test_half_the_height_doubles_the_tangent_of_the_half_angle(cone, n):
    values = at_step(NAME, "squeeze", cone=cone, dimension=n, squeeze=50).squeeze.readout.values
    expected = math.sin(math.atan(2 * math.tan(math.asin(0.1))))
    assert float(values["width now"]) == pytest.approx(expected, rel=0.01)


@every_cone
@pytest.mark.slow
def test_near_feasible_directions_keep_well_clear_of_harm(cone, n):
    lesson = at_step(NAME, "near-feasible", cone=cone, dimension=n, near_sigma=1 / 4)
    by_hand = lesson.by_hand
    assert listed(by_hand.before, "x̄ helps") and listed(by_hand.before, "x̄ harms")
    rims = [shape.rays for shape in by_hand.before.shapes if shape.role == "near"]
    assert len(rims) == 2
    assert gains(by_hand.walls.survey.problem, np.vstack(rims)[:: 1 if n == 2 else 8]).min() > 1.2
    for span in (mark for mark in by_hand.chart.marks if mark.role == "near"):
        by_hand.aim((span.start + span.end) / 2)
        assert by_hand.readout.values["near-feasible"] == "yes"


@every_cone
def test_each_line_of_the_proof_holds_in_every_direction(cone, n):
    walls = upright(cone, n, 0.2)
    around = random_starts(60, n, seed=1)
    for x in [leaning(n, 17), *random_starts(5, n, seed=5)]:
        moved = Squeezed(walls, x)
        squeezed = walls.survey.problem.transformed(np.eye(n) + np.outer(x, x))
        new_normals = walls.normals + np.outer(moved.t, x)
        assert np.linalg.norm(new_normals, axis=1) == pytest.approx(np.sqrt(1 + 3 * moved.t**2))
        touching = (moved.normals @ moved.both.boundary.rays[1].T).min(axis=1)
        assert touching == pytest.approx(0, abs=1e-7)
        z = walls.center
        assert moved.z_hat == pytest.approx(z + (walls.width - x @ z) / 2 * x)
        assert norm(moved.z_hat) < 1.01
        assert (moved.rooms(moved.z_hat) >= room_at_the_front(moved.t) - 1e-9).all()
        assert (moved.rooms(moved.z_hat)[moved.t >= 0] >= 1 - 1e-9).all()
        sigma = max(walls.depth(x), 1 / 8)
        assert all(squeezed.contains(moved.z_hat + 0.99 * moved.radius(sigma) * u) for u in around)
        assert moved.promise(sigma) == pytest.approx(
            lemma_4_1(walls.width, z, x, sigma) / walls.width
        )
        assert moved.promise(sigma) <= moved.gain


@every_cone
def test_the_proof_opens_on_a_direction_that_shows_what_its_text_says(cone, n):
    lesson = at_step(NAME, "new-centre", 2, cone=cone, dimension=n)

    def red_walls():
        shapes = lesson.proof.pointer.sketch.shapes
        labels = [shape.label for shape in shapes if shape.role == "bad" and shape.label]
        return [float(label[4:].replace("−", "-")) for label in labels]

    assert max(red_walls()) > 0
    lesson.reach("closing-in", 2)
    assert -1 / 8 <= min(red_walls()) <= max(red_walls()) < 0
    lesson.reach("lemma")
    values = lesson.proof.readout.values
    assert values["radius guaranteed"] == "0.855 τ" and lesson.proof.readout.tone == "good"
    assert 1.2 < float(values["gain proved"]) < float(values["gain measured"])


def test_the_figures_in_the_worked_solutions():
    walls = upright("orthant", 2, 0.2)
    deep, aligned = (Squeezed(walls, leaning(2, degrees)) for degrees in (55, 0))
    assert deep.t.min() == pytest.approx(-0.7, abs=0.02)
    assert room_at_the_front(deep.t.min()) == pytest.approx(0.2, abs=0.01)
    assert (norm(aligned.z_hat), aligned.promise(1 / 8)) == pytest.approx((0.6, 1.425), abs=1e-3)
    assert (worst_gain(3), lucky_gain(3)) == pytest.approx((0.989, 1.11), abs=5e-4)
    assert meanest_round(3).prod() == pytest.approx(1.03, abs=2e-3)
    assert solve(example("needle", 1e-4)).rescalings == 10
    by_hand = at_step(NAME, "step-6").by_hand
    for width in (0.20, 0.37, 0.63, 0.85):
        by_hand.aim(0)
        by_hand.rescale()
        assert by_hand.walls.width == pytest.approx(width, abs=0.005)


@pytest.mark.parametrize("cone", CONES)
def test_the_width_of_a_real_run_walks_up_by_small_losses_and_occasional_leaps(cone):
    widths = walk(cone, 1 / 4, 0, Job())
    steps = widths[1:] / widths[:-1]
    assert 0.9 < steps.min() < 1 and (steps < 1).sum() >= 2
    assert np.median(steps) < 1.15 and steps.max() > 1.3 and widths[-1] > 30 * widths[0]


def test_the_semidefinite_ribbon_is_the_set_whose_width_is_measured():
    matrix, elliptic = ribbon("semidefinite"), ribbon("second_order")
    found = Survey(elliptic).widths[0]
    points = found.center + 5 * found.lower * random_starts(200, UNKNOWNS, seed=0)
    inside = [elliptic.contains(point) for point in points]
    assert [matrix.contains(point) for point in points] == inside and 20 < sum(inside) < 180


def test_an_old_link_keeps_its_run_and_its_step_until_the_player_is_reached():
    (lesson,) = notebooks.run(NAME)
    lesson.open(links.encode(links.State({"run_width": 1e-8}, {"player": {"step": 1400}})))
    assert not lesson.header.notice
    lesson.reach("algorithm")
    player = lesson.runs.late.player
    assert player.step == 1400 and player.trace.rescalings > 20


def test_on_the_flat_cone_x_is_near_feasible_and_gains_what_the_prose_derives():
    fan = at_step(NAME, "flat-cone", 3).fan
    for angle in range(0, int(fan.angle.high) + 1, 10):
        x = beside_the_fan(angle)
        assert 0 < fan.walls.depth(x) <= 1 / 96
        alignment = x[2]
        derived = room_at_the_front(-1 / 96) / math.sqrt(1 - 0.75 * alignment**2)
        assert fan.promise(alignment) == pytest.approx(derived, rel=2e-3)
        assert gains(fan.walls.survey.problem, x[None])[0] >= fan.promise(alignment)
    assert (np.diff(line(fan.chart, "measured")) < 0).all()
    assert {"worst, 0.989", "lucky, 1.14"} <= {mark.label for mark in fan.chart.marks}
    assert fan.promise(0) >= worst_gain(3) and fan.promise(3**-0.5) >= lucky_gain(3)
