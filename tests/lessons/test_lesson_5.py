"""What lesson 5 says, against closed forms, CVXPY and the solver."""

import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.basics.arrays import norm
from coneviz.comparison.depths import Cuts
from coneviz.comparison.descriptions import narrow_cone, redescribed, wide_cone
from coneviz.course import links
from coneviz.lessons.deep_against_plain import DeepAgainstPlain
from coneviz.lessons.deep_against_plain.walls import (
    FIRST_X,
    REACH,
    SIGMA,
    constraint_on_slice,
    section,
    touching_cut,
)
from coneviz.lessons.from_above import circle, clipped, halo, place, ray
from tests.comparison.judge import nearest_by_cvxpy
from tests.lessons import notebooks

KINDS = ["orthant", "second_order", "semidefinite", "product"]
POINTS = np.random.default_rng(0).uniform(REACH[::2], REACH[1::2], size=(60, 2))


def opened(word=""):
    (lesson,) = notebooks.run("05_deep_against_plain")
    lesson.open(word)
    return lesson


@pytest.fixture(scope="module")
def lesson():
    return opened()


def drawn(sketch, id):
    (shape,) = (shape for shape in (*sketch.backdrop, *sketch.shapes) if shape.id == id)
    return shape


def test_it_opens_on_a_disc_and_runs_nothing():
    lesson = opened()
    rim = drawn(lesson.walls.above, "F").points
    assert len(rim) > 30
    assert np.linalg.norm(rim, axis=1) == pytest.approx(math.tan(math.radians(20)))
    assert lesson.two_runs.shown is None


def test_the_turning_wall_is_as_the_solutions_say():
    cuts, x = Cuts(narrow_cone("second_order")), ray(list(FIRST_X))
    depths = {turn: -touching_cut(cuts, turn) @ x for turn in range(-180, 181)}
    cutting = [turn for turn, depth in depths.items() if depth > 0]
    assert -100 < min(cutting) <= -90 and 30 <= max(cutting) < 40
    assert max(depths, key=depths.get) == -29 and round(depths[-29], 2) == 0.38
    assert round(math.degrees(math.asin(SIGMA))) == 7


@pytest.mark.parametrize("kind", KINDS)
def test_the_angle_and_the_depths_shown_are_true(lesson, kind):
    walls, x = lesson.walls, ray([0.9, 0.5])
    (y,) = nearest_by_cvxpy(narrow_cone(kind), [x])
    lesson.reach("deepest")
    lesson.change({"walls_cone": kind, "walls_x": [0.9, 0.5]})
    assert walls.readout.values == {
        "angle from x to F": f"{math.degrees(math.asin(norm(y - x))):.0f}°",
        "deepest cut": f"{norm(y - x):.3f}",
    }
    assert drawn(walls.above, "y").points[0] == pytest.approx(place(y), abs=5e-3)
    lesson.reach("fooled")
    lesson.change({"walls_cone": kind, "walls_x": [0.9, 0.5]})
    d = cv.separate(redescribed(narrow_cone(kind), 4), x).d
    assert walls.readout.values["plain cut"] == f"{-d @ x:.3f}"
    line = drawn(walls.above, "plain")
    assert [*line.normal, -line.offset] == pytest.approx(d)


def test_the_angle_is_shown_behind_the_tip_too():
    cuts = Cuts(wide_cone("second_order", 2))
    for degrees in (0, 75, 150):
        x = np.array([math.sin(math.radians(degrees)), math.cos(math.radians(degrees))])
        assert cuts.degrees_to(x) == pytest.approx(max(degrees - 45, 0), abs=1e-3)


def test_a_wall_clears_the_halo_exactly_when_it_is_deep():
    cuts = Cuts(narrow_cone("semidefinite"))
    for x in map(ray, POINTS):
        rim = halo(x, SIGMA, "σ").points
        for d in cuts.extreme_cuts[::40]:
            if abs(-d @ x - SIGMA) > 1e-3:
                assert (len(clipped(rim, [d])) == 0) == (-d @ x > SIGMA)


def test_clipping_a_square_leaves_a_triangle():
    corners = clipped(circle(4), np.array([[1.0, 0, 0], [0, 1, -0.5]]))
    assert {tuple(corner) for corner in corners.round(9)} == {(0, 1), (0, 0.5), (0.5, 0.5)}


