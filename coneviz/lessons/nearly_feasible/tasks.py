"""The tasks of lesson 3."""

import math

import numpy as np

from coneviz.arrays import norm
from coneviz.constructions import half_spaces
from coneviz.examples import example
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.lessons.nearly_feasible.walk import StepFour, random_starts
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task

GROWTH = ("less than 10 times as many", "about 100 times as many", "about 10,000 times as many")


def tasks(one: OneStart) -> list[Task]:
    def ends_opposite() -> bool:
        return one.walk.near_feasible and one.step.alignment(one.walk.path[-1]) < -0.9

    def start_opposite() -> None:
        one.page.change({"cone": "orthant", "width": 0.01, "sigma": 1 / 8})
        one.aim(150)

    return [
        NumberTask(
            "predict",
            "A unit vector $x$ meets a cut with $\\langle d, x\\rangle = -0.6$. "
            "How long is $x$ after the update?",
            measure=_length_after_one_cut,
            right=0.8,
            wrong=0.4,
            hint="The part that is removed is at a right angle to the part that stays.",
            solution="The update removes a component of length $0.6$. By Pythagoras, "
            "$\\sqrt{1 - 0.6^2} = 0.8$ remains.",
        ),
        ChoiceTask(
            "predict",
            "Make the cone 100 times thinner, from $0.01$ to $0.0001$. The perceptron would need "
            "10,000 times as many updates. How many does Step 4 need, on average?",
            GROWTH,
            measure=_growth_of_the_walk,
            right=GROWTH[0],
            hint="Move the width slider, and watch the number of updates. "
            "Does $\\tau$ appear in the cap $\\ln(n)/\\sigma^2$?",
            solution=lambda: (
                "The cap depends on $\\sigma$ and $n$ alone. On the polyhedral needle, 100 random "
                f"starts take {_mean_updates(0.01):.1f} updates on average at width $0.01$, and "
                f"{_mean_updates(0.0001):.1f} at width $0.0001$. Being *nearly* feasible is cheap."
            ),
        ),
        ActionTask(
            "With the orthant, find a start from which $x$ ends near-feasible, but pointing *away* "
            "from the cone: with an alignment below $-0.9$.",
            measure=ends_opposite,
            right=start_opposite,
            wrong=lambda: one.aim(80),
            hint="Keep the width well below $\\sigma$, and start on the far side from $\\bar z$.",
            solution="Set the width to $0.01$, and start about $150°$ from $\\bar z$. The extreme "
            "cuts of a thin cone are almost at right angles to $\\bar z$, so none of them is deep "
            "at $-\\bar z$ either. That is the second green region. Lemma 5.1 does not count such "
            "an end as good, but the next lesson shows that it is just as useful.",
        ),
        OpenTask(
            "Why must a lucky start, one with $\\langle x, \\bar z\\rangle \\ge 1/\\sqrt n$, "
            "become near-feasible within $\\ln(n)/\\sigma^2$ updates?",
            solution="No update lowers $\\langle x, \\bar z\\rangle$, so $\\|x\\| \\ge \\langle x, "
            "\\bar z\\rangle \\ge 1/\\sqrt n$ throughout. But $k$ deep cuts leave $\\|x\\|^2 \\le "
            "(1 - \\sigma^2)^k < e^{-k\\sigma^2}$, which is below $1/n$ once $k \\ge "
            "\\ln(n)/\\sigma^2$. So the deep cuts run out before then.",
        ),
    ]


def _length_after_one_cut() -> float:
    step = StepFour(half_spaces([[1, 0], [0, 1]]), sigma=1 / 8)
    return norm(step.walk(np.array([-0.6, math.sqrt(1 - 0.6**2)])).path[1])


def _mean_updates(width: float) -> float:
    step = StepFour(example("needle", width), sigma=1 / 8)
    return float(np.mean([len(step.walk(x).path) - 1 for x in random_starts(100, 3, seed=0)]))


def _growth_of_the_walk() -> str:
    factor = _mean_updates(0.0001) / _mean_updates(0.01)
    return GROWTH[(factor >= 10) + (factor >= 1000)]
