"""The tasks of lesson 2."""

import numpy as np

from coneviz.examples import example_for, separation
from coneviz.lessons.common_shapes import center_of, tilted
from coneviz.lessons.perceptron.classes import TwoClasses
from coneviz.lessons.perceptron.game import Game
from coneviz.lessons.perceptron.update_counts import updates
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets.tasks import Task

STUBBORN = 7
ROWS = {"(1, 2, 3)": (1, 2, 3), "(2, 3, 1)": (2, 3, 1), "(−2, −3, −1)": (-2, -3, -1)}


def separate(classes: TwoClasses) -> Task:
    return Try(
        "Step forward, or press **Play**, until no point is on the wrong side.",
        name="separate",
        condition=lambda: classes.separates,
        right=lambda: classes.player.set_trait("step", len(classes.result.trace) - 1),
        wrong=lambda: classes.player.set_trait("step", 2),
        hint="Use the buttons under the picture. Mending one mistake can make another.",
        solution=f"The line swings about, and is right after {classes.result.steps - 1} updates.",
    )


def row_of_a_point() -> Task:
    def row() -> str:
        first = tuple(separation([[2, 3]], [[0, 0]]).A[0])
        return next(text for text, entries in ROWS.items() if entries == first)

    return Choice(
        "The point $p = (2, 3)$ is in the first class. Write its constraint as "
        "$\\langle a, x\\rangle > 0$. What is the row $a$?",
        list(ROWS),
        name="row-of-a-point",
        answer=row,
        right="(2, 3, 1)",
        hint="Put $p_1 = 2$ and $p_2 = 3$ into $w_1p_1 + w_2p_2 + b > 0$.",
        solution="The constraint is $2w_1 + 3w_2 + 1b > 0$. In the second class, all three signs "
        "would flip.",
    )


def after_an_update() -> Task:
    d, x = np.array([0.6, 0.8]), np.array([2.0, -2.0])
    return Number(
        "Suppose that $\\langle d, x\\rangle = -0.4$. What is $\\langle d, x + d\\rangle$?",
        name="after-an-update",
        answer=lambda: float(d @ (x + d)),
        right=0.6,
        wrong=-0.8,
        hint="Multiply out. Since $d$ has length 1, $\\langle d, d\\rangle = 1$.",
        solution="It is $\\langle d, x\\rangle + \\langle d, d\\rangle = -0.4 + 1 = 0.6$. That is "
        "positive, so the new $x$ satisfies this cut.",
    )


def helpful(game: Game) -> Task:
    return Try(
        "Be helpful: bring $x$ inside $F$ with a single cut.",
        name="helpful",
        condition=lambda: game.solved and len(game.cuts.value) == 1,
        right=lambda: _play(game, first_angle=0),
        wrong=lambda: _play(game, first_angle=30),
        hint="Press **New game**. At $x = 0$ every cut is legal. Is one of them in $F$?",
        solution="Point $d$ at the centre $\\bar z$, and add it. A real oracle cannot do this: it "
        "knows the violated constraints, but not the centre.",
    )


def stubborn(game: Game) -> Task:
    return Try(
        f"In 2D, choose cuts that make the perceptron take at least {STUBBORN} updates.",
        name="stubborn",
        needs={"dimension": [2]},  # In 3D, any one aim already takes that many.
        condition=lambda: game.dimension.value == 2 and len(game.cuts.value) >= STUBBORN,
        right=lambda: _play(game, first_angle=30),
        wrong=lambda: _play(game, first_angle=0),
        hint="Cuts at the edges of $F^*$ gain the least height. But two opposite edges cancel, "
        "and land $x$ on the axis. Begin with a cut that spoils that symmetry.",
        solution="Begin with a cut about $30°$ from $\\bar z$. From then on, drag $d$ as "
        "far as it goes to the side away from $x$. Each such cut makes $x$ jump right across the "
        "cone, and gains only $\\tau$ in height.",
    )


def why_it_stops() -> Task:
    return Explain(
        "Why can no oracle keep the perceptron going for more than $1/\\tau^2$ updates?",
        name="why-it-stops",
        solution="Every cut raises the height of $x$ by at least $\\tau$, so after $k$ updates the "
        "height is at least $k\\tau$. The length is at most $\\sqrt k$. Past $k = 1/\\tau^2$ the "
        "height would exceed the length, which is impossible.",
    )


def halving(game: Game) -> Task:
    def cost() -> float:
        name = example_for(game.cone.value, game.dimension.value)
        return updates(name, 0.02) / updates(name, 0.04)

    return Number(
        "Halve the width, from $0.04$ to $0.02$. By about what factor do the updates grow?",
        name="halving",
        answer=cost,
        right=4,
        wrong=2,
        tolerance=0.2,
        reveals={"counted": True},
        hint="The measured line is about parallel to $1/\\tau^2$.",
        solution=lambda: (
            "The count is close to a constant times $1/\\tau^2$, so half the width costs about "
            f"4 times the updates. For the cone now chosen it is {cost():.2f} times."
        ),
    )


def _play(game: Game, first_angle: float) -> None:
    """After a first cut at this angle from the centre, always send x right across the cone."""
    center = center_of(game.survey)
    game.cuts.value = []
    game.aim.value = tilted(center, first_angle)
    while not game.solved:
        game.play()
        game.aim.value = tilted(center, 90, towards=-game.path[-1])
