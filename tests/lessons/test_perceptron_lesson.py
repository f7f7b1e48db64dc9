"""What the prose of lesson 2 says about its pictures, for every kind of cone."""

import numpy as np
import pytest

from coneviz.basics.arrays import unit_rows
from coneviz.course import links
from coneviz.examples import example, example_for, two_class_points
from coneviz.geometry import Survey
from coneviz.lessons.catalogue import dashboard
from coneviz.lessons.common_shapes import center_of
from coneviz.lessons.nearly_feasible.walk import random_starts
from coneviz.lessons.perceptron.game import BOUND, WIDTH
from coneviz.lessons.perceptron.update_counts import updates
from coneviz.run import solve
from tests.lessons import notebooks
from tests.lessons.stepping import at_step, every_cone, line

NAME = "02_the_perceptron"


@every_cone
def test_any_oracle_keeps_the_solid_curves_between_the_dashed_ones(cone, n):
    game = at_step(NAME, "stubborn", cone=cone, dimension=n).game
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
    classes = at_step(NAME, "two-classes").classes
    first, second = two_class_points(0.1)
    verdicts = []
    for step, x in enumerate(classes.result.trace.x):
        classes.player.step = step
        verdicts.append((first @ x[:2] + x[2] > 0).all() and (second @ x[:2] + x[2] < 0).all())
        assert classes.separates == verdicts[-1]
    assert verdicts.index(True) == classes.result.steps - 1 > 5


def test_an_old_link_shows_the_update_that_it_names():
    (lesson,) = notebooks.run(NAME)
    lesson.open(links.encode(links.State({"update": 5})))
    rows = unit_rows(lesson.classes.result.problem.A)
    path = lesson.classes.result.trace.x[: lesson.classes.player.step + 1]
    assert (np.diff(path, axis=0) @ rows.T).max(axis=1) == pytest.approx([1] * 5)


@every_cone
def test_each_update_in_the_proof_lifts_x_by_tau_and_adds_at_most_1_to_its_square(cone, n):
    lesson = at_step(NAME, "why-it-stops", cone=cone, dimension=n)
    assert len(line(lesson.stopping.chart, "⟨x, z̄⟩")) == lesson.stopping.update.value + 1
    lesson.reach("why-it-stops", 3)
    heights, lengths = (line(lesson.stopping.chart, label) for label in ("⟨x, z̄⟩", "‖x‖"))
    assert (np.diff(heights) >= 0.99 * 0.15).all() and (np.diff(lengths**2) <= 1 + 1e-9).all()
    assert 4 <= len(heights) - 1 <= 1 / 0.15**2
    assert lesson.stopping.walls.survey.problem.contains(lesson.stopping.path[-1])


@every_cone
def test_in_a_thin_cone_the_cuts_point_sideways_and_x_creeps_up_by_about_tau(cone, n):
    problem = example(example_for(cone, n), 0.02)
    path = solve(problem, "classical").trace.x[:-2]
    assert 0.99 * 0.02 <= np.median(np.diff(path @ center_of(Survey(problem)))) < 2 * 0.02


def test_the_counts_wait_for_the_prediction():
    lesson = at_step(NAME, "cost")
    assert [mark.label for mark in lesson.climb.chart.marks] == ["bound 1/τ²"]
    lesson.current.check(0, "2")
    assert len(line(lesson.climb.chart, "measured")) == 7
