"""Why the cuts trap F in an ellipse, one line at a time."""

from typing import Any

import numpy as np

from coneviz.drawing.shapes import Ellipsoid, Globe, Points, Polyline, Shape
from coneviz.lessons.after_the_paper.cut_bounds import Knowledge
from coneviz.lessons.after_the_paper.dragging import leaning
from coneviz.lessons.common_shapes import figure
from coneviz.teach import Lesson
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

LINES = 4
KNOWN = Knowledge.of(leaning(78, -78))
X = 0.88 * leaning(-6)[0]
G = 4


class Trap:
    def __init__(self, lesson: Lesson) -> None:
        self.line = lesson.cue("trap", 0)
        self.sketch = Sketch(
            description="Two cuts, a point x that they allow, and an ellipse that must hold it.",
            bounds=(-1.25, 1.25, -1.3, 1.3),
        )
        self.readout = Readout()
        self.figure = Figure(self.sketch, readout=self.readout)
        lesson.watch(self._draw, self.line)

    def _draw(self) -> None:
        line, heights, epsilon = self.line.value, KNOWN.cuts @ X, KNOWN.epsilon
        squares = float(KNOWN.weights @ heights**2)
        spreads, axes = np.linalg.eigh(KNOWN.M)
        strip = Ellipsoid(axes * np.sqrt(epsilon / spreads), role="dual", label="Q(x) ≤ ε")
        drops: list[Shape] = [
            Polyline([X, X - height * d], role="cut", weight=1.3, label=f"h{index}")
            for d, height, index in zip(KNOWN.cuts, heights, "₁₂", strict=True)
        ]
        outline = Ellipsoid(strip.matrix, fill=False, role="dual", dashed=True)
        lines: list[tuple[list[Shape], dict[str, Any]]] = [
            (drops, {"h₁": heights[0], "h₂": heights[1]}),
            (KNOWN.hull(), {"weighted average of the h": KNOWN.y @ X, "ε": epsilon}),
            ([strip], {"Q(x)": squares, "weighted average of the h": KNOWN.y @ X, "ε": epsilon}),
            (
                [outline, KNOWN.ellipsoid(G)],
                {"g": G, "‖x‖² + gQ(x)": X @ X + G * squares, "1 + gε": 1 + G * epsilon},
            ),
        ]
        shapes, values = lines[line]
        point = Points([X], role="ink", weight=1.2, label="x")
        self.sketch.show([Globe(axes=False), *KNOWN.room(), *KNOWN.arrows(), *shapes, point])
        self.readout.show({name: figure(float(value)) for name, value in values.items()})
