"""Remark 6.1 in pictures: two blocks, the cone that they share, and the cuts of all three."""

from functools import cache
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.comparison.depths import Cuts
from coneviz.comparison.descriptions import wide_cone
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import Label, Points, Polygon, Polyline, Shape
from coneviz.examples.constructions import half_spaces
from coneviz.lessons import from_above
from coneviz.lessons.from_above import circle, depth_line, place, wall
from coneviz.problem import Problem
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

THRESHOLD = 1 / 8
OVERLAP = 0.1
"""How far past the middle of the slice each block reaches."""

VIEW, CLOSE_UP = (-0.95, 1.05, -1.05, 1.05), (-0.45, 1.05, -0.6, 0.6)
REACH = (-0.85, 0.95, -0.9, 0.9)
ROLES: tuple[Role, Role] = ("block0", "block1")
NAMES = ("F₁", "F₂")

BLOCKS, CUTS, DEEP_CUT, SUMS, EXTREME, ANSWER, CORNER = range(7)
"""What is shown before the proof, at each of its lines, and after it."""


class Meeting(NamedTuple):
    """The cuts of each block and of their intersection, and the two walls at its right corner."""

    blocks: tuple[Cuts, Cuts]
    both: Cuts
    corner: Vector
    walls: Matrix


@cache
def meeting(first: str, second: str) -> Meeting:
    """A block of each kind, one above the other, with a thin lens in common."""
    blocks = Cuts(_block(first, 1)), Cuts(_block(second, -1))
    both = Cuts(Problem.intersection(*(block.problem for block in blocks)))
    corner = both.rays[place(both.rays)[:, 0].argmax()]
    walls = np.array([block.probe(corner).extreme_cut for block in blocks])
    return Meeting(blocks, both, corner, walls)


def _block(kind: str, side: int) -> Problem:
    """A cone of this kind above the middle of the slice, or for `side` = −1 its mirror image."""
    if kind == "orthant":
        block = half_spaces(np.column_stack([circle(16)[1::2], np.full(8, 0.45)]))
    else:
        squeeze = [0.7 if kind == "semidefinite" else 1, 1, 0.5]
        block = wide_cone(kind, 3).transformed(np.diag(squeeze))
    lowest = place(Cuts(block).rays)[:, 1].min()
    return block.transformed(np.array([[1, 0, 0], [0, side, lowest + OVERLAP], [0, 0, 1]]))


def rim_of(cuts: Cuts) -> Matrix:
    boundary = cuts.survey.boundary
    assert boundary is not None
    return place(boundary.rays[0])


def _cuts_of(cuts: Cuts) -> Matrix:
    dual = cuts.survey.dual
    assert dual is not None
    return place(dual.rays[0])


