"""Every lesson in the contents, step by step, on a laptop and on a phone."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from coneviz.course.contents import PAGES
from tests.browser.course import LAPTOP, PHONE, settled, visit
from tests.lessons import notebooks

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"

FAULTS = Path(__file__).with_name("step_faults.js").read_text(encoding="utf-8")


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
        for _line in range(int(proof[0].split()[-1]) if proof else 1):
            settled(page)
            expect(page.locator(".coneviz-deck-stage canvas").first).to_be_attached()
            expect(step).not_to_contain_text("$")
            for size in (PHONE, LAPTOP):
                page.set_viewport_size(size)
                page.evaluate("new Promise(r => requestAnimationFrame(() => setTimeout(r, 20)))")
                faults += page.evaluate(FAULTS)
            page.keyboard.press("PageDown")
    assert not faults, "\n".join(dict.fromkeys(faults))
    expect(page.locator(".coneviz-task[data-kind]")).not_to_have_count(0)
    expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)
    expect(page.get_by_role("main")).to_have_count(1)
    assert serious_faults(page) == ""


@pytest.mark.parametrize("name", [page.name for page in PAGES if not page.number])
def test_the_other_pages_have_a_main_landmark_and_no_serious_fault(name, page, server):
    visit(page, server.page_url(name))
    expect(page.get_by_role("main")).to_have_count(1)
    assert serious_faults(page) == ""
