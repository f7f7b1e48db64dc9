"""What a student does on any server, however it was installed and started."""

import re

from playwright.sync_api import expect

from tests.browser import course

LESSON = "04_rescaling"
CHANGE = "cone=second_order"


def wait_for_landing_page(page):
    expect(page).to_have_url(re.compile(r"/voila/render/(.*/)?index\.ipynb"))
    wait_until_usable(page)


def wait_until_usable(page):
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    course.settled(page)


def follow_link(page, name):
    page.locator(f'a[href*="{name}.ipynb"]:visible').first.click()
    expect(page).to_have_url(re.compile(rf"/{name}\.ipynb"))
    wait_until_usable(page)


def change_setting(page):
    course.choose(page, "cone", "Second-order")


def expect_changed_setting(page):
    _expect_cone(page, "Second-order")


def expect_default_setting(page):
    _expect_cone(page, "Orthant")


def _expect_cone(page, label):
    wait_until_usable(page)
    expect(course.control(page, "cone").get_by_role("radio", name=label)).to_be_checked()


def step_through(page):
    """Move the player through a few steps and to the end, and see the picture change."""
    player = page.locator(".coneviz-player[data-step]").first
    slider = player.get_by_role("slider", name="Step")
    player.scroll_into_view_if_needed()
    slider.press("Home")
    expect(player).to_have_attribute("data-step", "0")
    canvas = player.locator("canvas:visible").first
    first_picture = canvas.evaluate("canvas => canvas.toDataURL()")
    for step in ("1", "2", "3"):
        slider.press("ArrowRight")
        expect(player).to_have_attribute("data-step", step)
    slider.press("End")
    expect(player).not_to_have_attribute("data-step", "3")
    assert canvas.evaluate("canvas => canvas.toDataURL()") != first_picture
