"""The tasks of lesson 2."""

import math

from coneviz.examples import example_for
from coneviz.lessons.perceptron.climb import updates
from coneviz.lessons.perceptron.game import Game
from coneviz.lessons.scenery import center_of, tilted
from coneviz.widgets.tasks import ActionTask, NumberTask, OpenTask, Task

STUBBORN = 7


def tasks(game: Game) -> list[Task]:
    def cost_of_halving() -> float:
        name = example_for(game.cone.value, game.dimension.value)
        return updates(name, 0.02) / updates(name, 0.04)

    def play(helpful: bool) -> None:
        game.page.change({"cone": "orthant", "dimension": 2})
        game.cuts.value = []
        game.aim.value = tilted(center_of(game.survey), 0 if helpful else 30)
        while not game.solved:
            game.play()
            game.aim.value = [-math.copysign(1, game.path[-1][0]), 0]

    return [
        NumberTask(
            "predict",
            "Halve the width, from $0.04$ to $0.02$. "
            "By about what factor does the number of updates grow?",
            measure=cost_of_halving,
            right=4,
            wrong=2,
            tolerance=0.25,
            hint="In the chart of counts, the measured line is about parallel to $1/\\tau^2$.",
            solution=lambda: (
                "The count is close to a constant times $1/\\tau^2$, so half the width costs about "
                f"4 times the updates. For the cone now chosen it is {cost_of_halving():.2f} times."
            ),
        ),
        ActionTask(
            "Be a *helpful* oracle: in the game, bring $x$ inside $F$ with a single cut.",
            measure=lambda: game.solved and len(game.cuts.value) == 1,
            right=lambda: play(helpful=True),
            wrong=lambda: play(helpful=False),
            hint="Start again. At $x = 0$ every direction of $F^*$ is legal. Is one of them in "
            "$F$?",
            solution="Drag $d$ to the centre $\\bar z$, and add it. This $F$ lies inside $F^*$, so "
            "$\\bar z$ is a legal cut, and $x = \\bar z$ is a solution. A real oracle cannot do "
            "this: it knows the violated constraints, but not the centre.",
        ),
        ActionTask(
            f"Now be a *stubborn* oracle: make the perceptron take at least {STUBBORN} updates.",
            measure=lambda: len(game.cuts.value) >= STUBBORN,
            right=lambda: play(helpful=False),
            wrong=lambda: play(helpful=True),
            hint="Cuts at the edges of $F^*$ gain the least along $\\bar z$. But two opposite "
            "edges cancel, and land $x$ on the axis. Begin with a cut that spoils that symmetry.",
            solution="In 2D, begin with a cut about $30°$ from $\\bar z$, which puts $x$ half a "
            "unit off the axis. From then on, drag $d$ as far as it goes to the side away from "
            "$x$. Each such cut has $\\langle d, \\bar z\\rangle = \\tau$, so $x$ jumps right "
            "across the cone and gains only $\\tau$ along it.",
        ),
        OpenTask(
            "In the game's chart, the two dashed curves meet at $k = 1/\\tau^2$. "
            "Why can no oracle keep the game going past that point?",
            solution="Since $\\bar z$ is a unit vector, $\\langle x, \\bar z\\rangle \\le "
            "\\|x\\|$. While the game lasts, $k\\tau \\le \\langle x, \\bar z\\rangle \\le \\|x\\| "
            "\\le \\sqrt k$: both solid curves lie between the dashed ones. Past $k = 1/\\tau^2$ "
            "there is no room between them, so the game has ended by then.",
        ),
    ]
