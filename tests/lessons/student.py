"""Working a lesson in this process, by the messages that a browser would send."""

import numpy as np

from coneviz.course import links
from coneviz.widgets.bar import Bar
from coneviz.widgets.chart import Chart
from coneviz.widgets.controls import Button, Choice, Seed, Slider, Toggle
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from tests.lessons import notebooks

TOO_SLOW = {"budget": [500_000], "seeds": [25], "thinnest": [0.005, 0.002], "starts": [5000]}
TOO_SLOW |= {"sigma": ["paper"], "walk_sigma": [1 / 16]}
"""Choices that take many seconds. Only a run that is cancelled starts with them."""


def opened(name, state=None, like=None):
    """The lesson in a new page. It has the answers of the page `like`, as in one browser."""
    (lesson,) = notebooks.run(name)
    for step in like.steps.values() if like else ():
        lesson.steps[step.name].tried = step.tried
    lesson.open(links.encode(state) if state else "")
    return lesson


def shown(lesson, kind):
    return [widget for widget in lesson.current.figure if isinstance(widget, kind)]


def usable(lesson):
    """The controls that the student can see and change."""
    return [
        bar.controls[field["name"]]
        for bar in shown(lesson, Bar)
        for field in bar.fields
        if field["visible"] and field["enabled"]
    ]


def options(menu):
    return [value for value in menu.options if value not in TOO_SLOW.get(menu.name, ())]


def send(widget, **message):
    widget._handle_custom_msg(message, [])


def pick(random, items):
    return items[random.integers(len(items))]


def use(lesson, control, random):
    """Press it, or give it some value."""
    if isinstance(control, Button):
        return send(lesson.current.figure.controls, pressed=[control.name])
    if isinstance(control, Slider):
        low, high = (
            np.log10([control.low, control.high]) if control.log else (control.low, control.high)
        )
        place = low + control.step * random.integers(round((high - low) / control.step) + 1)
        value = float(np.clip(10**place if control.log else place, control.low, control.high))
    else:
        kinds = {
            Choice: lambda: options(control),
            Seed: lambda: range(4),
            Toggle: lambda: (True, False),
        }
        value = pick(random, kinds[type(control)]())
    return send(lesson.current.figure.controls, values={control.name: value})


def handles(lesson):
    return [(sketch, handle) for sketch in shown(lesson, Sketch) for handle in sketch.handles]


def somewhere(handle, random):
    """A place to which the browser would let this handle go."""
    at = np.asarray(handle.at, dtype=float)
    if handle.on == "free":
        return random.uniform(-1.3, 1.3, len(at)).tolist()
    direction = random.standard_normal(len(at))
    return (direction * np.linalg.norm(at) / np.linalg.norm(direction)).tolist()


def drag(sketch, handle, *places):
    """Through `places`, and let go at the last."""
    for at in places:
        send(sketch, type="drag", id=handle.id, at=at, done=False)
    send(sketch, type="drag", id=handle.id, at=places[-1], done=True)


def screen(lesson):
    """All that the figure of the current step shows."""
    seen = [(lesson.header.step, lesson.header.line), lesson.current.shows_solutions]
    for widget in lesson.current.figure:
        view = {trait: getattr(widget, trait) for trait in getattr(widget, "first_view", ())}
        if isinstance(widget, Player):
            view |= {"run": widget.trace.x, "title": widget.title}
        elif isinstance(widget, Sketch):
            view |= {"picture": widget._picture, "backdrop": widget._backdrop}
        elif isinstance(widget, Chart):
            view |= {"plot": widget._plot, "cursor": widget.cursor}
        elif isinstance(widget, Readout):
            view |= {"values": widget.entries, "sentence": widget.sentence}
        elif isinstance(widget, Bar):
            view |= {"fields": widget.fields, "message": widget.message}
        seen.append(view)
    return links.as_json(seen)


def differences(first, second, path=()):
    """Where two screens differ by more than rounding."""
    if isinstance(first, dict) and isinstance(second, dict) and first.keys() == second.keys():
        keys = first
    elif isinstance(first, list) and isinstance(second, list) and len(first) == len(second):
        keys = range(len(first))
    else:
        are_floats = isinstance(first, float) and isinstance(second, float)
        same = np.isclose(first, second, 1e-9, 1e-12, True) if are_floats else first == second
        return [] if same else [(path, f"{first!r:.80}", f"{second!r:.80}")]
    return [
        found
        for key in keys
        if first[key] != second[key]
        for found in differences(first[key], second[key], (*path, key))
    ]
