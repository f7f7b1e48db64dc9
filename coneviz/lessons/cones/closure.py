"""Example 2.1: the image T of a closed cone, which is not closed."""

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.drawing.marks import Axis, Line, Markers
from coneviz.drawing.shapes import Axes, Ball, Points, Shape
from coneviz.lessons.common_shapes import figure
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

A = np.array([[-1.0, 0.0], [0.0, 1.0], [1.0, 0.0]])


def lowest_multiplier(epsilon: float) -> Vector:
    """The λ of the second-order cone with Aᵀλ = (ε, 1) and the least λ₃.

    It needs λ₂ = 1 and λ₃ − λ₁ = ε. Then λ₃² − λ₁² ≥ 1 says that λ₃ + λ₁ ≥ 1/ε.
    """
    return np.array([(1 / epsilon - epsilon) / 2, 1.0, (1 / epsilon + epsilon) / 2])


def discs(epsilon: float) -> list[Shape]:
    """Aᵀ maps the cone's section at height h to the disc of radius h about (h, 0)."""
    multiplier = lowest_multiplier(epsilon)
    height = multiplier[2]
    others = [
        Ball([h, 0], h, role="dual", opacity=0.35, legend="discs of T" if h == 1 else "")
        for h in (0.25, 0.5, 1, 2, 4, 8)
    ]
    return [
        Axes(("d₁", "d₂")),
        *others,
        Ball([height, 0], height, fill=False, role="x", legend="the first disc to reach (ε, 1)"),
        Points([[0, 1]], marker="ring", role="ink", label="(0, 1)", legend="not in T"),
        Points([A.T @ multiplier], role="x", label="(ε, 1)"),
    ]


class Closure:
    picture = OldLayout()

    def __init__(self, page: Page) -> None:
        self.epsilon = controls.Slider("epsilon", "ε", 0.01, 1, 0.4, log=True)
        self.bar = bar = page.controls(self.epsilon)
        self.sketch = Sketch(
            description="Ever larger discs that touch the vertical axis only at the origin.",
            bounds=(-0.8, 3.2, -1.6, 1.6),
            height=380,
        )
        self.chart = Chart(
            x=Axis("ε", log=True, domain=(1, 0.01)),
            y=Axis("least λ₃ that reaches (ε, 1)"),
            description="The height needed grows without bound as ε falls.",
            height=270,
        )
        self.readout = Readout()
        page.watch(self._draw, self.epsilon)
        self.figure = Figure(self.sketch, controls=bar, readout=self.readout)

    def _draw(self) -> None:
        epsilon = self.epsilon.value
        multiplier = lowest_multiplier(epsilon)
        grid = np.geomspace(1, 0.01, 60)
        heights = [lowest_multiplier(each)[2] for each in grid]
        self.sketch.show(discs(epsilon))
        self.chart.show([Line(grid, heights), Markers([epsilon], [multiplier[2]], role="x")])
        values = {"λ": multiplier, "Aᵀλ": A.T @ multiplier}
        self.readout.show(
            {name: f"({', '.join(map(figure, vector))})" for name, vector in values.items()}
            | {"radius λ₃": figure(multiplier[2])},
            "The nearer the point is to (0, 1), the further out in the cone λ must go.",
        )
