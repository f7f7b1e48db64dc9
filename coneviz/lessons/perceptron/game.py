"""The student plays the oracle: any unit d of F* with ⟨d, x⟩ ≤ 0 is a legal answer."""

import math
from functools import cache
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, Polyline, Region, Shape, direction_grid
from coneviz.examples import example_for
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import center_of, cone_shapes, directions_in, figure
from coneviz.lessons.perceptron.stopping import funnel, funnel_chart
from coneviz.oracles import separate
from coneviz.store.runs import example
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Handle, Sketch
from coneviz.widgets.step import Figure

WIDTH = 0.2
BOUND = round(1 / WIDTH**2)
"""Lemma 3.1: no oracle can force more updates than this."""

ROUNDING = 1e-9


def clipped(rays: Matrix, x: Vector) -> Matrix:
    """The rim of that part of a 3D cone, with the rim `rays`, where ⟨d, x⟩ ≤ 0."""
    kept = []
    for ray, following in zip(rays, np.roll(rays, -1, axis=0), strict=True):
        here, there = ray @ x, following @ x
        if here <= ROUNDING:
            kept.append(ray)
        if (here <= ROUNDING) != (there <= ROUNDING):
            kept.append(unit(abs(there) * ray + abs(here) * following))
    return np.array(kept)


@cache
def _survey(cone: str, n: int) -> Survey:
    return Survey(example(example_for(cone, n), WIDTH))


class Game:
    picture = OldLayout()

    def __init__(
        self, page: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.page, self.cone, self.dimension = page, cone, dimension
        self.add = controls.Button("add", "Add d to x", self.play, primary=True)
        self.undo = controls.Button("undo", "Undo", self._take_back)
        again = controls.Button("again", "New game", lambda: page.change({"cuts": []}))
        self.bar = bar = page.controls(self.add, self.undo, again, cone, dimension)
        space = (cone, dimension)
        self.cuts = page.remember("cuts", [], self._checked_cuts, per=space)
        self.aim = page.remember(
            "aim", lambda: np.eye(dimension.value)[0], directions_in(dimension), per=space
        )
        self.sketch = Sketch(
            description="The cone, x, and the cuts that are legal now.", height=440
        )
        self.chart = funnel_chart(WIDTH, height=340)
        self.readout = Readout()
        self.sketch.on_drag(lambda drag: page.change({"aim": unit(drag.at)}))
        page.track("game", self.sketch)
        page.watch(lambda: self.sketch.look(Camera.facing(center_of(self.survey))), *space)
        page.watch(self._draw, *space, self.cuts, self.aim)
        self.alone = Figure(self.sketch, controls=bar, readout=self.readout)
        self.charted = Figure(self.sketch, self.chart, controls=bar, readout=self.readout)

    @property
    def survey(self) -> Survey:
        return _survey(self.cone.value, self.dimension.value)

    @property
    def path(self) -> Matrix:
        """The origin, and x after each update."""
        return np.cumsum([np.zeros(self.dimension.value), *self.cuts.value], axis=0)

    @property
    def solved(self) -> bool:
        return self.survey.problem.contains(self.path[-1])

    def legality(self, ds: Matrix, x: Vector) -> Matrix:
        """For each unit d, the lesser of min ⟨d, r⟩ over F's edges r, and −⟨d, x⟩/‖x‖."""
        assert self.survey.boundary is not None
        in_dual = (ds @ self.survey.boundary.rays[0].T).min(axis=-1)
        return np.asarray(np.minimum(in_dual, -ds @ unit(x)) if x.any() else in_dual)

    def chosen_cut(self) -> Vector:
        """The legal cut nearest to where the student aims."""
        assert self.survey.dual is not None
        aim, x = np.array(self.aim.value), self.path[-1]
        grid = direction_grid(len(x), 30).reshape(-1, len(x))
        plain = separate(self.survey.problem, x).d
        assert plain is not None
        candidates = np.vstack([aim, self.survey.dual.rays[0], grid])
        legal = np.vstack([plain, candidates[self.legality(candidates, x) >= -ROUNDING]])
        return np.asarray(legal[(legal @ aim).argmax()])

    def play(self) -> None:
        if not self.solved:
            self.cuts.value = [*self.cuts.value, self.chosen_cut()]

    def _checked_cuts(self, value: Any) -> Any:
        cuts = directions_in(self.dimension, most=BOUND)(value)
        x = np.zeros(self.dimension.value)
        for d in np.array(cuts):
            if self.legality(d, x) < -ROUNDING:
                raise InputError("One of the cuts in the game is not legal.")
            x = x + d
        return cuts

    def _take_back(self) -> None:
        self.cuts.value = self.cuts.value[:-1]

    def _draw(self) -> None:
        path = self.path
        self.add.enabled, self.undo.enabled = not self.solved, len(path) > 1
        self._draw_cone(path)
        center, x = center_of(self.survey), path[-1]
        self.chart.show(funnel(path, center, WIDTH))
        values = {
            "updates": str(len(path) - 1),
            "‖x‖": figure(norm(x)),
            "⟨x, z̄⟩": figure(x @ center),
        }
        tone: Tone = "good" if self.solved else "plain"
        sentence = (
            "x is inside F, so the game is over."
            if self.solved
            else "Drag d to a legal cut, and add it to x. It snaps to the nearest legal one."
        )
        self.readout.show(values, sentence, tone)

    def _legal_shape(self, x: Vector, scale: float) -> Shape:
        if len(x) == 2:
            legal = self.legality(direction_grid(2), x)
            return Region(legal, role="dual", band=(0, scale), legend="legal cuts")
        assert self.survey.dual is not None
        rays = clipped(self.survey.dual.rays[0], x)
        if not len(rays):  # x is so near the boundary that the sampled rim misses its one cut.
            rays = self.chosen_cut()[None]
        return ConeShape(rays, rays.mean(axis=0), role="dual", opacity=0.7, legend="legal cuts")

    def _draw_cone(self, path: Matrix) -> None:
        """Everything is to one scale, which shrinks as x grows."""
        x, n = path[-1], path.shape[1]
        scale = 1 / max(1.5, math.ceil(2 * np.linalg.norm(path, axis=1).max()) / 2 + 0.5)
        shapes: list[Shape] = [Globe(), *cone_shapes(self.survey, ball=False)]
        handles = []
        if x.any():
            shapes.append(Polyline(scale * path, dots=True, role="x", opacity=0.5, legend="path"))
            shapes.append(Arrow(scale * x, label="x", legend="x"))
        if not self.solved:
            d = self.chosen_cut()
            shapes.insert(1, self._legal_shape(x, scale))
            if x.any():
                shapes.append(
                    Arrow(scale * (x + d), scale * x, role="cut", dashed=True, label="x + d")
                )
            # In 3D the legal cuts are drawn out to the sphere, so that is where d is dragged.
            at, legend = (scale * d, "cut d") if n == 2 else (d, "direction of d")
            handles = [Handle("d", at, label="d", role="cut", name="The cut", legend=legend)]
        self.sketch.show(shapes, handles=handles, dim=n)
