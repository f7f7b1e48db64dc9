"""Dragging half-spaces and curved cones, in two or three dimensions."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, Shape
from coneviz.geometry import Survey, tangent_axes
from coneviz.lessons.common_shapes import cone_shapes, width_figure
from coneviz.lessons.playground import parts
from coneviz.lessons.playground.reading import Reading
from coneviz.lessons.playground.report import show_certificate, tell, terms_of
from coneviz.lessons.playground.shapes_tool import Shapes, changed, described
from coneviz.lessons.playground.tool_interface import Bench
from coneviz.oracles.answers import Certificate
from coneviz.oracles.infeasibility import find_certificate
from coneviz.problem import Problem
from coneviz.scenes.own.labels import unknown_names
from coneviz.widgets.editors import PartList
from coneviz.widgets.layout import column
from coneviz.widgets.sketch import Drag, Handle, Sketch

RIM_RADIUS = 0.72
"""A cone's rim is held this far from the origin, so that its knob never hides the axis's."""


class Grip(NamedTuple):
    """A part and its problem when the drag began. Every move starts from it, so nothing drifts."""

    id: str
    reading: Reading
    part: Problem
    center: Vector


class DrawTool:
    """F with a knob for each part. When they leave no room, the certificate takes its place."""

    def __init__(self, bench: Bench, shapes: Shapes) -> None:
        self._bench, self._shapes = bench, shapes
        self._grip: Grip | None = None
        self._dragged: Reading | None = None
        self._sides: dict[int, Vector] = {}
        self._shown: Problem | None = None

    @cached_property
    def sketch(self) -> Sketch:
        sketch = Sketch(height=380, legend=False, description="The constraints, to be dragged")
        sketch.on_drag(lambda drag: self._shapes.bar.attempt(lambda: self._move(drag)))
        self._bench.track("drawing", sketch)
        return sketch

    @cached_property
    def chips(self) -> PartList:
        return PartList(remove=self._shapes.remove)

    @cached_property
    def view(self) -> Any:
        return column()

    def show(self) -> str:
        problem = self._bench.reading.problem
        obstacle = self._shapes.show(_undrawable(problem) if problem else "")
        widgets = self._shapes.bar, self.sketch, self.chips
        self.view.children = widgets[:1] if obstacle else widgets
        if problem is not None and not obstacle and problem is not self._shown:
            self._show_problem(problem)
        return obstacle

    def _show_problem(self, problem: Problem) -> None:
        survey, pieces = Survey(problem), parts.split(problem)
        if self._shown is None or self._shown.n != problem.n:
            self._sides.clear()
            center = survey.widths[0].center
            self.sketch.look(Camera() if center is None else Camera.facing(center))
        self._shown = problem
        names = unknown_names(problem)
        shapes: list[Shape] = [Globe(names=names)]
        handles = []
        for index, tag in enumerate(parts.tags(problem)):
            handles += self._draw(pieces[index], index, tag, shapes)
        shapes += self._appraise(problem, survey)
        self.sketch.show(shapes, handles=handles, dim=problem.n)
        hint = "Drag an arrow to turn its constraint, or a dot to widen its cone."
        if problem.terms and problem.terms.scale is not None:
            s = names[int(problem.terms.scale.argmax())]
            hint += f" Constants are multiplied by {s}, so the region is the slice {s} = 1 of F."
        self.chips.show(described(problem), hint=hint)

    def _appraise(self, problem: Problem, survey: Survey) -> list[Shape]:
        """F, or the certificate. The report hears of either at once, ahead of the run."""
        is_awaited = self._bench.trace is None and problem is self._bench.problem
        if survey.boundary is not None:
            if is_awaited:
                width = f"Its width is {width_figure(survey.widths[0])}."
                tell(self._bench.report, problem, "F has an interior.", "good", width)
            return cone_shapes(survey, ball=False)[:1]
        certificate = find_certificate(problem, seconds=1.0)
        if certificate is None:
            return []
        if is_awaited:
            show_certificate(self._bench.report, problem, certificate)
        return _closed_loop(problem, certificate)

    def _draw(self, part: Problem, index: int, tag: parts.Tag, shapes: list[Shape]) -> list[Handle]:
        """Add the part's outline to `shapes`, and give its knobs."""
        name, role = tag
        if parts.is_flat(part):
            normal, spoken = _center_of(part), f"The normal {name}"
            return [
                Handle(
                    f"turn-{index}", normal, label=name, role=role, shows="halfspace", name=spoken
                )
            ]
        survey = Survey(part)
        outline, center = survey.boundary, survey.widths[0].center
        if outline is None or center is None:
            return []
        shapes.append(ConeShape(outline.rays[0], outline.inside[0], fill=False, role=role))
        knobs = [Handle(f"turn-{index}", center, label=name, role=role, name=f"The axis of {name}")]
        side = _across(self._sides.get(index, -Camera(**self.sketch.camera).frame[0]), center)
        if (angle := parts.rim_angle(part, center, side)) is not None:
            rim = RIM_RADIUS * (math.cos(angle) * center + math.sin(angle) * side)
            knobs.append(
                Handle(f"open-{index}", rim, role=role, shows="point", name=f"The rim of {name}")
            )
        return knobs

    def _move(self, drag: Drag) -> None:
        action, _, number = drag.id.partition("-")
        index, target = int(number), unit(drag.at)
        is_held = self._bench.reading is self._dragged
        if self._grip is None or self._grip.id != drag.id or not is_held:
            part = parts.split(self._shapes.problem)[index]
            self._grip = Grip(drag.id, self._bench.reading, part, _center_of(part))
        _, reading, part, center = self._grip
        if drag.done:
            self._grip = None
        if action == "turn":
            moved = parts.turned(part, center, target)
        else:
            side = self._sides[index] = _across(target, center)
            angle = math.atan2(target @ side, target @ center)
            moved = parts.opened(part, center, side, angle)
        self._shapes.bar.say("")
        self._bench.edit(changed(reading, {index: parts.rounded(moved)}), done=drag.done)
        self._dragged = self._bench.reading


def _undrawable(problem: Problem) -> str:
    if problem.n in (2, 3):
        return ""
    has_s = problem.terms is not None and problem.terms.scale is not None
    return (
        f"Only 2 or 3 unknowns can be drawn, and this problem has {problem.n}"
        f"{', with the one for its constants' * has_s}. Use Type or Matrices, or begin anew."
    )


def _center_of(part: Problem) -> Vector:
    """The direction by which a part is held: the centre of its own cone."""
    center = Survey(part).widths[0].center
    if center is None:
        raise InputError("This constraint is too thin to be moved. Change it under Matrices.")
    return center


def _across(direction: Vector, center: Vector) -> Vector:
    """The unit vector at a right angle to `center` that points most nearly in `direction`."""
    given = direction[: len(center)]
    side = given - (given @ center) * center
    return unit(side) if norm(side) > 1e-6 else tangent_axes(center)[0]


def _closed_loop(problem: Problem, certificate: Certificate) -> list[Shape]:
    """The terms of Aᵀλ = 0, head to tail: they lead back to the origin."""
    terms = terms_of(problem, certificate)
    corners = np.cumsum([np.zeros(problem.n), *(term.vector for term in terms)], axis=0)
    scale = 0.75 / (max(map(norm, [*corners, *(term.vector for term in terms)])) or 1.0)
    return [
        Arrow(
            scale * corners[k + 1],
            scale * corners[k],
            role="bad",
            weight=1.3,
            label=f"{term.weight:.3g} × {term.name}",
            id=f"certificate-{k}",
        )
        for k, term in enumerate(terms)
    ]
