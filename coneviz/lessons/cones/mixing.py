"""Drag the weights λ, and see the rows of A add up to d = Aᵀλ."""

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, HalfSpace, Polyline, Shape
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes, directions_in, dual_shapes, listed
from coneviz.lessons.cones.explorer import CONES, FIRST_ROWS, NAMES, rays_of
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Handle, Sketch
from coneviz.widgets.step import Figure

FIRST_WEIGHTS = {
    "orthant": unit(np.array([0.25, 0.88, 0.4])),
    "second_order": unit(np.array([0.3, -0.45, 0.84])),
    "semidefinite": unit(np.array([0.45, -0.35, 0.82])),
}
AZIMUTHS = {"orthant": 0.35, "second_order": 0.35, "semidefinite": -1.3}


class Mixing:
    """The rows are those with which the explorer starts in the plane."""

    def __init__(self, lesson: Lesson, cone: controls.Choice[str]) -> None:
        self.cone = cone
        check = directions_in(controls.dimension(3))
        self.weights = lesson.remember("weights", lambda: FIRST_WEIGHTS[cone.value], check, [cone])
        self.chooser = Sketch(dim=3, title="Drag λ", description="The cone K and the weights λ.")
        self.mix = Sketch(
            title="Its combination of the rows", description="The rows, their combination d, and F."
        )
        self.readout = Readout()
        self.chooser.on_drag(lambda drag: lesson.change({"weights": unit(drag.at)}))
        lesson.watch(self._begin, cone)
        lesson.watch(self._draw, cone, self.weights, when=self.mix)
        bar = lesson.controls(cone)
        self.figure = Figure(self.chooser, self.mix, controls=bar, readout=self.readout)

    @property
    def problem(self) -> Problem:
        return self._survey.problem

    @property
    def d(self) -> Vector:
        return np.asarray(self.problem.A.T @ np.array(self.weights.value))

    @property
    def is_cut(self) -> bool:
        """F is a wedge, so d rules out none of it if it keeps both edges."""
        edges = self._survey.boundary
        assert edges is not None
        return bool((edges.rays[0] @ self.d).min() >= -1e-12)

    def _begin(self) -> None:
        self._survey = Survey(Problem(FIRST_ROWS[self.cone.value, 2], CONES[self.cone.value]))
        self.chooser.look(Camera(AZIMUTHS[self.cone.value], elevation=0.55))

    def _draw(self) -> None:
        K, weights = CONES[self.cone.value], np.array(self.weights.value)
        cone = ConeShape(rays_of(K), K.center, role="stretch", opacity=0.6, label="K")
        handle = Handle("weights", weights, label="λ", role="cut", name="The weights λ")
        self.chooser.show([Globe(names=("λ₁", "λ₂", "λ₃")), cone], handles=[handle])
        self.mix.show(self._rows_and_mix(weights), bounds=(-1.25, 1.25, -1.15, 1.25))
        in_k = K.margin(weights) >= -1e-12
        values = {"λ": listed(weights), "λ is in K": "yes" if in_k else "no", "d": listed(self.d)}
        if in_k:
            self.readout.show(values, "λ is in K, so d is a cut: it keeps all of F.", "good")
        elif self.is_cut:
            self.readout.show(values, "d still keeps all of F, but nothing promised that.")
        else:
            self.readout.show(values, "d rules out a part of F: it is no cut.", "bad")

    def _rows_and_mix(self, weights: Vector) -> list[Shape]:
        survey, A = self._survey, self.problem.A
        shapes = [Globe(axes=False), *dual_shapes(survey), *cone_shapes(survey, ball=False)[:1]]
        corners = np.cumsum([np.zeros(2), *(weights[:, None] * A)], axis=0)
        for i, name in enumerate(NAMES):
            role, legend = block_role(i), f"λ{name[1]}{name}"
            shapes.append(Arrow(A[i], role=role, weight=0.6, opacity=0.6, label=name))
            shapes.append(Polyline(corners[i : i + 2], role=role, weight=1.6, legend=legend))
        if norm(self.d) > 1e-9:
            shapes.append(HalfSpace(unit(self.d), shade="none", legend="hyperplane of d"))
            shapes.append(Arrow(self.d, role="cut", label="d"))
        return shapes
