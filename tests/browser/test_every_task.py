"""Every task of the eight lessons, done by hand, under Voila and on the live site."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from coneviz.widgets.controls import Choice
from coneviz.widgets.player import Player
from coneviz.widgets.tasks import ActionTask, ChoiceTask, OpenTask
from tests.browser.course import choose, control, drag, reach, settled, task, visit
from tests.browser.poses import assume, rehearsed
from tests.lessons import notebooks, student

IN_FRONT = {"bad-mix": ("weights", [0.6, -0.8, 0.0])}
"""Drags for tasks whose `right` lies on the far side of a sphere, out of the pointer's reach."""


def choices(lesson):
    menus = [each for each in student.usable(lesson) if isinstance(each, Choice)]
    return {menu.name: menu.options[menu.value] for menu in menus}


def act(page, twin, step, action):
    """The twin is the same lesson in this process, which shows what `action` changes."""
    twin.start_again()
    twin.reach(step.name)
    first_choices, first_steps = choices(twin), [p.step for p in student.shown(twin, Player)]
    poses = rehearsed(twin, step, action)
    for name, label in choices(twin).items() - first_choices.items():
        if control(page, name).get_by_role("combobox").count():
            control(page, name).get_by_role("combobox").select_option(label=label)
            settled(page)
        else:
            choose(page, name, label)
    for before, pose in pairwise(poses):
        assume(page, pose, before, passing=pose)
    for player, first in zip(student.shown(twin, Player), first_steps, strict=True):
        timeline = page.get_by_role("slider", name="Step", exact=True).first
        if player.step == len(player.trace) - 1:
            timeline.press("End")
        elif player.step != first:
            timeline.fill(str(player.step))


def give(card, question, answer):
    if isinstance(question, ChoiceTask):
        card.get_by_role("radio").nth(question.options.index(answer)).press("Space")
    else:
        card.get_by_role("textbox").fill(str(answer))
    card.get_by_role("button", name="Check").press("Enter")


@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_every_task_can_be_done(name, page, host):
    twin = student.opened(name)
    visit(page, host.page_url(name))
    for outline in twin.header.steps:
        step = twin.steps[outline["name"]]
        reach(page, step.name)
        expect(page.locator('.coneviz-message[data-failed="true"]')).to_have_count(0)
        for each in step.tasks:
            card = task(page, each.name)
            if isinstance(each, OpenTask):
                card.get_by_role("textbox").fill("In my own words.")
                continue
            if each.name in IN_FRONT:
                drag(page, *IN_FRONT[each.name])
            elif isinstance(each, ActionTask):
                act(page, twin, step, each.right)
            else:
                is_choice = isinstance(each, ChoiceTask)
                give(card, each, min({*each.options} - {each.right}) if is_choice else each.wrong)
                expect(card, each.name).to_have_attribute("data-verdict", "wrong")
                expect(card.locator(".coneviz-remark"), each.name).not_to_be_empty()
                settled(page)
                give(card, each, each.right)
            expect(card, each.name).to_have_attribute("data-verdict", "right")
    done = page.locator('.coneviz-task:is([data-verdict="right"], [data-verdict="written"])')
    expect(done).to_have_count(len(twin.task_names))
