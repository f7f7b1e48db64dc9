import cvxpy as cp
import numpy as np
import pandas as pd
import pytest

import coneviz as cv
from coneviz.figures import render
from coneviz.figures.engine import Engine
from coneviz.formats import dumps, loads
from coneviz.scenes import build_scene
from coneviz.scenes.own import follow_own, own_picture
from coneviz.scenes.own.labels import readable
from coneviz.scenes.wire import packed
from coneviz.widgets.own import LiftFigure, OwnSketch
from tests.scenes.own import KINDS, TYPED, check_own, telling_steps, traced

PLACES = ("outside", "inside", "nowhere")


def shape(shapes, id):
    (found,) = (each for each in shapes if each.id == id)
    return found


def corners(picture):
    return picture.origin + picture.units * shape(picture.backdrop, "region").points


def area(points):
    x, y = points.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize("method", ["classical", "ellipsoid", "multirank"])
@pytest.mark.parametrize("name", KINDS)
@pytest.mark.slow
def test_every_method_is_followed(name, method):
    trace = traced(name, method)
    own = follow_own(trace)
    backdrop = [each.to_json() for each in own.backdrop]
    for step in telling_steps(trace, 12):
        moving = [each.to_json() for track in own.tracks for each in track.at(step)]
        check_own(trace, step, own, backdrop + moving, PLACES[own.place[step]])


@pytest.mark.parametrize("name", ["lens", "elliptope", "two-classes", "lyapunov", "friction"])
@pytest.mark.slow
def test_saving_loses_nothing_of_the_picture(name):
    trace = traced(name, "multirank")
    reread = cv.solve(loads(dumps(trace.problem)), "multirank").trace
    for other in cv.Trace.load(trace.to_bytes()), reread:
        assert packed(follow_own(other), bytes) == packed(follow_own(trace), bytes)


@pytest.mark.parametrize(
    ("text", "true_area"),
    [
        ("x + 4y < 8; 2x + y < 5; x, y > 0", 103 / 28),
        ("norm(x/3000 - 5, 1000y) < 1", 3 * np.pi),
        ("[[1, x], [x, y]] >> 0; y < 1", 4 / 3),
        ("x + y + z = 1; x, y, z > 0", 1 / 2),
        ("norm(x - 3, y) + norm(x + 3, y) < 10", 20 * np.pi),
        ("1e6 < x < 1e6 + 2; 0 < y < 1e-9", 2e-9),
    ],
)
def test_a_region_has_its_true_area_in_the_users_units(text, true_area):
    points = corners(own_picture(loads(text)))
    assert area(points - points[0]) == pytest.approx(true_area, rel=2e-3)


def test_a_solid_has_its_true_volume():
    from scipy.spatial import ConvexHull

    elliptope = own_picture(loads("[[1, x, y], [x, 1, z], [y, z, 1]] >> 0"))
    assert 1 <= ConvexHull(corners(elliptope)).volume / (np.pi**2 / 2) < 1.03


def test_regions_without_end_or_without_points_say_so():
    assert "goes on" in follow_own(traced("unbounded")).note
    assert "no point satisfies" in follow_own(traced("empty")).note
    nowhere = loads("[[1 + y, x], [x, -0.3 - x]] >> 0; y < -2")
    assert "empty" in own_picture(nowhere).note


def test_an_equality_leaves_a_stretch_of_a_line():
    picture = own_picture(loads("x + y = 2; x > 0.5; y > 0.7"))
    assert np.allclose(sorted(corners(picture).tolist()), [[0.5, 1.5], [1.3, 0.7]])


