"""What lesson 7 says of its pictures, checked against the runs."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import eigh, expm

import coneviz as cv
from coneviz import examples
from coneviz.drawing.marks import Line, Markers
from coneviz.lessons.race import TheRace, needles, oscillator, seeded_runs
from coneviz.lessons.race.charts import call_marks, iteration_marks
from coneviz.lessons.race.friction import friction_to_spare
from coneviz.lessons.race.seeded_runs import WIDTHS, Heat, Rules, heat
from coneviz.lessons.race.timed_runs import GROWING, lap
from coneviz.widgets.chart import Chart
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout
from tests.lessons.stepping import at_step, line
from tests.lessons.student import shown


def mark(marks, kind, role):
    return next(m for m in marks if type(m) is kind and m.role == role and not m.dashed)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("cone", ["orthant", "second_order", "semidefinite"])
@pytest.mark.slow
def test_the_result_is_as_the_lesson_reads_it(cone, n):
    rules = Rules(cone, n)
    classical = [heat(rules, "classical", width) for width in WIDTHS[:3]]
    assert [run.solved for run in classical] == [True, True, False]
    assert 50 < classical[1].calls / classical[0].calls < 200
    assert all(
        1 <= seeded_runs.classical_bound(run.width) / run.calls < 12 for run in classical[:2]
    )
    rescaled = [heat(rules, "rescaled", width) for width in WIDTHS]
    assert all(run.solved and run.starts < 60 for run in rescaled)
    assert 100 < np.mean([b.calls - a.calls for a, b in pairwise(rescaled)]) < 400
    for rival in rescaled:
        run = heat(rules, "ellipsoid", rival.width)
        assert run.calls < rival.calls / (10 if run.width <= 1e-3 else 1)
        assert 1 <= seeded_runs.ellipsoid_bound(n, run.width) / run.calls < 12


def test_the_theorem_in_calls_is_the_papers_and_is_flat():
    T = math.ceil(4096 * math.log(100))
    calls = 1024 * 9 * (1 + math.log(3)) * T
    for width in WIDTHS:
        assert seeded_runs.rescaled_bound(Rules(), width) == pytest.approx(calls, rel=1e-3)
    assert seeded_runs.rescaled_bound(Rules("second_order"), 1e-4) > 2.5 * calls


def test_the_papers_sigma_makes_fewer_iterations_and_spends_them_in_step_2():
    usual = heat(Rules(), "rescaled", 1e-4)
    paper = heat(Rules(sigma="paper", budget=500_000), "rescaled", 1e-4)
    assert paper.solved and 0 < paper.starts < usual.starts
    assert paper.calls > 20 * usual.calls


def test_a_run_that_was_cut_off_is_a_triangle_and_never_part_of_a_line():
    def runs(width, *counts):
        return [Heat("rescaled", width, calls, 3, calls < 1000) for calls in counts]

    found = runs(0.1, 1000, 200, 300) + runs(0.01, 1000, 400, 1000)
    marks = call_marks(Rules(budget=1000), found)
    assert mark(marks, Line, "rescaled").y[:2] == pytest.approx([300, np.nan], nan_ok=True)
    triangles = mark(marks, Markers, "rescaled")
    assert (triangles.marker, triangles.x) == ("triangle", [0.1, 0.01, 0.01])
    assert len(mark(iteration_marks(Rules(), found), Markers, "rescaled").x) == 3


@pytest.mark.slow
def test_the_bound_is_called_a_guarantee_only_at_the_papers_sigma():
    lesson = TheRace()
    lesson.open()
    lesson.reach("papers-sigma")
    lesson.change({"budget": 1000, "seeds": 1})
    assert "no guarantee" in lesson.race.readout.sentence
    assert "Theorem 5.1, if σ were 1/96" in [m.label for m in lesson.race.calls.marks]
    lesson.race.sigma.value = "paper"
    assert "is a guarantee" in lesson.race.readout.sentence
    assert lesson.race.readout.values["re-scaled"] == "> 1,000 calls"


@pytest.mark.parametrize("method", ["rescaled", "ellipsoid"])
@pytest.mark.parametrize("damping", [0.1, 0.04, 1e-3, 1e-6])
def test_the_energy_found_falls_and_the_physical_one_stalls(damping, method):
    M = np.array([[0, 1], [-4, -4 * damping]])
    states = np.array([expm(M * time)[:, 0] for time in np.linspace(0, 3 * math.pi, 361)])
    P = cv.Semidefinite(2).unpack(cv.solve(examples.oscillator(damping), method).x)
    assert (np.diff(np.einsum("ti,ij,tj->t", states, P, states)) < 0).all()
    least = eigh(-(M.T @ P + P @ M) / damping, P, eigvals_only=True)[0]
    assert 0 < least == pytest.approx(oscillator.loss_rates(P, damping)[1].min(), rel=1e-4)
    angles, rates = oscillator.loss_rates(oscillator.PHYSICAL_ENERGY, damping)
    assert (angles[rates.argmin()], rates.min()) == pytest.approx((0, 0), abs=1e-9)


def test_friction_to_spare_is_measured_against_each_coefficient():
    problem = examples.friction_cones(0.01)
    force = cv.solve(problem).x
    for contact, friction in zip(problem.blocks, (0.3, 0.6), strict=True):
        normal = contact.A[-1] / np.linalg.norm(contact.A[-1])
        into = force @ normal
        along = np.linalg.norm(force - into * normal)
        assert 0 < friction_to_spare(contact, force) == pytest.approx(1 - along / (friction * into))


@pytest.mark.parametrize("n", [3, 10, 30, 100])
def test_each_needle_has_the_stated_width_around_its_axis(n):
    problem, axis = needles.needle(n)
    found = cv.width(problem)
    assert found.lower == pytest.approx(1e-4) and found.center == pytest.approx(axis, abs=1e-6)


@pytest.mark.slow
def test_a_fixed_sigma_stops_aiming_and_a_tied_one_does_not():
    assert max(needles.climb(200, 1 / 8).widths) <= 1.001e-4
    assert needles.aim(200, 1 / 8).end > 80 > 50 > needles.aim(200, 0.7 / math.sqrt(200)).end


def test_the_figures_that_the_page_for_teachers_gives():
    methods = ("rescaled", "ellipsoid", "multirank")
    few, many = ([lap(GROWING, method, n).calls for method in methods] for n in (3, 30))
    assert few + many == pytest.approx([742, 47, 5, 2203, 4750, 74], rel=0.1)


def test_the_last_step_names_the_multi_rank_method_as_the_winner():
    lesson = TheRace()
    lesson.reach("verdict")
    lesson.change({"budget": 1000, "seeds": 1})
    lesson.open()
    assert "multi-rank method wins at 8 of 8" in lesson.race.readout.sentence


@pytest.mark.slow
@pytest.mark.parametrize("cone", ["orthant", "semidefinite"])
def test_the_solutions_quote_the_counts_that_the_figure_shows(cone):
    lesson = at_step("07_the_race", "three-runners", cone=cone)
    lesson.current.check(0, "the ellipsoid method")
    counts = lesson.race.readout.values
    assert f"{counts['ellipsoid']}, against {counts['re-scaled']}." in lesson.current.solution(0)
    lesson.reach("theorem")
    lesson.change({"cone": cone})
    (readout,) = shown(lesson, Readout)
    made = line(lesson.race.iterations, "re-scaled")[-1]
    assert readout.values["iterations made"] == f"{made:.0f}"
    assert f"makes {made:.0f} iterations" in lesson.current.solution(0)


def test_the_eigenvalue_under_the_spring_is_that_of_the_p_which_the_player_shows():
    lesson = at_step("07_the_race", "oscillator")
    (first, corner, last) = shown(lesson, Player)[0].scene.own.values[-1]
    lowest = np.linalg.eigvalsh([[first, corner], [corner, last]])[0]
    assert f"At the last step, P has the lowest eigenvalue {lowest:#.3g}," in (
        lesson.oscillator.readout.sentence
    )


def test_the_last_step_shows_the_race_that_the_ellipsoid_method_loses():
    lesson = at_step("07_the_race", "verdict", seeds=1, budget=1000)
    thinner, larger = shown(lesson, Chart)
    assert line(thinner, "ellipsoid")[1] < line(thinner, "re-scaled")[1]
    assert line(larger, "ellipsoid")[2] > line(larger, "re-scaled")[2]
