"""Lemma 3.1 on a real run: the height of x grows like k, and its length only like √k."""

import math

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.drawing.shapes import Arrow, Ball, ConeShape, Points, Polyline, Shape
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.walls import FROM_THE_SIDE, upright
from coneviz.problem import Problem
from coneviz.run import steps
from coneviz.solvers.events import PerceptronStep
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

WIDTH = 0.15
LINES = 4


def perceptron_path(problem: Problem) -> Matrix:
    """The origin, and x after each update."""
    run = steps(problem, "classical")
    return np.array([np.zeros(problem.n), *(e.x for e in run if isinstance(e, PerceptronStep))])


def funnel(path: Matrix, center: Vector, width: float, lengths: bool = True) -> list[Mark]:
    """The height and the length of each x of a path, between their bounds kτ and √k."""
    k, fine = np.arange(len(path)), np.linspace(0, 1.1 / width**2, 100)
    marks: list[Mark] = [
        Line(fine, width * fine, role="ball", dashed=True, label="kτ"),
        Line(k, path @ center, dots=True, role="ball", label="⟨x, z̄⟩"),
    ]
    if lengths:
        marks += [
            Line(fine, np.sqrt(fine), role="x", dashed=True, label="√k"),
            Line(k, np.linalg.norm(path, axis=1), dots=True, role="x", label="‖x‖"),
        ]
    return marks


def funnel_chart(width: float, height: int = 280) -> Chart:
    return Chart(
        x=Axis("updates k", domain=(0, 1.1 / width**2), integer=True),
        y=Axis("length", domain=(0, 1.1 / width)),
        description="The length of x and its height along the centre, with their bounds.",
        height=height,
        legend="box",
    )


class Stopping:
    """The cue `line` is the line of the proof."""

    def __init__(
        self, lesson: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.cone, self.dimension, self.line = cone, dimension, lesson.cue("line", LINES - 1)
        self.update, longest = (
            controls.Slider("k", "Update k", 1, math.ceil(WIDTH**-2), 6, step=1) for _ in range(2)
        )
        self.update.check = longest.check  # A k may be set before the run that it is for is made.
        self.sketch = Sketch(description="The path of x into the cone.", camera=FROM_THE_SIDE)
        self.chart, self.readout = funnel_chart(WIDTH), Readout()
        bar = lesson.controls(self.update, cone, dimension)
        self.figure = Figure(self.sketch, self.chart, controls=bar, readout=self.readout)
        lesson.watch(self._draw, cone, dimension, self.update, self.line, when=self.sketch)

    def _draw(self) -> None:
        self.walls = upright(self.cone.value, self.dimension.value, WIDTH)
        self.path = perceptron_path(self.walls.survey.problem)
        self.update.high = len(self.path) - 1
        self.update.value = min(self.update.value, self.update.high)
        center, line = self.walls.center, self.line.value
        path = self.path if line == LINES - 1 else self.path[: round(self.update.value) + 1]
        k, x = len(path) - 1, path[-1]
        self.update.visible = line < LINES - 1
        reach = 1.1 * np.linalg.norm(self.path, axis=1).max()
        across = 1.1 * np.abs(self.path[:, 0]).max()
        bounds = (-across, across, -0.1 * reach, 1.05 * reach)
        self.sketch.show(self._shapes(path, reach), dim=len(x), bounds=bounds)
        marks = funnel(path, center, WIDTH, lengths=line >= 1)
        values = {"k": str(k), "kτ": figure(k * WIDTH), "height ⟨x, z̄⟩": figure(x @ center)}
        if line >= 1:
            values |= {"length ‖x‖": figure(norm(x)), "√k": figure(math.sqrt(k))}
        if line == LINES - 1:
            marks.append(Markers([WIDTH**-2], [1 / WIDTH], role="ink", label="k = 1/τ²"))
        self.chart.show(marks)
        self.readout.show(
            values, f"A real run, with τ = {WIDTH}. It takes {len(self.path) - 1} updates."
        )

    def _shapes(self, path: Matrix, reach: float) -> list[Shape]:
        outline, center, line = self.walls.survey.boundary, self.walls.center, self.line.value
        assert outline is not None
        origin, before, x = path[0], path[-2], path[-1]
        shapes: list[Shape] = [
            ConeShape(outline.rays[0], center, radius=reach, opacity=0.6, label="F"),
            Polyline(path, dots=True, role="x", opacity=0.35, legend="path"),
            Arrow(x, label="x"),
            Arrow(x, before, role="cut", label="d"),
        ]
        if line == 1:
            return [
                *shapes,
                Arrow(before, opacity=0.5, label="old x"),
                Ball(
                    None,
                    math.sqrt(before @ before + 1),
                    False,
                    role="x",
                    dashed=True,
                    legend="radius √(‖old x‖² + 1)",
                ),
            ]
        levels = np.outer(path @ center, center)
        return [
            *shapes,
            Polyline([origin, levels[-1]], role="ball", weight=1.6, legend="height"),
            Polyline([x, levels[-1]], role="ball", dashed=True),
            Points(levels if line == 0 else levels[-1:], role="ball", marker="diamond"),
        ]
