"""The tasks of lesson 5, in the order of its steps."""

import math
from collections.abc import Callable

import numpy as np

from coneviz.comparison.depths import Cuts
from coneviz.comparison.descriptions import narrow_cone, redescribed, wide_cone
from coneviz.lessons.deep_against_plain.side_by_side import SideBySide
from coneviz.lessons.deep_against_plain.two_runs import TwoRuns
from coneviz.lessons.deep_against_plain.walls import FIRST_X, SIGMA, Walls
from coneviz.lessons.from_above import ray
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import Task

CURVED = ("second_order", "semidefinite", "product")


def cut_off(walls: Walls) -> Task:
    return Try(
        "Turn the cut until its line separates [$x$](#x) from [$F$](#F).",
        name="cut-off-x",
        condition=lambda: walls.depth > 0,
        right=_turn(walls, 0),
        wrong=_turn(walls, 150),
        hint="Use the slider above the pictures. Bring the line round to the side where $x$ is.",
        solution="Many cuts will do: with $x$ where it began, any from about $-90°$ to $30°$. "
        "Each proves that $x$ is outside $F$.",
    )


def deepest_wall(walls: Walls) -> Task:
    return Try(
        "Turn the cut until its [depth](#depth) is as large as it can be.",
        name="deepest-wall",
        condition=lambda: walls.depth > max(0.99 * walls.probe.deepest, 0),
        right=_turn(walls, -29),
        wrong=_turn(walls, 20),
        hint="Watch the number under the picture, and stop where it begins to fall again.",
        solution="The deepest cut faces $x$ squarely. With $x$ where it began, that is at about "
        "$-29°$, and the depth is $0.38$. $x$ violates other cuts too, but some only barely.",
    )


def depth_from_angle() -> Task:
    def measure() -> float:
        x = ray([math.tan(math.radians(20 + 30)), 0])
        return Cuts(narrow_cone("second_order")).probe(x).deepest

    return Number(
        "When the angle from [$x$](#x) to [$F$](#F) is $30°$, how deep is the deepest cut?",
        name="depth-at-30-degrees",
        answer=measure,
        right=0.5,
        wrong=0.866,
        hint="The tip, $x$ and $y$ form a right triangle, whose longest side is 1. Or drag $x$ "
        "until the angle under the picture is $30°$.",
        solution="The tip, $x$ and $y$ form a right triangle with the hypotenuse $\\Vert x\\Vert = "
        "1$ and the angle $30°$ at the tip. So $\\Vert y - x\\Vert = \\sin 30° = 0.5$.",
    )


def nearly_feasible(walls: Walls) -> Task:
    return Try(
        "Drag [$x$](#x) so that it is outside [$F$](#F), but near-feasible.",
        name="nearly-feasible",
        condition=lambda: 0 < walls.probe.extreme <= SIGMA,
        right=_move(walls, 0.45, 0),
        wrong=_move(walls, 0.9, 0),
        hint="Leave no room for a line between the halo and $F$. How close must they be?",
        solution="Bring $x$ so close that its halo touches $F$: within about $7°$. Then no "
        "line can separate the whole halo from $F$, so no cut is deep.",
    )


def what_moves() -> Task:
    options = ("only the plain cut", "only the deepest cut", "both", "neither")

    def measure() -> str:
        cones = (redescribed(narrow_cone("second_order"), r) for r in (0, 4))
        before, after = (Cuts(cone).probe(ray(list(FIRST_X))) for cone in cones)
        plain = abs(before.plain - after.plain) > 1e-3
        deepest = abs(before.deepest - after.deepest) > 1e-3
        return options[
            [(True, False), (False, True), (True, True), (False, False)].index((plain, deepest))
        ]

    return Choice(
        "On the round cone, which cut will move when you raise $r$? Answer, and then try it.",
        options,
        name="what-moves",
        needs={"walls_cone": ["second_order"]},
        answer=measure,
        right=options[0],
        hint="One cut is found from the formula. The other depends only on where $F$ and $x$ are.",
        solution="Only the plain cut. The formula's middle slides towards the rim, and the plain "
        "cut swings with it. $F$ and $x$ stay, and so does the deepest cut.",
    )


def fool_it(walls: Walls) -> Task:
    return Try(
        "Drag [$x$](#x) until the plain cut is shallower than $\\sigma$, while the deepest cut is "
        "above $0.3$.",
        name="fool-the-plain-cut",
        needs={"walls_cone": CURVED},
        condition=lambda: walls.probe.is_fooled(SIGMA) and walls.probe.deepest > 0.3,
        right=_move(walls, 0.9, 0.35),
        wrong=_move(walls, 0.45, 0),
        hint="Keep $r$ large. Stay far to the right of $F$, and move up to the level of its top.",
        solution="Put $x$ far to the right, level with the top of $F$. It is close to the plain "
        "cut's *hyperplane*, but far from the *cone*. That works on the semidefinite cone too.",
    )


