"""Find a force that lies inside two friction cones which barely overlap."""

from coneviz.arrays import Vector, norm
from coneviz.examples import friction_cones
from coneviz.lessons.late_player import LatePlayer
from coneviz.lessons.race.oscillator import BUDGET, calls_spent
from coneviz.lessons.scenery import figure
from coneviz.problem import Block
from coneviz.run import Result, solve
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout


def friction_to_spare(contact: Block, force: Vector) -> float:
    """1 − ‖tangential part‖/(μ · normal part). The contact slips unless this is positive."""
    image = contact.A @ force
    return 1 - norm(image[:-1]) / float(image[-1])


class Friction:
    def __init__(self, page: Page) -> None:
        self.overlap = controls.Slider("overlap", "Overlap, in radians", 1e-6, 0.1, 0.01, log=True)
        self.method = controls.method(name="friction_method")
        bar = page.controls(self.overlap, self.method)
        self.late = LatePlayer(page, "friction", bar)
        self.readout = Readout()
        page.watch(self.run, self.overlap, self.method, now=False)
        page.on_open(lambda: self.run() if self.late.is_waiting else None)
        self.picture = column(bar, self.late.place, self.readout)

    def run(self) -> None:
        problem, method = friction_cones(self.overlap.value), self.method.value
        self.late.play(
            lambda job: solve(problem, method, hooks=[job.hook], max_steps=BUDGET), self._draw
        )

    def _draw(self, result: Result, player: Player) -> None:
        if not self.readout.entries:  # The friction cones are round only in the original space.
            player.restore({"space": "original", "layers": ["ball", "trail", "blocks"]})
        player.step = -1
        values = {"oracle calls": calls_spent(result)}
        if result.x is None:
            self.readout.show(values, "The budget ran out before a force was found.", "bad")
            return
        for contact in result.problem.blocks:
            spare = friction_to_spare(contact, result.x)
            values[f"friction to spare in block {contact.index}"] = figure(spare)
        self.readout.show(
            values, "Both are positive, so this force slips at neither contact.", "good"
        )
