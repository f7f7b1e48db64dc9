"""The tasks of lesson 3."""

import math
from functools import cache

import numpy as np

from coneviz.basics.arrays import norm
from coneviz.examples import example
from coneviz.examples.constructions import half_spaces
from coneviz.lessons.nearly_feasible.depth import Depth
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.lessons.nearly_feasible.walk import StepFour, random_starts
from coneviz.lessons.walls import upright
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets.tasks import Task

TARGET = ("shrink to a line, like F", "keep a width of about σ")
GROWTH = ("less than 10 times as many", "about 100 times as many", "about 10,000 times as many")


def just_outside(depth: Depth) -> Task:
    return Try(
        "Drag $x$ so that it is outside $F$, but by a depth of less than $0.1$.",
        name="just-outside",
        condition=lambda: 0 < depth.depth < 0.1,
        right=lambda: depth.pointer.aim(12),
        wrong=lambda: depth.pointer.aim(0),
        hint="Bring $x$ close to the boundary of $F$, without crossing it.",
        solution="Stop within about $5°$ of the boundary. The depth is the sine of that angle.",
    )


def target() -> Task:
    def fate() -> str:
        (margin,) = upright("orthant", 2, 1e-4).survey.margin(1 / 8)
        return TARGET[bool(abs(margin.near[0, 0]) > 1 / 16)]

    return Choice(
        "If $F$ gets a thousand times thinner, the near-feasible directions will…",
        TARGET,
        name="target",
        answer=fate,
        right=TARGET[1],
        reveals={"band": "free"},
        hint="Lower the **Width** slider, which now works, and watch the green region.",
        solution="They reach $\\sigma$ beyond each bounding hyperplane, however close those "
        "are to each other. So this target never gets small.",
    )


def shorter() -> Task:
    return Number(
        "An $x$ of length 1 has the depth $0.6$. How long is the new $x$?",
        name="shorter",
        answer=_length_after_one_cut,
        right=0.8,
        wrong=0.4,
        reveals={"measured": True},
        hint="The old $x$, the new $x$ and the dashed line make a right triangle.",
        solution="The dashed side is $0.6$. By Pythagoras, $\\sqrt{1 - 0.6^2} = 0.8$ remains.",
    )


def far_start(one: OneStart) -> Task:
    def has_turned() -> bool:
        first, last = (one.step.alignment(x) for x in one.walk.path[[0, -1]])
        return one.has_ended and one.step.is_good(one.walk) and first < 0.4 and last > 0.9

    def walk_from(degrees: float) -> None:
        one.aim(degrees)
        one.asked.value = len(one.walk.cuts)

    return Try(
        "Drag the start to an alignment between 0 and $0.4$. Project until it is above $0.9$ and "
        "Aim ends.",
        name="far-start",
        condition=has_turned,
        right=lambda: walk_from(75),
        wrong=lambda: walk_from(30),
        hint="Take the start further from $F$, but keep its alignment above 0.",
        solution="Start about $75°$ from $\\bar z$, and press **Project** a few times. Each "
        "projection takes away some of the sideways part of $x$.",
    )


def growth() -> Task:
    return Choice(
        "On average, how many projections will Aim need on a cone 100 times thinner? Answer, "
        "and then lower **Width**.",
        GROWTH,
        name="growth",
        answer=_growth_of_the_walk,
        right=GROWTH[0],
        hint="Does $\\tau$ appear in $\\ln(n)/\\sigma^2$?",
        solution=lambda: (
            "The limit depends on $\\sigma$ and $n$ alone. On the needle with flat sides, 100 "
            f"random starts take {_mean_updates(0.01):.1f} projections on average at width $0.01$, "
            f"and {_mean_updates(0.0001):.1f} at width $0.0001$."
        ),
    )


def opposite(one: OneStart) -> Task:
    return Try(
        "With the orthant, find a start that ends near-feasible, with an alignment below $-0.9$.",
        name="opposite",
        needs={"cone": ["orthant"]},
        condition=lambda: one.walk.near_feasible and one.step.alignment(one.walk.path[-1]) < -0.9,
        right=lambda: one.aim(150),
        wrong=lambda: one.aim(80),
        hint="Keep the width well below $\\sigma$, and start on the far side from $\\bar z$.",
        solution="Start about $150°$ from $\\bar z$. Then $x$ is projected onto the far half of "
        "one line, where it violates the other constraint only slightly.",
    )


def why_it_is_cheap() -> Task:
    return Explain(
        "Why does Aim end quickly from a lucky start, however thin the cone is?",
        name="why-it-is-cheap",
        solution="Each projection takes at least a fixed share off the length of $x$, because it "
        "is only made when the depth is large. None lowers the height, and the length cannot fall "
        "below the height. So the projections run out. The width plays no part in this.",
    )


def _length_after_one_cut() -> float:
    step = StepFour(half_spaces([[1, 0], [0, 1]]), sigma=1 / 8)
    return norm(step.walk(np.array([-0.6, math.sqrt(1 - 0.6**2)])).path[1])


@cache
def _mean_updates(width: float) -> float:
    step = StepFour(example("needle", width), sigma=1 / 8)
    return float(np.mean([len(step.walk(x).path) - 1 for x in random_starts(100, 3, seed=0)]))


def _growth_of_the_walk() -> str:
    factor = _mean_updates(0.0001) / _mean_updates(0.01)
    return GROWTH[(factor >= 10) + (factor >= 1000)]
