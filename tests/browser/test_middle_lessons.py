"""Lessons 2 to 4, each opened once and worked through with the mouse."""

import re

from playwright.sync_api import expect

from tests.browser.course import (
    LAPTOP,
    answer,
    choose,
    control,
    drag,
    press,
    reach,
    reading,
    slide,
    state_in,
    task,
    visit,
)


def is_right(card):
    expect(card).to_have_attribute("data-verdict", "right")


def test_the_perceptron(page, host):
    page.set_viewport_size(LAPTOP)
    visit(page, host.page_url("02_the_perceptron"))
    player = page.locator(".coneviz-player:visible")
    expect(player.locator('.coneviz-own[data-kind="points"]')).to_be_visible()
    player.get_by_role("slider", name="Step").press("End")
    is_right(task(page, "separate"))
    reach(page, "helpful")
    drag(page, "d", [0, 0.66])
    press(page, "add")
    is_right(task(page, "helpful"))
    reach(page, "cost")
    is_right(answer(page, 7, "4x"))
    choose(page, "thinnest", "0.005")
    expect(reading(page, "1/τ²")).to_have_text("40,000")

    # A reload keeps the settings and the player's step, and both full screens keep the chart.
    reach(page, "potential")
    choose(page, "cone", "Second-order")
    slide(page, "width", -1.5)
    player.get_by_role("slider", name="Step").fill("200")
    page.wait_for_url(lambda url: state_in(url).views.get("player", {}).get("step") == 200)
    page.reload()
    expect(player).to_have_attribute("data-step", "200")
    expect(control(page, "cone").get_by_label("Second-order")).to_be_checked()
    for place in (page.locator(".coneviz-deck-bar"), player):
        place.get_by_role("button", name=re.compile("full screen", re.I)).first.click()
        expect(page.locator(":fullscreen")).to_have_count(1)
        expect(player.locator(".coneviz-player-potential canvas")).to_be_in_viewport(ratio=1)
        page.evaluate("document.exitFullscreen()")
        expect(page.locator(":fullscreen")).to_have_count(0)


def test_getting_nearly_feasible(page, host):
    visit(page, host.page_url("03_getting_nearly_feasible"))
    drag(page, "probe", [0.2, 0.98])
    is_right(task(page, "just-outside"))
    reach(page, "step-4")
    press(page, "next")
    press(page, "next")
    expect(page.get_by_text("so Aim ends")).to_be_visible()
    expect(task(page, "far-start")).not_to_have_attribute("data-verdict", "right")
    reach(page, "opposite")
    drag(page, "start", [0.5, -0.87])
    is_right(task(page, "opposite"))
    reach(page, "lucky-starts")
    choose(page, "starts", "1,000")
    expect(reading(page, "starts")).to_have_text("1,000")
    expect(page.get_by_text(re.compile(r"Of the (\d+) lucky starts, \1 came"))).to_be_visible()


def test_rescaling(page, host):
    visit(page, host.page_url("04_rescaling"))
    reach(page, "direction")
    expect(page.get_by_text("x̄ harms")).to_have_count(0)
    drag(page, "direction", [1, 0])
    is_right(task(page, "harm"))
    expect(page.get_by_text("x̄ harms")).to_be_visible()
    reach(page, "too-deep")
    drag(page, "lean", [0.7, 0.6])
    is_right(task(page, "too-deep"))
    reach(page, "step-6")
    drag(page, "direction", [0, 1])
    press(page, "keep")
    expect(reading(page, "width before")).to_have_text("0.197")
    reach(page, "algorithm")
    expect(page.locator(".coneviz-player[data-simple]")).to_be_visible()
    reach(page, "bounds")
    press(page, "more")
    expect(reading(page, "runs")).to_have_text("20")
