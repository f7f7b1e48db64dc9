"""Find a force that lies inside two friction cones which barely overlap."""

from coneviz.basics.arrays import Vector, norm
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.late_player import LatePlayer
from coneviz.lessons.race.oscillator import BUDGET, calls_spent
from coneviz.problem import Block
from coneviz.run import Result
from coneviz.store.runs import friction_cones, solve
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure


def friction_to_spare(contact: Block, force: Vector) -> float:
    """1 − ‖tangential part‖/(μ · normal part). The contact slips unless this is positive."""
    image = contact.A @ force
    return 1 - norm(image[:-1]) / float(image[-1])


class Friction:
    picture = OldLayout()

    def __init__(self, lesson: Lesson) -> None:
        self.overlap = controls.Slider("overlap", "Overlap", 1e-6, 0.1, 0.01, log=True, unit=" rad")
        self.method = controls.method(name="friction_method")
        self.method.as_menu = True
        self.bar = bar = lesson.controls(self.overlap, self.method)
        self.late = LatePlayer(lesson, "friction", bar, first_step=lambda _: -1, simple=True)
        self.readout = Readout()
        lesson.watch(self.run, self.overlap, self.method, when=self.readout)
        self.figure = Figure(self.late.place, controls=bar, readout=self.readout)

    def run(self) -> None:
        problem, method = friction_cones(self.overlap.value), self.method.value
        self.late.play(
            lambda job: solve(problem, method, hooks=[job.hook], max_steps=BUDGET), self._draw
        )

    def _draw(self, result: Result) -> None:
        values = {"oracle calls": calls_spent(result), "rescalings": str(result.rescalings)}
        if result.x is None:
            self.readout.show(values, "The budget ran out before a force was found.", "bad")
            return
        spare = min(friction_to_spare(contact, result.x) for contact in result.problem.blocks)
        values["share of the friction limit left over"] = figure(spare)
        self.readout.show(values, "At the last step, the force slips at neither contact.", "good")
