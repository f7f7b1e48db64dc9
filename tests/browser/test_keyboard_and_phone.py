"""A lesson worked with the keyboard alone, and on a phone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.course import LAPTOP, PHONE, reach, settled, visit


@pytest.fixture(scope="module")
def opened(new_module_page, server):
    return visit(new_module_page(has_touch=True), server.page_url("05_deep_against_plain"))


@pytest.fixture
def lesson(opened):
    opened.set_viewport_size(LAPTOP)
    return opened


def step_of(page):
    return page.locator(".coneviz-header").get_attribute("data-step")


def tab(page, key="Tab"):
    """Press `key`, and say whether the focus is then in the figure."""
    page.keyboard.press(key)
    return page.evaluate("document.activeElement.closest('.coneviz-figure') !== null")


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_a_clicker_moves_on_after_a_drop_down_has_been_used(lesson, key):
    reach(lesson, "depth")
    cone = lesson.get_by_role("combobox", name="Cone")
    cone.evaluate("list => list.addEventListener('change', () => { window.changed = true })")
    cone.press(key)
    assert (step_of(lesson), lesson.evaluate("window.changed")) == ("deepest", None)


@pytest.mark.parametrize("step", ["fooled", "flat"])
def test_tab_goes_between_the_figure_and_the_step_that_is_being_read(lesson, step):
    reach(lesson, step)
    lesson.get_by_role("combobox", name="Cone").focus()
    assert not all(tab(lesson) for _ in range(40))
    expect(lesson.locator(":focus h2")).to_be_in_viewport()
    assert not tab(lesson) and not tab(lesson, "Shift+Tab") and tab(lesson, "Shift+Tab")
    assert step_of(lesson) == step


def test_tab_does_not_return_to_a_step_that_the_clicker_has_left(lesson):
    reach(lesson, "deepest")
    lesson.locator('[data-name="deepest"] input').press("PageUp")
    tab(lesson)
    assert step_of(lesson) == "depth"


def test_on_a_phone_a_hint_leaves_the_figure_its_size_and_the_dots_suit_a_finger(lesson):
    lesson.set_viewport_size(PHONE)
    reach(lesson, "both")
    card, figure = (
        lesson.locator('[data-name="both"] .coneviz-task'),
        lesson.locator(".coneviz-figure"),
    )
    expect(card).not_to_contain_text("$")
    lesson.evaluate("new Promise(r => requestAnimationFrame(() => setTimeout(r, 50)))")
    before = figure.bounding_box()
    card.get_by_role("button", name="Check").press("Enter")
    expect(card).to_have_attribute("data-verdict", "wrong")
    expect(card.locator(".coneviz-remark p")).to_be_in_viewport(ratio=0.99)
    settled(lesson)
    assert figure.bounding_box() == before

    dots = lesson.locator(".coneviz-trail button")
    assert all(
        min(dot.bounding_box()[side] for side in ("width", "height")) >= 24 for dot in dots.all()
    )
    lesson.keyboard.press("PageDown")
    expect(lesson.locator('.coneviz-trail [aria-current="step"]')).to_be_in_viewport(ratio=1)


def test_the_next_card_opens_in_the_same_tab(lesson):
    lesson.locator(".coneviz-footer .coneviz-next").click()
    expect(lesson).to_have_url(re.compile("06_building"), timeout=30_000)
    assert len(lesson.context.pages) == 1
    lesson.go_back()
    expect(lesson.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
