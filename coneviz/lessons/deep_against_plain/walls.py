"""One cone from the side and from above, with x and the walls that cut it off."""

import math
from typing import Literal, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.comparison.depths import Cuts, Probe
from coneviz.comparison.descriptions import narrow_cone, redescribed
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import Arrow, Ball, Points, Polygon, Polyline, Shape
from coneviz.geometry import cross_section
from coneviz.geometry.polyhedral import largest_ball
from coneviz.lessons import from_above
from coneviz.lessons.common_shapes import decimals
from coneviz.lessons.from_above import depth_line, place, wall
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

SIGMA = 1 / 8
FIRST_X, NEAR_X = (0.8, -0.45), (0.42, -0.15)
VIEW = (-0.7, 1.6, -0.95, 0.95)
REACH = (-0.6, 1.3, -0.75, 0.75)
CAMERA = Camera(azimuth=-1.35, elevation=0.42)

Stage = Literal["wall", "depth", "deepest", "near", "plain", "fooled", "harm"]
Words = tuple[dict[str, str], str, Tone]

_SLICE = np.array([[-0.6, -0.75, 1], [1.3, -0.75, 1], [1.3, 0.75, 1], [-0.6, 0.75, 1]])


class Section(NamedTuple):
    """A cone seen along its own centre, and its width."""

    outline: Matrix
    width: float


def section(cuts: Cuts, along: Vector | None = None) -> Section:
    """F as it is, or after Step 6 along a unit vector."""
    stretch = np.eye(3) if along is None else np.eye(3) + np.outer(along, along)
    ball = largest_ball(unit_rows(cuts.extreme_cuts @ stretch))
    assert ball.center is not None
    return Section(cross_section(cuts.rays @ np.linalg.inv(stretch), ball.center), ball.radius)


def touching_cut(cuts: Cuts, degrees: float) -> Vector:
    """The cut whose wall touches the slice of F on the side at this angle."""
    outward = from_above.at_angle(degrees)
    return unit(np.append(-outward, (place(cuts.rays) @ outward).max()))


