"""Lesson 2: the classical perceptron, and what a thin cone costs it."""

from coneviz.lessons.common_shapes import standard_problem
from coneviz.lessons.perceptron import tasks
from coneviz.lessons.perceptron.classes import TwoClasses
from coneviz.lessons.perceptron.game import Game
from coneviz.lessons.perceptron.stopping import LINES, Stopping
from coneviz.lessons.perceptron.update_counts import Climb
from coneviz.lessons.replay import replay
from coneviz.problem import Problem
from coneviz.store.runs import solve
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.player import Player
from coneviz.widgets.step import Figure

FIRST_STEP = 2
"""The first step at which x is not the origin and has a cut to show."""

PANELS = ("section", "algorithm", "sentence", "certificate", "potential", "export")


class Perceptron(Lesson):
    picture = OldLayout()

    def __init__(self) -> None:
        super().__init__("02_the_perceptron")
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.width = controls.width(0.1, low=0.01, high=0.2)
        self.bar = self.controls(self.cone, self.dimension, self.width)
        first = solve(self._problem(), "classical")
        self.player = Player(first, step=FIRST_STEP, panels=PANELS, height=630)
        self.track("player", self.player)
        self.watch(self._run, self.cone, self.dimension, self.width, now=False, when=self.player)
        self.game = game = Game(self, self.cone, self.dimension)
        self.stopping = Stopping(self, self.cone, self.dimension)
        self.climb = Climb(self, self.cone, self.dimension)
        self.classes = classes = TwoClasses(self)
        played = Figure(self.player, controls=self.bar)

        space = ("cone", "dimension")

        self.add_part("Separating points")
        # The player's sentence speaks of the cone, so it comes with the cone.
        alone = {"classes": {"own": "alone", "panels": ()}}
        self.add_step("two-classes", classes.figure, tasks.separate(classes), views=alone)
        self.add_step("lines-as-points", classes.figure, tasks.row_of_a_point())
        self.add_step(
            "update", classes.figure, tasks.after_an_update(), views={"classes": {"step": 2}}
        )

        self.add_part("Any cone")
        self.add_step("oracle", played, views={"player": {"simple": True}})
        self.add_step(
            "certificate",
            played,
            views={"player": {"panels": ("sentence", "certificate")}},
            carries=(*space, "width"),
        )
        self.add_step("helpful", game.alone, tasks.helpful(game), carries=space)

        self.add_part("What it costs")
        proof = [{"line": i} for i in range(LINES)]
        self.add_step("why-it-stops", self.stopping.figure, lines=proof, carries=space)
        self.add_step("stubborn", game.charted, tasks.stubborn(game), setup={"dimension": 2})
        self.add_step(
            "potential",
            played,
            tasks.why_it_stops(),
            views={"player": {"panels": ("sentence", "potential", "export")}},
            opens_old_links=True,
        )
        self.add_step(
            "cost", self.climb.figure, tasks.halving(game), setup={"counted": False}, carries=space
        )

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
