"""The code of the notebook `extend` does what its prose says."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.lessons.extend import needle
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask
from tests.lessons import notebooks

KINDS = ["orthant", "second_order", "semidefinite"]


@pytest.fixture(scope="module")
def names():
    namespace = {"__name__": "__main__"}
    for cell in notebooks.read("extend").cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    return namespace


@pytest.mark.parametrize("kind", KINDS)
def test_the_hook_stops_the_run_after_six_rescalings_or_more(names, kind):
    bench = names["lesson"].hook
    bench.cone.value = kind
    trace = bench.player.trace
    assert trace.problem.cone.name == kind
    assert trace.stop.status == "undecided" and trace.rescalings >= 6
    assert np.linalg.cond(trace.basis(-2)) <= 50 < np.linalg.cond(trace.basis(-1))


@pytest.mark.parametrize("kind", KINDS)
def test_the_oracle_keeps_the_contract_and_solves(names, kind):
    cv.check_oracle(names["cutting_planes"], needle(kind), samples=80, seed=1)
    bench = names["lesson"].oracle
    bench.cone.value = kind
    trace = bench.player.trace
    assert trace.settings.oracle == "custom" and needle(kind).contains(trace.stop.x)


def test_the_contract_catches_the_plain_oracle(names):
    with pytest.raises(cv.InputError, match="reports Condition I"):
        cv.check_oracle(names["plain"], names["awkward"])


def test_the_pyramid_is_solved_as_its_five_faces_would_be(names):
    result, pyramid = names["result"], names["Pyramid"](5)
    angles = 2 * np.pi * np.arange(5) / 5
    outwards = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(5)])
    faces = np.array([pyramid.lowest(-y)[1] for y in outwards]) @ result.problem.A
    assert result.rescalings > 0 and (faces @ result.x > 0).all()
    exact = cv.width(cv.Problem(faces, cv.Orthant(5))).lower
    assert cv.width(result.problem).lower == pytest.approx(exact, rel=0.01)


def test_running_a_cell_again_replaces_the_function(names):
    bench = names["lesson"].hook
    player = bench.player
    bench.play(lambda problem: cv.solve(problem, "ellipsoid"))
    bench.cone.value = next(kind for kind in KINDS if kind != bench.cone.value)
    assert bench.player is player and player.trace.settings.method == "ellipsoid"


def test_each_task_accepts_its_solution_and_rejects_a_mistake(names):
    (tasks,) = names["lesson"].task_lists
    assert {task.kind for task in tasks.tasks} == {"predict", "try", "explain"}
    for task in tasks.tasks:
        if isinstance(task, ActionTask):
            task.wrong()
            assert not task.accepts()
            task.right()
            assert task.accepts()
        elif isinstance(task, NumberTask):
            assert task.accepts(task.right) and not task.accepts(task.wrong)
        elif isinstance(task, ChoiceTask):
            assert [option for option in task.options if task.accepts(option)] == [task.right]