@pytest.mark.parametrize("r", [0, 1, 4])
def test_the_plain_wall_touches_where_the_walk_from_the_middle_leaves(lesson, r):
    walls, radius = lesson.walls, math.tan(math.radians(20))
    lesson.reach("formulas")
    for point in POINTS[np.linalg.norm(POINTS, axis=1) > radius][:6]:
        lesson.change({"walls_cone": "second_order", "walls_distortion": r, "walls_x": point})
        (middle,), d = drawn(walls.above, "middle").points, walls.probe.plain_cut
        assert norm(middle) == pytest.approx(radius * math.tanh(r))
        way = point - middle
        share = max(np.roots([way @ way, 2 * way @ middle, middle @ middle - radius**2]))
        assert d @ ray(middle + share * way) == pytest.approx(0, abs=1e-9)
        assert r or walls.probe.plain == pytest.approx(walls.probe.deepest, abs=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_step_6_widens_at_every_nearly_feasible_x_and_only_curved_cones_are_fooled(kind):
    problem = redescribed(narrow_cone(kind), 4)
    cuts = Cuts(problem)
    probes = [cuts.probe(ray(point)) for point in (*POINTS, *(0.45 * circle(12)))]
    near = [probe.x for probe in probes if probe.extreme <= SIGMA]
    assert min(section(cuts, x).width for x in near) > 1.2 * section(cuts).width
    assert any(probe.is_fooled(SIGMA) for probe in probes) == (kind != "orthant")
    x = ray([1.1, 0.35])
    rescaled = problem.transformed(np.eye(3) + np.outer(x, x))
    assert section(cuts, x).width == pytest.approx(cv.width(rescaled).lower, rel=0.01)
    assert section(cuts, x).width < section(cuts).width


@pytest.mark.parametrize("kind", ["second_order", "semidefinite"])
def test_x_is_fooled_level_with_the_top(kind):
    cuts = Cuts(redescribed(narrow_cone(kind), 4))
    assert cuts.probe(ray([0.9, place(cuts.rays)[:, 1].max()])).is_fooled(SIGMA)


def test_the_maps_are_as_described(lesson):
    view = lesson.side_by_side

    def share(**settings):
        lesson.change(settings)
        return float(view.description.values["fooled directions"].removesuffix(" %"))

    lesson.reach("map")
    assert 9 < share() < 11.5 and share(distortion=0) == 0
    lesson.reach("plane")
    for kind in ("second_order", "semidefinite"):
        assert share(cone=kind) > 1 and "every cone is a wedge" in view.description.sentence
        assert (view.cuts.rays @ view.probe.plain_cut).min() > 0.1  # Its wall does not touch F.
    assert share(cone="orthant") == 0


@pytest.mark.slow
def test_the_race_is_as_described(lesson):
    runs = lesson.two_runs
    lesson.reach("race")
    deep, plain = (runner.widths for runner in runs.shown)
    assert deep[0] == plain[0] == pytest.approx(1e-4, rel=0.2)
    assert (deep[1:] / deep[:-1]).min() > 1.8 and (plain[1:] < plain[:-1]).sum() >= 4
    lesson.change({"race_cone": "orthant"})
    assert list(runs.shown.deep.widths) == list(runs.shown.plain.widths)


@pytest.mark.slow
def test_beside_the_players_the_cursor_keeps_up():
    lesson = DeepAgainstPlain()
    lesson.open()
    for player in lesson.two_runs.players:
        player.step = player.rescaling_steps[2]
    assert lesson.two_runs.chart.cursor == 3


@pytest.mark.slow
def test_a_released_link_keeps_its_point_and_its_players():
    settings = {"cone": "semidefinite", "dimension": 2, "distortion": 2, "x": [0.6, -0.8]}
    camera = {"azimuth": 1.0, "elevation": 0.5, "zoom": 1.0}
    lesson = opened(links.encode(links.State(settings, {"deep": {"step": 70, "camera": camera}})))
    assert lesson.side_by_side.plain in lesson.current.figure and not lesson.header.notice
    assert {name: lesson.settings[name].value for name in settings} == settings
    lesson.reach("race")
    player = lesson.two_runs.players[0]
    assert (player.step, player.camera, player.simple) == (70, camera, False)


def test_the_released_notebook_gets_only_tasks_that_it_can_do():
    lesson = DeepAgainstPlain()
    tries = [task.name for task in lesson.exercises.tasks if task.kind == "try"]
    assert tries == ["both-conditions"]


@pytest.mark.parametrize("r", [0, 0.1, 2.5, 6])
def test_the_formula_shown_is_the_problems_own_and_describes_the_same_disc(r):
    formula = constraint_on_slice(r)
    for name, value in (("cosh", math.cosh(r)), ("sinh", math.sinh(r))):
        formula = formula.replace(f" {name} {r:g}", f" * {value!r}")
    python = formula.translate(str.maketrans("₁₂−", "12-"))
    left, right = python.replace("‖", "").split("≤")
    radius, A = math.tan(math.radians(20)), redescribed(narrow_cone("second_order"), r).A
    for x1, x2 in [*(radius * circle(8)), *POINTS[:5]]:
        names, y = {"x1": x1, "x2": x2, "R": radius}, A @ [x1, x2, 1]
        sides = math.hypot(*eval(left, names)), eval(right, names)
        assert sides == pytest.approx((norm(y[:2]), y[2]))
        is_on_rim = math.hypot(x1, x2) == pytest.approx(radius)
        assert (sides[0] == pytest.approx(sides[1], rel=1e-9)) == is_on_rim
