"""Lesson 6 and the notebook `extend`, worked as a student would."""

import re

import pytest
from playwright.sync_api import expect

from coneviz.widgets.controls import CONES
from tests.browser.course import (
    answer,
    choose,
    control,
    copied_link,
    drag,
    press,
    reach,
    reading,
    settled,
    slide,
    task,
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


def test_building_deep_oracles(host, page):
    visit(page, host.page_url("06_building_deep_oracles"))
    reach(page, "corner")
    drag(page, "x", [0.48, 0])
    verdict(task(page, "past-the-corner"), "right")
    says(page, "Condition I for F")

    reach(page, "half-deep")
    says(page, "Undecided")
    slide(page, "rounds", 8)
    says(page, "Condition II: d is")
    assert number(page, "distance to y") == pytest.approx(0.643, abs=1e-3)  # sin(85° − 45°)
    choose(page, "dimension", "3D")
    for label in CONES.values():
        pick(page, "cone", label)
        settled(page)
        assert 0 < number(page, "depth of d") <= number(page, "distance to y")

    reach(page, "rescaled")
    says(page, "has proved it")
    slide(page, "rescalings", 3)
    says(page, "and is wrong")
    assert number(page, "deepest, by the test") == 0.02 < 1 / 8 < number(page, "deepest, in truth")

    reach(page, "giving-up")
    says(page, "proves Condition II")
    press(page, "presumed")
    says(page, "only presumed")
    step = reading(page, "at outer step").inner_text()
    reach(page, "outer-run")
    press(page, "presumed")
    player = page.locator(".coneviz-player")
    expect(player).to_have_attribute("data-step", step)
    link = copied_link(page)
    expect(player).to_have_attribute("data-simple", re.compile(".*"))
    player.get_by_role("button", name="Full view").click()
    player.get_by_role("button", name="Open inner run").click()
    expect(player).to_have_attribute("data-inner", step)
    expect(player).to_contain_text("Find a point w inside the cone W.")
    expect(player.locator(".coneviz-player-section")).to_be_hidden()
    assert not re.search(r"\b[xFλ]\b", player.inner_text())
    player.get_by_role("button", name="Back to the outer run").click()
    expect(player.locator(".coneviz-player-section")).to_be_visible()

    visit(page, link)
    expect(player).to_have_attribute("data-step", step)


def test_extend_shows_its_code_and_plays_it(server, page):
    visit(page, server.page_url("extend"))
    players = page.locator(".coneviz-player")
    expect(players).to_have_count(3)
    assert bottom_of(players.first) <= 768
    for code in ("def stop_when_stretched", "def cutting_planes", "class Pyramid"):
        expect(page.locator(".jp-InputArea", has_text=code)).to_be_visible()
    expect(page.get_by_text("lesson.footer")).to_have_count(0)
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
