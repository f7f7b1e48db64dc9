"""The tasks of lesson 6, in the order of its steps."""

import math

import numpy as np

from coneviz.cones import SecondOrder
from coneviz.lessons.deep_oracles import eigenvalues, intersection
from coneviz.lessons.deep_oracles.bounds import Bounds
from coneviz.lessons.deep_oracles.chosen_oracle import ORACLES, oracle_for, rescaled
from coneviz.lessons.deep_oracles.condition import CONES, conditioning, width_bound
from coneviz.lessons.deep_oracles.eigenvalues import Eigenvalues, depths
from coneviz.lessons.deep_oracles.intersection import Intersection
from coneviz.lessons.deep_oracles.nesting import nested_calls, nested_run
from coneviz.lessons.deep_oracles.projecting import Projecting
from coneviz.lessons.deep_oracles.weights import THRESHOLD, Weights
from coneviz.problem import Problem
from coneviz.run import deep_separate
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import Task


def both_object(blocks: Intersection) -> Task:
    return Try(
        "Drag [$x$](#x) until *both* blocks answer with Condition II.",
        name="both-object",
        condition=lambda: min(blocks.depths) > intersection.THRESHOLD,
        right=lambda: blocks.cones.drag("x", [0.9, 0]),
        wrong=lambda: blocks.cones.drag("x", [0, 0.4]),
        hint="The halo of $x$ must be clear of both shapes.",
        solution="Go far to the left or right. There each block has a cut that clears the halo.",
    )


def past_the_corner(blocks: Intersection) -> Task:
    return Try(
        "Drag [$x$](#x) farther than $t$ from [$F$](#F), while both blocks still answer I.",
        name="past-the-corner",
        condition=lambda: max(blocks.depths) <= intersection.THRESHOLD < blocks.distance,
        right=lambda: blocks.cones.drag("x", [0.48, 0]),
        wrong=lambda: blocks.cones.drag("x", [0.33, 0]),
        hint="Go straight out from a corner. The halo must touch both blocks, but not $F$.",
        solution="Just past a corner, the cut through the corner clears the halo, and the blocks' "
        "own cuts do not. It is a *sum* of the two tangents at the corner, so Condition I does not "
        "ask about it.",
    )


def behind_the_tip() -> Task:
    def measure() -> float:
        x = np.array([math.sin(math.radians(150)), 0, math.cos(math.radians(150))])
        d = deep_separate(Problem(np.eye(3), SecondOrder(3)), x, t=1 / 8).d
        return 0.0 if d is None else -float(d @ x)

    return Number(
        "This [$F$](#F) reaches $45°$ from the upright. If [$x$](#x) is $150°$ from the upright, "
        "how deep is the deepest cut?",
        name="behind-the-tip",
        needs={"cone": ["second_order"]},
        answer=measure,
        right=1.0,
        wrong=0.966,
        tolerance=0.005,
        hint="It is the distance from $x$ to $F$. Drag $x$ there: which point of $F$ is nearest?",
        solution="Every ray of $F$ is more than $90°$ from $x$, so the nearest point is the "
        "tip, $y = 0$, at the distance 1. The deepest cut is $d = -x$.",
    )


def close_the_gap(page: Page, projection: Projecting) -> Task:
    def measure() -> bool:
        pair = projection.pair
        return projection.rounds.value > 1 and pair.depth > 0 and pair.gap < 0.05

    return Try(
        "Keep [$x$](#x) outside [$F$](#F), and add rounds until the [gap](#gap) is below $0.05$.",
        name="close-the-gap",
        condition=measure,
        right=lambda: page.change({"rounds": 8}),
        wrong=lambda: page.change({"rounds": 2}),
        hint="Move the slider **Rounds** to the right, and watch the cut swing towards $F$.",
        solution="The cut turns and $y$ slides, until the cut touches $F$ at $y$. Depth and "
        "distance then agree, so neither can be improved.",
    )