class Intersection:
    def __init__(self, page: Lesson) -> None:
        self.first, self.second = (
            controls.Choice(name, label, controls.CONES, "second_order")
            for name, label in (("first_block", "Block 1"), ("second_block", "Block 2"))
        )
        self.first.as_menu = self.second.as_menu = True
        self.mix = controls.Slider("mix", "Share of d₂", 0, 1, 0.5, step=0.05)
        self.points = [
            page.remember(name, first, from_above.kept_in(REACH))
            for name, first in (("blocks_x", (0.45, -0.4)), ("corner_x", (0.34, 0.0)))
        ]
        self.line = page.cue("intersection", BLOCKS)
        bar = page.controls(self.mix, self.first, self.second)
        self.cones = Sketch(
            title="The cones, from above",
            description="The blocks F₁ and F₂, their intersection F, and the point x.",
            bounds=VIEW,
        )
        self.duals = Sketch(
            title="Their cuts",
            description="The cuts of F₁, the cuts of F₂, and the cuts of F, which enclose both.",
        )
        self.cones.on_drag(lambda drag: page.change({self.point.name: drag.at}))
        self.readout = Readout()
        self.alone = Figure(self.cones, controls=bar, readout=self.readout)
        self.with_cuts = Figure(
            self.cones, self.duals, controls=bar, readout=self.readout, shares=(3, 2)
        )
        page.watch(self._draw, self.first, self.second, self.mix, *self.points, self.line)

    @property
    def point(self) -> controls.Setting[list[float]]:
        """x has a second place, close to F, for the case in which both blocks answer I."""
        return self.points[self.line.value >= ANSWER]

    @property
    def meeting(self) -> Meeting:
        return meeting(self.first.value, self.second.value)

    @property
    def depths(self) -> list[float]:
        """The depth at x of each block's deepest extreme cut."""
        x = from_above.ray(self.point.value)
        return [block.probe(x).extreme for block in self.meeting.blocks]

    @property
    def distance(self) -> float:
        """From x to F, which is the depth of the deepest cut of all."""
        return self.meeting.both.probe(from_above.ray(self.point.value)).deepest

    def _draw(self) -> None:
        met, line = self.meeting, self.line.value
        self.mix.visible = line in (SUMS, EXTREME)
        cones: list[Shape] = []
        duals: list[Shape] = []
        for block, role, name in zip(met.blocks, ROLES, NAMES, strict=True):
            rim, cuts = rim_of(block), _cuts_of(block)
            cones.append(Polygon(rim, role=role, opacity=0.55, weight=0.7, label=name))
            middle = [0, 0.55 * cuts[np.abs(cuts[:, 1]).argmax(), 1]]
            duals.append(Polygon(cuts, role=role, opacity=0.55, weight=0.7))
            duals.append(Label(middle, role=role, label=f"{name}*"))
            if line >= EXTREME:
                duals.append(Points(_extreme(met.both, block), role=role, weight=0.6))
        cones.append(Polygon(rim_of(met.both), label="F", id="F"))
        hull = _cuts_of(met.both)
        if line >= SUMS:
            duals.insert(0, Polygon(hull, role="dual", opacity=0.6, weight=0.6, legend="F*"))
        more_cones, more_duals = self._at_the_corner() if self.mix.visible else self._at_x()
        handles = [] if self.mix.visible else [from_above.dot("x", self.point.value)]
        view = CLOSE_UP if line == CORNER else VIEW
        self.cones.show([*cones, *more_cones], handles=handles, bounds=view)
        (left, bottom), (right, top) = 1.15 * hull.min(axis=0), 1.15 * hull.max(axis=0)
        self.duals.show([*duals, *more_duals], bounds=(left, right, bottom, top))
        self.readout.show(*self._words())

    def _at_x(self) -> tuple[list[Shape], list[Shape]]:
        """Each block's answer at x."""
        x = from_above.ray(self.point.value)
        cones, duals = [from_above.halo(x, THRESHOLD, "t")], []
        for block, role, name in zip(self.meeting.blocks, ROLES, ("d₁", "d₂"), strict=True):
            probe = block.probe(x)
            if probe.extreme > 0:
                d = probe.extreme_cut
                cones += [wall(d, role=role, legend=f"cut {name}"), *depth_line(d, x, role)]
                duals.append(Points([place(d)], role=role, weight=1.4, label=name))
        deepest = self.meeting.both.probe(x).deepest_cut
        if self.line.value == CORNER and deepest is not None:
            cones.append(
                wall(deepest, role="deep", weight=1.4, legend="deepest cut of F", id="sum")
            )
            cones += depth_line(deepest, x, "deep")
        return cones, list(duals)

    def _at_the_corner(self) -> tuple[list[Shape], list[Shape]]:
        """The two walls that meet in a corner of F, and a sum of their cuts."""
        met, share = self.meeting, self.mix.value
        d = unit(np.array([1 - share, share]) @ met.walls)
        cones: list[Shape] = [Points([place(met.corner)], weight=0.8)]
        duals: list[Shape] = [Polyline(place(met.walls), role="cut", dashed=True)]
        for cut, role, name in zip(met.walls, ROLES, ("d₁", "d₂"), strict=True):
            cones.append(wall(cut, role=role, legend=f"cut {name}"))
            duals.append(Points([place(cut)], role=role, weight=1.4, label=name))
        cones.append(wall(d, role="cut", shade="kept", legend="their sum", id="sum"))
        duals.append(Points([place(d)], role="cut", weight=1.4, label="sum"))
        return cones, duals

    def _words(self) -> tuple[dict[str, str], str, Tone]:
        if self.mix.visible:
            return (
                {},
                "Whatever the share, the sum is a cut: it leaves all of F on one side.",
                "plain",
            )
        depths = self.depths
        values = {
            f"depth, block {number}": f"{max(depth, 0):.3f}: {'II' if depth > THRESHOLD else 'I'}"
            for number, depth in enumerate(depths, 1)
        }
        values["t"] = f"{THRESHOLD:.3f}"
        if self.line.value >= ANSWER:
            values["deepest cut of F"] = f"{self.distance:.3f}"
        if self.line.value < DEEP_CUT:
            return (
                values,
                "Each block answers by its own deepest cut, and ignores the other.",
                "plain",
            )
        if max(depths) > THRESHOLD:
            number = 1 + int(np.argmax(depths))
            return values, f"Condition II for F: hand on the deep cut of block {number}.", "plain"
        if self.line.value >= ANSWER:
            return values, "Condition I for F: neither block has a deep extreme cut.", "good"
        return values, "Neither block has a deep cut. Might F have one of its own?", "plain"


def _extreme(both: Cuts, block: Cuts) -> Matrix:
    """Some of the extreme cuts of F that are cuts of this block, evenly spread."""
    own = (both.extreme_cuts @ block.rays.T).min(axis=1) > -1e-6
    points = place(both.extreme_cuts[own])
    return np.asarray(points[np.unique((points / 0.25).round(), axis=0, return_index=True)[1]])
