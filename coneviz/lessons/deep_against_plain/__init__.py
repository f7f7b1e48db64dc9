"""Lesson 5: the plain cut depends on how a cone is described, and the deepest cut does not."""

from coneviz.lessons.deep_against_plain import tasks
from coneviz.lessons.deep_against_plain.eigenvalue_test import EigenvalueTest
from coneviz.lessons.deep_against_plain.side_by_side import SideBySide
from coneviz.lessons.deep_against_plain.two_runs import TwoRuns
from coneviz.lessons.deep_against_plain.walls import NEAR_X, Walls
from coneviz.teach import Lesson
from coneviz.widgets.first_release import OldLayout, tasks_of


class DeepAgainstPlain(Lesson):
    without_steps = tasks_of(5)
    picture = OldLayout()
    race = OldLayout()
    counterexample = OldLayout()

    def __init__(self) -> None:
        super().__init__("05_deep_against_plain")
        self.side_by_side = view = SideBySide(self)
        self.two_runs = runs = TwoRuns(self)
        self.eigenvalue_test = EigenvalueTest(self)
        self.walls = walls = Walls(self)

        def at(stage: str, distortion: float = 0) -> dict[str, object]:
            return {"walls": stage, "walls_distortion": distortion, "walls_cone": "second_order"}

        self.add_part("How deep is a cut?")
        self.add_step("curved", walls.turning, tasks.cut_off(walls), setup=at("wall"))
        self.add_step(
            "depth", walls.turning, tasks.deepest_wall(walls), setup={**at("depth"), "turn": 20}
        )
        self.add_step("deepest", walls.fixed, tasks.depth_from_angle(), setup=at("deepest"))
        self.add_step(
            "halo", walls.fixed, tasks.nearly_feasible(walls), setup=at("near"), loop="aim"
        )

        self.add_part("The plain cut")
        self.add_step("plain", walls.fixed, setup=at("plain"))
        self.add_step("formulas", walls.rewriting, tasks.what_moves(), setup=at("plain"))
        self.add_step("fooled", walls.rewriting, tasks.fool_it(walls), setup=at("fooled", 4))
        self.add_step(
            "map",
            view.fooling,
            tasks.flat_sides(),
            setup={"cone": "second_order", "dimension": 3, "distortion": 6, "brief": True},
            opens_old_links=True,
        )
        self.add_step("flat", walls.rewriting, setup=at("fooled", 4) | {"walls_cone": "orthant"})

        self.add_part("What it costs")
        harm = {**at("harm", 4), "walls_x": NEAR_X}
        self.add_step("harm", walls.rewriting, tasks.do_harm(walls), setup=harm, loop="rescale")
        self.add_step("race", runs.playing, tasks.worst_rescaling(runs))
        self.add_step("seeds", runs.charted, tasks.why_not_enough())

        self.add_part("Fine points")
        self.add_step(
            "plane",
            view.fooling,
            setup={"cone": "second_order", "dimension": 2, "distortion": 4, "brief": True},
        )
        self.add_step(
            "both",
            view.conditions,
            tasks.both_conditions(self, view),
            setup={"cone": "orthant", "dimension": 2, "threshold": 1 / 8, "brief": True},
        )
        self.add_step("shortcut", self.eigenvalue_test.figure)
