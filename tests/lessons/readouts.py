"""The answer to each prediction, as a student would read it off the figure after trying it."""

import math
import re

import numpy as np

from coneviz.widgets.chart import Chart
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout
from coneviz.widgets.tasks import ChoiceTask, NumberTask
from tests.lessons.stepping import line
from tests.lessons.student import shown

NOT_IN_THE_FIGURE = {
    *("doubled", "width-of-the-orthant", "curved-in-the-plane", "row-as-a-cut"),
    *("row-of-a-point", "after-an-update", "target", "no-solution"),
}
"""These are worked out on paper or seen in a shape, and have one answer at any settings."""

_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")


def number(lesson, label, **settings):
    """The number under this label, with the controls at `settings`."""
    lesson.change(settings)
    (readout,) = shown(lesson, Readout)
    text = readout.values[label].replace("×10", "e").translate(_POWERS).split("=")[-1]
    return float(re.search(r"-?[\d.]+(e-?\d+)?", text)[0])


def curve(lesson, label):
    return line(shown(lesson, Chart)[0], label).astype(float)


def _shorter(lesson):
    lesson.change({"wall_dimension": 2})
    lesson.settings["dropped"].reset()
    assert number(lesson, "depth") == 0.6
    return number(lesson, "new ‖x‖")


def _growth(lesson):
    starts = np.random.default_rng(0).standard_normal((8, lesson.one.dimension.value))
    thick, thin = (
        sum(number(lesson, "projections", width=width, start=x / np.linalg.norm(x)) for x in starts)
        for width in (0.01, 0.0001)
    )
    return int(thin >= 10 * thick)


def _thinner_needle(lesson):
    lesson.change({"run_width": 1e-8})
    return len(shown(lesson, Player)[0].rescaling_steps)


def _depth_at_30_degrees(lesson):
    def miss(across):
        return abs(number(lesson, "angle from x to F", walls_x=[across, -0.75]) - 30)

    assert miss(min(np.linspace(0, 1.3, 40), key=miss)) == 0
    return number(lesson, "deepest cut")


def _what_moves(lesson):
    lesson.settings["walls_x"].reset()
    moves = [
        number(lesson, cut, walls_distortion=0) != number(lesson, cut, walls_distortion=4)
        for cut in ("plain cut", "deepest cut")
    ]
    return [[True, False], [False, True], [True, True], [False, False]].index(moves)


def _worst_rescaling(lesson):
    scene = shown(lesson, Player)[1].scene
    widths = np.asarray(scene.frames.lower)
    return int(np.abs(np.log((widths[1:] / widths[:-1]).min() / np.array([2, 1, 0.5]))).argmin())


def _behind_the_tip(lesson):
    lesson.projection.aim(150)
    assert number(lesson, "x from upright") == 150
    return number(lesson, "distance to y")


def _next_oracle(lesson):
    lesson.change({"chosen_rescalings": 1})
    return lesson.current.tasks[0].options.index(lesson.chosen.readout.values["the solver takes"])


def _loosest(lesson):
    bounds = [mark.y for mark in shown(lesson, Chart)[0].marks if getattr(mark, "dashed", False)]
    runs = [curve(lesson, name) for name in ("classical", "re-scaled", "ellipsoid")]
    return int(np.argmax([bound[1] / run[1] for bound, run in zip(bounds, runs, strict=True)]))


def _nearest(value, *options):
    return int(np.abs(np.log(value / np.array(options))).argmin())


READERS = {
    "width-of-a-wedge": lambda at: number(at, "width τ"),
    "opening-of-the-dual": lambda at: number(at, "opening of F*", opening=20),
    "halving": lambda at: number(at, "from 0.04 to 0.02"),
    "shorter": _shorter,
    "growth": _growth,
    "doubling": lambda at: number(at, "gain", squeeze=50),
    "thinner-needle": _thinner_needle,
    "net-effect": lambda at: 1 + int(np.sign(curve(at, "width")[8] - 1)),
    "depth-at-30-degrees": _depth_at_30_degrees,
    "what-moves": _what_moves,
    "flat-sides": lambda at: math.ceil(number(at, "fooled directions", distortion=6) / 5),
    "worst-rescaling": _worst_rescaling,
    "behind-the-tip": _behind_the_tip,
    "first-wrong": lambda at: next(
        k for k in range(6) if number(at, "deepest, in truth", rescalings=k) > 1 / 8
    ),
    "next-oracle": _next_oracle,
    "what-thins-w": lambda at: int(
        number(at, "width of W", thinness=1, distortion=3)
        < number(at, "width of W", thinness=1e-3, distortion=0)
    ),
    "cost-of-thinness": lambda at: _nearest(
        curve(at, "re-scaled")[7] / curve(at, "re-scaled")[3], 1, 2, 1e4
    ),
    "winner-in-3d": lambda at: int(number(at, "ellipsoid") < number(at, "re-scaled")),
    "loosest-bound": _loosest,
    "iterations-allowed": lambda at: shown(at, Chart)[0].marks[0].y[-1],
    "stall-at-200": lambda at: _nearest(number(at, "200 unknowns"), 30, 3, 1),
    "winner-in-30d": lambda at: int(curve(at, "ellipsoid")[2] < curve(at, "re-scaled")[2]),
    "damping-and-width": lambda at: _nearest(
        number(at, "width at the start", damping=0.04)
        / number(at, "width at the start", damping=0.0004),
        *(1, 10, 100),
    ),
    "friction-rescalings": lambda at: _nearest(
        number(at, "rescalings", overlap=1e-6), 20, 1e3, 1e5
    ),
    "gain-of-one": lambda at: int(number(at, "Multi-rank") > 2),
    "calls-at-the-end": lambda at: _nearest(number(at, "multi-rank"), 20, 200, 2000),
    "calls-at-100": lambda at: _nearest(number(at, "multi-rank"), 500, 5000, 20_000),
}
"""For a choice, each gives the place of the option."""


def follow_hint(lesson, index):
    """Change the controls that the hint names, and say whether it named any."""
    changes = re.findall(r"\*\*([^*]+)\*\* to \*\*([^*]+)\*\*", lesson.current.hint(index))
    controls = (
        {control.label: control for control in lesson.current.figure.controls.controls.values()}
        if changes
        else {}
    )
    for label, wanted in changes:
        values = {text: value for value, text in getattr(controls[label], "options", {}).items()}
        controls[label].value = values[wanted] if values else float(wanted)
    return bool(changes)


def check_predictions(lesson, twin):
    """`lesson` must accept what is read in `twin`, a second page in the same state, and no more."""
    step = lesson.current
    for index, task in enumerate(step.tasks):
        if not isinstance(task, NumberTask | ChoiceTask):
            continue
        answer = task.right
        if task.name not in NOT_IN_THE_FIGURE:
            twin.current.check(index, task.right)
            follow_hint(twin, index)
            answer = READERS[task.name](twin)
            answer = task.options[answer] if isinstance(task, ChoiceTask) else answer
        mistakes = task.options if isinstance(task, ChoiceTask) else [task.wrong]
        accepted = [each for each in {answer, *mistakes} if task.accepts(each)]
        assert accepted == [answer], (task.name, {n: lesson.values[n] for n in step.controls})
