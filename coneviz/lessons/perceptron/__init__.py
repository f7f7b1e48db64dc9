"""Lesson 2: the classical perceptron, and what a thin cone costs it."""

from coneviz.lessons.perceptron import tasks
from coneviz.lessons.perceptron.classes import TwoClasses
from coneviz.lessons.perceptron.climb import Climb
from coneviz.lessons.perceptron.game import Game
from coneviz.lessons.perceptron.stopping import LINES, Stopping
from coneviz.lessons.replay import VIEW, replay
from coneviz.lessons.scenery import standard_problem
from coneviz.problem import Problem
from coneviz.store.runs import solve
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.player import Player
from coneviz.widgets.step import Figure

FIRST_STEP = 2
"""The first step at which x is not the origin and has a cut to show."""

PANELS = ("section", "algorithm", "sentence", "certificate", "potential", "export")


class Perceptron(Lesson):
    def __init__(self) -> None:
        super().__init__("02_the_perceptron")
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.width = controls.width(0.1, low=0.01, high=0.2)
        self.bar = self.controls(self.cone, self.dimension, self.width)
        first = solve(self._problem(), "classical")
        self.player = Player(first, step=FIRST_STEP, panels=PANELS, height=630)
        self.track("player", self.player, *VIEW)
        self.watch(self._run, self.cone, self.dimension, self.width, now=False)
        self.simple, self.panels = self.cue("simple", False), self.cue("panels", PANELS)
        self.watch(self._dress, self.simple, self.panels)
        self.picture = column(self.bar, self.player)
        self.game = game = Game(self, self.cone, self.dimension)
        self.stopping = Stopping(self, self.cone, self.dimension)
        self.climb = Climb(self, self.cone, self.dimension)
        self.classes = classes = TwoClasses(self)
        played = Figure(self.player, controls=self.bar)

        self.add_part("Separating points")
        self.add_step(
            "two-classes", classes.figure, tasks.separate(classes), setup={"own": "alone"}
        )
        self.add_step(
            "lines-as-points", classes.figure, tasks.row_of_a_point(), setup={"rewind": 1}
        )
        self.add_step("update", classes.figure, tasks.after_an_update(), setup={"rewind": 2})

        self.add_part("Any cone")
        self.add_step("oracle", played, setup={"simple": True})
        self.add_step("certificate", played, setup={"panels": ("sentence", "certificate")})
        self.add_step("helpful", game.alone, tasks.helpful(game))

        self.add_part("What it costs")
        self.add_step(
            "why-it-stops", self.stopping.figure, lines=[{"line": i} for i in range(LINES)]
        )
        self.add_step("stubborn", game.charted, tasks.stubborn(game))
        self.add_step(
            "potential",
            played,
            tasks.why_it_stops(),
            setup={"panels": ("sentence", "potential", "export")},
            opens_old_links=True,
        )
        self.add_step("cost", self.climb.figure, tasks.halving(game), setup={"counted": False})

    def _dress(self) -> None:
        with self.player.hold_sync():
            self.player.simple, self.player.panels = self.simple.value, self.panels.value

    def _problem(self) -> Problem:
        return standard_problem(self.cone, self.dimension, self.width.value)

    def _run(self) -> None:
        problem = self._problem()
        replay(
            self.bar,
            self.player,
            lambda job: solve(problem, "classical", hooks=[job.hook]),
            FIRST_STEP,
        )