def prove_both(page: Page, projection: Projecting) -> Task:
    def aim(degrees: float) -> None:
        page.change({"rounds": 8})
        projection.aim(degrees)

    return Try(
        "Add rounds, and drag [$x$](#x) until $d$ and $y$ prove *both* conditions at once.",
        name="prove-both",
        condition=lambda: projection.pair.proves(projection.sigma.value) == {"I", "II"},
        right=lambda: aim(55),
        wrong=lambda: aim(20),
        hint="Both curves of the chart must lie between the two dashed lines. Add rounds to "
        "close the gap, and then move $x$ close to $F$.",
        solution="With $\\sigma = 1/4$ and eight rounds, put $x$ about $10°$ outside $F$. "
        "Both lengths are near $\\sin 10° = 0.17$, between $\\sigma/2$ and $\\sigma$. "
        "This overlap of the two conditions is what lets the oracle stop with a gap.",
    )


def lowest_eigenvector(test: Eigenvalues) -> Task:
    return Try(
        "Turn $v$ until $v^\\top Xv$ is as low as it can be. That is the deepest extreme cut.",
        name="lowest-eigenvector",
        condition=lambda: abs(test.angle.value % 180 - eigenvalues.LOWEST_AT) <= 4,
        right=lambda: setattr(test.angle, "value", eigenvalues.LOWEST_AT),
        wrong=lambda: setattr(test.angle, "value", 10),
        hint="Put $v$ in the middle of a red sector. On the right, its line then faces $X$.",
        solution="At $96°$, and opposite it, $v^\\top Xv = -0.30$. So that cut has the "
        "depth $0.3$. The next step finds this $v$ without turning anything.",
    )


def barely_pass(test: Eigenvalues) -> Task:
    return Try(
        "Find an $X$ that is outside the cone, but passes the test.",
        name="barely-pass",
        condition=lambda: test.depths.passes and test.lowest.value < 0,
        right=lambda: setattr(test.lowest, "value", -0.08),
        wrong=lambda: setattr(test.lowest, "value", 0.05),
        hint="Raise the lowest eigenvalue until the halo of $X$ touches $K$, but keep it below 0.",
        solution="Any lowest eigenvalue between $-1/8$ and 0 will do. $X$ violates some cuts, but "
        "the deepest of them is shallow, so all are.",
    )


def first_wrong() -> Task:
    return Number(
        "The test sees the depth $0.02$. Each rescaling nearly doubles the true depth. After how "
        "many is it above $t = 1/8$? Answer, and then try it.",
        name="first-wrong",
        needs={"lowest": [-0.02]},
        answer=lambda: next(k for k in range(9) if depths(-0.02, k).is_wrong),
        right=3,
        wrong=5,
        hint="Double $0.02$ until it passes $0.125$.",
        solution=lambda: (
            "After three. With 0, 1, 2 and 3 rescalings, the true depths are "
            + ", ".join(f"{depths(-0.02, k).true.max():.3f}" for k in range(4))
            + ". Each rescaling halves $x_1$ and keeps $x_3$, so $x$ turns further away from $F$. "
            "The test sees $0.02$ throughout."
        ),
    )


def next_oracle() -> Task:
    options = [name for name, _ in ORACLES.values()]
    return Choice(
        "Which oracle serves this semidefinite block after one rescaling? Answer, and then try it.",
        options,
        name="next-oracle",
        needs={"chosen_cone": ["semidefinite"]},
        answer=lambda: oracle_for(rescaled("semidefinite", 1))[0],
        right=options[3],
        hint="Is $AA^\\top$ still a multiple of $I$?",
        solution="One rescaling spoils $AA^\\top = cI$, so the solver projects from then on. "
        "The other two kinds keep their oracle, which works for every $A$.",
    )


