"""Whole scenes: every method, every ending, their pace and their size."""

import json

import numpy as np
import pytest

import coneviz as cv
from coneviz.scenes import build_scene
from coneviz.scenes.wire import payload_size, to_wire
from tests.random_problems import Box
from tests.scenes.runs import FLAT, SOLID, played, steps_of


@pytest.mark.parametrize("name", [*FLAT, *SOLID])
def test_a_default_example_plays_in_half_a_minute_and_lingers_on_its_rescalings(name):
    trace, scene = played(name)
    seconds = np.diff(scene.steps.clock)
    rescalings = steps_of(trace, cv.events.Rescaling)
    assert 27 < seconds.sum() < 33
    assert seconds.min() > 0
    assert seconds[rescalings].min() > 1 > 50 * np.median(seconds)
    assert seconds[1] > 0.4
    assert scene.steps.clock[rescalings[0]] > 5


def test_a_short_run_is_not_dragged_out():
    scene = build_scene(cv.solve(cv.Problem(np.eye(2), cv.Orthant(2))))
    assert scene.steps.clock[-1] < 7


@pytest.mark.slow
def test_the_payload_grows_no_faster_than_the_steps():
    problem = cv.example("wedge", width=1e-4)
    short, long = (
        build_scene(cv.solve(problem, "classical", max_steps=steps)) for steps in (1000, 100_000)
    )
    assert len(long.steps.kind) > 100_000
    assert payload_size(long) <= 100 * payload_size(short)
    assert len(json.dumps(to_wire(long, len))) < 1.1 * len(json.dumps(to_wire(short, len)))
    assert (long.steps.length <= 1.15 * long.steps.scale).all()


def test_steps_have_their_lengths_depths_and_calls():
    trace, scene = played("product")
    assert scene.steps.calls[-1] == trace.steps
    for step in steps_of(trace, cv.events.ImprovementStep, cv.events.Outside):
        event = trace[step]
        assert scene.steps.depth[step] == pytest.approx(
            event.cut.depth(getattr(event, "at", event.x))
        )
        assert scene.steps.length[step] == pytest.approx(np.linalg.norm(event.x))


@pytest.mark.parametrize("name", ["wedge", "needle", "needle-6d"])
def test_the_ellipsoid_is_that_of_the_trace(name):
    trace, scene = played(name, method="ellipsoid")
    for step in steps_of(trace, cv.events.EllipsoidStep)[::5]:
        axes, drawn = trace[step].axes, scene.ellipsoids.axes[step]
        volume = abs(np.linalg.det(axes))
        assert scene.ellipsoids.radius[step] == pytest.approx(volume ** (1 / scene.n))
        along_cut = np.linalg.norm(trace.d[step] @ axes)
        assert np.linalg.norm(scene.steps.d[step] @ drawn) == pytest.approx(along_cut)
        assert scene.ellipsoids.thickness[step] == pytest.approx(along_cut)


def contradictions():
    random = np.random.default_rng(0)
    yield cv.example("infeasible")
    yield cv.Problem.from_matrices([[[1, 0], [0, -1]], [[0, 1], [1, 0]]])
    yield cv.Problem([[1.0], [-1.0]], cv.Orthant(2))
    yield cv.Problem([[1e300, 0], [-1e300, 1e300], [0, -1e300]], cv.Orthant(3))
    for n in (2, 3, 12):
        yield cv.Problem(random.normal(size=(10 * n, n)), cv.Orthant(10 * n))


@pytest.mark.parametrize("method", ["rescaled", "classical", "ellipsoid"])
@pytest.mark.parametrize("problem", list(contradictions()), ids=repr)
@pytest.mark.slow
def test_the_cuts_of_an_infeasible_problem_add_up_to_zero(problem, method):
    scene = build_scene(cv.solve(problem, method))
    parts = scene.refutation.parts
    assert scene.status == "infeasible"
    assert 2 <= len(parts) == len(scene.refutation.names) <= 8
    assert np.linalg.norm(parts, axis=1).max() > 0.3
    assert np.linalg.norm(parts.sum(axis=0)) < 1e-5
    assert np.linalg.norm(scene.refutation.flat.sum(axis=0)) < 1e-5
    assert np.isnan(scene.frames.center).any(axis=1).all()


@pytest.mark.parametrize("name", ["wedge", "needle", "needle-6d"])
@pytest.mark.parametrize("last", ["Start", "PerceptronStep", "NearFeasible", "Rescaling"])
def test_a_run_may_be_stopped_anywhere(name, last):
    def stop(event):
        if type(event).__name__ == last:
            raise cv.StopRun

    trace = cv.solve(cv.example(name), hooks=[stop]).trace
    scene = build_scene(trace)
    assert scene.status == "undecided"
    assert len(scene.steps.x) == len(trace)
    assert (scene.frames.reach > 0).all()
    json.dumps(to_wire(scene, len), allow_nan=False)


@pytest.mark.parametrize("n", [3, 4])
def test_a_cone_of_ones_own_gets_a_scene(n):
    A = (
        np.diag([1.0] * (n - 1) + [0.02])
        @ np.linalg.qr(np.random.default_rng(1).normal(size=(n, n)))[0]
    )
    scene = build_scene(cv.solve(cv.Problem(A, Box(n)), "ellipsoid"))
    assert scene.blocks == ("Box",)
    assert scene.cuts[0].terms == "general"
    assert scene.cuts[0].columns["margin"].min() > -1e-12
    assert scene.frames.upper[0] == pytest.approx(0.02, rel=0.02)


def test_137_unknowns(shared_data):
    scene = build_scene(cv.solve(cv.load(shared_data / "sdpa/qap5.dat-s")))
    assert (scene.n, scene.dim) == (137, 3)
    assert (scene.slices.slack[-1] > 0).all()
    assert payload_size(scene) < 1e6


def test_only_a_recorded_run_can_be_played():
    with pytest.raises(cv.InputError, match="solve"):
        build_scene(cv.example("needle"))
    with pytest.raises(cv.InputError, match="record"):
        build_scene(cv.solve(cv.example("needle"), record=False))
