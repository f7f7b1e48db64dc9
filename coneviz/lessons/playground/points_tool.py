"""Placing points of two classes. Their cone is the set of lines (w, b) that separate them."""

from functools import cached_property
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import Axes, Label, Points, Polyline, Shape
from coneviz.examples.constructions import half_spaces
from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.reading import Reading
from coneviz.lessons.playground.shapes_tool import changed
from coneviz.lessons.playground.tool_interface import Bench, why_unread
from coneviz.problem import Origin, Place, Problem, Terms
from coneviz.scenes.own.points import classifier_rows, feature_of
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.sketch import Bounds, Click, Drag, Handle, Sketch

MOST_KNOBS = 40
PLANE: Bounds = (-2.4, 2.4, -1.9, 1.9)
TERMS = Terms(
    ("w1", "w2", "b"), caption="w·p + b is positive on the first class, negative on the second."
)


def _obstacle(reading: Reading) -> str:
    """Why the problem is not two classes of points in the plane."""
    if (problem := reading.problem) is None:
        return why_unread(reading)
    if classifier_rows(problem) is None:
        return "This problem is not about two classes of points. Use another tab."
    if problem.n != 3:
        advice = "Tick two under File." if reading.table else "See them in the other tabs."
        return f"Points here have two features, and these have {problem.n - 1}. {advice}"
    return ""


class PointsTool:
    """The data of a two-class problem, with the line that the run found."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._bounds = PLANE
        self._is_editing = False
        self._shown: Reading | None = None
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
        self._bench.edit(_new_points(np.array([[-1, 0.5, 1], [-1, 0.5, -1]])))

    def show(self) -> str:
        reading, rows = self._bench.reading, self._rows()
        points, is_first = rows[:, :2] * rows[:, 2:], rows[:, 2] > 0
        if reading is not self._shown and not self._is_editing:
            self._bounds = _bounds_of(points)
        self._shown = reading
        terms = reading.problem.terms if reading.problem and len(rows) else None
        first, second = (feature_of(name) for name in (terms or TERMS).names if name != "b")
        size = 1.6 if len(rows) <= MOST_KNOBS else 0.9
        shapes: list[Shape] = [
            Axes((first, second)),
            Points(points[is_first], role="first", weight=size, legend="first class"),
            Points(points[~is_first], "square", role="second", weight=size, legend="second class"),
        ]
        if not len(rows):
            shapes.append(Label((0, 0.7), label="This problem cannot be shown here.", role="muted"))
            shapes.append(Label((0, 0.4), label="Click to begin a new one.", role="muted"))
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
        return _obstacle(reading)

    def _outcome(self, points: Matrix) -> list[Shape]:
        """The line found, or the points that rule one out. The player shows the steps."""
        trace = self._bench.trace
        if trace is None or trace.problem is not self._bench.reading.problem:
            return []
        shapes: list[Shape] = []
        if trace.stop.certificate is not None:
            weights = trace.stop.certificate.multiplier
            to_blame = points[weights > 1e-12 * weights.max()]
            legend = "inseparable" if trace.stop.certificate.proved else "inseparable, or nearly"
            shapes.append(Points(to_blame, "ring", role="ink", weight=3.6, legend=legend))
        elif trace.stop.x is not None and (line := self._order() @ trace.stop.x)[:2].any():
            ends = _line(line, self._bounds)
            shapes.append(Polyline(ends, role="ink", legend="the answer", id="line"))
        return shapes

    def _order(self) -> Matrix:
        """The matrix that takes x to (w, b)."""
        problem = self._bench.reading.problem
        order = None if problem is None else classifier_rows(problem)
        return np.eye(3) if order is None else order

    def _rows(self) -> Matrix:
        """±(p, 1) for each point p."""
        reading = self._bench.reading
        if reading.problem is None or _obstacle(reading):
            return np.zeros((0, 3))
        return reading.problem.A @ self._order().T

    def _click(self, click: Click) -> None:
        rows = self._rows()
        if self.mode.value != "erase":
            sign = 1 if (self.mode.value == "first") != click.shift else -1
            self._replace(len(rows), sign * self._row_at(click.at))
        elif len(rows):
            distances = np.hypot(*(rows[:, :2] * rows[:, 2:] - click.at).T)
            if distances.min() < (self._bounds[1] - self._bounds[0]) / 20:
                self._replace(int(distances.argmin()), None)

    def _move(self, drag: Drag) -> None:
        index = int(drag.id.partition("-")[2])
        self._replace(index, self._rows()[index, 2] * self._row_at(drag.at), done=drag.done)

    def _row_at(self, point: Vector) -> Vector:
        """(p, 1), with no more digits than the pointer can mean."""
        digits = 3 - int(np.floor(np.log10(self._bounds[1] - self._bounds[0])))
        return np.append(np.round(point, digits), 1.0)

    def _replace(self, index: int, row: Vector | None, *, done: bool = True) -> None:
        """Move a point, add one after the last, or with None erase one."""
        reading, before = self._bench.reading, self._rows()
        if reading.is_pending:
            raise InputError("The points are still being read. Click again when they appear.")
        rows = np.vstack([before[:index], *([] if row is None else [row]), before[index + 1 :]])
        if not len(rows):
            raise InputError("A problem needs one point at least. Place another before this goes.")
        if reading.problem is None or not len(before):
            document = _new_points(rows)
        elif reading.is_typed:
            part = None if row is None else half_spaces([row @ self._order()])
            document = changed(reading, {index: part})
        else:
            document = _other_points(reading.problem, rows, self._order())
        self._bar.say("")
        self._is_editing = True  # The axes hold still under the pointer.
        try:
            self._bench.edit(document, done=done)
        finally:
            self._is_editing = False


def _new_points(rows: Matrix) -> Document:
    return Document.of(Problem(rows, Orthant(len(rows)), name="Your points", terms=TERMS))


def _other_points(like: Problem, rows: Matrix, order: Matrix) -> Document:
    """The problem of other points, with the names that `like` has for its features and classes."""
    signs = (like.A @ order[-1]).tolist()
    classes = {sign: at.text for sign, at in zip(signs, like.origin.rows, strict=False) if at}
    places = [Place("point", k, classes.get(row[2], "")) for k, row in enumerate(rows, 1)]
    origin = Origin(tuple(places), caveat=like.origin.caveat) if classes else None
    A, cone = rows @ order, Orthant(len(rows))
    return Document.of(Problem(A, cone, name="Your points", terms=like.terms, origin=origin))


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
