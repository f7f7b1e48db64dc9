"""`coneviz lab` serves the dashboards too: behind its copied links, and in its preview."""

from playwright.sync_api import expect

from tests.browser import course
from tests.browser.deployment import visiting
from tests.browser.player.looking import at_step


def width_slider(page):
    return course.control(page, "width").get_by_role("slider")


def test_a_copied_link_opens_the_same_settings_and_step(run_in_lab, page):
    run_in_lab("playground")
    visiting.wait_until_usable(page)
    course.control(page, "example").get_by_role("combobox").select_option(label="Polyhedral needle")
    expect(width_slider(page)).not_to_have_value("-3")
    course.slide(page, "width", -3)
    player = page.locator(".coneviz-player[data-step]")
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowRight"):
        player.get_by_role("slider", name="Step").press(key)
    at_step(player, 3)
    bound = player.get_attribute("data-width")
    link = course.copied_link(page)

    tab = page.context.new_page()
    assert tab.goto(link).status == 200
    visiting.wait_until_usable(tab)
    at_step(tab.locator(".coneviz-player"), 3)
    expect(tab.locator(".coneviz-player")).to_have_attribute("data-width", bound)
    expect(width_slider(tab)).to_have_value("-3")


def test_the_preview_shows_a_lesson_that_answers(lab, page):
    page.goto(
        f"{lab.url}lab/workspaces/preview/tree/{visiting.LESSON}.ipynb?reset&token={lab.token}"
    )
    page.get_by_text("| Idle").wait_for()
    page.get_by_title("Render with Voilà").click()
    page.get_by_role("button", name="Render anyway").click()  # A new copy is not yet trusted.
    preview = page.frame_locator("iframe")
    visiting.wait_until_usable(preview)
    visiting.change_setting(preview)
    visiting.expect_changed_setting(preview)
