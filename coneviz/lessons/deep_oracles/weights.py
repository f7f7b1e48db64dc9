"""System (12) in pictures: each w of K* gives a cut, and the deep ones fill a cone of their own."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.comparison.depths import Cuts
from coneviz.drawing.shapes import Label, Polygon, Shape
from coneviz.geometry import tangent_axes
from coneviz.lessons import from_above
from coneviz.lessons.deep_oracles.condition import CONES
from coneviz.lessons.deep_oracles.intersection import rim_of
from coneviz.lessons.from_above import circle, clipped, depth_line, wall
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

THRESHOLD = 1 / 8

X_VIEW, X_REACH = (-0.7, 1.3, -0.95, 0.95), (-0.65, 1.0, -0.8, 0.8)
W_VIEW = (-1.6, 1.6, -1.6, 1.6)


class Spaces(NamedTuple):
    """F, and K* in axes whose last is its centre. In those axes w gives the cut w·`A`."""

    cuts: Cuts
    dual: Cuts
    A: Matrix


@cache
def spaces(kind: str) -> Spaces:
    cone = CONES[kind]
    axes = np.vstack([tangent_axes(cone.center), cone.center])
    A = np.diag([1, 1.25, 0.4])
    return Spaces(Cuts(Problem(axes.T @ A, cone)), Cuts(Problem(axes.T, cone.dual)), A)


def deep_enough(A: Matrix, x: Vector, t: float) -> Matrix:
    """Cuts that enclose the w with t‖Aᵀw‖ + ⟨w, Ax⟩ ≤ 0, for a unit x."""
    return np.asarray((t * circle(72) @ tangent_axes(x) - math.sqrt(1 - t**2) * x) @ A.T)


class Weights:
    def __init__(self, page: Lesson) -> None:
        self.cone = controls.cone("second_order", name="weights_cone")
        self.point = page.remember("weights_x", (0.85, 0.3), from_above.kept_in(X_REACH))
        self.weights = page.remember("w", (0.15, 0.65), from_above.kept_in(W_VIEW))
        self.shows_system = page.cue("system", False)
        bar = page.controls(self.cone)
        self.outer = Sketch(
            title="The outer problem: x",
            description="The slice of F, the point x, and the cut that w gives.",
            bounds=X_VIEW,
        )
        self.inner = Sketch(
            title="The inner problem: w",
            description="The slice of K*, the point w, and the w whose cuts are deep at x.",
            bounds=W_VIEW,
        )
        self.outer.on_drag(lambda drag: page.change({"weights_x": drag.at}))
        self.inner.on_drag(lambda drag: page.change({"w": drag.at}))
        self.readout = Readout()
        self.figure = Figure(self.outer, self.inner, controls=bar, readout=self.readout)
        settings = self.cone, self.point, self.weights, self.shows_system
        page.watch(self._draw, *settings, when=self.outer)

    @property
    def cut(self) -> Vector:
        return unit(from_above.ray(self.weights.value) @ spaces(self.cone.value).A)

    @property
    def depth(self) -> float:
        return -float(self.cut @ from_above.ray(self.point.value))

    @property
    def is_cut(self) -> bool:
        """Whether w is in K*."""
        return spaces(self.cone.value).dual.problem.contains(from_above.ray(self.weights.value))

    @property
    def deepest(self) -> float:
        """(12) has a solution exactly when this is above t."""
        return spaces(self.cone.value).cuts.probe(from_above.ray(self.point.value)).deepest

    def _draw(self) -> None:
        cuts, dual, A = spaces(self.cone.value)
        x, d = from_above.ray(self.point.value), self.cut
        self.outer.show(
            [
                Polygon(rim_of(cuts), label="F"),
                from_above.halo(x, THRESHOLD, "t"),
                wall(d, shade="kept", dashed=not self.is_cut, legend="the cut Aᵀw", id="cut"),
                *depth_line(d, x, "cut"),
            ],
            handles=[from_above.dot("x", self.point.value)],
        )
        shapes: list[Shape] = [Polygon(rim_of(dual), role="block0", opacity=0.7, legend="w in K*")]
        if self.shows_system.value:
            deep = deep_enough(A, x, THRESHOLD)
            everything = 2 * from_above.FAR * circle(4)
            shapes += [
                Polygon(clipped(everything, deep), role="block1", opacity=0.6, legend="depth > t"),
                Polygon(clipped(rim_of(dual), deep), legend="both: W", id="W"),
            ]
        else:
            shapes.append(Label([0, -0.3], role="block0", label="K*"))
        self.inner.show(shapes, handles=[from_above.dot("w", self.weights.value, "cut")])
        values = {
            "w in K*": "yes" if self.is_cut else "no",
            "depth of Aᵀw": f"{self.depth:.3f}".replace("-", "−"),
            "t": f"{THRESHOLD:.3f}",
        }
        self.readout.show(values, *self._verdict())

    def _verdict(self) -> tuple[str, Tone]:
        if self.shows_system.value and self.deepest <= THRESHOLD:
            return "The two blocks do not meet: no w solves (12), so no cut is deep.", "plain"
        if not self.is_cut:
            return "w is outside K*, so Aᵀw is no cut: part of F violates it.", "bad"
        if self.depth > THRESHOLD:
            return "w is in K* and its cut is deeper than t: it proves Condition II.", "good"
        return "w is in K*, so Aᵀw is a cut. But it is not deeper than t at x.", "plain"
