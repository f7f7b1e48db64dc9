"""Lesson 2: the classical perceptron, and what a thin cone costs it."""

from coneviz.lessons.perceptron.classes import TwoClasses
from coneviz.lessons.perceptron.climb import Climb
from coneviz.lessons.perceptron.game import Game
from coneviz.lessons.perceptron.tasks import tasks
from coneviz.lessons.replay import VIEW, replay
from coneviz.lessons.scenery import standard_problem
from coneviz.problem import Problem
from coneviz.run import solve
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player

FIRST_STEP = 2
"""The first step at which x is not the origin and has a cut to show."""

PANELS = ("section", "algorithm", "sentence", "certificate", "potential", "export")


class Perceptron(Page):
    def __init__(self) -> None:
        super().__init__("02_the_perceptron")
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.width = controls.width(0.1, low=0.01, high=0.2)
        self.bar = self.controls(self.cone, self.dimension, self.width)
        first = solve(self._problem(), "classical")
        self.player = Player(first, step=FIRST_STEP, panels=PANELS, height=630)
        self.track("player", self.player, *VIEW)
        self.watch(self._run, self.cone, self.dimension, self.width, now=False)
        self.picture = column(self.bar, self.player)
        self.game = Game(self, self.cone, self.dimension)
        self.climb = Climb(self, self.cone, self.dimension)
        self.classes = TwoClasses(self)
        self.exercises = self.tasks(*tasks(self.game))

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
