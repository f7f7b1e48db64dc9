"""Particular orders of steps and answers that the random walk may not meet."""

import pytest

from coneviz.course.links import State
from coneviz.widgets.bar import Bar
from coneviz.widgets.player import Player
from tests.lessons.student import differences, opened, screen, send, shown, usable

pytestmark = pytest.mark.slow

CONES, PERCEPTRON, RESCALING = "01_cones_and_width", "02_the_perceptron", "04_rescaling"
DEEP, ORACLES = "05_deep_against_plain", "06_building_deep_oracles"
RACE, AFTER = "07_the_race", "08_after_the_paper"


def at(name, step, **settings):
    lesson = opened(name)
    lesson.reach(step)
    lesson.change(settings)
    return lesson


@pytest.mark.parametrize(
    ("name", "step", "settings", "answer", "verdict", "words"),
    [
        (CONES, "dual", {}, "157", "wrong", ""),
        (CONES, "dual", {}, "160", "right", ""),
        (RESCALING, "algorithm", {}, "20", "wrong", ""),
        (RESCALING, "algorithm", {}, "24", "right", "More exactly, it is 23."),
        (RESCALING, "algorithm", {"run_dimension": 2}, "12", "wrong", "to **3D**"),
        (AFTER, "one-each", {"cone": "semidefinite"}, "less than twice as wide", "right", ""),
        (AFTER, "one-each", {"cone": "semidefinite"}, "more than twice as wide", "wrong", ""),
        (DEEP, "race", {"race_cone": "orthant"}, "about doubles it", "right", ""),
        (DEEP, "race", {"race_cone": "orthant"}, "about halves it", "wrong", ""),
        (DEEP, "fooled", {"walls_cone": "orthant"}, "", "wrong", "**Cone** to **Second-order**"),
        (DEEP, "harm", {"walls_cone": "orthant"}, "", "wrong", "**Cone** to **Second-order**"),
        (
            *(RESCALING, "near-feasible"),
            {"cone": "second_order", "dimension": 3, "near_sigma": 1 / 16},
            *("", "wrong", "Set **σ** to"),
        ),
    ],
)
def test_an_answer_is_marked_as_the_screen_shows_it(name, step, settings, answer, verdict, words):
    reply = at(name, step, **settings).current.check(0, answer)
    assert reply["verdict"] == verdict and words in reply["text"]


def test_pressing_add_alone_does_not_make_the_perceptron_slow():
    lesson = at(PERCEPTRON, "stubborn", cone="orthant", dimension=3)
    for _ in range(40):
        send(lesson.current.figure.controls, pressed=["add"])
    assert len(lesson.values["cuts"]) > 10 and not lesson.current.solved


@pytest.mark.parametrize(
    ("name", "first", "settings", "then"),
    [
        (DEEP, "seeds", {"race_dimension": 2, "race_distortion": 0}, "race"),
        (DEEP, "flat", {}, "curved"),
        (CONES, "width", {"rows": [[1, 0], [-1, -0.2], [0.6, 0.8]]}, "weights"),
    ],
)
def test_a_step_looks_the_same_whatever_was_done_in_another(name, first, settings, then):
    lesson = at(name, first, **settings)
    lesson.reach(then)
    assert not differences(screen(lesson), screen(at(name, then)))


@pytest.mark.parametrize(
    ("name", "step", "settings", "other"),
    [
        (RACE, "friction", {"overlap": 1e-6}, "verdict"),
        (AFTER, "run", {"example": "friction", "width": 1e-8}, "one-each"),
    ],
)
def test_a_position_in_a_long_run_outlasts_another_step_and_a_reload(name, step, settings, other):
    lesson = at(name, step, **settings)
    shown(lesson, Player)[0].step = -1
    before = screen(lesson)
    lesson.reach(other)
    state = lesson.state
    again = opened(name, State(state.settings, state.views, ("solutions",)))
    again.reach(step)
    assert not again.header.notice and not again.current.shows_solutions
    assert not differences(screen(again)[2:], before[2:])


def test_a_task_ticks_in_a_class_link_that_was_made_after_a_visit_to_a_later_step():
    lecturer = at(RACE, "friction")
    lecturer.reach("two-runners")
    state = lecturer.state
    lesson = opened(RACE, State(state.settings, state.views, ("solutions",)))
    lesson.reach("ellipsoid")
    shown(lesson, Player)[0].step = -1
    assert lesson.current.solved == ["halve-the-ellipsoid"]


def test_hiding_one_cone_hides_every_cone():
    lesson = opened(ORACLES, State(hidden=("cone",)))
    offered = {c.label for bar in lesson.bars for c in bar.controls.values()}
    for step in lesson.steps:
        lesson.reach(step)
        assert "Cone" not in [control.label for control in usable(lesson)]
        assert not any(bar.failed for bar in shown(lesson, Bar))
    assert "Cone" in offered


def test_the_race_is_labelled_with_the_rules_that_it_was_run_under():
    lesson = opened(RACE, State({"dimension": 2}, {"lesson": {"step": "oscillator", "line": 0}}))
    for step in ("verdict", "oscillator", "papers-sigma"):
        lesson.reach(step)
    assert lesson.values["dimension"] == 3
    assert "σ = 1/96" in lesson.race.readout.sentence
