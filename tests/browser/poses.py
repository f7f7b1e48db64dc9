"""Doing with a real pointer what a task's `right` or `wrong` does in this process."""

from typing import NamedTuple

import numpy as np
import pytest

from coneviz.widgets.controls import Slider
from tests.browser.course import control, drag, knob, pixel_of, press, settled, slide
from tests.lessons import student

BUTTONS = {"cuts": "add", "kept": "keep", "made": "next"}
"""For each setting that counts the presses of a button, that button."""


class Pose(NamedTuple):
    """Where the handles and sliders stand, and the buttons that are then pressed."""

    handles: dict
    sliders: dict
    presses: list


def place_of(slider):
    """Where its thumb stands."""
    low, value = np.log10([slider.low, slider.value]) if slider.log else (slider.low, slider.value)
    return round(low + slider.step * round((value - low) / slider.step), 9)


def pose_of(lesson, presses=()):
    handles = {handle.id: np.array(handle.at) for _, handle in student.handles(lesson)}
    sliders = {c.name: place_of(c) for c in student.usable(lesson) if isinstance(c, Slider)}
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