class Walls:
    """Each `stage` adds one idea to the picture."""

    def __init__(self, page: Lesson) -> None:
        self.cone = controls.cone("second_order", product=True, name="walls_cone")
        self.cone.as_menu = True
        self.turn = controls.Slider("turn", "Turn the cut", -180, 180, 110, step=1, unit="°")
        self.distortion = controls.Slider("walls_distortion", "Distortion r", 0, 6, 0, step=0.1)
        self.stage: controls.Setting[Stage] = page.cue("walls", "wall")
        self.point = page.remember("walls_x", FIRST_X, from_above.kept_in(REACH))
        self.side = Sketch(dim=3, camera=CAMERA, legend=False)
        self.above = Sketch(
            title="From above",
            description="The slice of F, the point x and the cuts against it.",
            bounds=VIEW,
        )
        self.above.on_drag(lambda drag: page.change({"walls_x": drag.at}))
        self.readout = Readout()
        self.fixed, self.turning, self.rewriting = (
            Figure(self.side, self.above, controls=bar, readout=self.readout, shares=(2, 3))
            for bar in (
                page.controls(self.cone),
                page.controls(self.turn, self.cone),
                page.controls(self.distortion, self.cone),
            )
        )
        page.track("walls", self.side)
        page.watch(self._describe, self.cone, self.distortion)
        page.watch(self._draw, self.cone, self.distortion, self.turn, self.point, self.stage)

    @property
    def depth(self) -> float:
        """The depth at x of the wall that the student turns."""
        return -float(touching_cut(self.cuts, self.turn.value) @ self.probe.x)

    @property
    def growth(self) -> float:
        """The factor by which Step 6 along x would change the width."""
        return section(self.cuts, self.probe.x).width / self._before.width

    def _describe(self) -> None:
        self.cuts = Cuts(redescribed(narrow_cone(self.cone.value), self.distortion.value))
        self._before = section(self.cuts)
        boundary = self.cuts.survey.boundary
        assert boundary is not None
        self._rim = place(boundary.rays[0])
        self.above.show([], backdrop=[Polygon(self._rim, label="F", id="F")])

    def _draw(self) -> None:
        stage = self.stage.value
        self.probe = probe = self.cuts.probe(from_above.ray(self.point.value))
        walls: dict[Role, Vector | None] = {"deep": probe.deepest_cut}
        if stage in ("wall", "depth"):
            walls = {"cut": touching_cut(self.cuts, self.turn.value)}
        elif stage in ("plain", "fooled", "harm"):
            walls = {"plain": probe.plain_cut, **walls}
        shown = {role: d for role, d in walls.items() if d is not None}
        self.above.show(self._from_above(shown), handles=[from_above.dot("x", self.point.value)])
        if stage == "harm":
            self._draw_rescaling()
        else:
            self._draw_side(shown)
        self.readout.show(*self._words())

    def _from_above(self, walls: dict[Role, Vector]) -> list[Shape]:
        stage, probe = self.stage.value, self.probe
        shapes: list[Shape] = []
        if stage in ("near", "fooled", "harm"):
            shapes.append(from_above.halo(probe.x, SIGMA, "σ"))
        for role, d in walls.items():
            name = {"cut": "the cut", "deep": "deepest cut", "plain": "plain cut"}[role]
            shade = "kept" if len(walls) == 1 else "none"
            dashed = role == "deep" and len(walls) > 1
            shapes.append(wall(d, role=role, legend=name, shade=shade, dashed=dashed, id=role))
            if stage != "wall":
                shapes += depth_line(d, probe.x, role, "depth" if len(walls) == 1 else "")
        if stage == "deepest" and walls:
            shapes.append(Points([place(probe.nearest)], role="ink", label="y", id="y"))
        if stage in ("plain", "fooled", "harm") and self.cone.value == "second_order":
            middle = place(np.linalg.inv(self.cuts.problem.A)[:, -1].astype(np.float64))
            shapes += [
                Polyline([middle, place(probe.x)], role="muted", dashed=True, weight=0.7),
                Points([middle], "diamond", role="plain", legend="middle", id="middle"),
            ]
        return shapes

    def _draw_side(self, walls: dict[Role, Vector]) -> None:
        shapes: list[Shape] = [
            Polygon(_SLICE, role="muted", opacity=0.3, weight=0.5),
            *from_above.in_space(self._rim, "F"),
            Arrow(np.append(self.point.value, 1), label="x"),
            *(from_above.wall_in_space(self._rim, d, 0.55, role=role) for role, d in walls.items()),
        ]
        self.side.show(
            shapes,
            dim=3,
            title="From the side",
            description="The cone F, the arrow x, and each cut as a plane through the tip.",
            bounds=(-0.85, 1.5, -0.25, 1.45),
        )

    def _draw_rescaling(self) -> None:
        before, after = self._before, section(self.cuts, self.probe.x)
        radius = after.width / math.sqrt(1 - after.width**2)
        self.side.show(
            [
                Polygon(before.outline, fill=False, role="ink", dashed=True),
                Polygon(after.outline),
                Ball(radius=radius, fill=False),
            ],
            dim=2,
            title="F after Rescale (dashed: before)",
            description="F before and after Rescale, each seen along its own centre.",
            bounds=(-0.75, 0.75, -0.75, 0.75),
        )

    def _words(self) -> Words:
        stage, probe = self.stage.value, self.probe
        if probe.plain_cut is None:
            growth = {"width after Rescale": f"× {self.growth:.2f}"} if stage == "harm" else {}
            return growth, "x is inside F, so it violates no cut.", "plain"
        if stage in ("wall", "depth"):
            values = {"depth of this cut": _decimals(self.depth)} if stage == "depth" else {}
            if self.depth > 0:
                return values, "x violates this cut: its hyperplane separates x from F.", "good"
            return values, "x satisfies this cut: it is on the same side as F.", "plain"
        values = {"deepest cut": _decimals(probe.deepest)}
        if stage == "deepest":
            angle = f"{self.cuts.degrees_to(probe.x):.0f}°"
            return {"angle from x to F": angle, **values}, "No other cut is deeper at x.", "plain"
        if stage != "near":
            values = {"plain cut": _decimals(probe.plain), **values}
        if stage == "plain":
            if self.cone.value == "second_order":
                constraint = constraint_on_slice(self.distortion.value)
                values["the constraint, for a disc of radius R"] = constraint
            return values, _compared(probe), "plain"
        values["σ"] = _decimals(SIGMA)
        if stage == "harm":
            values["width after Rescale"] = f"× {self.growth:.2f}"
        return values, *_verdict(probe, asks_plain=stage != "near")


def _decimals(value: float) -> str:
    return decimals(value, 3)


def constraint_on_slice(r: float) -> str:
    """The round cone's constraint where x₃ = 1. Rounded coefficients would give another set."""
    if r == 0:
        return "‖(x₁, x₂)‖ ≤ R"
    return f"‖(x₁, x₂ cosh {r:g} − R sinh {r:g})‖ ≤ R cosh {r:g} − x₂ sinh {r:g}"


def _compared(probe: Probe) -> str:
    if probe.plain > probe.deepest - 5e-4:
        return "Here the plain cut happens to be the deepest."
    return "x violates the plain cut, but another cut is deeper."


def _verdict(probe: Probe, asks_plain: bool) -> tuple[str, Tone]:
    if probe.verdict(SIGMA) == "both":
        return (
            "Near-feasible: no extreme cut is deep, although a cut through a corner is.",
            "good",
        )
    if probe.verdict(SIGMA) == "I":
        return "Near-feasible: no cut is deeper than σ. Aim may stop.", "good"
    if not asks_plain:
        return "A deep cut exists: its hyperplane clears the halo. Aim must go on.", "plain"
    if probe.is_fooled(SIGMA):
        return (
            "Fooled: the plain cut is shallow, so Aim would stop. Yet a deep cut exists.",
            "bad",
        )
    return "Not fooled: the plain cut is deep too, so Aim goes on.", "plain"
