"""Working a dashboard as a student would."""

from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from coneviz import links


def visit(page, url):
    page.goto(url)
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    settled(page)
    return page


def settled(page):
    """Wait until the kernel has answered everything that was asked of it."""
    expect(page.locator('[data-busy="true"]')).to_have_count(0)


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


def reading(page, label):
    return page.locator(f'.coneviz-readout [data-label="{label}"] dd')


def answer(page, number, text=None):
    """Check task `number`, after typing or choosing `text`. Returns the task's card.

    It uses the keyboard: a click can miss while the mathematics above it is being typeset.
    """
    task = page.locator(".coneviz-task").nth(number - 1)
    if text is not None and task.get_by_role("radio").count():
        task.get_by_role("radio", name=text, exact=True).press("Space")
    elif text is not None:
        task.get_by_role("textbox").fill(text)
    task.get_by_role("button", name="Check").press("Enter")
    return task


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
