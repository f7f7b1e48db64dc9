"""Lesson 3: Step 4, which finds a direction that violates no constraint by much."""

from coneviz.lessons.nearly_feasible import tasks
from coneviz.lessons.nearly_feasible.crowd import Crowd
from coneviz.lessons.nearly_feasible.depth import Depth
from coneviz.lessons.nearly_feasible.drop import LINES, Drop
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.widgets import controls
from coneviz.widgets.lesson import Lesson


class NearlyFeasible(Lesson):
    def __init__(self) -> None:
        super().__init__("03_getting_nearly_feasible")
        self.one = one = OneStart(self)
        self.crowd = Crowd(self, one)
        space = controls.dimension(name="wall_dimension")
        self.depth = depth = Depth(self, one.cone, space, one.sigma)
        self.drop = drop = Drop(self, one.cone, space, one.sigma)
        needle = {"dimension": 3, "width": 0.05}

        self.add_part("Settle for less")
        self.add_step("depth", depth.plain, tasks.just_outside(depth))
        self.add_step(
            "near-feasible", depth.banded, tasks.target(), setup={"band": "fixed", "sigma": 1 / 8}
        )
        self.add_step("projection", drop.alone, tasks.shorter())

        self.add_part("Step 4")
        self.add_step(
            "step-4", one.stepped, tasks.far_start(one), setup={**needle, "stepping": True}
        )
        self.add_step("why-it-ends", drop.charted, lines=[{"line": i + 1} for i in range(LINES)])
        self.add_step("any-width", one.whole, tasks.growth(), setup=needle, opens_old_links=True)
        self.add_step(
            "opposite",
            one.whole,
            tasks.opposite(one),
            setup={"cone": "orthant", "dimension": 2, "width": 0.01, "sigma": 1 / 8},
        )
        self.add_step("lucky-starts", self.crowd.figure, setup=needle)
        self.add_step("own-words", one.whole, tasks.why_it_is_cheap(), setup=needle)
