"""What the notebook `extend` needs around its code: cone switches, players and tasks."""

from collections.abc import Callable
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.cones import Cone, Orthant
from coneviz.examples import example, example_for
from coneviz.lessons.replay import replay
from coneviz.oracles.custom import OracleFunction
from coneviz.problem import Problem
from coneviz.run import Result
from coneviz.run.contract import check_cone, check_oracle
from coneviz.solvers.events import NearFeasible
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import PANELS, Player
from coneviz.widgets.tasks import Task, TaskList

Run = Callable[[Problem], Result]

VERDICTS = ("it still fails", "it passes")
SIDES = ("3 and 5", "4 and 6", "5 alone", "all four")

_PANELS = tuple(panel for panel in PANELS if panel != "potential")


class Bench:
    """A cone switch above a player. It plays the reader's function on the needle of that kind."""

    def __init__(self, page: Page, name: str, cone: str, height: int) -> None:
        self._page, self._name, self._height = page, name, height
        self.cone = controls.cone(cone, name=f"{name}_cone")
        self._bar = page.controls(self.cone)
        self._run: Run | None = None
        self.player: Player | None = None
        page.watch(self._replay, self.cone, now=False)

    def play(self, run: Run) -> Any:
        """Show what `run(problem)` does. Calling this again puts a new function in its place."""
        self._run, result = run, run(needle(self.cone.value))
        if self.player is None:
            self.player = Player(result, step=-1, panels=_PANELS, height=self._height)
            self._page.track(self._name, self.player)
        else:
            self.player.show(result, step=-1)
        return column(self._bar, self.player)

    def _replay(self) -> None:
        if (run := self._run) is not None and (player := self.player) is not None:
            problem = needle(self.cone.value)
            replay(self._bar, player, lambda job: run(problem), step=-1)


class Extend(Page):
    def __init__(self) -> None:
        super().__init__("extend")
        self.hook = Bench(self, "hook", "orthant", height=505)
        self.oracle = Bench(self, "oracle", "semidefinite", height=600)

    def exercises(
        self, plain: OracleFunction, awkward: Problem, pyramid: Callable[[int], Cone]
    ) -> TaskList:
        """The tasks, which are checked against the notebook's own oracle and cone."""
        self._plain, self._awkward, self._pyramid = plain, awkward, pyramid
        self.task_lists.clear()
        return self.tasks(*self.questions())

    def questions(self) -> tuple[Task, ...]:
        """The tasks alone. They can be measured once `exercises` has been called."""
        return (
            Choice(
                "Keep the matrix of `awkward`, but make its cone `cv.Orthant(3)`. What does "
                "`cv.check_oracle` now say of the oracle `plain`?",
                VERDICTS,
                name="plain-on-an-orthant",
                answer=lambda: VERDICTS[
                    _passes(check_oracle, self._plain, Problem(self._awkward.A, Orthant(3)))
                ],
                right=VERDICTS[0],
                hint="`lowest` picks the least entry of $Ax$. Is that the row that cuts deepest?",
                solution="A long row that is barely violated can give a lower entry than a short "
                "row that cuts deeply. For an orthant the cure is easy: divide each row by its "
                "length first. That is the row scan of §6.1. A curved cone has no such cure.",
            ),
            Try(
                "In the second player, go to a step where your oracle's answer is *presumed*.",
                name="presumed-answer",
                condition=lambda: self._player.step in self._presumed_steps(),
                right=lambda: setattr(self._player, "step", self._presumed_steps()[0]),
                wrong=lambda: setattr(self._player, "step", 1),
                hint="The solver can check a cut, but not a `None`. Where does Aim end?",
                solution="Press **Next rescaling**, then **Back one** twice, to the end of Aim. "
                "There your function returned `None`, and gave no evidence for it.",
            ),
            Choice(
                "Which of the pyramids with 3, 4, 5 and 6 sides pass `cv.check_cone`?",
                SIDES,
                name="self-dual-pyramids",
                answer=lambda: _pyramids_that_pass(self._pyramid),
                right=SIDES[0],
                hint="The class has no `dual`, so it claims $K^* = K$. What stands opposite an "
                "edge: a face, or another edge?",
                solution="If the number of sides is odd, each edge is normal to the opposite "
                "face, and $K^* = K$. If it is even, two opposite rays have the inner product "
                "$\\cos(\\pi/k) - 1 < 0$, so they cannot both lie in $K$ and in $K^*$.",
            ),
            Number(
                "What is the width of `Pyramid(3)`?",
                name="width-of-a-pyramid",
                answer=lambda: self._pyramid(3).width,
                right=0.577,
                wrong=0.707,
                hint="Its three rays are at right angles to each other. You have met this cone.",
                solution="It is the orthant of $\\mathbb R^3$, turned. Its width is $1/\\sqrt 3$.",
            ),
            Explain(
                "Why does an oracle return $\\lambda$, and not the cut $d = A^\\top\\lambda$?",
                name="why-a-multiplier",
                solution="That $\\lambda \\in K^*$ takes one call of `lowest` to check, and it "
                "proves that $d$ keeps all of $F$. From $d$ alone, checking that would be a conic "
                "problem of its own.",
            ),
        )

    @property
    def _player(self) -> Player:
        if self.oracle.player is None:
            raise InputError("Run the cell that plays your oracle first.")
        return self.oracle.player

    def _presumed_steps(self) -> list[int]:
        events = enumerate(self._player.trace)
        return [
            step for step, event in events if isinstance(event, NearFeasible) and event.presumed
        ]


def needle(cone: str) -> Problem:
    return example(example_for(cone, 3))


def _passes(check: Callable[..., str], *arguments: object) -> bool:
    try:
        check(*arguments)
    except InputError:
        return False
    return True


def _pyramids_that_pass(pyramid: Callable[[int], Cone]) -> str:
    passed = [str(sides) for sides in (3, 4, 5, 6) if _passes(check_cone, pyramid(sides))]
    return {1: f"{''.join(passed)} alone", 4: "all four"}.get(len(passed), " and ".join(passed))
