"""What the prose of lesson 3 says about its pictures, for every kind of cone."""

import math

import numpy as np
import pytest

from coneviz.examples import example, example_for
from coneviz.lessons.nearly_feasible.random_starts import outcomes
from coneviz.lessons.nearly_feasible.walk import StepFour, random_starts, step_four
from coneviz.lessons.walls import upright
from tests.lessons.stepping import CONES, at_step, every_cone, line, listed

NAME = "03_getting_nearly_feasible"


@every_cone
@pytest.mark.parametrize("width", [1e-4, 0.2])
def test_a_walk_shrinks_keeps_its_progress_and_rewards_a_lucky_start(cone, n, width):
    step = StepFour(example(example_for(cone, n), width), sigma=1 / 8)
    for start in random_starts(10, n, seed=3):
        path = step.walk(start).path
        ceiling = (1 - step.promised_depth**2) ** (np.arange(len(path)) / 2)
        assert (np.linalg.norm(path, axis=1) <= ceiling + 1e-12).all()
        assert (np.diff(path @ step.center) >= -1e-12).all()
    found = list(outcomes(step, 40, seed=0))
    lucky = [outcome.good for outcome in found if outcome.before >= 1 / math.sqrt(n)]
    assert lucky and all(lucky)
    assert sum(outcome.good for outcome in found) > len(lucky)


@pytest.mark.parametrize(("n", "share"), [(2, 1 / 4), (3, (1 - 1 / math.sqrt(3)) / 2)])
def test_the_share_of_lucky_starts_is_that_of_a_spherical_cap(n, share):
    starts = random_starts(20_000, n, seed=0)
    assert (starts[:, 0] >= 1 / math.sqrt(n)).mean() == pytest.approx(share, abs=0.01)


@every_cone
@pytest.mark.slow
def test_only_the_orthants_walk_stops_in_the_opposite_region(cone, n):
    one = at_step(NAME, "opposite", cone=cone, dimension=n).one
    one.aim(170)
    assert one.walk.near_feasible == (cone == "orthant")
    assert one.walk.near_feasible or "shrunk to nothing" in one.readout.sentence


@pytest.mark.parametrize("cone", CONES)
@pytest.mark.parametrize("degrees", [12, 50, -70])
def test_in_the_plane_the_depth_is_the_sine_of_the_angle_past_the_wall(cone, degrees):
    depth = at_step(NAME, "depth", cone=cone).depth
    depth.pointer.aim(degrees)
    assert depth.depth == pytest.approx(math.sin(math.radians(abs(degrees)) - math.asin(0.15)))
    (dashed,) = (shape for shape in depth.pointer.sketch.shapes if shape.label == "depth")
    assert math.dist(*dashed.points) == pytest.approx(depth.depth)


@every_cone
def test_the_near_feasible_target_stays_about_sigma_wide(cone, n):
    walls = upright(cone, n, 1e-4)
    near, far = walls.near_feasible_shapes(1 / 8)
    for rim in (near.rays, far.rays):
        assert [walls.depth(ray) for ray in rim] == pytest.approx([1 / 8] * len(rim), abs=1e-6)
    assert 0.124 < np.linalg.norm(near.rays[:, :-1], axis=1).min() < 0.13


def test_the_new_length_waits_for_the_prediction():
    lesson = at_step(NAME, "projection")
    assert lesson.drop.readout.values == {"depth": "0.600", "‖x‖": "1", "new ‖x‖": "?"}
    lesson.current.check(0, "0.4")
    assert lesson.drop.readout.values["new ‖x‖"] == "0.800"


@pytest.mark.parametrize("cone", CONES)
def test_each_press_drops_x_onto_the_wall_that_was_drawn(cone):
    one = at_step(NAME, "step-4", cone=cone).one
    one.aim(75)
    edges = one.step.walls.survey.boundary.rays[0]
    while one.next.enabled:
        (wall,) = listed(one.sketch, "hyperplane of d")
        before = one.walk.path[one.made]
        one.next.action()
        (x,) = (shape.to for shape in one.above.shapes if shape.label == "x")
        assert (edges @ wall.normal > -1e-9).all() and before @ wall.normal < 0
        assert x == pytest.approx(before - (before @ wall.normal) * wall.normal)
    assert one.made >= 2 and one.step.walls.depth(x) <= 1 / 8 and one.readout.tone == "good"
    one.sketch.drag("start", -before)
    assert one.made == 0


@pytest.mark.parametrize("n", [2, 3])
def test_the_ceiling_is_under_a_lucky_floor_by_the_limit(n):
    chart = at_step(NAME, "why-it-ends", 3, wall_dimension=n).drop.chart
    ceiling, floor, limit = chart.marks
    assert limit.x == pytest.approx(64 * math.log(n))
    assert np.interp(limit.x, ceiling.x, ceiling.y) == pytest.approx(floor.y[0], rel=0.01)
    assert (line(chart, "upper bound on ‖x‖")[ceiling.x >= limit.x] < n**-0.5).all()


@every_cone
def test_a_cone_100_times_thinner_takes_less_than_10_times_the_projections(cone, n):
    wide, thin = (
        sum(len(step.walk(x).cuts) for x in random_starts(12, n, seed=0))
        for step in (step_four(cone, n, width, 1 / 8) for width in (0.05, 0.0005))
    )
    assert thin < 10 * wide
