"""The landing page and lessons 1 to 4 under Voila, each opened once and worked through."""

import re

from playwright.sync_api import expect

from coneviz.contents import PAGES
from coneviz.examples import example
from coneviz.run import solve
from tests.browser.course import (
    answer,
    choose,
    control,
    press,
    reading,
    settled,
    slide,
    state_in,
    visit,
)

HEIGHT = 768


def open_lesson(page, server, name):
    """Open a page, and check that its picture is whole on the first screen."""
    visit(page, server.page_url(name))
    expect(page.locator(".jp-MarkdownCell mjx-container").first).to_be_visible()
    picture = page.locator(".coneviz-column").first
    expect(picture.locator(".coneviz-stage[data-draws]").first).to_be_visible()
    box = picture.bounding_box()
    assert box["height"] > 500 and box["y"] + box["height"] <= HEIGHT
    expect(page.locator("mjx-merror")).to_have_count(0)


def drag(page, handle, to):
    """Drag a handle with the mouse, to a point in the picture's own coordinates."""
    knob = page.locator(f'.coneviz-handle[data-id="{handle}"]')
    knob.hover()
    target = knob.evaluate(
        """(knob, to) => {
            const stage = knob.closest(".coneviz-stage"), [x, y] = stage.drawn.project(to);
            const canvas = stage.querySelector("canvas").getBoundingClientRect();
            return [canvas.left + x, canvas.top + y] }""",
        to,
    )
    page.mouse.down()
    page.mouse.move(*target, steps=3)
    page.mouse.up()
    settled(page)


def is_right(task):
    expect(task).to_have_attribute("data-verdict", "right")


def test_the_landing_page_plays_and_has_a_picture_for_every_page(page, server):
    open_lesson(page, server, "index")
    expect(page.locator(".coneviz-player")).to_have_attribute("data-step", re.compile(r"[1-9]"))
    choose(page, "cone", "Product")
    last = len(solve(example("product")).trace) - 1
    expect(page.get_by_role("slider", name="Step")).to_have_attribute("max", str(last))
    cards = page.locator(".coneviz-cards > a:has(.coneviz-stage[data-draws])")
    expect(cards).to_have_count(len(PAGES) - 1)
    targets = cards.evaluate_all("cards => cards.map(card => card.href)")
    assert targets == [server.page_url(listed.name).rstrip("?") for listed in PAGES[1:]]


def test_cones_and_width(page, server):
    open_lesson(page, server, "01_cones_and_width")
    expect(answer(page, 3)).to_have_attribute("data-verdict", "wrong")
    drag(page, "a₁", [0.9, 0.05])
    drag(page, "a₂", [-0.9, 0.05])
    expect(reading(page, "width τ of F")).to_have_text(re.compile(r"0\.0[56]"))
    drag(page, "x", [0, 1])
    is_right(answer(page, 3))
    drag(page, "a₃", [0, -0.8])
    expect(page.get_by_text("The rows leave F no interior")).to_be_visible()
    press(page, "reset")
    control(page, "dual").get_by_role("checkbox").uncheck()
    expect(page.get_by_text("F*, the cuts")).to_have_count(0)
    choose(page, "dimension", "3D")
    choose(page, "cone", "Semidefinite")
    expect(reading(page, "width of K")).to_have_text("0.707")
    slide(page, "epsilon", -2)
    expect(reading(page, "λ")).to_have_text("(50.0, 1.00, 50.0)")


def test_the_perceptron(page, server):
    open_lesson(page, server, "02_the_perceptron")
    player = page.locator(".coneviz-player")
    drag(page, "d", [0, 0.66])
    press(page, "add")
    expect(page.get_by_text("the game is over")).to_be_visible()
    is_right(answer(page, 2))
    choose(page, "thinnest", "0.005")
    expect(reading(page, "1/τ²")).to_have_text("40,000")
    choose(page, "thinnest", "0.02")
    control(page, "update").get_by_role("slider").press("End")
    expect(reading(page, "on the wrong side")).to_have_text("0")

    # A reload keeps the settings, the step, and the game.
    choose(page, "cone", "Second-order")
    slide(page, "width", -1.5)
    press(page, "add")
    page.get_by_role("slider", name="Step").fill("200")
    expect(player).to_have_attribute("data-step", "200")
    page.wait_for_url(lambda url: state_in(url).views.get("player", {}).get("step") == 200)
    page.reload()
    expect(player).to_have_attribute("data-step", "200")
    expect(control(page, "cone").get_by_label("Second-order")).to_be_checked()
    expect(reading(page, "updates").first).to_have_text("1")


def test_getting_nearly_feasible(page, server):
    open_lesson(page, server, "03_getting_nearly_feasible")
    choose(page, "dimension", "2D")
    slide(page, "width", -3)
    drag(page, "start", [0.8, 0.6])
    expect(reading(page, "‖x‖ at the end")).to_have_text(re.compile(r"0\.(59|60)"))
    drag(page, "start", [0.5, -0.87])
    is_right(answer(page, 3))
    choose(page, "sigma", "1/4")
    choose(page, "starts", "1,000")
    expect(reading(page, "starts")).to_have_text("1,000")
    expect(page.get_by_text(re.compile(r"Of the (\d+) lucky starts, \1 came"))).to_be_visible()
    is_right(answer(page, 2, "less than 10 times as many"))


def test_rescaling(page, server):
    open_lesson(page, server, "04_rescaling")
    drag(page, "direction", [1, 0])
    expect(reading(page, "gain")).to_have_text("0.502")
    is_right(answer(page, 2))
    drag(page, "direction", [0, 1])
    press(page, "keep")
    expect(reading(page, "width before")).to_have_text("0.197")
    press(page, "undo")
    expect(reading(page, "width before")).to_have_text("0.100")
    slide(page, "run_width", -3)
    press(page, "more")
    expect(reading(page, "runs")).to_have_text("20")
    page.get_by_role("button", name="Next rescaling").click()
    expect(page.locator(".coneviz-player")).not_to_have_attribute("data-step", "0")
