"""The widths of F and of system (12), beside the bounds that the condition number gives."""

from collections.abc import Callable
from functools import cache

import numpy as np

from coneviz.cones import Cone
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.drawing.palette import Role, block_role
from coneviz.drawing.shapes import Arrow, Globe
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes, figure, tabulated
from coneviz.lessons.deep_oracles.condition import (
    CONES,
    Conditioning,
    conditioning,
    inner_width_bound,
    squeezed,
    width_bound,
)
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

THINNEST, MOST_DISTORTION = 1e-3, 3.0
LARGEST_NUMBER = 1e6

_ROLES: tuple[Role, Role] = ("cone", "cut")


@cache
def _families(cone: Cone) -> dict[str, list[Conditioning]]:
    """Two ways to leave A = I, each by one of the two settings."""
    return {
        "ε alone": [conditioning(cone, thinness, 0) for thinness in np.geomspace(1, THINNEST, 7)],
        "distortion alone": [conditioning(cone, 1, r) for r in np.linspace(0, MOST_DISTORTION, 7)],
    }


class Bounds:
    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.cone = controls.cone("second_order", name="condition_cone")
        self.cone.as_menu = True
        self.thinness = controls.Slider("thinness", "Thinness ε", THINNEST, 1, 0.1, log=True)
        self.distortion = controls.Slider(
            "distortion", "Distortion", 0, MOST_DISTORTION, 0, step=0.1
        )
        settings = (self.distortion, self.thinness, self.cone)
        self.bar = bar = page.controls(*settings)
        self.outer, self.inner = (
            Chart(
                x=Axis("condition number C(A)", log=True, domain=(1, LARGEST_NUMBER)),
                y=Axis("width", log=True, domain=(1e-8, 1)),
                title=title,
                description=f"{title}, against the condition number.",
                height=380,
                legend="box",
            )
            for title in (
                "The width of F, and its bound",
                "The width of W, the solutions of (12), and its bound",
            )
        )
        self.rows = Sketch(dim=3, description="The cone F, and the rows of A.")
        self.readouts = Readout(), Readout()
        self.families = page.cue("families", True)
        page.watch(lambda: self.rows.look(Camera.facing(CONES[self.cone.value].center)), self.cone)
        page.watch(self._draw_rows, *settings, when=self.rows)
        page.watch(self._draw, *settings, self.families, when=bar)
        self.of_cone = Figure(self.rows, self.outer, controls=bar, readout=self.readouts[0])
        self.of_system = Figure(self.inner, controls=bar, readout=self.readouts[1])

    @property
    def chosen(self) -> Conditioning:
        return conditioning(CONES[self.cone.value], self.thinness.value, self.distortion.value)

    @property
    def problem(self) -> Problem:
        return squeezed(CONES[self.cone.value], self.thinness.value, self.distortion.value)

    def _draw_rows(self) -> None:
        problem = self.problem
        rows = problem.A / np.linalg.norm(problem.A, axis=1).max()
        arrows = [
            Arrow(row, role=block_role(index), label=name)
            for index, (row, name) in enumerate(zip(rows, ("a₁", "a₂", "a₃"), strict=True))
        ]
        cone = cone_shapes(Survey(problem), ball=False)[:1]
        self.rows.show([Globe(axes=False), *cone, *arrows], title="F, and the rows of A, scaled")

    def _draw(self) -> None:
        cone, chosen = CONES[self.cone.value], self.chosen

        def marks(width: Callable[[Conditioning], float], bound: float) -> list[Mark]:
            """`bound` is the bound at C(A) = 1. It falls as 1/C(A)."""
            lines = [
                Line(
                    [each.number for each in family],
                    list(map(width, family)),
                    role=role,
                    label=name,
                )
                for (name, family), role in zip(_families(cone).items(), _ROLES, strict=True)
            ]
            ends = np.array([1, LARGEST_NUMBER])
            return [
                Line(ends, bound / ends, role="bound", dashed=True, label="lower bound"),
                *(lines if self.families.value else []),
                Markers([chosen.number], [width(chosen)], role="x", weight=1.6, label="your A"),
            ]

        self.outer.show(marks(lambda each: each.width, width_bound(cone, 1)))
        self.inner.show(marks(lambda each: each.inner_width, inner_width_bound(cone, 1)))
        cases = (
            ("F", chosen.width, width_bound(cone, chosen.number)),
            ("W", chosen.inner_width, inner_width_bound(cone, chosen.number)),
        )
        for readout, (name, width, bound) in zip(self.readouts, cases, strict=True):
            values = {"C(A)": chosen.number, f"width of {name}": width, "its bound": bound}
            numbers = {label: figure(value) for label, value in values.items()}
            if name == "F":
                numbers = {"A": tabulated(self.problem.A, places=3), **numbers}
            readout.show(numbers, f"{name} is {figure(width / bound)} times as wide as its bound.")
