"""The landing page under Voila."""

import re

from playwright.sync_api import expect

from coneviz.course.contents import Course, stock_course
from coneviz.lessons.landing import landing_run
from tests.browser.course import (
    choose,
    visit,
)
from tests.browser.player.looking import at_step, drawn
from tests.lessons.test_released_links import STORED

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


def test_a_released_link_to_the_landing_page_shows_its_step_from_its_camera(page, server):
    link = STORED[1]
    visit(page, server.page_url(link["page"], f"state={link['state']}"))
    player, then = page.locator(".coneviz-player"), link["runs"]["player"]
    slider = page.get_by_role("slider", name="Step")
    expect(slider).to_have_attribute("max", str(then["steps"] - 1))
    at_step(player, then["step"])
    expect(page.get_by_role("button", name="Simple view")).to_be_visible()
    assert drawn(player)["camera"] == link["camera"]


def test_the_landing_page_plays_and_has_a_picture_for_every_page(page, server):
    open_lesson(page, server, "index")
    expect(page.locator(".coneviz-player")).to_have_attribute("data-step", re.compile(r"[1-9]"))
    choose(page, "cone", "Product")
    last = len(landing_run("product", "sliver")[0].trace) - 1
    expect(page.get_by_role("slider", name="Step")).to_have_attribute("max", str(last))
    page.get_by_role("slider", name="Step").fill(str(last))
    expect(page.locator(".coneviz-player")).to_have_attribute(
        "data-width", re.compile(r"^0\.[2-9]")
    )
    cards = page.locator(".coneviz-cards > a")
    expect(cards.locator(".coneviz-stage[data-draws]")).to_have_count(len(stock_course().pages) - 1)
    listed = Course.read(server.folder).pages[1:]  # Other tests add notebooks.
    expect(cards).to_have_count(len(listed))
    targets = cards.evaluate_all("cards => cards.map(card => card.href)")
    assert targets == [server.page_url(each.stem) for each in listed]
