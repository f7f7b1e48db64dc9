"""The proof for an intersection, system (12) and the steps, against CVXPY and the solver."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import nnls

import coneviz as cv
from coneviz.basics.arrays import norm
from coneviz.course import links
from coneviz.lessons.deep_oracles import DeepOracles, intersection, weights
from coneviz.lessons.deep_oracles.chosen_oracle import oracle_for, rescaled
from coneviz.lessons.deep_oracles.eigenvalues import TALL, TALL_POINT, depths
from coneviz.lessons.from_above import circle, clipped, ray
from coneviz.solvers.nested import inner_system
from tests.comparison.judge import nearest_by_cvxpy
from tests.lessons import notebooks
from tests.lessons.stepping import line, listed

KINDS = ["orthant", "second_order", "semidefinite"]
T = intersection.THRESHOLD


def opened(word=""):
    (lesson,) = notebooks.run("06_building_deep_oracles")
    lesson.open(word)
    return lesson


@pytest.fixture(scope="module")
def lesson():
    return opened()


def test_the_nested_oracle_is_an_advanced_track_that_does_not_run_at_first():
    lesson = opened()
    parts = {step["name"]: step["part"] for step in lesson.header.steps}
    advanced = [name for name, part in parts.items() if part.startswith("Advanced")]
    assert advanced == list(parts)[list(parts).index("which-oracle") + 1 :]
    assert {"inner-run", "outer-run", "condition"} <= set(advanced)
    assert lesson.nesting.late.player is None


def test_past_the_corner_the_deeper_cut_is_drawn(lesson):
    lesson.reach("corner")
    lesson.intersection.cones.drag("x", [0.48, 0])
    (drawn,) = listed(lesson.intersection.cones, "deepest cut of F")
    d, x = np.append(drawn.normal, -drawn.offset), ray([0.48, 0])
    (y,) = nearest_by_cvxpy(lesson.intersection.meeting.both.problem, [x])
    assert -d @ x == pytest.approx(norm(y - x), abs=1e-3)
    assert max(lesson.intersection.depths) < T < -d @ x


def test_both_bounds_move_as_the_gap_closes(lesson):
    lesson.reach("rounds")
    distance, depth = (line(lesson.projection.chart, n) for n in ("distance to y", "depth of d"))
    true = np.sin(np.radians(85 - 45))
    assert distance[0] > true + 0.2 and depth[0] < true - 0.2
    assert (distance[-1], depth[-1]) == pytest.approx((true, true), abs=1e-3)


def test_the_matrix_in_the_text_is_the_one_in_the_figure(lesson):
    lesson.reach("matrix-cuts")
    lesson.eigenvalues.pictures.plane.drag("v", [0, 1])
    values = list(lesson.eigenvalues.readout.values.values())
    assert values == ["0.94\t0.13\n0.13\t−0.29", "(0.00, 1.00)", "0.00 + 0.00 − 0.29 = −0.29"]
    prose = " ".join(cell.source for cell in notebooks.read("06_building_deep_oracles").cells)
    assert r"0.94 & 0.13 \\ 0.13 & -0.29" in prose


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("orthant", ["scan of the rows"] * 2),
        ("second_order", ["projection, by Newton"] * 2),
        ("semidefinite", ["eigenvalue test", "projection, by a solver"]),
    ],
)
def test_the_table_of_oracles_is_the_solvers_choice(kind, names):
    assert [oracle_for(rescaled(kind, count))[0] for count in (0, 1)] == names


@pytest.mark.parametrize(
    ("merged", "heir"), [("counterexample", "equal-cuts"), ("iterations", "inner-width")]
)
def test_a_link_to_a_merged_step_opens_the_step_that_took_it_over(merged, heir):
    released = DeepOracles()
    released.step(merged)
    released.open()
    released.change({"distortion": 2.0})
    lesson = opened(links.encode(released.state))
    assert (lesson.header.step, lesson.header.notice) == (heir, "")
    assert lesson.values["distortion"] == 2.0


@pytest.mark.parametrize(("first", "second"), list(product(KINDS, repeat=2)))
@pytest.mark.slow
def test_each_line_of_the_proof_holds(lesson, first, second):
    blocks = lesson.intersection
    lesson.reach("intersection", 4)
    lesson.change({"first_block": first, "second_block": second})
    met = blocks.meeting
    own = np.vstack([block.extreme_cuts for block in met.blocks])
    assert (own @ met.both.rays.T).min() > -1e-6
    assert met.walls @ met.corner == pytest.approx([0, 0], abs=1e-3)
    assert met.walls[0] @ met.walls[1] < 0.9
    for d in met.both.extreme_cuts[::25]:
        assert np.linalg.norm(own - d, axis=1).min() < 0.02
    assert blocks.readout.sentence.startswith("Condition I for F")

    points = np.random.default_rng(0).uniform(-0.8, 0.8, size=(8, 2))
    xs = [ray(point) for point in points]
    for x, y in zip(xs, nearest_by_cvxpy(met.both.problem, xs), strict=True):
        assert nnls(own.T, y - x)[1] < 2e-3  # The deepest cut is a sum of the blocks' cuts.
        deepest = max(block.probe(x).extreme for block in met.blocks)
        assert met.both.probe(x).extreme <= max(deepest, 0) + 1e-3
        if deepest > T or deepest < T / 2:
            answer = cv.deep_separate(met.both.problem, x, T)
            assert answer.condition == ("II" if deepest > T else "I")


@pytest.mark.parametrize(("first", "second"), list(product(KINDS, repeat=2)))
def test_every_pair_of_blocks_has_a_place_past_the_corner(first, second):
    met = intersection.meeting(first, second)
    grid = product(np.linspace(0.2, 0.95, 40), np.linspace(-0.2, 0.2, 15))
    xs = np.array([ray(list(point)) for point in grid])
    both_answer_one = np.max([block.depths(xs).extreme for block in met.blocks], axis=0) <= T
    assert (both_answer_one & (met.both.depths(xs).deepest > T)).sum() >= 3


@pytest.mark.parametrize("kind", KINDS)
def test_the_region_drawn_is_the_solvers_system_12(kind):
    cuts, dual, A = weights.spaces(kind)
    to_own_axes = dual.problem.A
    for point in ([0.85, 0.3], [-0.3, -0.7], [0.1, 0.1]):
        x = ray(point)
        system = inner_system(cuts.problem.blocks[0], x, weights.THRESHOLD)
        drawn = clipped(intersection.rim_of(dual), weights.deep_enough(A, x, weights.THRESHOLD))
        (y,) = nearest_by_cvxpy(cuts.problem, [x])
        assert (len(drawn) > 0) == (norm(y - x) > weights.THRESHOLD)
        middle = drawn.mean(axis=0) if len(drawn) else np.zeros(2)
        for corner in drawn:
            assert system.contains(to_own_axes @ ray(middle + 0.95 * (corner - middle)))
            assert not system.contains(to_own_axes @ ray(middle + 1.05 * (corner - middle)))
        if not len(drawn):
            assert not any(system.contains(to_own_axes @ ray(w)) for w in 0.6 * circle(12))


def test_the_counterexample_keeps_lengths_and_fools_the_test(lesson):
    assert pytest.approx(np.eye(2)) == TALL.A.T @ TALL.A
    (y,) = nearest_by_cvxpy(TALL, [TALL_POINT])
    assert round(norm(y - TALL_POINT), 3) == 0.468
    lesson.reach("counterexample")
    assert lesson.eigenvalues.readout.values == {
        "deepest, by the test": "0.116",
        "deepest, in truth": "0.468",
        "t": "0.125",
    }
    assert "is wrong" in lesson.eigenvalues.readout.sentence


def test_each_rescaling_nearly_doubles_the_true_depth():
    true = np.array([depths(-0.02, rescalings).true.max() for rescalings in range(4)])
    assert true[1:] / true[:-1] == pytest.approx(2, abs=0.05)


@pytest.mark.slow
def test_the_inner_player_follows_the_chosen_call(lesson):
    nesting = lesson.nesting
    lesson.reach("inner-run")
    assert (
        nesting.inner.simple
        and nesting.inner.scene.inner
        and nesting.inner.scene.status == "solved"
    )
    nesting.go_to_next(presumed=True)
    assert nesting.inner.scene.status == "undecided" and "cut off" in nesting.inner.title
    assert nesting.inner.trace is nesting.late.player.trace.inner_runs(nesting.late.player.step)[0]


@pytest.mark.slow
def test_a_released_link_keeps_its_settings_and_its_step():
    settings = {"cone": "semidefinite", "dimension": 2, "rounds": 3, "x": [0.6, -0.8]}
    lesson = opened(links.encode(links.State(settings, {"nested": {"step": 72}})))
    assert lesson.current.figure is lesson.projection.figure and not lesson.header.notice
    assert {name: lesson.settings[name].value for name in settings} == settings
    lesson.reach("outer-run")
    assert lesson.nesting.late.player.step == 72


def test_the_released_notebook_gets_only_tasks_that_it_can_do():
    tries = [task.name for task in DeepOracles().exercises.tasks if task.kind == "try"]
    assert tries == ["prove-both", "far-above-the-bound"]
