"""Lesson 5 under Voila: what is drawn and written, against the oracles and CVXPY."""

import numpy as np
import pytest
from playwright.sync_api import expect

import coneviz as cv
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.comparison.race import race, race_problem
from coneviz.widgets.controls import CONES
from tests.browser.course import choose, press, reading, settled, slide, visit
from tests.comparison.judge import nearest_by_cvxpy

PLAIN, DEEP, MAP = range(3)


@pytest.fixture(scope="module")
def lesson(server, new_module_page):
    page = visit(new_module_page(), server.page_url("05_deep_against_plain"))
    expect(page.locator(".coneviz-player")).to_have_count(2)
    return page


def sketch(page, number):
    return page.locator(".coneviz-sketch").nth(number)


def drawn(page, number, **wanted):
    find = """(stage, wanted) => stage.drawn.shapes.find(
        (shape) => Object.entries(wanted).every(([key, value]) => shape[key] === value))"""
    return sketch(page, number).locator(".coneviz-stage").evaluate(find, wanted)


def x_in(page, number):
    return np.array(drawn(page, number, kind="arrow", label="x")["to"])


def drag(page, number, right, down):
    """Drag x to so many pixels from the middle of a picture."""
    sketch(page, number).locator(".coneviz-handle").hover()
    box = sketch(page, number).locator("canvas").first.bounding_box()
    page.mouse.down()
    page.mouse.move(
        box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down, steps=3
    )
    page.mouse.up()
    settled(page)


def number(page, label):
    return float(reading(page, label).first.inner_text().removesuffix(" %"))


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(("kind", "label"), [*CONES.items(), ("product", "Product")])
def test_dragging_x_shows_the_true_depths(lesson, kind, label, dimension):
    choose(lesson, "cone", label)
    choose(lesson, "dimension", f"{dimension}D")
    slide(lesson, "distortion", 3)
    natural = wide_cone(kind, dimension)
    picture, place = (PLAIN, (120, 20)) if dimension == 2 else (MAP, (-70, 60))
    before = x_in(lesson, DEEP)
    drag(lesson, picture, *place)
    x = x_in(lesson, DEEP)
    assert np.linalg.norm(x - before) > 0.01
    assert x_in(lesson, picture) == pytest.approx(x, abs=1e-5)
    d = cv.separate(redescribed(natural, 3), x).d
    (y,) = nearest_by_cvxpy(natural, [x])
    assert number(lesson, "plain depth") == pytest.approx(-d @ x, abs=1e-3)
    assert number(lesson, "deepest depth") == pytest.approx(np.linalg.norm(y - x), abs=1e-3)
    assert drawn(lesson, PLAIN, id="cut")["normal"] == pytest.approx(d, abs=1e-3)
    assert drawn(lesson, DEEP, label="y")["points"][0] == pytest.approx(y, abs=5e-3)


@pytest.mark.parametrize(("label", "swings"), [("Second-order", True), ("Orthant", False)])
def test_the_description_moves_only_the_plain_cut(lesson, label, swings):
    choose(lesson, "cone", label)
    choose(lesson, "dimension", "3D")
    drag(lesson, DEEP, 100, 30)
    seen = []
    for distortion in (0, 5):
        slide(lesson, "distortion", distortion)
        normals = [np.array(drawn(lesson, each, id="cut")["normal"]) for each in (PLAIN, DEEP)]
        seen.append([*normals, number(lesson, "fooled directions")])
    plain, deep, fooled = (np.linalg.norm(b - a) for a, b in zip(*seen, strict=True))
    assert deep < 5e-3
    assert (plain > 0.3 and fooled > 9) if swings else (plain < 1e-6 and fooled == 0)


def test_the_race_and_the_counterexample(lesson):
    slide(lesson, "race_distortion", 3)
    problem = race_problem("second_order", 3, 3)
    for side, runner in race(problem, seed=0)._asdict().items():
        expect(reading(lesson, f"rescalings, {side}")).to_have_text(str(runner.result.rescalings))
    players = lesson.locator(".coneviz-player")
    players.first.get_by_role("slider", name="Step").press("End")
    expect(players.last).not_to_have_attribute("data-step", "0")
    choose(lesson, "race_cone", "Orthant")
    press(lesson, "seeds")
    expect(lesson.get_by_text("20 seeds. The worst plain rescaling")).to_be_visible()

    assert number(lesson, "depth by the test") < 1 / 96
    assert number(lesson, "true depth") == pytest.approx(0.25, abs=1e-3)
    slide(lesson, "rescalings", 0)
    assert number(lesson, "directions wrongly passed") == 0
