"""Every task that is done by dragging, with a real pointer. It is judged where the drag ends."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from playwright.sync_api import expect

from coneviz.widgets.controls import Slider
from coneviz.widgets.tasks import ActionTask
from tests.browser.course import (
    control,
    drag,
    knob,
    pixel_of,
    press,
    reach,
    settled,
    slide,
    task,
    visit,
)
from tests.lessons import notebooks, student

BUTTONS = {"cuts": "add", "kept": "keep", "made": "next"}
"""For each setting that counts the presses of a button, that button."""


class Pose(NamedTuple):
    """Where the handles and sliders stand, and the buttons that are then pressed."""

    handles: dict
    sliders: dict
    presses: list


def pose_of(lesson, presses=()):
    handles = {handle.id: np.array(handle.at) for _, handle in student.handles(lesson)}
    sliders = {c.name: c.value for c in student.usable(lesson) if isinstance(c, Slider)}
    return Pose(handles, sliders, list(presses))


def rehearsed(lesson, step, action):
    """The poses that `action` goes through in this process, from the start of `step`."""
    lesson.start_again()
    lesson.reach(step.name)
    poses = [pose_of(lesson)]

    def note(setting):
        count = setting.value if isinstance(setting.value, int) else min(len(setting.value), 1)
        poses.append(pose_of(lesson, [BUTTONS[setting.name]] * count))

    counters = [lesson.settings[name] for name in BUTTONS if name in lesson.settings]
    for setting in counters:
        setting.listeners.insert(0, note)
    action()
    for setting in counters:
        setting.listeners.remove(note)
    return [poses[0], *([pose for pose in poses if pose.presses] or [pose_of(lesson)])]


def assume(page, pose, before, passing):
    """Go from `before` to `pose`. Each slider and handle first rests where it is in `passing`."""
    for name, value in pose.sliders.items():
        if passing.sliders[name] != value:
            hold_and_slide(page, name, passing.sliders[name], value)
        elif value != before.sliders[name]:
            slide(page, name, f"{value:g}")
    for handle, at in pose.handles.items():
        others = before.handles[handle], passing.handles[handle]
        if pose.presses or not all(np.allclose(at, other) for other in others):
            drag(page, handle, at.tolist(), through=[passing.handles[handle].tolist(), at.tolist()])
            box = knob(page, handle).bounding_box()
            middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            assert middle == pytest.approx(pixel_of(page, handle, at.tolist()), abs=3), handle
    for name in pose.presses:
        press(page, name)


def hold_and_slide(page, name, *places):
    slider = control(page, name).get_by_role("slider")
    slider.hover()
    page.mouse.down()
    for place in places:
        slider.fill(f"{place:g}")
        settled(page)
    page.mouse.up()
    settled(page)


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
