"""The tasks of lesson 4."""

import numpy as np

from coneviz.examples import example, example_for
from coneviz.lessons.rescaling.by_hand import ByHand
from coneviz.lessons.rescaling.gains import gains
from coneviz.lessons.rescaling.normals import Normals
from coneviz.lessons.rescaling.proof import SIGMA, Proof
from coneviz.lessons.rescaling.proof_lines import limit
from coneviz.lessons.rescaling.squeeze import Squeeze
from coneviz.lessons.rescaling.walks import meanest_round
from coneviz.lessons.walls import upright
from coneviz.run import solve
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets import controls
from coneviz.widgets.tasks import Task

NET = ("thinner than before", "just as wide", "wider than before")


def doubling(squeeze: Squeeze) -> Task:
    def gain() -> float:
        walls = upright(squeeze.cone.value, squeeze.dimension.value, 1e-3)
        return float(gains(walls.survey.problem, walls.center[None])[0])

    return Number(
        "Squeeze a very thin cone to half its height. What is the gain? Then try the slider.",
        name="doubling",
        answer=gain,
        right=2,
        wrong=0.5,
        tolerance=0.05,
        hint="The cone becomes half as tall, and stays as thick. What happens to its angle?",
        solution="The slice at height 2 comes down to height 1, and keeps its size. It is twice "
        "as wide as the slice that was there. So the gain is 2.",
    )


def harm(by_hand: ByHand) -> Task:
    return Try(
        "Drag $\\bar x$ to a direction with a gain below $0.6$.",
        name="harm",
        condition=lambda: by_hand.gain < 0.6,
        right=lambda: by_hand.aim(90),
        wrong=lambda: by_hand.aim(180),
        reveals={"marked": "ring"},
        hint="Squeeze across the cone, and not along it. It is easiest in 2D.",
        solution="Put $\\bar x$ at a right angle to $\\bar z$. The cone keeps its length and is "
        "squeezed sideways, so its width halves. In 3D, squeeze across its narrow side.",
    )


def backwards(by_hand: ByHand) -> Task:
    def points_away() -> bool:
        return by_hand.is_near_feasible and by_hand.walls.center @ by_hand.direction.value < 0

    def needs() -> dict[str, list[float]]:
        """The second sliver exists only if σ is large enough for the cone."""
        survey, sigmas = by_hand.walls.survey, by_hand.sigma.options
        return {"near_sigma": [s for s in sigmas if survey.margin(s)[0].far is not None]}

    return Try(
        "Find a near-feasible $\\bar x$ that points *away* from $F$. Does it help?",
        name="backwards",
        needs=needs,
        condition=points_away,
        right=lambda: by_hand.aim(180),
        wrong=lambda: by_hand.aim(150),
        hint="Look for the second green sliver, opposite the cone.",
        solution="Point $\\bar x$ straight away from $\\bar z$. The gain is nearly 2 again, since "
        "a squeeze along $-\\bar x$ is the same as one along $\\bar x$.",
    )


def still_wall(normals: Normals) -> Task:
    return Try(
        "Drag $\\bar x$ so that one hyperplane does not move: a $t$ within $0.03$ of 0.",
        name="still-wall",
        condition=lambda: any(abs(d @ normals.pointer.x) < 0.03 for d in normals.shown),
        right=lambda: normals.pointer.aim(11.5),
        wrong=lambda: normals.pointer.aim(90),
        hint="$t = 0$ when $\\bar x$ is at a right angle to the normal.",
        solution="Lay $\\bar x$ along an edge of $F$. Then $t = 0$ and $\\hat d = d$: the squeeze "
        "slides that hyperplane along itself.",
    )


def too_deep(proof: Proof) -> Task:
    return Try(
        "Drag $\\bar x$ until the radius guaranteed is below $0.3\\,\\tau$.",
        name="too-deep",
        condition=lambda: (
            proof.moved.radius(limit(proof.moved, SIGMA)) < 0.3 * proof.pointer.walls.width
        ),
        right=lambda: proof.pointer.aim(55),
        wrong=lambda: proof.pointer.aim(0),
        hint="Take $\\bar x$ far outside $F$, and watch one dot slide down the curve.",
        solution="At $55°$ from the centre, one hyperplane has $t \\approx -0.7$, and $g(t)$ is "
        "about $0.2$. Aim never returns such a direction.",
    )


