"""Every example's rescalings, by every method: true words, clear labels, and an F that grows."""

import itertools
import re

import numpy as np
import pytest

import coneviz as cv
from coneviz.comparison.descriptions import redescribed
from coneviz.drawing.shapes import Ball, ConeShape
from coneviz.examples import EXAMPLES
from coneviz.figures.engine import Engine
from coneviz.scenes import build_scene
from coneviz.widgets.controls import METHODS
from tests.scenes.runs import played, steps_of

WAYS = {method: {"method": method} for method in METHODS} | {"plain": {"oracle": "plain"}}
WAYS["classical"]["max_steps"] = 300
NUMBER = r"(?:[\d.,]*\d×)?10⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\d(?:[\d.,]*\d)?"
DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")
WIDER = r"opens|F with them"
NARROWER = r"narrows|is narrower"
# As on a laptop's screen.
SIZES = {"width": {"width": 320, "height": 190}, "potential": {"width": 360, "height": 160}}


def numbers_in(text):
    found = []
    for word in re.findall(NUMBER, text):
        power = re.fullmatch(r"(?:(.*)×)?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", word)
        found.append(float((f"{power[1] or 1}e{power[2]}" if power else word).translate(DIGITS)))
    return found


def check_bounds(said, lower, upper):
    """One number for both bounds, or one for each, rounded to two digits at worst."""
    assert said and [said[0], said[-1]] == pytest.approx([lower, upper], rel=0.06)


def check_words(seen, frames, frame):
    words = f"{seen['headline']['text']} {seen['sentence']}".replace("\xa0", " ")
    lower, upper = frames.lower[frame : frame + 2], frames.upper[frame : frame + 2]
    if not lower.all():
        assert not re.search(f"{WIDER}|{NARROWER}|as wide", words)
        return
    least, most = lower[1] / upper[0], upper[1] / lower[0]
    assert least > 1 or not re.search(WIDER, words)
    assert most < 1 or not re.search(NARROWER, words)
    assert most > 0.99 or re.search(NARROWER, words)
    if factor := re.search(rf"((?:(?:{NUMBER})(?: to )?)+) times as wide", words):
        check_bounds(numbers_in(factor[1]), least, most)
    change = re.search(r": ([^:]*) becomes (.*?)\.(?: |$)|from (\S+) to (\S+)\.", words)
    assert change or factor
    for index, said in enumerate(filter(None, change.groups() if change else ())):
        check_bounds(numbers_in(said), lower[index], upper[index])


def corners(box):
    low = np.array([box["left"], box["top"]])
    return low, np.add(low, [box["width"], box["height"]])


def check_labels(seen):
    for name, picture in seen["pictures"].items():
        for first, second in itertools.combinations(picture["labels"], 2):
            (low, high), (other_low, other_high) = corners(first), corners(second)
            apart = (high <= other_low).any() or (other_high <= low).any()
            assert apart, (name, first["text"], second["text"])
        if "spec" in picture:
            check_chart(name, picture)


def check_chart(name, chart):
    """Every mark has its label, and no line runs through it, not even the cursor."""
    wanted = {mark["label"] for mark in chart["spec"]["marks"] if mark.get("label")}
    assert {label["text"] for label in chart["labels"]} == wanted, name
    strokes = [act for act in chart["acts"] if act["act"] == "stroke" and act["width"] > 1.2]
    lines = [np.reshape(line, (-1, 2)) for act in strokes for line in act["lines"]]
    assert lines
    ink = np.vstack([np.linspace(line[:-1], line[1:], 80).reshape(-1, 2) for line in lines])
    for label in chart["labels"]:
        low, high = corners(label)
        assert not ((low < ink) & (ink < high)).all(axis=1).any(), (name, label["text"])


def shapes_of(seen, picture):
    return {shape.get("id"): shape for shape in seen["pictures"][picture]["shapes"]}


def check_rescalings(trace, scene):
    full = Engine(scene)
    frames, start = scene.frames, full.describe(0, sizes=SIZES)
    check_labels(start)
    check_labels(full.describe(-1, sizes=SIZES))
    window = shapes_of(start, "section").get("scale", {}).get("unit")
    for frame, step in enumerate(steps_of(trace, cv.events.Rescaling)):
        seen = full.describe(step, sizes=SIZES)
        check_labels(seen)
        check_words(seen, frames, frame)
        check_words({**seen, "sentence": seen["plain"]}, frames, frame)
        if window and frames.lower[frame + 1] > 0:
            section = shapes_of(seen, "section")
            zoom, window = section["scale"]["unit"] / window, section["scale"]["unit"]
            growth = frames.lower[frame + 1] / frames.lower[frame]
            assert (zoom < growth) == (growth > 1), "F must seem to do what it does"
            assert ("zoom" in section) == (abs(zoom - 1) >= 0.005)
            assert "original" in section
            main = shapes_of(seen, "rescaled")
            assert main["F"]["radius"] > 1 + frames.upper[frame + 1]


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_rescaling_is_told_truly_and_legibly(name, way):
    check_rescalings(*played(name, **WAYS[way]))


@pytest.mark.slow
def test_a_rescaling_that_narrows_F_says_so():
    problem = redescribed(cv.example("second-order"), 4.0)
    trace = cv.solve(problem, oracle="plain", max_steps=1500).trace
    scene = build_scene(trace)
    assert (scene.frames.upper[1:] / scene.frames.lower[:-1]).min() < 0.8
    check_rescalings(trace, scene)


def test_a_sketch_draws_F_past_its_inscribed_ball():
    def reach(*shapes):
        plate = {"dim": 2, "camera": {"zoom": 1}, "bounds": [-2, 2, -2, 2]}
        plate["shapes"] = [shape.to_json() for shape in shapes]
        sheet = Engine().ask("plate", plate=plate, size={"width": 400, "height": 400})
        fill = next(act for act in sheet["acts"] if act["act"] == "fill")
        return np.linalg.norm(np.reshape(fill["lines"][0], (-1, 2)) - 200, axis=1).max() / 100

    cone = ConeShape([[0.6, 0.8], [-0.6, 0.8]])
    assert reach(cone) == pytest.approx(1, abs=0.01)
    assert reach(cone, Ball([0, 1], 0.6, role="ball")) > 1.6
