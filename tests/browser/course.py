"""Working a dashboard as a student would."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from coneviz.course import links

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
NEEDLE = f"{links.PARAMETER}={links.encode(links.State({'example': 'needle'}))}"
"""The query that opens the playground's player alone, at the first step of a long run."""


def visit(page, url):
    page.goto(url)
    expect(page.locator("html")).not_to_have_attribute("data-python", "starting")
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    settled(page)
    return page


def settled(page):
    """Wait until the kernel has answered everything that was asked of it."""
    expect(page.locator('[data-busy="true"]')).to_have_count(0)


def reach(page, step):
    """Go to a lesson's step by its dot."""
    names = page.locator(".coneviz-step").evaluate_all("all => all.map(one => one.dataset.name)")
    page.locator(".coneviz-trail button").nth(names.index(step)).click()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", step)
    settled(page)
    return page


def control(page, name):
    return page.locator(f'.coneviz-bar [data-name="{name}"]').first


def choose(page, name, label):
    control(page, name).get_by_role("radio", name=label, exact=True).check()
    settled(page)


def slide(page, name, place):
    """Move a slider. On a log slider, `place` is the power of ten."""
    control(page, name).get_by_role("slider").fill(str(place))
    settled(page)


def press(page, name):
    control(page, name).get_by_role("button").click()
    settled(page)


def knob(page, handle):
    return page.locator(f'.coneviz-handle[data-id="{handle}"]:visible').first


def pixel_of(page, handle, at):
    """Where on the screen a point of this handle's picture lies."""
    return knob(page, handle).evaluate(
        """(knob, at) => {
            const stage = knob.closest(".coneviz-stage"), [x, y] = stage.drawn.project(at);
            const canvas = stage.querySelector("canvas").getBoundingClientRect();
            return [canvas.left + x, canvas.top + y] }""",
        at,
    )


def drag(page, handle, to, through=()):
    """Drag a handle with the mouse, to a point in the picture's own coordinates.

    At each point of `through` it rests until the kernel has answered.
    """
    knob(page, handle).hover()
    page.mouse.down()
    for at in through:
        page.mouse.move(*pixel_of(page, handle, at))
        settled(page)
    page.mouse.move(*pixel_of(page, handle, to), steps=3)
    page.mouse.up()
    settled(page)


def task(page, name):
    return page.locator(f'.coneviz-task[data-name="{name}"]')


def reading(page, label):
    return page.locator(f'.coneviz-readout [data-label="{label}"] dd')


def answer(page, number, text=None):
    """Check task `number`, after typing or choosing `text`. Returns the task's card.

    It uses the keyboard: a click can miss while the mathematics above it is being typeset.
    """
    card = page.locator(".coneviz-task").nth(number - 1)
    if text is not None and card.get_by_role("radio").count():
        card.get_by_role("radio", name=text, exact=True).press("Space")
    elif text is not None:
        card.get_by_role("textbox").fill(text)
    card.get_by_role("button", name="Check").press("Enter")
    return card


def give(page, name, text):
    task(page, name).get_by_role("textbox").fill(text)
    task(page, name).get_by_role("button", name="Check").press("Enter")
    expect(task(page, name)).to_have_attribute("data-verdict", re.compile("right|wrong"))


def work_menu(page, button, clicks=1):
    if not page.locator(".coneviz-work[open]").count():
        page.locator(".coneviz-work summary").click()
    page.get_by_role("button", name=button, exact=True).click(click_count=clicks)


def downloaded(page, path, button="Download my work"):
    with page.expect_download() as download:
        work_menu(page, button)
        if (anyway := page.get_by_role("button", name="Download anyway")).is_visible():
            anyway.click()
    download.value.save_as(path)
    return path


def load(page, path):
    with page.expect_file_chooser() as chooser:
        work_menu(page, "Load my work")
    chooser.value.set_files(path)


def copied_link(page):
    button = page.get_by_role("button", name="Copy link")
    expect(button).not_to_have_attribute("data-copied", "")
    button.click()
    expect(button).to_have_attribute("data-copied", "")
    return page.evaluate("navigator.clipboard.readText()")


def state_in(address):
    """The state that an address holds, which is empty if it holds none."""
    parts = urlsplit(address)
    words = parse_qs(parts.fragment or parts.query).get("state")
    return links.decode(words[0]) if words else links.State()
