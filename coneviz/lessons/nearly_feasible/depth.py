"""How far a direction is behind its worst wall, and the directions that are not far."""

from coneviz.drawing.shapes import Globe, Shape
from coneviz.lessons.common_shapes import cone_shapes, figure
from coneviz.lessons.nearly_feasible.one_projection import BOUNDS, drop_shapes
from coneviz.lessons.walls import Pointer
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure


class Depth:
    """The cue `band` shows the near-feasible directions: "fixed", or "free" with the width."""

    def __init__(
        self,
        lesson: Lesson,
        cone: controls.Choice[str],
        dimension: controls.Choice[int],
        sigma: controls.Choice[float],
    ) -> None:
        self.sigma, self.band = sigma, lesson.cue("band", "")
        self.width = controls.width(0.15, low=1e-4, high=0.2, name="wall_width")
        self.pointer = Pointer(lesson, "probe", "x", cone, dimension, 50, self.width)
        self.readout = Readout()
        sketch = self.pointer.sketch
        self.plain = Figure(sketch, controls=lesson.controls(cone, dimension), readout=self.readout)
        bar = lesson.controls(self.width, cone, dimension)
        self.banded = Figure(sketch, controls=bar, readout=self.readout)
        lesson.watch(self._draw, *self.pointer.settings, sigma, self.band, when=sketch)

    @property
    def depth(self) -> float:
        return self.pointer.walls.depth(self.pointer.x)

    def _draw(self) -> None:
        walls, x, sigma = self.pointer.walls, self.pointer.x, self.sigma.value
        self.width.enabled = self.band.value == "free"
        shapes: list[Shape] = [Globe(axes=False), *walls.lines()]
        if self.band.value:
            shapes += walls.near_feasible_shapes(sigma)
        shapes += cone_shapes(walls.survey, ball=False)
        if self.depth > 0:
            shapes += drop_shapes(x, walls.worst(x), "depth")
        self.pointer.show(shapes, BOUNDS)
        values = {"depth": figure(self.depth) if self.depth > 0 else "none"}
        if self.band.value:
            values |= {"σ": figure(sigma), "width τ": figure(walls.width)}
        if self.depth <= 0:
            self.readout.show(values, "x is inside F: it violates no cut.", "good")
        elif not self.band.value:
            self.readout.show(values, "x is outside F. The dashed line is the depth of the cut d.")
        elif self.depth <= sigma:
            self.readout.show(values, "x is outside F, but near-feasible.", "good")
        else:
            self.readout.show(values, "x is not near-feasible: its depth is above σ.", "bad")