def best_promise(proof: Proof) -> Task:
    return Try(
        "Drag $\\bar x$ until the gain proved is above $1.4$.",
        name="best-promise",
        condition=lambda: proof.moved.promise(limit(proof.moved, SIGMA)) > 1.4,
        right=lambda: proof.pointer.aim(0),
        wrong=lambda: proof.pointer.aim(30),
        hint="Make $\\Vert\\hat z\\Vert$ as small as you can.",
        solution="Point $\\bar x$ straight up. With $\\tau = 0.2$, $\\Vert\\hat z\\Vert = (1 + "
        "\\tau)/2 = 0.6$, and the gain is at least $0.855/0.6 \\approx 1.4$.",
    )


def why_it_widens() -> Task:
    return Explain(
        "Why does a squeeze along a near-feasible $\\bar x$ tend to widen the cone? Why can it "
        "never do much harm?",
        name="why-it-widens",
        solution="The width is a ball's radius divided by its distance from the origin. The "
        "squeeze brings the ball nearer, by more the better $\\bar x$ lines up with the cone. "
        "With the ball centred at $\\hat z$, a hyperplane cuts into it only if $\\bar x$ violates "
        "its constraint, and $\\bar x$ violates none by more than $\\sigma$. So the radius hardly "
        "shrinks, while the distance can halve.",
    )


def open_it(by_hand: ByHand) -> Task:
    def rescale_four_times(degrees: float) -> None:
        by_hand.kept.value = []
        for _ in range(4):
            by_hand.aim(degrees)
            by_hand.rescale()

    return Try(
        "Keep up to four rescalings, until the left cone's width is above $0.65$.",
        name="open-it",
        condition=lambda: len(by_hand.kept.value) <= 4 and by_hand.walls.width > 0.65,
        right=lambda: rescale_four_times(0),
        wrong=lambda: rescale_four_times(40),
        hint="The centre moves with each rescaling, so aim again each time.",
        solution="Start from the width $0.1$, and aim along $\\bar z$ each time. In 2D the widths "
        "are $0.20$, $0.37$, $0.63$ and $0.85$. The gains fall below 2 as the cone gets wide.",
    )


def thinner_needle(cone: controls.Choice[str]) -> Task:
    def count(width: float) -> int:
        return solve(example(example_for(cone.value, 3), width), record=False).rescalings

    return Number(
        "This needle has the width $10^{-4}$. Count its rescalings, the magenta marks on the "
        "timeline. How many will a needle of width $10^{-8}$ take?",
        name="thinner-needle",
        needs={"run_dimension": [3], "sigma": [1 / 8]},
        answer=lambda: count(1e-8),
        right=23,
        wrong=20,
        tolerance=0.1,
        hint="Each rescaling about doubles the width. How many doublings make a factor $10^4$?",
        solution=lambda: (
            "Since $2^{13} \\approx 10^4$, expect about 13 more. With the seed 0, this cone takes "
            f"{count(1e-4)} at $10^{{-4}}$ and {count(1e-8)} at $10^{{-8}}$. Check it with the "
            "**Width** slider. The perceptron's bound grows by a factor of $10^8$."
        ),
    )


def net_effect() -> Task:
    return Choice(
        "After seven such losses and one lucky case, the cone is…",
        NET,
        name="net-effect",
        answer=lambda: NET[1 + int(np.sign(meanest_round(3).prod() - 1))],
        right=NET[2],
        reveals={"rounds": True},
        hint="Gains multiply. Work out $0.989^7 \\times 1.11$.",
        solution="$0.989^7 \\times 1.11 \\approx 1.03$. On average, eight rescalings gain 3 % or "
        "more.",
    )


def why_a_logarithm() -> Task:
    return Explain(
        "Why does a cone ten times thinner cost only a fixed number of extra rescalings?",
        name="why-a-logarithm",
        solution="On average each rescaling *multiplies* the width by a factor above 1, which does "
        "not depend on how thin the cone is. So each factor of ten takes about the same number "
        "of rescalings, and the total grows like $\\ln(1/\\tau)$.",
    )
