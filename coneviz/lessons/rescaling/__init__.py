"""Lesson 4: Step 6, why it widens the cone, and how fast."""

from functools import partial

from coneviz.lessons.rescaling import tasks
from coneviz.lessons.rescaling.by_hand import ByHand
from coneviz.lessons.rescaling.flat_cone import Fan, Shown
from coneviz.lessons.rescaling.normals import Normals
from coneviz.lessons.rescaling.proof import Proof
from coneviz.lessons.rescaling.proof_lines import Stage
from coneviz.lessons.rescaling.runs import Runs
from coneviz.lessons.rescaling.squeeze import Squeeze
from coneviz.lessons.rescaling.walks import Guarantee, Walks
from coneviz.teach import Lesson


class Rescaling(Lesson):
    def __init__(self) -> None:
        super().__init__("04_rescaling")
        self.by_hand = by_hand = ByHand(self)
        cone, dimension = by_hand.cone, by_hand.dimension
        self.squeeze = Squeeze(self, cone, dimension)
        self.normals = Normals(self, cone, dimension)
        self.proof = proof = Proof(self, cone, dimension)
        self.runs = runs = Runs(self, cone)
        self.fan = Fan(self)
        self.guarantee = Guarantee(self)
        self.walks = Walks(self, cone)
        once, space = {"keeping": False, "width": 0.05}, ("cone", "dimension")
        add_step = partial(self.add_step, carries=space)

        self.add_part("Squeezing space")
        self.add_step("squeeze", self.squeeze.figure, tasks.doubling(self.squeeze), loop="rescale")
        add_step(
            "direction", by_hand.pair, tasks.harm(by_hand), setup={**once, "marked": "nothing"}
        )
        near = {**once, "marked": "near-feasible"}
        add_step("near-feasible", by_hand.charted, tasks.backwards(by_hand), setup=near)

        self.add_part("Why it widens the cone")
        lines = [{"line": line} for line in range(3)]
        add_step("normals", self.normals.figure, tasks.still_wall(self.normals), lines=lines)
        stages = _stages(Stage.BALL, Stage.ELLIPSE, Stage.MIDDLE, Stage.FRONT)
        add_step("new-centre", proof.alone, lines=stages)
        stages = _stages(Stage.FRONT, Stage.ROOM, Stage.SIGN, Stage.LIMIT, Stage.PUSH)
        add_step("closing-in", proof.charted, lines=stages)
        add_step("too-deep", proof.charted, tasks.too_deep(proof), setup={"stage": Stage.LIMIT})
        add_step("lemma", proof.charted, tasks.best_promise(proof))
        add_step("own-words", proof.alone, tasks.why_it_widens())

        self.add_part("Again and again")
        add_step(
            "step-6",
            by_hand.repeated,
            tasks.open_it(by_hand),
            setup={"width": 0.1},
            opens_old_links=True,
        )
        simple = {"player": {"simple": True}}
        self.add_step(
            "algorithm", runs.played, tasks.thinner_needle(cone), views=simple, loop="all"
        )
        self.add_step("flat-cone", self.fan.figure, lines=[{"fan": shown} for shown in Shown])
        self.add_step("guarantee", self.guarantee.figure, tasks.net_effect())
        self.add_step("walk", self.walks.figure, tasks.why_a_logarithm())
        self.add_step("bounds", runs.checked)


def _stages(*stages: Stage) -> list[dict[str, Stage]]:
    return [{"stage": stage} for stage in stages]