def test_each_constraint_is_labelled_as_typed_or_else_from_its_row():
    problem = loads("x1 + 4x2 <= 8; x1 >= 0; \\|(x1, x2)\\| \\le 3")
    labels = {each.label for each in own_picture(problem).backdrop}
    assert {"x₁ + 4x₂ ≤ 8", "x₁ ≥ 0", "‖(x₁, x₂)‖ ≤ 3"} <= labels
    bare = cv.Problem(problem.A, problem.cone, terms=problem.terms)
    assert {"x₁ + 4x₂ < 8", "x₁ > 0", "block 1"} <= {s.label for s in own_picture(bare).backdrop}


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"\frac{x+1}{2} + \alpha y_{1}^2 \leq \sqrt{3}", "(x+1)/2 + α y₁² ≤ √3"),
        (r"\begin{pmatrix} x & 1 \\ 1 & y \end{pmatrix} \succ 0", "[x, 1; 1, y] ≻ 0"),
        ("2*x - 1e-3 y>=1e5", "2·x − 1e-3 y ≥ 1e5"),
    ],
)
def test_labels_are_readable(typed, shown):
    assert readable(typed) == shown


@pytest.mark.parametrize(
    "text", ["x > y; y > 0", "norm(x, y) < z; norm(y, z) < 3x", "a + b + c + d > 1", "x > 1"]
)
def test_other_problems_have_no_picture(text):
    assert own_picture(loads(text)) is None


def test_models_get_their_pictures():
    v, P, M = cp.Variable(2, name="v"), cp.Variable((2, 2), PSD=True), np.array([[-1, 3], [0, -2]])
    disc = own_picture(cv.load([cp.norm(v) <= 2, v[0] >= 0]))
    assert area(corners(disc)) == pytest.approx(2 * np.pi, rel=2e-3)
    motion = own_picture(cv.load([M.T @ P + P @ M << 0]))
    path = next(each for each in motion.backdrop if each.id == "motion").points * motion.units
    (a, b), (c, d) = path[2] - path[0], M @ path[1]
    assert np.arctan2(b, a) == pytest.approx(np.arctan2(d, c), abs=0.01)


def test_a_projection_keeps_the_last_line_exact():
    data = np.random.default_rng(0).normal(size=(60, 5)) * [1, 10, 100, 1, 0.1]
    table = pd.DataFrame(data, columns=list("abcde"))
    table["kind"] = np.where(data @ [1, 0.1, 0.01, -1, 5] > 0, "cat", "dog")
    own = follow_own(cv.solve(cv.load(table), "multirank").trace)
    assert "5 features" in own.title
    line = shape(own.tracks[0].at(-1), "x")
    first, second = (shape(own.backdrop, name) for name in ("first", "second"))
    assert {first.legend, second.legend} == {"cat", "dog"}
    assert (first.points @ line.normal).min() > line.offset > (second.points @ line.normal).max()


def test_the_lift_puts_the_region_at_height_1_on_rays_from_the_origin():
    lift = follow_own(traced("program")).lift
    (low, high), (first, last) = np.array(lift.room.box), lift.room.values
    points = np.vstack([lift.apex, lift.raised, lift.tips])
    apex, *rays = first + (points - low) / (high - low) * (last - first)
    assert np.allclose(apex, 0)
    assert np.allclose(np.array(rays)[:3, 2], 1)
    # Each corner of this triangle lies on two of the constraints.
    assert (np.isclose(rays @ traced("program").problem.A.T, 0).sum(axis=1) == 2).all()


@pytest.mark.slow
def test_figures_show_the_picture_where_it_is_asked_for():
    scene = build_scene(traced("program"))
    names = {own: list(Engine(scene, own=own).describe(-1)["pictures"]) for own in ("alone", "off")}
    assert ("own" in names["alone"], "rescaled" in names["alone"]) == (True, False)
    assert "own" not in names["off"]
    assert "Inside the region" in render(scene, "svg").decode()
    with pytest.raises(cv.InputError, match="beside"):
        render(scene, "html", own="left")


def test_a_sketch_follows_its_x():
    sketch = OwnSketch(loads(TYPED["program"]), [3.42, 3.1, 2])
    assert np.allclose(shape(sketch.shapes, "x").points, [[1.71, 1.55]])
    assert sketch.picture.verdict([3.42, 3.1, 2]) == "Inside the region"
    assert "No place" in sketch.picture.verdict([1, 1, -1])
    with pytest.raises(cv.InputError, match="no picture"):
        OwnSketch(cv.example("needle"))
    with pytest.raises(cv.InputError, match="region of the plane"):
        LiftFigure(cv.example("lyapunov"))
