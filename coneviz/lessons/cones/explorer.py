"""Drag the three rows of A, and see F beside the cone K that defines it."""

import math
from functools import cache
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, HalfSpace, Label, Polygon, Shape
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import (
    center_of,
    cone_shapes,
    degrees_between,
    directions_in,
    dual_shapes,
    figure,
    listed,
    tabulated,
    width_figure,
)
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.bar import Bar
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

CONES: dict[str, Cone] = {
    "orthant": Orthant(3),
    "second_order": SecondOrder(3),
    "semidefinite": Semidefinite(2),
}

MEMBERSHIP = {
    "orthant": "y₁, y₂, y₃ ≥ 0",
    "second_order": "‖(y₁, y₂)‖ ≤ y₃",
    "semidefinite": "X ⪰ 0",
}

FIRST_ROWS = {
    ("orthant", 2): [[0.98, 0.15], [-0.88, 0.47], [0.64, 0.64]],
    ("second_order", 2): [[0.95, 0.1], [-0.5, -0.2], [0.1, 0.45]],
    ("semidefinite", 2): [[0.8, 0.42], [0.75, -0.15], [-0.85, 0.3]],
    ("orthant", 3): [[-0.76, 0.57, 0.3], [0.87, 0.38, 0.3], [-0.11, -0.94, 0.3]],
    ("second_order", 3): [[0.9, -0.3, 0.0], [0.25, 0.75, 0.0], [0.0, 0.0, 0.35]],
    ("semidefinite", 3): [[0.0, 0.85, 0.35], [0.9, 0.0, 0.0], [0.0, -0.85, 0.35]],
}

FIRST_X = {2: [-0.6, 0.8], 3: [0.0, 0.6, 0.8]}

EVERYTHING: tuple[str, ...] = ("ball", "dual", "K")
_AROUND_THE_GLOBE = (-1.2, 1.2, -1.2, 1.2)
_WITH_THE_BALL = (-1.25, 1.25, -1.1, 1.55)

SHORTEST_ROW = 0.1
NAMES = ("a₁", "a₂", "a₃")


class Explorer:
    """A has three rows for every kind of cone, so K is always a cone in 3D.

    The cue `layers` says what a step adds to the rows and F, or that it shows "one row" alone.
    """

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.page = page
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.dual = controls.Toggle("dual", "Show F*", True)
        reset = controls.Button("reset", "Reset the rows", self.reset)
        self.bar = page.controls(self.cone, self.dimension, self.dual, reset)
        self.kind_bar = page.controls(self.cone, self.dimension, reset)
        self.reset_bar = page.controls(reset)
        self.layers = page.cue("layers", EVERYTHING)
        self.width = 0.0
        kind = (self.cone, self.dimension)
        self.rows = page.remember("rows", self._first_rows, self._checked_rows, per=kind)
        self.x = page.remember(
            "x", lambda: FIRST_X[self.dimension.value], directions_in(self.dimension), per=kind
        )
        self.probe = page.remember("probe", FIRST_X[2], directions_in(controls.dimension()))
        """The x of the step with one row, which must not solve the next step's task."""
        self.unknowns = Sketch(
            description="The cone F, its dual, its largest ball, the rows of A and a point x.",
            height=540,
        )
        self.images = Sketch(dim=3, description="The cone K, the image of F, and Ax.", height=540)
        self.readout = Readout()
        self.unknowns.on_drag(self._dragged)
        page.track("unknowns", self.unknowns)
        page.track("images", self.images)
        page.watch(self._change_cone, self.cone, self.dimension)
        page.watch(self._draw, *kind, self.rows, self.x, self.probe, self.dual, self.layers)

    @property
    def problem(self) -> Problem:
        return Problem(self.rows.value, CONES[self.cone.value])

    @property
    def _has_one_row(self) -> bool:
        return "one row" in self.layers.value and self.dimension.value == 2

    def beside_k(self, bar: Bar) -> Figure:
        return Figure(self.unknowns, self.images, controls=bar, readout=self.readout)

    def reset(self) -> None:
        with self.page.batch():
            for dragged in (self.rows, self.x, self.probe):
                dragged.reset()

    def _first_rows(self) -> list[list[float]]:
        return FIRST_ROWS[self.cone.value, self.dimension.value]

    def _checked_rows(self, value: Any) -> Any:
        rows = controls.numbers([3, self.dimension.value])(value)
        if not all(SHORTEST_ROW / 2 < math.hypot(*entries) < 2 for entries in rows):
            raise InputError(f"Each row must have a length from {SHORTEST_ROW} to 1.")
        return rows

    def _change_cone(self) -> None:
        self.images.look(_view_of_k(Problem(self._first_rows(), CONES[self.cone.value])))

    def _dragged(self, drag: Drag) -> None:
        length = norm(drag.at)
        if length < 1e-9:
            self._draw()
        elif drag.id == "x":
            (self.probe if self._has_one_row else self.x).value = unit(drag.at)
        else:
            rows = np.array(self.rows.value)
            rows[NAMES.index(drag.id)] = unit(drag.at) * min(max(length, SHORTEST_ROW), 1)
            self.rows.value = rows

    def _draw(self) -> None:
        problem, x = self.problem, np.array(self.x.value)
        handles = self._handles()
        if self._has_one_row:
            self._draw_one_row(problem.A[0], handles[0])
            return
        survey, with_k = Survey(problem), "K" in self.layers.value
        self.width = survey.widths[0].lower
        title = "The space of x" if with_k else ""
        bounds = _WITH_THE_BALL if "ball" in self.layers.value else _AROUND_THE_GLOBE
        shapes = self._around_f(survey)
        self.unknowns.show(shapes, handles=handles, dim=problem.n, title=title, bounds=bounds)
        if with_k:
            self.images.show(_around_k(survey, x), title="The space of y = Ax")
        self._report(survey, x)

    def _draw_one_row(self, row: Vector, handle: Handle) -> None:
        x = np.array(self.probe.value)
        shapes = [Globe(), HalfSpace(row, role=block_role(0), label="hyperplane")]
        handles = [handle, Handle("x", x, label="x", name="The point x")]
        self.unknowns.show(shapes, handles=handles, dim=2, title="", bounds=_AROUND_THE_GLOBE)
        product = round(float(row @ x), 6)
        values = {"a₁": listed(row), "x": listed(x), "⟨a₁, x⟩": figure(product)}
        values["angle"] = f"{degrees_between(row, x):.0f}°"
        if product >= 0:
            self.readout.show(values, "x satisfies the constraint.", "good")
        else:
            self.readout.show(values, "x violates the constraint.")

    def _report(self, survey: Survey, x: Vector) -> None:
        problem, width, layers = survey.problem, survey.widths[0], self.layers.value
        values = {"width τ of F": width_figure(width)} if "ball" in layers else {}
        values["y = Ax" if "K" in layers else "Ax"] = listed(problem.A @ x)
        if "K" in layers and isinstance(problem.cone, Semidefinite):
            values["y as a matrix X"] = tabulated(problem.cone.unpack(problem.A @ x))
        if "K" in layers:
            values["y is in K if"] = MEMBERSHIP[self.cone.value]
        if layers == EVERYTHING:
            values["width of K"] = figure(problem.cone.width)
        if width.center is None and width.upper > 0:
            sentence = f"There is no solution, or none wider than {figure(1.01 * width.upper)}."
            self.readout.show(values, sentence, "bad")
        elif width.center is None:
            self.readout.show(
                values, "These rows leave F no interior: there is no solution.", "bad"
            )
        elif problem.contains(x):
            self.readout.show(values, "x is inside F: it is a solution.", "good")
        else:
            self.readout.show(values, "x is not inside F.")

    def _around_f(self, survey: Survey) -> list[Shape]:
        shapes: list[Shape] = [Globe()]
        if self.dual.value and "dual" in self.layers.value:
            shapes += dual_shapes(survey)
        if self.cone.value == "orthant" and self.dimension.value == 2:
            shapes += [
                HalfSpace(normal, shade="none", role=block_role(index), dashed=True, weight=0.7)
                for index, normal in enumerate(survey.problem.A)
            ]
        if "ball" in self.layers.value:
            return [*shapes, *cone_shapes(survey)]
        return [*shapes, *cone_shapes(survey, ball=False)[:1]]

    def _handles(self) -> list[Handle]:
        rows = [
            Handle(
                name,
                entries,
                label=name,
                role=block_role(index),
                on="free" if self.dimension.value == 2 else "sphere",
                name=f"Row {index + 1} of A",
            )
            for index, (name, entries) in enumerate(zip(NAMES, self.rows.value, strict=True))
        ]
        return [*rows, Handle("x", self.x.value, label="x", name="The point x")]


