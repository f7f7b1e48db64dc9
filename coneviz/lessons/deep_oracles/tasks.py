"""The tasks of lesson 6."""

import math

import numpy as np

from coneviz.cones import SecondOrder
from coneviz.lessons.deep_oracles.bounds import Bounds
from coneviz.lessons.deep_oracles.condition import CONES, width_bound
from coneviz.lessons.deep_oracles.eigenvalues import Eigenvalues, depths
from coneviz.lessons.deep_oracles.projecting import Projecting
from coneviz.problem import Problem
from coneviz.run import deep_separate
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import ActionTask, NumberTask, OpenTask, Task


def tasks(page: Page, projection: Projecting, test: Eigenvalues, bounds: Bounds) -> list[Task]:
    def prove_both() -> None:
        page.change({"cone": "second_order", "dimension": 2, "sigma": 1 / 4, "rounds": 8})
        projection.aim(55)

    def is_far_above_bound() -> bool:
        chosen = bounds.chosen
        return chosen.width >= 100 * width_bound(CONES[bounds.cone.value], chosen.number)

    return [
        NumberTask(
            "predict",
            "$F$ holds the directions within $45°$ of an axis, and the unit vector $x$ is $150°$ "
            "from that axis. How deep is the deepest cut at $x$?",
            measure=_depth_at_150_degrees,
            right=1.0,
            wrong=0.966,
            hint="By (10) it is the distance from $x$ to $F$. Which point of $F$ is nearest?",
            solution="Every ray of $F$ is more than $90°$ from $x$, so the nearest point is the "
            "tip, $y = 0$, at the distance 1. The deepest cut is $d = -x$.",
        ),
        ActionTask(
            "In the first picture, find a pair $(d, y)$ that proves *both* conditions at once.",
            measure=lambda: projection.pair.proves(projection.sigma.value) == {"I", "II"},
            right=prove_both,
            wrong=lambda: projection.aim(20),
            hint="Both curves of the chart must lie between the two dashed lines. Add rounds to "
            "close the gap, and then move $x$ close to $F$.",
            solution="With $\\sigma = 1/4$ and eight rounds, put $x$ about $10°$ outside $F$. "
            "Both lengths are near $\\sin 10° = 0.17$, between $\\sigma/2$ and $\\sigma$. "
            "This overlap of the two conditions is what lets the oracle stop with a gap.",
        ),
        NumberTask(
            "predict",
            "$X$ has the lowest eigenvalue $-0.02$, so it passes the eigenvalue test at $t = 1/8$. "
            "In the second picture, after how many rescalings is that answer first wrong?",
            measure=lambda: next(k for k in range(9) if depths(-0.02, k).is_wrong),
            right=3,
            wrong=5,
            hint="Each rescaling halves the part of $x$ that points along $F$'s edge, and keeps "
            "the part that sticks out. What does that do to the depth?",
            solution=lambda: (
                "The true depth nearly doubles each time: "
                + ", ".join(f"{depths(-0.02, k).true.max():.3f}" for k in range(4))
                + ". The third rescaling takes it past $1/8$. The test sees $0.02$ throughout."
            ),
        ),
        ActionTask(
            "In the last picture, find an $A$ whose cone $F$ is at least 100 times as wide as "
            "(13) promises.",
            measure=is_far_above_bound,
            right=lambda: page.change({"distortion": 3.0, "thinness": 1.0}),
            wrong=lambda: page.change({"thinness": 0.001}),
            hint="Thinning $F$ moves along the bound. Which control changes $A$ and leaves $F$?",
            solution="Set the distortion to 3. The set $F$ stays as it is, but $\\mathcal C(A)$ "
            "grows hundreds of times. A small condition number forces a wide cone. A wide cone "
            "does not force a small condition number.",
        ),
        OpenTask(
            "The nested oracle's cuts are proved, but its Condition I is only presumed. Why the "
            "difference? Can a wrong presumption make the outer run return a wrong solution?",
            solution="A cut comes with its $w$, and anyone can check (12) for it. Condition I says "
            "that *no* $w$ exists, and a perceptron that has found none so far proves nothing. "
            "Even $\\hat T$ iterations leave a chance $\\delta$ of error, and assume $L \\ge "
            "\\mathcal C(A)$. A wrong presumption may rescale in a poor direction, which costs "
            "time. It cannot spoil a solution, since that is tested against the original $A$.",
        ),
    ]


def _depth_at_150_degrees() -> float:
    x = np.array([math.sin(math.radians(150)), 0, math.cos(math.radians(150))])
    d = deep_separate(Problem(np.eye(3), SecondOrder(3)), x, t=1 / 8).d
    return 0.0 if d is None else -float(d @ x)
