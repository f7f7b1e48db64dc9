"""Every lesson in the contents, step by step, on laptops, on phones and in full screen."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from coneviz.course.contents import stock_course
from tests.browser.course import LAPTOP, PHONE, settled, visit
from tests.lessons import notebooks

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"

FAULTS = Path(__file__).with_name("step_faults.js").read_text(encoding="utf-8")
SET_HALL = """mode => { const { dataset } = document.documentElement;
    if (mode) dataset.cvHall = mode; else delete dataset.cvHall }"""

SHORT_PHONE = {"width": 389, "height": 664}  # What a phone's own bars leave of its screen.
USUAL = [(PHONE, None), (LAPTOP, None)]
OTHERS = [
    (SHORT_PHONE, None),
    ({"width": 1280, "height": 800}, None),
    (LAPTOP, "step"),
    ({"width": 1920, "height": 1080}, "step"),
]


def layout_faults(page, screens):
    """Full screen is imitated, since Chromium will not resize a window that is really in it.

    Resizing is slow, so the size that the window already has comes first.
    """
    now = page.viewport_size, page.evaluate("document.documentElement.dataset.cvHall")
    for size, hall in sorted(screens, key=lambda screen: screen != now):
        page.evaluate(SET_HALL, hall)
        page.set_viewport_size(size)
        yield from page.evaluate(FAULTS, size is SHORT_PHONE)


def serious_faults(page):
    """What axe-core finds serious or critical."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return "\n".join(
        f"{fault['id']}: {node['html'][:160]} {node['failureSummary']}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"][:3]
    )


@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_each_step_is_in_view_with_its_figure_and_no_task_is_solved_by_opening_it(
    name, page, server
):
    visit(page, server.page_url(name))
    header, faults = page.locator(".coneviz-header"), []
    for step in page.locator(".coneviz-step").all():
        expect(header).to_have_attribute("data-step", step.get_attribute("data-name"))
        proof = step.locator(".coneviz-proof span").all_inner_texts()
        for lines_left in reversed(range(int(proof[0].split()[-1]) if proof else 1)):
            settled(page)
            expect(page.locator(".coneviz-deck-stage canvas").first).to_be_attached()
            expect(step).not_to_contain_text("$")
            faults += layout_faults(page, OTHERS + USUAL if lines_left == 0 else USUAL)
            page.keyboard.press("PageDown")
    assert not faults, "\n".join(dict.fromkeys(faults))
    expect(page.locator(".coneviz-task[data-kind]")).not_to_have_count(0)
    expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)
    expect(page.get_by_role("main")).to_have_count(1)
    assert serious_faults(page) == ""


@pytest.mark.parametrize("name", [page.name for page in stock_course().pages if not page.number])
def test_the_other_pages_have_a_main_landmark_and_no_serious_fault(name, page, server):
    visit(page, server.page_url(name))
    expect(page.get_by_role("main")).to_have_count(1)
    assert serious_faults(page) == ""
