"""Slices above three unknowns, checked by rebuilding their axes from the trace."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.geometry import Survey
from coneviz.scenes import build_scene, slicing
from tests.scenes.runs import block_margin, margin, played, steps_of


def test_a_slice_holds_the_centre_the_iterate_and_the_cut():
    trace, scene = played("needle-6d", 1e-8)
    bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
    widths = Survey(trace.problem, bases, trace.stop.x).widths
    slices = scene.slices
    assert slices.outlined.tolist() == list(range(len(trace)))
    checked = 0
    for step in steps_of(trace, cv.events.PerceptronStep, cv.events.ImprovementStep)[2::13]:
        event, frame = trace[step], trace.frame[step]
        full = np.array([widths[frame].center, event.at, event.cut.d])
        drawn = np.array([[0, 0, 1], slices.at[step], scene.steps.d[step]])
        assert drawn @ drawn.T == pytest.approx(full @ full.T, abs=1e-12)
        if np.linalg.cond(drawn) > 100:
            continue
        axes = np.linalg.solve(drawn, full)
        assert scene.steps.x[step] @ axes == pytest.approx(event.x, abs=1e-12)
        for ray in slices.rays[slices.outline[step]][::4]:
            assert abs(margin(trace.problem, bases[frame] @ (ray @ axes))) < 1e-12
        images, restricted = bases[frame] @ axes.T, slices.basis[step]
        gram = images.T @ images
        assert restricted.T @ restricted == pytest.approx(gram / np.trace(gram), abs=1e-10)
        signs = [block_margin(block, event.at) > 0 for block in trace.problem_at(frame).blocks]
        assert (slices.slack[step] > 0).tolist() == signs
        checked += 1
    assert checked > 10


def test_a_long_run_borrows_outlines_from_its_own_frame(monkeypatch):
    trace, whole = played("needle-6d")
    monkeypatch.setattr(slicing, "_MOST_RAYS", 3000)
    scene = build_scene(trace)
    source = scene.slices.outlined[scene.slices.outline]
    assert len(scene.slices.outlined) < len(trace) / 3
    assert (source <= np.arange(len(trace))).all()
    assert (trace.frame[source] == trace.frame).all()
    assert set(steps_of(trace, cv.events.Rescaling)) <= set(scene.slices.outlined.tolist())
    assert (scene.steps.x == whole.steps.x).all()


def test_of_many_blocks_the_least_slacks_are_kept():
    rows = np.random.default_rng(0).normal(size=(25, 5)) + np.eye(5)[0] * 3
    trace = cv.solve(cv.Problem(rows, cv.Product(*[cv.Orthant(1)] * 25))).trace
    cosines = rows @ trace.x[-1] / np.linalg.norm(rows, axis=1) / np.linalg.norm(trace.x[-1])
    slices = build_scene(trace).slices
    assert slices.slack_block[-1].tolist() == sorted(np.argsort(cosines)[:10])
    assert slices.slack[-1] == pytest.approx(cosines[slices.slack_block[-1]])