def deep_weights(weights: Weights) -> Task:
    return Try(
        "Drag [$w$](#w), within $K^*$, until its cut is deeper than $t$.",
        name="deep-weights",
        condition=lambda: weights.is_cut and weights.depth > THRESHOLD,
        right=lambda: weights.inner.drag("w", [-0.85, -0.3]),
        wrong=lambda: weights.inner.drag("w", [-1.3, -0.3]),
        hint="Near the rim of $K^*$, the cut comes close to $F$. Go round the rim until its line "
        "passes between $F$ and the halo.",
        solution="Put $w$ near the rim, on the side opposite to $x$. Such a $w$ is a proof that "
        "anyone can check. You have just done the inner search by hand.",
    )


def no_weights(weights: Weights) -> Task:
    return Try(
        "Drag [$x$](#x), outside [$F$](#F), until no $w$ satisfies both constraints.",
        name="no-weights",
        condition=lambda: 0 < weights.deepest <= THRESHOLD,
        right=lambda: weights.outer.drag("x", [0.44, 0]),
        wrong=lambda: weights.outer.drag("x", [0.8, 0]),
        hint="When is there no deep cut? Bring the halo up to $F$.",
        solution="As $x$ nears $F$, the cone $W$ gets thinner. It vanishes when the halo touches "
        '$F$. So "(12) has no solution" means "no cut is deeper than $t$".',
    )


def no_solution() -> Task:
    options = ("the run says so", "it searches until we stop it")

    def measure() -> str:
        trace = nested_run("second_order", 0).trace
        t = trace.settings.sigma / 2
        hopeless = [call.run for call in nested_calls(trace) if call.deepest < t]
        return options[any(run.spent >= run.allowed for run in hopeless)]

    return Choice(
        "What if $W$ is empty? Answer, then press **Next presumed answer** and **Play**.",
        options,
        name="no-solution",
        answer=measure,
        right=options[1],
        hint="The perceptron stops when it is inside. Has it any other way to stop?",
        solution="It searches on. It cannot tell an empty $W$ from a very thin one.",
    )


def why_presumed() -> Task:
    return Explain(
        "Why is a cut from this oracle proved, but its Condition I only presumed? Can that spoil "
        "the final solution?",
        name="why-presumed",
        solution="A cut comes with its $w$, and anyone can check (12) for it. Condition I would "
        "follow if *no* $w$ existed, and a search that has found none so far proves nothing. A "
        "wrong presumption may rescale in a poor direction, which costs time. It cannot spoil a "
        "solution, since that is tested against the original $A$.",
    )


def far_above_the_bound(page: Page, bounds: Bounds) -> Task:
    def measure() -> bool:
        chosen = bounds.chosen
        return chosen.width >= 100 * width_bound(CONES[bounds.cone.value], chosen.number)

    return Try(
        "Find an $A$ whose cone $F$ is at least 100 times as wide as its bound.",
        name="far-above-the-bound",
        condition=measure,
        right=lambda: page.change({"distortion": 3.0}),
        wrong=lambda: page.change({"thinness": 0.001}),
        hint="Thinning $F$ moves along the bound. Which control changes $A$ and leaves $F$?",
        solution="Set the distortion to 3. $F$ stays as it is, but $\\mathcal C(A)$ grows hundreds "
        "of times. A small condition number forces a wide cone. A wide cone does not force a "
        "small condition number.",
    )


def what_thins() -> Task:
    options = ("a thin F", "a distorted formula")

    def measure() -> str:
        thin, distorted = (conditioning(SecondOrder(3), *each) for each in [(1e-3, 0), (1, 3)])
        return options[distorted.inner_width < thin.inner_width]

    return Choice(
        "Thinning and distorting both raise $\\mathcal C(A)$. But a thin $F$ has many cuts. So "
        "which really makes $W$ thin?",
        options,
        name="what-thins-w",
        reveals={"families": True},
        answer=measure,
        right=options[1],
        hint="$W$ consists of weights. Does a thin $F$ have few cuts, or many? Try both sliders.",
        solution="Distortion. A thin $F$ has plenty of deep cuts. A distorted formula crowds the "
        "weights that give them into a sliver of $K^*$.",
    )
