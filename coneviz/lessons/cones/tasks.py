"""The tasks of lesson 1."""

import math

import numpy as np

from coneviz.cones import Orthant
from coneviz.constructions import round_cone
from coneviz.geometry import Survey, width
from coneviz.lessons.cones.explorer import Explorer
from coneviz.lessons.scenery import degrees_between
from coneviz.problem import Problem
from coneviz.widgets.tasks import ActionTask, NumberTask, OpenTask, Task


def tasks(explorer: Explorer) -> list[Task]:
    def set_rows(rows: list[list[float]]) -> None:
        explorer.page.change({"cone": "orthant", "dimension": 2})
        explorer.rows.value = rows

    def is_thin_and_solved() -> bool:
        problem = explorer.problem
        return 0 < width(problem).lower < 0.1 and problem.contains(explorer.x.value)

    def thin_and_solve() -> None:
        set_rows([[0.99, 0.05], [-0.99, 0.05], [0.6, 0.8]])
        explorer.x.value = [0, 1]

    return [
        NumberTask(
            "predict",
            "A wedge in the plane has an opening of $60°$ between its edges. What is its width?",
            measure=lambda: width(_wedge(60)).lower,
            right=0.5,
            wrong=math.sin(math.radians(60)),
            hint="The ball sits on the bisector, at distance 1 from the origin. "
            "What angle does the bisector make with an edge?",
            solution="The origin, the centre $\\bar z$ and the point where the ball touches an "
            "edge form a right triangle. Its hypotenuse is 1 and its angle at the origin is $30°$, "
            "so $\\tau = \\sin 30° = 1/2$.",
        ),
        NumberTask(
            "predict",
            "A wedge $F$ has an opening of $20°$. What is the opening of $F^*$, in degrees?",
            measure=lambda: _dual_opening(_wedge(20)),
            right=160,
            wrong=70,
            hint="Each edge of $F^*$ is at a right angle to the *far* edge of $F$.",
            solution="The edges of $F$ are $10°$ from its axis. A cut may lean until it is $90°$ "
            "from the far edge, which is $80°$ from the axis. So $F^*$ opens by $160°$: "
            "the thinner the cone, the closer its dual is to a half-plane.",
        ),
        ActionTask(
            "In the first picture, drag the rows until the width is below $0.1$ but not $0$. "
            "Then drag $x$ inside $F$.",
            measure=is_thin_and_solved,
            right=thin_and_solve,
            wrong=lambda: set_rows([[1, 0], [-1, 0], [0.6, 0.8]]),
            hint="With the orthant in 2D, make two rows point almost in opposite directions. "
            "The note under the picture turns green when $x$ is inside.",
            solution="Take the orthant in 2D, and turn $a_1$ and $a_2$ until each is about $3°$ "
            "above the horizontal. Only a sliver around the vertical has a positive inner product "
            "with both, and $\\tau = \\sin 3° \\approx 0.05$. A guess hits it about once in 60 "
            "tries.",
        ),
        NumberTask(
            "predict",
            "The orthant in three dimensions has width $0.577$. What is it in 100 dimensions?",
            measure=lambda: Orthant(100).width,
            right=0.1,
            wrong=0.01,
            hint="The centre has equal entries and length 1. How far is it from the wall $y_1 = "
            "0$?",
            solution="The centre is $(1, \\dots, 1)/\\sqrt m$. Its distance from each wall is one "
            "entry, so the width is $1/\\sqrt m = 0.1$.",
        ),
        OpenTask(
            "Why does every unit cut $d \\in F^*$ satisfy $\\langle d, \\bar z\\rangle \\ge "
            "\\tau$? The next lesson rests on this.",
            solution="The point $\\bar z - \\tau d$ is in the ball, and so in $F$. A cut has a "
            "nonnegative inner product with all of $F$, so "
            "$0 \\le \\langle d, \\bar z - \\tau d\\rangle = \\langle d, \\bar z\\rangle - \\tau$. "
            "Every cut therefore leans towards the centre, if only by $\\tau$.",
        ),
    ]


def _wedge(opening: float) -> Problem:
    return round_cone(np.array([0.0, 1.0]), math.radians(opening) / 2)


def _dual_opening(problem: Problem) -> float:
    dual = Survey(problem).dual
    assert dual is not None
    return degrees_between(*dual.rays[0])
