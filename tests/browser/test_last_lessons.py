"""Lessons 7 and 8, worked as a student would."""

import re

from playwright.sync_api import expect

import coneviz as cv
from tests.browser.course import control, drag, reach, reading, settled, slide, task, visit


def says(page, text):
    expect(page.locator(".coneviz-readout").first).to_contain_text(text)


def pick(page, name, label):
    control(page, name).get_by_role("combobox").select_option(label=label)
    settled(page)


def is_solved(page, name):
    expect(task(page, name)).to_have_attribute("data-verdict", "right")


def test_the_race(host, page):
    visit(page, host.page_url("07_the_race"))
    reach(page, "papers-sigma")
    says(page, "wins at 8 of 8 widths")
    expect(reading(page, "classical")).to_have_text("> 10,000 calls")
    calls = cv.solve(cv.example("needle", 1e-8), "ellipsoid").steps
    expect(reading(page, "ellipsoid")).to_have_text(f"{calls} calls")

    control(page, "budget").get_by_role("combobox").select_option(label="500,000")
    says(page, re.compile("wins at . of [1-7] widths"))
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    pick(page, "budget", "1,000")
    pick(page, "sigma", "1/(32n)")
    says(page, re.compile("8 of 8 widths.*is a guarantee"))
    expect(reading(page, "re-scaled")).to_have_text("> 1,000 calls")

    reach(page, "oscillator")
    expect(page.locator('.coneviz-own[data-kind="motion"]')).to_be_visible()
    slide(page, "damping", -5)
    pick(page, "oscillator_method", "Classical")
    says(page, "before a P was found")
    pick(page, "oscillator_method", "Multi-rank")
    says(page, "E falls in every state")
    is_solved(page, "prove-it-stable")

    reach(page, "friction")
    says(page, "slips at neither contact")
    expect(page.locator('.coneviz-own[data-kind="forces"]')).to_be_visible()


def test_after_the_paper(host, page):
    visit(page, host.page_url("08_after_the_paper"))
    drag(page, "d₁", [-0.995, 0.1])
    drag(page, "d₂", [0.995, 0.1])
    is_solved(page, "shorten-y")

    reach(page, "ellipse")
    expect(reading(page, "ε = ‖y‖")).to_have_text("0.208")  # cos 78°, as this step sets it up
    drag(page, "d₁", [-0.995, 0.1])
    drag(page, "d₂", [0.995, 0.1])
    slide(page, "g", 1)
    says(page, "small enough for a rescaling")
    is_solved(page, "shrink-the-ellipse")

    reach(page, "run")
    player = page.locator(".coneviz-player")
    player.get_by_role("slider", name="Step").fill("3")
    expect(player).to_contain_text("1 cut of weight 0 can go")
    is_solved(page, "find-a-drop")
