"""Every task that is done by dragging, with a real pointer. It is judged where the drag ends."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from coneviz.widgets.tasks import ActionTask
from tests.browser.course import (
    drag,
    reach,
    task,
    visit,
)
from tests.browser.poses import assume, rehearsed
from tests.lessons import notebooks, student


@pytest.mark.parametrize("name", [name for name in notebooks.WITH_STEPS if "race" not in name])
def test_a_drag_through_the_right_place_that_ends_in_a_wrong_one_is_not_ticked(name, page, server):
    twin, tried = student.opened(name), []
    visit(page, server.page_url(name))
    for step in twin.steps.values():
        for each in (each for each in step.tasks if isinstance(each, ActionTask)):
            twin.reach(step.name)
            if not student.handles(twin):
                continue
            right = rehearsed(twin, step, each.right)[-1]
            wrong = rehearsed(twin, step, each.wrong)
            reach(page, step.name)
            for before, pose in pairwise(wrong):
                assume(page, pose, before, passing=right)
            card = task(page, each.name)
            card.get_by_role("button", name="Check").press("Enter")
            expect(card, each.name).to_have_attribute("data-verdict", "wrong")
            tried.append(each.name)
    assert len(tried) >= 2


def test_a_check_that_came_too_early_does_not_cost_the_tick(page, server):
    reach(visit(page, server.page_url("03_getting_nearly_feasible")), "depth")
    card = task(page, "just-outside")
    card.get_by_role("button", name="Check").press("Enter")
    expect(card).to_have_attribute("data-verdict", "wrong")
    drag(page, "probe", [0.208, 0.978])
    expect(card).to_have_attribute("data-verdict", "right")
