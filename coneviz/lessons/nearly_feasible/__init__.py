"""Lesson 3: Aim (Step 4), which finds a direction that violates no constraint by much."""

from coneviz.lessons.nearly_feasible import tasks
from coneviz.lessons.nearly_feasible.depth import Depth
from coneviz.lessons.nearly_feasible.one_projection import LINES, Drop
from coneviz.lessons.nearly_feasible.random_starts import Crowd
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.teach import Lesson
from coneviz.widgets import controls


class NearlyFeasible(Lesson):
    def __init__(self) -> None:
        super().__init__("03_getting_nearly_feasible")
        self.one = one = OneStart(self)
        self.crowd = Crowd(self, one)
        dimension = controls.dimension(name="wall_dimension")
        self.depth = depth = Depth(self, one.cone, dimension, one.sigma)
        self.drop = drop = Drop(self, one.cone, dimension, one.sigma)
        needle = {"dimension": 3, "width": 0.05}
        cone, space = ("cone",), ("cone", "wall_dimension")
        usual = {"sigma": 1 / 8}

        self.add_part("Settle for less")
        self.add_step("depth", depth.plain, tasks.just_outside(depth), loop="aim")
        banded = {**usual, "band": "fixed"}
        self.add_step("near-feasible", depth.banded, tasks.target(), setup=banded, carries=space)
        self.add_step("projection", drop.alone, tasks.shorter(), setup=usual, carries=space)

        self.add_part("Aim")
        stepping = {**needle, "stepping": True}
        self.add_step("step-4", one.stepped, tasks.far_start(one), setup=stepping, carries=cone)
        proof = [{"line": i + 1} for i in range(LINES)]
        self.add_step("why-it-ends", drop.charted, lines=proof, carries=(*cone, "sigma"))
        self.add_step(
            "any-width", one.whole, tasks.growth(), setup=needle, carries=cone, opens_old_links=True
        )
        thin = {**usual, "cone": "orthant", "dimension": 2, "width": 0.01}
        self.add_step("opposite", one.whole, tasks.opposite(one), setup=thin)
        self.add_step("lucky-starts", self.crowd.figure, setup=needle)
        self.add_step(
            "own-words", one.whole, tasks.why_it_is_cheap(), setup=needle, carries=cone, loop="aim"
        )
