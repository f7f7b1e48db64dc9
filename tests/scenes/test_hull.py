"""What the player draws and says of the multi-rank method, compared with its trace."""

import re
from functools import cache

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import coneviz as cv
from coneviz.figures.engine import Engine
from coneviz.figures.strokes import strokes_of
from coneviz.scenes import build_scene
from coneviz.solvers.events import Carry, Enclosure, HullStep, Rescaling
from tests.scenes.runs import steps_of

RUNS = {
    "needle": lambda: cv.solve(cv.example("needle", 0.01), "multirank"),
    "plane": lambda: cv.solve(cv.example("product-2d", 0.003), "multirank"),
    "line": lambda: cv.solve(cv.Problem([[2.0]], cv.Orthant(1)), "multirank"),
    "six": lambda: cv.solve(cv.example("needle-6d", 0.01), "multirank"),
    "infeasible": lambda: cv.solve(cv.example("infeasible"), "multirank"),
    "opposite": lambda: cv.solve(cv.Problem([[1, 0], [-1, 0]], cv.Orthant(2)), "multirank"),
    "undecided": lambda: cv.solve(cv.example("friction"), "multirank", max_steps=5),
}


@cache
def shown(name):
    trace = RUNS[name]().trace
    return trace, Engine(trace, space="both")


def shapes(seen, picture="rescaled"):
    return {shape["id"]: shape for shape in seen["pictures"][picture]["shapes"] if "id" in shape}


def R_at(trace, step):
    cuts, weights = trace.kept_cuts(step)
    M = sum(weight * np.outer(d, d) for d, weight in zip(cuts, weights, strict=True))
    g = trace[step].g
    return (np.eye(trace.problem.n) + g * M) / (1 + g * np.linalg.norm(trace.x[step]))


@pytest.mark.parametrize("name", RUNS)
@pytest.mark.slow
def test_every_step_speaks_of_this_method_and_passes_its_checks(name):
    trace, engine = shown(name)
    for step in range(len(trace)):
        seen = engine.describe(step)
        facts = seen["certificate"]["facts"]
        words = [seen["headline"]["text"], seen["sentence"], seen["note"]]
        words += [seen["certificate"]["title"], *(fact["text"] for fact in facts)]
        for picture in seen["pictures"].values():
            words += [label["text"] for label in picture["labels"]]
        wrong = r"Lemma|σ|Step \d|perceptron|NaN|undefined|(?<!last )unknown\b"
        assert not re.search(wrong, " ".join(words)), step
        assert all(fact.get("verdict") != "fails" for fact in facts), step


@pytest.mark.parametrize("name", ["needle", "plane"])
def test_the_hull_and_y_are_the_traces_and_a_magnified_y_says_by_how_much(name):
    trace, engine = shown(name)
    n = trace.problem.n
    for step in [*steps_of(trace, HullStep)[1:], *steps_of(trace, Carry)]:
        drawn = shapes(engine.describe(step))
        corners = np.array(drawn["hull"]["points"])[:, :n]
        for cut in trace.kept_cuts(step)[0]:
            assert np.linalg.norm(corners - cut, axis=1).min() < 1e-12
        stated = re.search(r"enlarged ([\d,]+)×", drawn["x"]["label"])
        factor = int(stated[1].replace(",", "")) if stated else 1
        assert drawn["x"]["to"][:n] == pytest.approx(factor * trace.x[step])
        assert np.linalg.norm(drawn["x"]["to"]) >= 0.2


@pytest.mark.parametrize("name", ["needle", "plane"])
def test_the_ellipsoid_holds_F_and_the_morph_ends_at_the_next_frame(name):
    trace, engine = shown(name)
    n = trace.problem.n
    for step in steps_of(trace, Enclosure):
        seen = engine.describe(step)
        drawn, original = shapes(seen), shapes(seen, "original")
        axes = np.array(drawn["ellipsoid"]["matrix"])[:n, :n]
        assert np.linalg.inv(axes @ axes.T) == pytest.approx(R_at(trace, step))
        for space in drawn, original:
            axes = np.array(space["ellipsoid"]["matrix"])[:n, :n]
            rays = np.array(space["F"]["rays"])[:, :n]
            assert np.linalg.norm(np.linalg.solve(axes, rays.T), axis=0).max() <= 1
        morphed, after = (shapes(engine.describe(step + ahead)) for ahead in (1, 2))
        assert np.array(morphed["F"]["rays"]) == pytest.approx(np.array(after["F"]["rays"]))
        assert np.array(morphed["ellipsoid"]["matrix"]) == pytest.approx(np.eye(3))


def test_a_y_that_is_inside_before_it_is_tested_is_said_to_be():
    said = []
    for name in "needle", "plane":
        trace, engine = shown(name)
        for frame, step in enumerate(steps_of(trace, Enclosure)):
            said.append("in F already" in engine.describe(step)["sentence"])
            assert said[-1] == trace.problem_at(frame).contains(trace.x[step])
    assert set(said) == {True, False}


def test_in_print_the_shading_of_a_thin_ellipsoid_stays_inside_it():
    trace, engine = shown("needle")
    acts = engine.describe(steps_of(trace, Enclosure)[0])["pictures"]["rescaled"]["acts"]
    glow = max((act for act in acts if act["act"] == "glow"), key=lambda act: act["radius"])
    walls = ConvexHull(glow["lines"][0]).equations
    corners = np.vstack([stroke.path.vertices for stroke in strokes_of(glow)])
    assert (corners @ walls[:, :2].T + walls[:, 2]).max() < 0.1


def test_a_slice_passes_through_the_shortest_axis_of_the_ellipsoid():
    trace, engine = shown("six")
    for step in steps_of(trace, Enclosure):
        axes = np.array(shapes(engine.describe(step))["ellipsoid"]["matrix"])
        shortest = np.linalg.eigvalsh(R_at(trace, step))[-1] ** -0.5
        assert np.linalg.svd(axes)[1][-1] == pytest.approx(shortest)


@pytest.mark.parametrize("name", ["plane", "six"])
def test_the_charted_volume_lies_between_its_bounds(name):
    trace, engine = shown(name)
    marks = {m["id"]: m for m in engine.describe(0)["pictures"]["potential"]["spec"]["marks"]}
    volume = np.array(marks["volume"]["y"])
    falls = [np.log2(np.linalg.det(R_at(trace, step))) / 2 for step in steps_of(trace, Enclosure)]
    assert -np.diff(volume) == pytest.approx(falls)
    assert marks["floor"]["y"] <= volume[-1] <= marks["bound"]["y"][-1]
    tau = cv.width(trace.problem).lower
    assert marks["floor"]["y"] == pytest.approx(trace.problem.n * np.log2(tau / (1 + tau)), 0.01)


def test_a_short_run_can_be_read_and_a_long_one_ends_soon():
    assert np.diff(shown("needle")[1].scene.steps.clock).min() >= 2
    trace = cv.solve(cv.example("friction", 1e-8), "multirank").trace
    clock = build_scene(trace).steps.clock
    assert clock[-1] <= 41
    assert np.diff(clock)[steps_of(trace, Rescaling)[0]] >= 2
