"""What the prose of lessons 1 to 4 says about their pictures, for every kind of cone."""

import math
import subprocess
import sys

import cvxpy
import numpy as np
import pytest

from coneviz.contents import PAGES
from coneviz.drawing.shapes import Arrow, Ball, Points
from coneviz.examples import example, example_for
from coneviz.lessons.catalogue import dashboard
from coneviz.lessons.cones import closure
from coneviz.lessons.nearly_feasible.crowd import outcomes
from coneviz.lessons.nearly_feasible.walk import StepFour, random_starts
from coneviz.lessons.perceptron.climb import updates
from coneviz.lessons.perceptron.game import BOUND, WIDTH
from coneviz.lessons.rescaling.gains import history, worst_gain
from coneviz.lessons.scenery import center_of, figure
from coneviz.run import solve

every_cone = pytest.mark.parametrize(
    ("cone", "n"),
    [(cone, n) for cone in ("orthant", "second_order", "semidefinite") for n in (2, 3)],
)


def lesson(name, cone, n):
    page = dashboard(name)
    page.change({"cone": cone, "dimension": n})
    return page


def shown(sketch, kind):
    return [shape for shape in sketch.shapes if isinstance(shape, kind)]


def line(chart, label):
    return next(np.array(mark.y) for mark in chart.marks if mark.label == label)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (-0.5, "−0.500"), (99.97, "100"), (12345.6, "12,346"), (2.5e-7, "2.50×10⁻⁷")],
)
def test_figures_have_three_digits(value, text):
    assert figure(value) == text


@every_cone
def test_the_ball_just_fits_and_x_is_in_f_when_ax_is_in_k(cone, n):
    explorer = lesson("01_cones_and_width", cone, n).explorer
    problem, (ball,) = explorer.problem, shown(explorer.unknowns, Ball)
    around = random_starts(1500, n, seed=0)
    assert all(problem.contains(ball.center + 0.999 * ball.radius * u) for u in around)
    assert not all(problem.contains(ball.center + 1.03 * ball.radius * u) for u in around)
    for x, inside in ((explorer.x.value, False), (ball.center, True)):
        explorer.unknowns.drag("x", x)
        (image,) = shown(explorer.images, Arrow)
        assert (problem.cone.margin(image.to) > 0) == inside
        assert (explorer.readout.tone == "good") == inside


@every_cone
def test_the_rows_can_be_dragged_anywhere(cone, n):
    page = lesson("01_cones_and_width", cone, n)
    axis = np.eye(n)[0]
    awkward = [axis, -axis, axis, 0 * axis, 9 * axis, axis, *random_starts(20, n, seed=1)]
    tones = set()
    for turn, place in enumerate(awkward):
        page.explorer.unknowns.drag(("a₁", "a₂", "a₃")[turn % 3], place)
        assert not page.bars[0].failed, page.bars[0].message
        tones.add(page.explorer.readout.tone)
    assert len(tones) > 1


@pytest.mark.parametrize("epsilon", [1, 0.4, 0.01])
def test_no_lower_multiplier_reaches_the_point(epsilon):
    multiplier = cvxpy.Variable(3)
    reaches = closure.A.T @ multiplier == [epsilon, 1]
    in_cone = cvxpy.norm(multiplier[:2]) <= multiplier[2]
    least = cvxpy.Problem(cvxpy.Minimize(multiplier[2]), [reaches, in_cone]).solve()
    assert closure.lowest_multiplier(epsilon)[2] == pytest.approx(least, rel=1e-4)
    (disc,) = (ball for ball in closure.discs(epsilon) if ball.role == "x" and ball.kind == "ball")
    assert math.dist(disc.center, (epsilon, 1)) == pytest.approx(disc.radius)


@every_cone
def test_any_oracle_keeps_the_solid_curves_between_the_dashed_ones(cone, n):
    game = lesson("02_the_perceptron", cone, n).game
    center = center_of(game.survey)
    for aim in random_starts(BOUND + 1, n, seed=2):
        if not game.solved:
            game.sketch.drag("d", aim - 2 * center)
            (gold,) = (shape for shape in game.sketch.shapes if shape.legend == "legal cuts")
            assert n == 2 or (game.legality(gold.rays, game.path[-1]) > -1e-3).all()
            game.play()
    assert game.solved and 1 < len(game.cuts.value) <= BOUND
    assert (np.einsum("ij,ij->i", game.path[:-1], game.cuts.value) <= 1e-8).all()
    lengths, progress = line(game.chart, "‖x‖"), line(game.chart, "⟨x, z̄⟩")
    k = np.arange(len(lengths))
    assert (progress >= 0.99 * WIDTH * k).all() and (lengths <= np.sqrt(k) + 1e-8).all()


def test_a_link_cannot_hold_an_illegal_cut():
    page = dashboard("02_the_perceptron")
    with pytest.raises(ValueError, match="not legal"):
        page.game.cuts.value = [[0, -1]]


@every_cone
def test_ten_times_thinner_costs_about_a_hundred_times_the_updates(cone, n):
    wide, thin = (updates(example_for(cone, n), width) for width in (0.1, 0.01))
    assert 70 < thin / wide < 140 and thin <= 1 / 0.01**2


def test_the_line_separates_the_classes_just_when_x_enters_the_cone():
    classes = dashboard("02_the_perceptron").classes
    for k, x in enumerate(classes.iterates, 1):
        classes.update.value = k
        ringed = sum(len(s.points) for s in shown(classes.data, Points) if s.marker == "ring")
        first, second = (points @ x[:2] + x[2] for points in (classes.first, classes.second))
        assert ringed == (first <= 0).sum() + (second >= 0).sum()
        assert (ringed == 0) == (k == len(classes.iterates)) == classes.survey.problem.contains(x)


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
def test_a_rescaling_by_hand_stays_above_lemma_4_1(cone, n):
    by_hand = lesson("04_rescaling", cone, n).by_hand
    for direction in random_starts(3, n, seed=4):
        by_hand.before.drag("direction", direction)
        measured = line(by_hand.chart, "measured")
        assert (measured >= line(by_hand.chart, "Lemma 4.1") - 1e-9).all()
        assert 0.49 < measured.min() < 1 and 1.6 < measured.max() <= 2
        promised = by_hand.survey.widths[0].lower * by_hand.gain
        by_hand.rescale()
        assert by_hand.survey.widths[0].lower == pytest.approx(promised, rel=0.01)


def test_the_gain_on_a_thin_wedge_has_its_closed_form():
    by_hand = dashboard("04_rescaling").by_hand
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
def test_only_the_orthants_walk_stops_in_the_opposite_region(cone, n):
    one = lesson("03_getting_nearly_feasible", cone, n).one
    one.aim(170)
    assert one.walk.near_feasible == (cone == "orthant")
    assert one.walk.near_feasible or "shrunk to nothing" in one.readout.sentence


def test_the_first_pages_open_without_the_heavy_libraries():
    names = [page.name for page in PAGES[:5]]
    code = (
        "import sys; from coneviz.lessons.catalogue import dashboard; "
        f"[dashboard(name) for name in {names}]; "
        "print(*{'scipy', 'matplotlib', 'clarabel'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