def _view_of_k(problem: Problem) -> Camera:
    """With two unknowns, look at the plane of all Ax from above, and into the mouth of K."""
    if problem.n == 3:
        return Camera.facing(problem.cone.center)
    normal = unit(np.cross(*problem.A.T))
    x, y, z = unit(math.copysign(1, normal[2]) * normal + 1.3 * problem.cone.center)
    return Camera(math.atan2(y, x), math.asin(z))


@cache
def rays_of(cone: Cone) -> Matrix:
    outline = Survey(Problem(np.eye(3), cone)).boundary
    assert outline is not None
    return np.asarray(outline.rays[0])


def _around_k(survey: Survey, x: Vector) -> list[Shape]:
    """K and the direction of Ax. With two unknowns, A reaches only a plane, which slices K."""
    A, cone = survey.problem.A, survey.problem.cone
    shapes: list[Shape] = [
        Globe(names=("y₁", "y₂", "y₃")),
        ConeShape(rays_of(cone), cone.center, role="stretch", opacity=0.6, label="K", legend="K"),
    ]
    if survey.problem.n == 2 and norm(normal := np.cross(*A.T)) > 1e-9:
        plane = "the plane of all Ax"
        shapes.append(
            HalfSpace(unit(normal), shade="none", role="margin", opacity=0.6, legend=plane)
        )
        if survey.boundary is not None:
            shapes += _image_of_wedge(survey)
    if norm(A @ x) > 1e-9:
        shapes.append(Arrow(unit(A @ x), label="Ax", legend="direction of Ax"))
    return shapes


def _image_of_wedge(survey: Survey) -> list[Shape]:
    """A(F), as a flat fan from the image of one edge to that of the other."""
    assert survey.boundary is not None
    first, last = (unit(survey.problem.A @ ray) for ray in survey.boundary.rays[0])
    middle = unit(survey.problem.A @ center_of(survey))
    shares = np.linspace(0, 1, 16)
    arc = [
        unit((1 - share) * start + share * end)
        for start, end in ((first, middle), (middle, last))
        for share in shares
    ]
    return [
        Polygon([np.zeros(3), *arc], weight=1.5, legend="A(F), its slice of K"),
        Label(0.7 * middle, role="cone", label="A(F)"),
    ]
