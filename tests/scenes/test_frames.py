"""Outlines, widths and bounds in every frame."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.scenes import build_scene
from tests.scenes.runs import FLAT, SOLID, block_margin, margin, played, steps_of


@pytest.mark.parametrize("name", [*FLAT, *SOLID, "lyapunov", "friction"])
@pytest.mark.slow
def test_boundary_points_lie_on_the_boundary_in_every_frame_at_width_1e_8(name):
    trace, scene = played(name, 1e-8)
    assert scene.frames.lower[0] == pytest.approx(1e-8, rel=0.02)
    assert len(scene.outlines.cone.rays) == trace.rescalings + 1 > 5
    for frame, rays in enumerate(scene.outlines.cone.rays):
        B, center = trace.basis(frame), scene.frames.center[frame]
        for ray in rays[:: 1 + len(rays) // 40]:
            assert abs(margin(trace.problem, B @ ray)) < 1e-14
            # A margin of 1e-14 says little of so thin a cone, so also cross the boundary.
            assert margin(trace.problem, B @ (ray + 1e-3 * (center - ray))) > 0
            assert margin(trace.problem, B @ (ray - 1e-3 * (center - ray))) < 0


@pytest.mark.parametrize("name", ["product-2d", "product"])
def test_each_block_has_its_own_boundary(name):
    trace, scene = played(name, 1e-8)
    for block, outline in zip(trace.problem.blocks, scene.outlines.blocks, strict=True):
        for frame, rays in enumerate(outline.rays):
            # The rounding of B·ray is relative to ‖B‖, and a wide block has rays that B shortens.
            points = rays[::7] @ scene.frames.basis[frame].T
            errors = [block_margin(block, point) * np.linalg.norm(point) for point in points]
            assert np.abs(errors).max() < 1e-13


@pytest.mark.parametrize("name", [*FLAT, *SOLID])
def test_the_ball_fits_and_the_section_shows_it(name):
    trace, scene = played(name, 1e-8)
    frames = scene.frames
    for frame, rays in enumerate(scene.outlines.cone.rays):
        center, axes = frames.center[frame], frames.axes[frame]
        both = np.vstack([axes, center])
        assert both @ both.T == pytest.approx(np.eye(scene.dim), abs=1e-12)
        assert np.linalg.norm(rays @ axes.T, axis=1).min() >= 0.999 * frames.lower[frame]
        assert 0.99 <= frames.reach[frame] / frames.lower[frame] <= 10
        assert margin(trace.problem, trace.basis(frame) @ center) > 0


@pytest.mark.parametrize("name", SOLID)
def test_the_section_does_not_spin_from_frame_to_frame(name):
    axes = played(name, 1e-8)[1].frames.axes
    assert (axes[1:] * axes[:-1]).sum(axis=2).min() > 0.85


@pytest.mark.parametrize("name", ["wedge", "needle", "semidefinite", "needle-6d"])
def test_the_bound_is_that_of_lemma_4_1_and_holds(name):
    trace, scene = played(name)
    for frame, step in enumerate(steps_of(trace, cv.events.Rescaling)[:3]):
        found = cv.width(trace.problem_at(frame))
        x = trace.x[step] / np.linalg.norm(trace.x[step])
        z = found.center + (found.lower - x @ found.center) / 2 * x
        bound = 7 / 8 * found.lower / np.sqrt(1 + 3 / 64) / np.linalg.norm(z)
        assert scene.frames.bound[frame + 1] == pytest.approx(bound, rel=0.02)
    assert np.isnan(scene.frames.bound[0])
    assert (scene.frames.upper[1:] >= scene.frames.bound[1:]).all()


def test_the_target_is_the_width_that_the_perceptron_cap_covers():
    assert played("needle")[1].target == 1 / 8
    assert played("needle", sigma=0.3)[1].target == pytest.approx(11**-0.5)


@pytest.mark.parametrize("sign", [1, -1])
def test_one_unknown_is_drawn_as_a_half_plane(sign):
    scene = build_scene(cv.solve(cv.Problem([[2.0 * sign]], cv.Orthant(1))))
    assert scene.dim == 2
    assert scene.frames.center.tolist() == [[sign, 0]]
    assert scene.outlines.cone.rays[0].tolist() == [[0, -sign], [0, sign]]
