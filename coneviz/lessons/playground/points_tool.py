"""Placing points of two classes. Their cone is the set of lines (w, b) that separate them."""

from functools import cached_property
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import Axes, Label, Points, Polyline, Shape
from coneviz.lessons.playground.bench import Bench
from coneviz.lessons.playground.document import Document
from coneviz.problem import Problem, Terms
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.sketch import Bounds, Click, Drag, Handle, Sketch

MOST_KNOBS = 40
PLANE: Bounds = (-2.4, 2.4, -1.9, 1.9)
TERMS = Terms(
    ("w1", "w2", "b"), caption="w·p + b is positive on the first class, negative on the second."
)


def has_points(problem: Problem) -> bool:
    """Whether every row is ±(p, 1) for a point p of the plane."""
    is_linear = all(isinstance(block.cone, Orthant) for block in problem.blocks)
    return problem.n == 3 and is_linear and bool((np.abs(problem.A[:, 2]) == 1).all())


class PointsTool:
    """The data of a two-class problem, with the line that the run found."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._bounds = PLANE
        self._is_editing = False
        self._shown: Problem | None = None
        modes = {"first": "● First", "second": "■ Second", "erase": "Erase"}
        self.mode = controls.Choice("click", "A click", modes, "first")
        self._bar = bench.controls(
            self.mode, controls.Button("new_points", "New points", self.begin)
        )

    @cached_property
    def sketch(self) -> Sketch:
        sketch = Sketch(height=400, bounds=PLANE, description="Points of two classes")
        sketch.on_click(lambda click: self._bar.attempt(lambda: self._click(click)))
        sketch.on_drag(lambda drag: self._bar.attempt(lambda: self._move(drag)))
        return sketch

    @cached_property
    def view(self) -> Any:
        return column(self._bar, self.sketch)

    def begin(self) -> None:
        self._bench.edit(Document.of(_separation(np.array([[-1, 0.5, 1], [-1, 0.5, -1]]), TERMS)))

    def show(self) -> None:
        rows = self._rows()
        points, is_first = rows[:, :2] * rows[:, 2:], rows[:, 2] > 0
        if self._bench.problem is not self._shown and not self._is_editing:
            self._bounds = _bounds_of(points)
        self._shown = self._bench.problem
        first, second, _ = (
            name.removeprefix("w[").removesuffix("]") for name in self._terms().names
        )
        names = ("p₁", "p₂") if (first, second) == TERMS.names[:2] else (first, second)
        size = 1.6 if len(rows) <= MOST_KNOBS else 0.9
        shapes: list[Shape] = [
            Axes(names),
            Points(points[is_first], role="first", weight=size, legend="first class"),
            Points(points[~is_first], "square", role="second", weight=size, legend="second class"),
        ]
        if not len(rows):
            shapes.append(Label((0, 0), label="Click to begin a new problem here", role="muted"))
        else:
            shapes += self._outcome(points)
        handles = []
        if len(rows) <= MOST_KNOBS and self.mode.value != "erase":
            for index, point in enumerate(points):
                role: Role = "first" if is_first[index] else "second"
                name = f"A point of the {role} class"
                handles.append(
                    Handle(f"point-{index}", point, role=role, on="free", shows="point", name=name)
                )
        self.sketch.show(shapes, handles=handles, bounds=self._bounds)

    def _outcome(self, points: Matrix) -> list[Shape]:
        """The line found, or the points that rule one out. The player shows the steps."""
        trace = self._bench.trace
        if trace is None:
            return []
        shapes: list[Shape] = []
        if trace.stop.certificate is not None:
            weights = trace.stop.certificate.multiplier
            to_blame = points[weights > 1e-12 * weights.max()]
            legend = "inseparable" if trace.stop.certificate.proved else "inseparable, or nearly"
            shapes.append(Points(to_blame, "ring", role="ink", weight=3.6, legend=legend))
        elif trace.stop.x is not None and trace.stop.x[:2].any():
            ends = _line(trace.stop.x, self._bounds)
            shapes.append(Polyline(ends, role="ink", legend="the answer", id="line"))
        return shapes

    def _rows(self) -> Matrix:
        problem = self._bench.problem
        return problem.A.copy() if has_points(problem) else np.zeros((0, 3))

    def _terms(self) -> Terms:
        problem = self._bench.problem
        terms = problem.terms if has_points(problem) else None
        return terms if terms and len(terms.names) == 3 and terms.names[2] == "b" else TERMS

    def _click(self, click: Click) -> None:
        rows = self._rows()
        if self.mode.value != "erase":
            sign = 1 if (self.mode.value == "first") != click.shift else -1
            self._replace(np.vstack([rows, sign * self._row_at(click.at)]))
        elif len(rows):
            distances = np.hypot(*(rows[:, :2] * rows[:, 2:] - click.at).T)
            if distances.min() < (self._bounds[1] - self._bounds[0]) / 20:
                self._replace(np.delete(rows, distances.argmin(), axis=0))

    def _move(self, drag: Drag) -> None:
        rows, index = self._rows(), int(drag.id.partition("-")[2])
        rows[index] = rows[index, 2] * self._row_at(drag.at)
        self._replace(rows, done=drag.done)

    def _row_at(self, point: Vector) -> Vector:
        """(p, 1), with no more digits than the pointer can mean."""
        digits = 3 - int(np.floor(np.log10(self._bounds[1] - self._bounds[0])))
        return np.append(np.round(point, digits), 1.0)

    def _replace(self, rows: Matrix, *, done: bool = True) -> None:
        if not len(rows):
            raise InputError("A problem needs one point at least. Place another before this goes.")
        self._bar.say("")
        self._is_editing = True  # The axes hold still under the pointer.
        try:
            self._bench.edit(Document.of(_separation(rows, self._terms())), done=done)
        finally:
            self._is_editing = False


def _separation(rows: Matrix, terms: Terms) -> Problem:
    return Problem(rows, Orthant(len(rows)), name="Your points", terms=terms)


def _bounds_of(points: Matrix) -> Bounds:
    if not len(points) or (np.abs(points) <= (PLANE[1], PLANE[3])).all():
        return PLANE
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.1 * (high - low).max() or 0.1 * np.abs(points).max()
    return low[0] - margin, high[0] + margin, low[1] - margin, high[1] + margin


def _line(x: Vector, bounds: Bounds) -> Matrix:
    """Two points of the line w·p + b = 0, far enough apart to cross the picture."""
    w, b = x[:2], x[2]
    middle = np.array([bounds[0] + bounds[1], bounds[2] + bounds[3]]) / 2
    foot = middle - (w @ middle + b) / (w @ w) * w
    reach = (bounds[1] - bounds[0] + bounds[3] - bounds[2]) * np.array([-w[1], w[0]]) / norm(w)
    return np.array([foot - reach, foot + reach])
