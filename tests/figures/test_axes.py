"""What a figure draws is what the run did."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

import coneviz as cv
from coneviz.drawing.camera import Camera
from coneviz.figures import draw_step, draw_widths
from coneviz.figures.engine import Engine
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
    return next(line.get_xydata() for line in ax.lines if line.get_gid() == id)


def shapes(picture):
    return {shape.get("id"): shape for shape in picture["shapes"]}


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
    engine, n = Engine(scene, space="both"), trace.problem.n
    done, after = (shapes(engine.describe(k)["pictures"]["rescaled"]) for k in (step, step + 1))
    assert np.array(done["F"]["rays"]) == pytest.approx(np.array(after["F"]["rays"]), abs=1e-9)
    assert done["ball"]["center"] == pytest.approx(after["ball"]["center"])
    original = shapes(engine.describe(-1)["pictures"]["original"])
    assert original["x"]["to"][:n] == pytest.approx(direction(trace.stop.x))


def test_the_cross_section_of_the_thinnest_needle_has_its_true_shape_and_scale():
    trace, scene = run("needle", 1e-8)
    section = shapes(Engine(scene).describe(0)["pictures"]["section"])
    corners = np.array(section["F"]["points"])[:, :2]
    assert 0.19 < np.abs(corners).max() < 1
    points = scene.frames.center[0] + section["scale"]["unit"] * corners @ scene.frames.axes[0]
    rows = trace.problem.A / np.linalg.norm(trace.problem.A, axis=1, keepdims=True)
    assert np.abs((points @ rows.T).min(axis=1)).max() < 1e-5 * 1e-8


def test_the_width_chart_holds_the_width_of_every_frame():
    trace, _ = run("needle")
    ax = draw_widths(trace, new_axes(), step=steps_of(trace, cv.events.Rescaling)[2])
    lines = {line.get_gid(): line for line in ax.lines}
    widths = [cv.width(trace.problem_at(frame)).lower for frame in range(trace.rescalings + 1)]
    assert lines["width"].get_ydata() == pytest.approx(widths, rel=1e-6)
    assert (lines["bound"].get_ydata() <= widths[1:]).all()
    assert lines["cursor"].get_xdata()[0] == pytest.approx(3)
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
@pytest.mark.slow
def test_every_kind_of_step_has_its_labels_inside_the_picture(name, method):
    _, scene = run(name, None, method)
    layers = ("ball", "trail", "grid", "blocks", "dual", "margin")
    for step in np.unique(scene.steps.kind, return_index=True)[1]:
        ax = draw_step(scene, step, new_axes(), space="both", layers=layers)
        assert len(ax.child_axes) == (3 if method == "rescaled" else 2) + bool(scene.own)
        for part in ax.child_axes:
            assert part.texts
            for text in part.texts:
                assert part.viewLim.contains(*text.get_position()), text


def test_a_step_is_described_with_its_words_and_the_boxes_of_its_labels():
    trace, scene = run("product")
    step = steps_of(trace, cv.events.ImprovementStep)[-1]
    described = Engine(scene).describe(step, sizes={"section": {"width": 200, "height": 220}})
    assert f"depth {trace[step].cut.depth(trace[step].at):.3g}" in described["sentence"]
    assert list(described["pictures"]) == ["rescaled", "section", "width", "potential"]
    assert described["pictures"]["section"]["box"]["width"] == 200
    labels = described["pictures"]["rescaled"]["labels"]
    assert {"F", "x", "d"} <= {label["text"] for label in labels}
    boxes = [
        Bbox.from_bounds(*map(label.get, ["left", "top", "width", "height"])) for label in labels
    ]
    assert not any(first.fully_overlaps(second) for first, second in combinations(boxes, 2))


def test_a_lone_picture_is_drawn_in_the_units_of_its_space():
    trace, scene = run("wedge")
    ax = draw_step(scene, -1, new_axes(), section=False)
    assert not ax.child_axes
    # F is filled from the origin out to its rim.
    rim = next(patch for patch in ax.patches if patch.get_gid() == "F").get_path().vertices[1:]
    assert np.linalg.norm(rim, axis=1) == pytest.approx(1.4)
    assert (trace.problem_at(trace.rescalings).A @ rim.mean(axis=0) > 0).all()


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
