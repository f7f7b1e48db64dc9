"""Two classes of points: each x = (w₁, w₂, b) of a run is a line between them."""

import numpy as np

from coneviz.arrays import Matrix, Vector, norm, unit
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Arrow, Axes, Globe, HalfSpace, Points, Shape
from coneviz.examples import separation, two_class_points
from coneviz.geometry import Survey
from coneviz.lessons.scenery import center_of, cone_shapes
from coneviz.run import steps
from coneviz.solvers.events import PerceptronStep
from coneviz.widgets import controls
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch

WIDTH = 0.1


def data_shapes(first: Matrix, second: Matrix, x: Vector) -> list[Shape]:
    """The points and the line ⟨w, p⟩ + b = 0, tinted on the side that it gives the first class."""
    w, b = x[:2], x[2]
    return [
        HalfSpace(unit(w), -b / norm(w), shade="kept", radius=6, role="first", opacity=0.6),
        HalfSpace(unit(w), -b / norm(w), shade="none", radius=6, role="x", legend="the line of x"),
        Points(first, role="first", weight=1.3, legend="first class"),
        Points(second, role="second", marker="square", weight=1.3, legend="second class"),
    ]


class TwoClasses:
    def __init__(self, page: Page) -> None:
        self.first, self.second = two_class_points(WIDTH)
        self.survey = Survey(separation(self.first, self.second))
        run = steps(self.survey.problem, "classical")
        self.iterates = [event.x for event in run if isinstance(event, PerceptronStep)]
        self.update = controls.Slider("update", "Update", 1, len(self.iterates), 1, step=1)
        bar = page.controls(self.update)
        self.data = Sketch(
            title="The data: x is a line",
            description="Two classes of points, and the line that x stands for.",
            bounds=(-2.2, 2.2, -1.6, 1.8),
            height=400,
        )
        self.cone = Sketch(
            dim=3,
            title="The cone of separating lines: x is a direction",
            description="The cone of all separating lines, and the direction of x.",
            camera=Camera.facing(center_of(self.survey)),
            height=400,
        )
        self.readout = Readout()
        page.track("classes", self.cone, "camera")
        page.watch(self._draw, self.update)
        self.picture = column(bar, row(self.data, self.cone), self.readout)

    def _draw(self) -> None:
        k = round(self.update.value)
        x = self.iterates[k - 1]
        points = np.vstack([self.first, self.second])
        wrong = points[self.survey.problem.A @ x <= 0]
        shapes = [Axes(("p₁", "p₂")), *data_shapes(self.first, self.second, x)]
        if len(wrong):
            shapes.append(Points(wrong, marker="ring", weight=2.4, legend="on the wrong side"))
        self.data.show(shapes)
        earlier = [unit(iterate) for iterate in self.iterates[:k]]
        self.cone.show(
            [
                Globe(names=("w₁", "w₂", "b")),
                *cone_shapes(self.survey, ball=False),
                Points(earlier, role="x", opacity=0.4, weight=0.7, legend="earlier directions"),
                Arrow(unit(x), label="x", legend="direction of x"),
            ]
        )
        values = {"update": f"{k} of {len(self.iterates)}", "on the wrong side": str(len(wrong))}
        if len(wrong):
            self.readout.show(values, "Each ringed point is a violated row, so x is outside F.")
        else:
            self.readout.show(values, "The line separates the classes: x is inside F.", "good")
