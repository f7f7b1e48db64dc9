"""Lesson 5: what is drawn and written, against the oracles and CVXPY."""

import numpy as np
import pytest
from playwright.sync_api import expect

import coneviz as cv
from coneviz.comparison.descriptions import narrow_cone, redescribed
from coneviz.comparison.race import race, race_problem
from coneviz.lessons.from_above import ray
from coneviz.widgets.controls import CONES
from tests.browser.course import (
    choose,
    control,
    drag,
    press,
    reach,
    reading,
    settled,
    slide,
    task,
    visit,
)
from tests.comparison.judge import nearest_by_cvxpy


@pytest.fixture(scope="module")
def lesson(host, new_module_page):
    return visit(new_module_page(), host.page_url("05_deep_against_plain"))


def drawn(page, picture, **wanted):
    find = """(stage, wanted) => stage.drawn.shapes.find(
        (shape) => Object.entries(wanted).every(([key, value]) => shape[key] === value))"""
    return page.locator(".coneviz-sketch .coneviz-stage").nth(picture).evaluate(find, wanted)


def number(page, label):
    return float(reading(page, label).first.inner_text().removesuffix(" %"))


def pick(page, name, label):
    control(page, name).get_by_role("combobox").select_option(label=label)
    settled(page)


def test_dragging_x_shows_the_true_depths_and_fools_the_plain_cut(lesson):
    reach(lesson, "fooled")
    expect(task(lesson, "fool-the-plain-cut")).not_to_have_attribute("data-verdict", "right")
    drag(lesson, "x", [0.9, 0.35])
    expect(task(lesson, "fool-the-plain-cut")).to_have_attribute("data-verdict", "right")
    x = ray(drawn(lesson, 1, label="x")["points"][0])
    for kind, label in [*CONES.items(), ("product", "Product")]:
        pick(lesson, "walls_cone", label)
        d = cv.separate(redescribed(narrow_cone(kind), 4), x).d
        (y,) = nearest_by_cvxpy(narrow_cone(kind), [x])
        assert number(lesson, "plain cut") == pytest.approx(-d @ x, abs=1e-3)
        assert number(lesson, "deepest cut") == pytest.approx(np.linalg.norm(y - x), abs=1e-3)
        assert drawn(lesson, 1, id="plain")["normal"] == pytest.approx(d[:2], abs=1e-3)


@pytest.mark.parametrize(("label", "swings"), [("Second-order", True), ("Orthant", False)])
def test_the_description_moves_only_the_plain_cut(lesson, label, swings):
    reach(lesson, "map")
    choose(lesson, "cone", label)
    seen = []
    for distortion in (0, 5):
        slide(lesson, "distortion", distortion)
        normal = np.array(drawn(lesson, 0, id="cut")["normal"])
        seen.append([normal, number(lesson, "deepest depth"), number(lesson, "fooled directions")])
    plain, deep, fooled = (np.linalg.norm(b - a) for a, b in zip(*seen, strict=True))
    assert deep < 2e-3
    assert (plain > 0.3 and fooled > 9) if swings else (plain < 1e-6 and fooled == 0)


def test_the_race_has_one_magnification(lesson):
    reach(lesson, "race")
    players = lesson.locator(".coneviz-player")
    expect(players).to_have_count(2)
    titles = players.locator(".coneviz-player-section .coneviz-player-heading")
    expect(titles.first).to_contain_text("agnified")
    seen = set()
    for _ in range(4):
        before = players.last.get_attribute("data-step")
        players.first.get_by_role("button", name="Next rescaling").click()
        expect(players.last).not_to_have_attribute("data-step", before)
        for player in players.all():
            expect(player).to_have_attribute("data-morph", "1")
        expect(titles.last).to_have_text(titles.first.inner_text())
        seen.add(titles.first.inner_text())
    assert len(seen) > 1

    reach(lesson, "seeds")
    for side, runner in race(race_problem("second_order", 3, 4), seed=0)._asdict().items():
        expect(reading(lesson, f"rescalings, {side}")).to_have_text(str(runner.result.rescalings))
    pick(lesson, "race_cone", "Orthant")
    press(lesson, "seeds")
    expect(lesson.get_by_text("20 seeds. The worst plain rescaling")).to_be_visible()


def test_the_counterexample(lesson):
    reach(lesson, "shortcut")
    assert number(lesson, "depth by the test") < 1 / 96
    assert number(lesson, "true depth") == pytest.approx(0.25, abs=1e-3)
    slide(lesson, "rescalings", 0)
    assert number(lesson, "directions wrongly passed") == 0