def flat_sides() -> Task:
    options = ("none", "about 1 %", "about 10 %")

    def measure() -> str:
        fooled = Cuts(redescribed(wide_cone("orthant", 3), 6)).fooled_share(SIGMA)
        return options[0 if fooled == 0 else 1 if fooled < 0.03 else 2]

    return Choice(
        "With **Orthant**, $F$ is a pyramid, and the plain oracle tries each of its five faces. "
        "What share is fooled at $r = 6$? Answer, then switch.",
        options,
        name="flat-sides",
        needs={"cone": ["orthant"]},
        answer=measure,
        right=options[0],
        hint="The oracle has measured the depth of every face. Can it miss a deep one?",
        solution="None. It returns the deepest of the five, however they are written. A curved "
        "cone has infinitely many extreme cuts, so no oracle can try them all.",
    )


def do_harm(walls: Walls) -> Task:
    return Try(
        "Drag [$x$](#x) to a [fooled](#fooled) place where Rescale multiplies the width by less "
        "than $0.9$.",
        name="do-harm",
        needs={"walls_cone": CURVED},
        condition=lambda: walls.probe.is_fooled(SIGMA) and walls.growth < 0.9,
        right=_move(walls, 1.1, 0.35),
        wrong=_move(walls, 0.45, 0),
        hint="Keep $r$ large. Go level with the top of $F$, and then far to the right.",
        solution="Far out to the right, $x$ points *across* $F$ more than along it, and a squeeze "
        "across $F$ makes it thinner. At every near-feasible $x$, this cone gets wider.",
    )


def worst_rescaling(runs: TwoRuns) -> Task:
    options = ("about doubles it", "about keeps it", "about halves it")

    def measure() -> str:
        growth = runs.chosen.plain.worst_growth
        return options[0 if growth > 1.4 else 1 if growth > 0.7 else 2]

    return Choice(
        "With the deep oracle, each rescaling nearly doubles the width. What does the *worst* "
        "plain one do to it? Answer, then press **Play**.",
        options,
        name="worst-rescaling",
        answer=measure,
        right=options[2],
        hint="Can the plain cut be fooled on this cone? A fooled $x$ may stand at a right angle "
        "to the needle. What does Rescale do then?",
        solution=lambda: (
            f"On this cone it multiplies the width by {runs.chosen.plain.worst_growth:.2f}. "
            "Rescale halves lengths along $x$. Along the needle, that opens it. Across the "
            "needle, where a fooled $x$ may point, it halves the width. With the orthant, "
            "Aim is never fooled."
        ),
    )


def why_not_enough() -> Task:
    return Explain(
        "In your own words: why is a plain cut not enough for Aim?",
        name="why-plain-is-not-enough",
        solution="Aim must know when to *stop*, and that is a claim about *all* extreme cuts: none "
        "is deep. A curved cone has infinitely many, and the plain cut is just one, picked by the "
        "formula. It can be shallow while $x$ is far from $F$. Then Rescale squeezes in a wrong "
        "direction, and $F$ gets thinner. Search only *uses* a cut, so any will do there.",
    )


def both_conditions(page: Page, view: SideBySide) -> Task:
    def point_down(threshold: float) -> None:
        page.change({"threshold": threshold, "x": -np.eye(view.dimension.value)[-1]})

    return Try(
        "Find an [$x$](#x) and a threshold $t$ at which **both** conditions hold.",
        name="both-conditions",
        condition=lambda: view.probe.verdict(view.threshold.value) == "both",
        right=lambda: point_down(0.75),
        wrong=lambda: point_down(SIGMA),
        hint="Raise $t$ until a hatched region appears on the map, and drag $x$ into it.",
        solution="Take the orthant in 2D, $t = 0.75$, and $x$ straight down. Each of the two "
        "rows has depth $0.6$, so Condition I holds. Their sum, scaled to $d = -x$, is also a "
        "cut and has depth $1$, so Condition II holds too. This is Remark 2.2 of the paper.",
    )


def _turn(walls: Walls, degrees: float) -> Callable[[], None]:
    return lambda: setattr(walls.turn, "value", degrees)


def _move(walls: Walls, *point: float) -> Callable[[], None]:
    return lambda: walls.above.drag("x", np.array(point))
