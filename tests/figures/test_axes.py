"""What a figure draws is what the run did."""

from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure

import coneviz as cv
from coneviz.drawing.camera import Camera
from coneviz.figures import draw_step, draw_widths
from coneviz.figures.section import Magnifier, window_for
from coneviz.figures.sight import original_sight, rescaled_sight
from coneviz.scenes import build_scene


@cache
def run(name, width=None, method="rescaled"):
    trace = cv.solve(cv.example(name, width=width), method).trace
    return trace, build_scene(trace)


def steps_of(trace, kind):
    return [step for step, event in enumerate(trace) if isinstance(event, kind)]


def new_axes():
    return Figure((7, 5)).add_subplot()


def vertices(ax, id):
    return np.concatenate([p.get_path().vertices for p in ax.patches if p.get_gid() == id])


def direction(v):
    return v / np.linalg.norm(v)


@pytest.mark.parametrize("name", ["wedge", "second-order-2d", "needle", "semidefinite", "product"])
def test_the_arrows_point_along_the_iterate_and_the_cut(name):
    trace, scene = run(name)
    step = steps_of(trace, cv.events.ImprovementStep)[-1]
    camera = Camera(azimuth=1.0, elevation=0.2)
    ax = new_axes()
    assert draw_step(trace, step, ax, camera=vars(camera), section=False) is ax
    screen = camera.frame[:2] if scene.dim == 3 else np.eye(2)
    assert direction(vertices(ax, "x")[-1]) == pytest.approx(direction(screen @ trace[step].x))
    assert direction(vertices(ax, "d")[-1]) == pytest.approx(direction(screen @ trace[step].cut.d))
    assert f"Step {step:,}" in ax.get_title()


@pytest.mark.parametrize("name", ["wedge", "needle", "semidefinite"])
def test_a_completed_rescaling_is_the_next_frame_and_the_original_space_shows_Bx(name):
    trace, scene = run(name)
    step = steps_of(trace, cv.events.Rescaling)[-1]
    done, after = rescaled_sight(scene, step), rescaled_sight(scene, step + 1)
    assert done.cone.rays == pytest.approx(after.cone.rays, abs=1e-9)
    assert done.center.point == pytest.approx(after.center.point)
    assert original_sight(scene, len(trace) - 1).x == pytest.approx(direction(trace.stop.x))


def test_the_cross_section_of_the_thinnest_needle_has_its_true_shape_and_scale():
    trace, scene = run("needle", 1e-8)
    sight = rescaled_sight(scene, 0)
    window = window_for(sight)
    corners = Magnifier(sight.center, window).outline(sight.cone)
    assert 0.5 < np.abs(corners).max() < 1
    points = sight.center.point + window * corners @ sight.center.axes
    rows = trace.problem.A / np.linalg.norm(trace.problem.A, axis=1, keepdims=True)
    assert np.abs((points @ rows.T).min(axis=1)).max() < 1e-5 * 1e-8


def test_the_width_chart_holds_the_width_of_every_frame():
    trace, _ = run("needle")
    ax = draw_widths(trace, new_axes(), step=steps_of(trace, cv.events.Rescaling)[2])
    lines = {line.get_gid(): line for line in ax.lines}
    widths = [cv.width(trace.problem_at(frame)).lower for frame in range(trace.rescalings + 1)]
    assert lines["width"].get_ydata() == pytest.approx(widths, rel=1e-6)
    assert (lines["bound"].get_ydata()[1:] <= widths[1:]).all()
    assert lines["cursor"].get_xdata()[0] == 3
    assert ax.get_yscale() == "log" and ax.get_ylim()[0] < min(widths)


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("product-2d", "rescaled"),
        ("needle-6d", "rescaled"),
        ("infeasible", "rescaled"),
        ("lyapunov", "ellipsoid"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_every_kind_of_step_has_its_labels_inside_the_picture(name, method):
    _, scene = run(name, None, method)
    layers = ("ball", "trail", "grid", "blocks", "dual", "margin")
    for step in np.unique(scene.steps.kind, return_index=True)[1]:
        ax = draw_step(scene, step, new_axes(), space="both", layers=layers)
        assert len(ax.child_axes) == 3
        for part in ax.child_axes:
            labels = [text for text in part.texts if text.get_transform() is part.transData]
            assert labels
            for text in labels:
                assert part.viewLim.contains(*text.get_position()), text


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"step": 10**6}, "no step 1000000"),
        ({"step": 1.5}, "no step 1.5"),
        ({"space": "dual"}, "Unknown space"),
        ({"layers": ["bal"]}, "Unknown layer 'bal'"),
        ({"camera": {"zoom": 0}}, "zoom"),
        ({"camera": "front"}, "A camera is"),
    ],
)
def test_a_bad_request_names_its_cause(wrong, cause):
    with pytest.raises(cv.InputError, match=cause):
        draw_step(run("needle")[1], ax=new_axes(), **wrong)
