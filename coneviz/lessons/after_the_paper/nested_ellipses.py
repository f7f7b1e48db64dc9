"""Why the rescalings must end: the ellipses of a real run, as the original plane sees them."""

import math
from dataclasses import replace

import numpy as np

from coneviz.drawing.marks import Axis, Line, Mark, Rule
from coneviz.drawing.shapes import Ball, Ellipsoid, Globe, Shape
from coneviz.examples import example
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import center_of, cone_shapes, figure
from coneviz.run import solve
from coneviz.scenes import Scene, build_scene
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

LINES = 4
EXAMPLE, WIDTH = "product-2d", 0.015


def most_rescalings(n: int, width: float) -> float:
    return 2 * n * math.log2(1 + 1 / width)


@shared
def nested_run() -> Scene:
    return build_scene(solve(example(EXAMPLE, WIDTH), "multirank"))


class Nest:
    def __init__(self, lesson: Lesson) -> None:
        self.line = lesson.cue("nest", LINES - 1)
        self.sketch = Sketch(
            description="Ever smaller ellipses that all hold the part of F in the unit disc.",
            bounds=(-1.45, 1.45, -2.2, 2.2),
        )
        self.chart = Chart(
            x=Axis("rescalings", integer=True, domain=(0, 26)),
            y=Axis("share of the area", log=True, domain=(1e-4, 1.5)),
            description="The area of the ellipse, between its upper and its lower bound.",
        )
        self.readout, bar = Readout(), lesson.controls()
        self.figure = Figure(
            self.sketch, self.chart, controls=bar, readout=self.readout, shares=(4, 3)
        )
        self.scene: Scene | None = None
        lesson.watch(lambda: bar.start(lambda _: nested_run(), self._take), when=self.sketch)
        lesson.watch(self._draw, self.line)

    def _take(self, scene: Scene) -> None:
        self.scene, self.survey = scene, Survey(example(EXAMPLE, WIDTH))
        self._draw()

    def _draw(self) -> None:
        if self.scene is None:
            return
        line, enclosures = self.line.value, self.scene.hulls.enclosures
        width, count = self.survey.widths[0].lower, len(enclosures.volume)
        shown, areas = 2 if line == 0 else count, 2**enclosures.volume
        radius, most = width / (1 + width), most_rescalings(2, width)
        cone = cone_shapes(self.survey)[0]
        shapes: list[Shape] = [Globe(axes=False), replace(cone, legend="")]
        shapes += [
            Ellipsoid(
                B,
                fill=k == shown - 1,
                role="ellipsoid",
                label=f"after {k}" if k in (1, shown - 1) else "",
                weight=0.8,
            )
            for k, B in enumerate(enclosures.basis[1:shown], 1)
        ]
        marks: list[Mark] = [
            Line(np.arange(shown), areas[:shown], dots=True, role="ellipsoid", label="this run")
        ]
        values = {f"share of the area after {shown - 1}": figure(areas[shown - 1])}
        if line >= 1:
            ceiling = Line([0, most], [1, radius**2], role="bound", dashed=True, label="at most")
            marks.insert(0, ceiling)
        if line >= 2:
            ball = Ball(center_of(self.survey) / (1 + width), radius, role="x", label="a ball in F")
            shapes.append(ball)
            marks.append(Rule(y=radius**2, role="x", label="the ball’s share"))
            values |= {"τ": figure(width), "the ball’s share": figure(radius**2)}
        if line >= 3:
            marks.append(Rule(x=most, role="ink"))
            values["most rescalings"] = str(math.floor(most))
        self.sketch.show(shapes)
        self.chart.show(marks)
        self.readout.show(values)
