"""Every lesson in the contents, step by step, on laptops, on phones and in full screen."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from coneviz.course.contents import stock_course
from tests.browser.course import LAPTOP, PHONE, reach, settled, task, visit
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

    On a laptop a step fits its window, and elsewhere its text may scroll.
    Resizing is slow, so the size that the window already has comes first.
    """
    now = page.viewport_size, page.evaluate("document.documentElement.dataset.cvHall")
    for size, hall in sorted(screens, key=lambda screen: screen != now):
        page.evaluate(SET_HALL, hall)
        page.set_viewport_size(size)
        yield from page.evaluate(FAULTS, size in (PHONE, SHORT_PHONE) or hall is not None)


def task_button(page, name):
    return task(page, name).get_by_role("button", name="Check")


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


def test_on_a_phone_a_long_text_scrolls_under_a_figure_that_stays(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server.page_url("06_building_deep_oracles"))
    reach(page, "which-oracle")
    stage, check = page.locator(".coneviz-deck-stage"), task_button(page, "next-oracle")
    before = stage.bounding_box()
    expect(check).not_to_be_in_viewport()
    check.scroll_into_view_if_needed()
    check.click()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", "which-oracle")
    assert stage.bounding_box() == before and before["height"] >= 340

    reach(page, "intersection")
    for line in range(2, 6):
        page.get_by_role("button", name="Next step").click()
        count = page.locator('[data-name="intersection"] .coneviz-proof span')
        expect(count).to_have_text(f"Line {line} of 5")
        expect(count).to_be_in_viewport(ratio=1)


def test_in_full_screen_a_clicker_shows_the_rest_of_a_step_before_the_next(page, server):
    visit(page, server.page_url("06_building_deep_oracles"))
    page.evaluate(SET_HALL, "step")
    reach(page, "which-oracle")
    header, check = page.locator(".coneviz-header"), task_button(page, "next-oracle")
    expect(check).not_to_be_in_viewport()
    page.keyboard.press("PageDown")
    expect(check).to_be_in_viewport()
    expect(header).to_have_attribute("data-step", "which-oracle")
    page.keyboard.press("PageDown")
    expect(header).to_have_attribute("data-step", "weights")


def test_the_loop_marks_the_phase_and_the_last_step_leads_to_the_summary(page, server):
    visit(page, server.page_url("03_getting_nearly_feasible"))
    loop = page.locator('[data-name="depth"] .coneviz-loop')
    expect(loop.locator("b")).to_have_text(["Search", "Aim", "Rescale"])
    expect(loop.locator('[data-marked="true"] b')).to_have_text(["Aim"])
    reach(page, "own-words")
    page.get_by_role("button", name="Next step").click()
    expect(page.get_by_role("heading", name="What we have shown")).to_be_in_viewport()
