"""The tasks of lesson 5."""

import math

import numpy as np

from coneviz.comparison.depths import Cuts
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.comparison.race import race, race_problem
from coneviz.lessons.deep_against_plain.side_by_side import SideBySide
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task

SHARES = ("None", "About 1 %", "About 10 %")
GROWTHS = ("It still nearly doubles it", "It leaves it about the same", "It about halves it")


def exercises(page: Page, view: SideBySide) -> list[Task]:
    def is_fooled_on_a_matrix() -> bool:
        return view.cone.value == "semidefinite" and view.probe.is_fooled(view.threshold.value)

    return [
        NumberTask(
            "predict",
            r"The second-order cone at the top of the page has half-angle $45°$. "
            r"Put $x$ at $75°$ from its axis, and set $r = 6$. How deep is the deepest cut?",
            measure=_depth_at_75_degrees,
            right=0.5,
            wrong=0.966,
            hint=r"The deepest cut is as deep as $x$ is far from $F$. Does $r$ move "
            r"$F$? What angle does $x$ make with the nearest *edge*?",
            solution=r"$x$ is $30°$ from the nearest edge, so its distance from $F$ is "
            r"$\sin 30° = 0.5$. The distortion changes the description and not the set, so it "
            "plays no part.",
        ),
        ChoiceTask(
            "predict",
            r"Take the orthant in 3D with $r = 6$ and $t = 1/8$. Its longest row is then "
            r"$e^{12} \approx 160\,000$ times its shortest. What share of directions is fooled?",
            SHARES,
            measure=_fooled_share_of_the_orthant,
            right=SHARES[0],
            hint=r"The depth of a row $a$ is $-\langle a, x\rangle / \|a\|\|x\|$. What happens to "
            "it when $a$ is made longer? Then try it.",
            solution=r"None. Every extreme ray of $F^*$ is a row, and the plain oracle "
            "looks at all of them, each divided by its length. So it always finds the deepest "
            "extreme ray: for linear inequalities, deep separation costs nothing extra.",
        ),
        ActionTask(
            "Fool the plain oracle on the **semidefinite** cone: choose it at the top, and "
            "drag $x$ until the page says so.",
            measure=is_fooled_on_a_matrix,
            right=lambda: page.change(_state("semidefinite", 4, 1 / 8, [1, 0])),
            wrong=lambda: page.change(_state("semidefinite", 0, 1 / 8, [1, 0])),
            hint="Raise the distortion until the map has a fooled region, and drag $x$ into it.",
            solution="In 2D, set $r = 4$ and point $x$ straight to the right. The plain cut "
            "passes within $t$ of $x$, although $x$ is far from the cone.",
        ),
        ActionTask(
            "Find an $x$ and a threshold at which Condition I and Condition II **both** hold.",
            measure=lambda: view.probe.verdict(view.threshold.value) == "both",
            right=lambda: page.change(_state("orthant", 0, 0.75, [0, -1])),
            wrong=lambda: page.change(_state("orthant", 0, 1 / 8, [0, -1])),
            hint="Look for an $x$ that is far from the cone but violates no single face by much. "
            "Raise $t$ until a hatched region appears on the map.",
            solution=r"Take the orthant in 2D, $t = 0.75$, and $x$ straight down. Each of the two "
            r"rows has depth $0.6$, so Condition I holds. Their mixture $d = -x$ is also in "
            r"$F^*$ and has depth $1$, so Condition II holds too. This is Remark 2.2.",
        ),
        ChoiceTask(
            "predict",
            "With the deep oracle, each rescaling nearly doubles a needle's width. In the race on "
            "the second-order needle with $r = 6$, what does the *worst* plain rescaling do to it?",
            GROWTHS,
            measure=_worst_plain_rescaling,
            right=GROWTHS[2],
            hint="A fooled Step 4 may end with $x$ at right angles to the needle. What does "
            "squeezing space along that $x$ do? Then run the race.",
            solution="It about halves it. Step 6 squeezes the cone by a factor of 2 along $x$. "
            "Along the needle, that opens it. Across the needle, it makes it thinner.",
        ),
        OpenTask(
            "The perceptron (Step 2) manages with the plain cut. Why does Step 4 need more?",
            solution="Step 2 only *uses* a cut, and any cut with "
            r"$\langle d, x\rangle \le 0$ makes progress. Step 4 must also know when to *stop*: "
            r"Lemma 4.1 needs $\langle d, \bar x\rangle \ge -\sigma$ for every unit extreme ray "
            r"$d$. A curved cone has infinitely many, and one shallow cut says nothing about the "
            "others.",
        ),
    ]


def _state(cone: str, distortion: float, threshold: float, x: list[float]) -> dict[str, object]:
    return {"cone": cone, "dimension": 2, "distortion": distortion, "threshold": threshold, "x": x}


def _depth_at_75_degrees() -> float:
    x = np.array([math.sin(math.radians(75)), math.cos(math.radians(75))])
    return Cuts(redescribed(wide_cone("second_order", 2), 6)).probe(x).deepest


def _fooled_share_of_the_orthant() -> str:
    fooled = Cuts(redescribed(wide_cone("orthant", 3), 6)).fooled_share(1 / 8)
    return SHARES[0] if fooled == 0 else SHARES[1] if fooled < 0.03 else SHARES[2]


def _worst_plain_rescaling() -> str:
    growth = race(race_problem("second_order", 3, 6), seed=0).plain.worst_growth
    return GROWTHS[0] if growth > 1.4 else GROWTHS[1] if growth > 0.7 else GROWTHS[2]
