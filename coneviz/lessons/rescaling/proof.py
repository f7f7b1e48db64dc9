"""Lemma 4.1 as a picture, for a direction x̄ that the student drags."""

from coneviz.drawing.marks import Axis
from coneviz.lessons.rescaling import proof_lines
from coneviz.lessons.rescaling.lemma import Squeezed
from coneviz.lessons.walls import REACH, Pointer
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

SIGMA = 1 / 8
FIRST_ANGLE = 17
"""Near-feasible, but far enough outside F for one wall to close in visibly."""

BOUNDS = (-0.75, 0.92, -0.05, REACH + 0.05)
"""With room on the right for an x̄ that is far behind a wall."""


class Proof:
    """The cue `stage` is the line of the proof."""

    def __init__(
        self, lesson: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.pointer = Pointer(lesson, "lean", "x̄", cone, dimension, FIRST_ANGLE)
        self.stage = lesson.cue("stage", proof_lines.Stage.PUSH)
        self.chart = Chart(
            x=Axis("t = ⟨d, x̄⟩", domain=(-1, 1)),
            description="Each hyperplane's distance from ẑ against its t, above the curve g(t).",
        )
        self.readout = Readout()
        back = controls.Button("put_back", "Put x̄ back", lambda: self.pointer.aim(FIRST_ANGLE))
        sketch, bar = self.pointer.sketch, lesson.controls(cone, dimension, back)
        self.alone = Figure(sketch, controls=bar, readout=self.readout)
        self.charted = Figure(sketch, self.chart, controls=bar, readout=self.readout, shares=(5, 4))
        lesson.watch(self._draw, *self.pointer.settings, self.stage, when=sketch)

    @property
    def moved(self) -> Squeezed:
        return Squeezed(self.pointer.walls, self.pointer.x)

    def _draw(self) -> None:
        moved, stage = self.moved, self.stage.value
        self.pointer.show(proof_lines.shapes(moved, stage, SIGMA), BOUNDS)
        top = max(1.4, 1.05 * moved.rooms(moved.z_hat).max())
        self.chart.show(
            proof_lines.marks(moved, stage, SIGMA), y=Axis("distance from ẑ, in τ", domain=(0, top))
        )
        self.readout.show(*proof_lines.reading(moved, stage, SIGMA))
