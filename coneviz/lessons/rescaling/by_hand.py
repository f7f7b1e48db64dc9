"""Choose the direction of a rescaling by hand, and see the cone before and after."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule, Span
from coneviz.drawing.shapes import Arrow, Ellipsoid, Globe, Grid, Region, Shape, direction_grid
from coneviz.examples import example_for
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import (
    cone_shapes,
    degrees_between,
    directions_in,
    figure,
    tilted,
    width_figure,
)
from coneviz.lessons.rescaling.gains import gains, stretch
from coneviz.lessons.walls import Walls
from coneviz.methods.rescaled import lemma_4_1
from coneviz.problem import Problem
from coneviz.solvers.system import stretched
from coneviz.store.runs import example
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Handle, Sketch
from coneviz.widgets.step import Figure

FIRST_ANGLE = 18
MOST_KEPT = 12
ANGLES = np.linspace(0, 180, 37)
HEIGHT = 520


@lru_cache(maxsize=4)
def _rescaled(cone: str, n: int, width: float, kept: tuple[tuple[float, ...], ...]) -> Walls:
    B: Matrix = np.eye(n)
    for direction in kept:
        B = stretched(B, np.array(direction))
    return Walls(example(example_for(cone, n), width).transformed(B))


class ByHand:
    """The cue `marked` adds to "nothing" the "ring", then "near-feasible", then the "lemma".

    Without the cue `keeping`, the rescalings that were kept are set aside.
    """

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.page = page
        self.marked, self.keeping = page.cue("marked", "lemma"), page.cue("keeping", True)
        self.sigma = controls.sigma(paper=False, name="near_sigma")
        self._mapped: list[object] = []
        self.cone, self.dimension = controls.cone(), controls.dimension()
        self.width = controls.width(0.1, low=0.01, high=0.2)
        self.keep = controls.Button("keep", "Keep this rescaling", self.rescale, primary=True)
        self.undo = controls.Button("undo", "Undo", self._take_back)
        space = (self.cone, self.dimension)
        settings = (*space, self.width)
        self.bar = page.controls(*settings, self.keep, self.undo)
        self.kept = page.remember(
            "kept", [], directions_in(self.dimension, most=MOST_KEPT), per=settings
        )
        self.direction = page.remember(
            "direction",
            lambda: tilted(self._first_center, FIRST_ANGLE),
            directions_in(self.dimension),
            per=space,
        )
        self.before = Sketch(title="Before: drag x̄", description="F and x̄.", height=HEIGHT)
        self.after = Sketch(
            title="After: halved along x̄", description="The rescaled cone.", height=HEIGHT
        )
        self.chart = Chart(
            x=Axis("angle from z̄ to x̄, in degrees", domain=(0, 180)),
            y=Axis("gain: new width / old width", domain=(0, 2.1)),
            title="Every angle",
            description="The gain in width against the angle between the centre and x̄.",
            height=HEIGHT,
            legend="box",
        )
        self.readout = Readout()
        self.before.on_drag(lambda drag: page.change({"direction": unit(drag.at)}))
        page.track("before", self.before)
        page.track("after", self.after)
        page.watch(self._face, *space)
        self._mapped_by = (*settings, self.kept, self.keeping, self.marked, self.sigma)
        page.watch(self._draw, *self._mapped_by, self.direction, when=self.before)
        beside = partial(Figure, self.before, readout=self.readout)
        self.pair = beside(self.after, controls=page.controls(*space))
        self.charted = beside(self.chart, controls=page.controls(*space, self.sigma))
        self.repeated = beside(self.after, controls=page.controls(self.keep, self.undo, *space))

    @property
    def walls(self) -> Walls:
        """Those of the left cone."""
        kept = tuple(map(tuple, self.kept.value)) if self.keeping.value else ()
        return _rescaled(self.cone.value, self.dimension.value, self.width.value, kept)

    @property
    def is_near_feasible(self) -> bool:
        return bool(self.walls.depth(np.array(self.direction.value)) <= self.sigma.value)

    def aim(self, degrees: float) -> None:
        """Point x̄ at this angle from the centre."""
        self.direction.value = tilted(self.walls.center, degrees)

    def rescale(self) -> None:
        self.kept.value = [*self.kept.value, self.direction.value]

    def _take_back(self) -> None:
        self.kept.value = self.kept.value[:-1]

    @property
    def _first_center(self) -> Vector:
        return _rescaled(self.cone.value, self.dimension.value, self.width.default, ()).center

    def _face(self) -> None:
        for sketch in (self.before, self.after):
            sketch.look(Camera.facing(self._first_center))

    def _measure(self) -> None:
        """Map which directions would help next."""
        self._map = [] if self.marked.value == "nothing" else _ring(self.walls.survey.problem)
        if self.marked.value == "near-feasible":
            self._map += self.walls.near_feasible_shapes(self.sigma.value, radius=1.12)
        reach = 1.1 + min(2.4 * self.walls.width, 1.3)  # Room for the next ball.
        self._bounds = (-reach + 0.12, reach - 0.12, -reach, reach)
        self.keep.enabled = len(self.kept.value) < MOST_KEPT
        self.undo.enabled = bool(self.kept.value)

    def _draw(self) -> None:
        if (wanted := [setting.value for setting in self._mapped_by]) != self._mapped:
            self._measure()
            self._mapped = wanted
        problem, x = self.walls.survey.problem, np.array(self.direction.value)
        both = Survey(problem, [np.eye(problem.n), stretch(x)])
        handle = Handle("direction", x, label="x̄", name="The direction of the rescaling")
        grid: list[Shape] = [Grid()] if problem.n == 2 and self.marked.value == "nothing" else []
        cone, *ball_and_center = cone_shapes(both)
        unlisted = [replace(shape, legend="") for shape in ball_and_center]
        before = [Globe(axes=False), *grid, *self._map, cone, *unlisted]
        new_cone, new_ball, _ = cone_shapes(both, 1, name="F̂")
        after = [
            Globe(axes=False),
            *_squeezed(x),
            new_cone,
            replace(new_ball, legend="its largest ball"),
        ]
        self.before.show(before, handles=[handle], dim=problem.n, bounds=self._bounds)
        self.after.show(after, dim=problem.n, bounds=self._bounds)
        old, new = (found.lower for found in both.widths)
        self.gain = new / old
        center = self.walls.center
        self._draw_chart(center, x)
        values = {
            "width before": width_figure(both.widths[0]),
            "width after": width_figure(both.widths[1]),
            "gain": figure(self.gain),
            "angle from z̄": f"{degrees_between(center, x):.0f}°",
        }
        if self.keeping.value:
            values["rescalings kept"] = str(len(self.kept.value))
        if self.marked.value == "near-feasible":
            del values["width before"], values["width after"]
            values["near-feasible"] = "yes" if self.is_near_feasible else "no"
        if self.gain > 1:
            self.readout.show(values, "This direction helps: the cone gets wider.", "good")
        else:
            self.readout.show(values, "This direction harms: the cone gets thinner.", "bad")

    def _draw_chart(self, center: Vector, x: Vector) -> None:
        """Lemma 4.1 holds for any x̄, if σ is the depth of its deepest extreme cut."""
        width = self.walls.width
        directions = np.array([tilted(center, angle, towards=x) for angle in ANGLES])
        measured = gains(self.walls.survey.problem, directions)
        marks: list[Mark] = [
            Rule(y=1),
            Line(ANGLES, measured, role="cone", label="measured"),
            Markers([degrees_between(center, x)], [self.gain], role="x", weight=1.5, label="x̄"),
        ]
        if self.marked.value == "lemma":
            bounds = [
                lemma_4_1(width, center, each, max(self.walls.depth(each), 0)) / width
                for each in directions
            ]
            marks.append(Line(ANGLES, bounds, role="bound", dashed=True, label="Lemma 4.1"))
        else:
            marks[:0] = self._near_feasible_angles(x)
        self.chart.show(marks)

    def _near_feasible_angles(self, x: Vector) -> list[Mark]:
        angles = np.linspace(0, 180, 721)
        center, across = self.walls.center, tilted(self.walls.center, 90, towards=x)
        turns = np.radians(angles)
        directions = np.outer(np.cos(turns), center) + np.outer(np.sin(turns), across)
        near = (directions @ self.walls.normals.T).min(axis=1) >= -self.sigma.value
        ends = np.flatnonzero(np.diff(near, prepend=False, append=False)).reshape(-1, 2)
        return [
            Span(
                angles[first],
                angles[after - 1],
                role="near",
                label="" if first else "near-feasible",
            )
            for first, after in ends
        ]


def _ring(problem: Problem) -> list[Shape]:
    """The directions that help and those that harm: a ring in the plane, and patches in space."""
    grid = direction_grid(problem.n, 10)
    helps = gains(problem, grid.reshape(-1, problem.n)).reshape(grid.shape[:-1]) - 1
    return [
        Region(helps, band=(0.92, 1), role="block1", legend="x̄ helps"),
        Region(-helps, True, (0.92, 1), role="bad", opacity=0.6, legend="x̄ harms"),
    ]


def _squeezed(x: Vector) -> list[Shape]:
    """What (I + x̄x̄ᵀ)⁻¹ makes of the unit ball, and of x̄."""
    inverse = np.linalg.inv(stretch(x))
    shapes: list[Shape] = [
        Ellipsoid(
            inverse,
            wire=True,
            opacity=0.7,
            legend="unit circle, squeezed" if len(x) == 2 else "globe, squeezed",
        ),
        Arrow(x / 2, label="x̄/2"),
    ]
    return [Grid(inverse), *shapes] if len(x) == 2 else shapes
