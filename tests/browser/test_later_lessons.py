"""Lessons 6 and 7 and the notebook `extend`, worked under Voila as a student would."""

import re

import pytest
from playwright.sync_api import expect

import coneviz as cv
from coneviz.widgets.controls import CONES
from tests.browser.course import (
    answer,
    choose,
    control,
    copied_link,
    press,
    reading,
    settled,
    slide,
    visit,
)


def number(page, label):
    return float(reading(page, label).first.inner_text().replace(",", "").replace("−", "-"))


def says(page, text):
    expect(page.locator(".coneviz-readout", has_text=text)).to_have_count(1)


def verdict(task, expected):
    expect(task).to_have_attribute("data-verdict", expected)


def bottom_of(locator):
    box = locator.bounding_box()
    return box["y"] + box["height"]


def pick(page, name, label):
    control(page, name).get_by_role("combobox").select_option(label=label)


def test_building_deep_oracles(server, page):
    visit(page, server.page_url("06_building_deep_oracles"))
    assert bottom_of(page.locator(".coneviz-sketch").first) <= 768
    says(page, "Undecided")
    slide(page, "rounds", 8)
    says(page, "Condition II: d is")
    assert number(page, "distance to y") == pytest.approx(0.643, abs=1e-3)  # sin(85° − 45°)
    page.locator(".coneviz-handle[data-id=x]").press("ArrowUp")
    expect(reading(page, "distance to y")).not_to_have_text("0.643")
    verdict(answer(page, 1, "0.966"), "wrong")
    verdict(answer(page, 1, "1"), "right")
    choose(page, "dimension", "3D")
    for label in CONES.values():
        choose(page, "cone", label)
        assert 0 < number(page, "depth of d") <= number(page, "distance to y")

    says(page, "has proved it")
    slide(page, "rescalings", 2)
    says(page, "and is wrong")
    assert number(page, "deepest, by the test") == 0.08 < 1 / 8 < number(page, "deepest, in truth")

    verdict(answer(page, 4), "wrong")
    slide(page, "distortion", 3)
    choose(page, "condition_cone", "Orthant")
    verdict(answer(page, 4), "right")

    player = page.locator(".coneviz-player")
    says(page, "proves Condition II")
    press(page, "presumed")
    says(page, "only presumed")
    step = reading(page, "at step").inner_text()
    player.scroll_into_view_if_needed()
    expect(player).to_have_attribute("data-step", step)
    link = copied_link(page)
    player.get_by_role("button", name="Open inner run").click()
    expect(player).to_have_attribute("data-inner", step)
    player.get_by_role("button", name="Back to the outer run").click()
    choose(page, "nested_cone", "Semidefinite")
    says(page, "proves Condition II")

    visit(page, link)
    expect(reading(page, "at step")).to_have_text(step)
    says(page, "and is wrong")


def test_the_race(server, page):
    visit(page, server.page_url("07_the_race"))
    assert bottom_of(page.locator(".coneviz-chart").first) <= 768
    says(page, "wins at 8 of 8 widths")
    expect(reading(page, "classical")).to_have_text("> 10,000")
    assert number(page, "ellipsoid") == cv.solve(cv.example("needle", 1e-8), "ellipsoid").steps

    pick(page, "budget", "500,000")
    cancel = page.get_by_role("button", name="Cancel")
    expect(cancel).to_be_visible()
    says(page, re.compile("wins at . of [1-7] widths"))
    control(page, "damping").get_by_role("slider").fill("-5")  # The page answers meanwhile.
    expect(reading(page, "width")).to_contain_text("10⁻⁶")
    cancel.first.click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    says(page, re.compile("wins at . of [1-7] widths"))

    pick(page, "budget", "1,000")
    choose(page, "cone", "Second-order")
    choose(page, "dimension", "2D")
    choose(page, "sigma", "1/(32n)")
    says(page, re.compile("8 of 8 widths.*is a guarantee"))
    expect(reading(page, "re-scaled")).to_have_text("> 1,000")

    verdict(answer(page, 3), "wrong")
    choose(page, "oscillator_method", "Classical")
    says(page, "before an energy was found")
    choose(page, "oscillator_method", "Ellipsoid")
    says(page, "Stable")
    verdict(answer(page, 3), "right")

    says(page, "slips at neither contact")
    choose(page, "friction_method", "Ellipsoid")
    steps = cv.solve(cv.example("friction", 0.005), "ellipsoid").steps
    expect(reading(page, "oracle calls").last).to_have_text(str(steps))
    page.locator(".coneviz-player").scroll_into_view_if_needed()
    expect(page.locator(".coneviz-player")).to_contain_text("Solved")


def test_extend_shows_its_code_and_plays_it(server, page):
    visit(page, server.page_url("extend"))
    players = page.locator(".coneviz-player")
    expect(players).to_have_count(3)
    assert bottom_of(players.first) <= 768
    for code in ("def stop_when_stretched", "def cutting_planes", "class Pyramid"):
        expect(page.locator(".jp-InputArea", has_text=code)).to_be_visible()
    expect(page.get_by_text("lesson.footer")).to_have_count(0)
    expect(page.get_by_text("The oracle reports Condition I")).to_be_visible()
    expect(page.get_by_text("keeps the contract")).to_have_count(2)

    choose(page, "hook_cone", "Second-order")
    expect(players.first).to_contain_text("second-order")
    expect(players.first).to_contain_text("50 times as much")

    verdict(answer(page, 2), "wrong")
    players.nth(1).get_by_role("slider", name="Step").fill("0")
    players.nth(1).get_by_role("button", name="Next rescaling").click()
    for _ in range(2):
        players.nth(1).get_by_role("button", name="Back one").click()
    settled(page)
    verdict(answer(page, 2), "right")
    verdict(answer(page, 3, "3 and 5"), "right")


def test_extend_runs_in_jupyterlab(page, run_in_lab):
    run_in_lab("extend")
    player = page.locator(".coneviz-player").first
    player.scroll_into_view_if_needed()
    expect(player).to_contain_text("50 times as much")
