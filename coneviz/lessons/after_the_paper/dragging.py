"""Drag cuts, and see y and the ellipsoid follow."""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Globe, HalfSpace, Points, Polyline, Shape
from coneviz.lessons.after_the_paper.cut_bounds import NAMES, NEGLIGIBLE, Knowledge
from coneviz.lessons.common_shapes import figure, tilted
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

ENOUGH = 2**-0.5
"""The share of the ball's volume at which the method rescales: det R = 2."""


def leaning(*degrees: float) -> list[Vector]:
    """Unit vectors in the plane, at these angles to the left of the upright."""
    return [tilted(np.array([0.0, 1.0]), angle) for angle in degrees]


def tripod(height: float) -> list[Vector]:
    return [unit(np.array([np.cos(angle), np.sin(angle), height])) for angle in (-0.9, 1.5, 3.4)]


class Kit(NamedTuple):
    """The cuts of one setting as they begin. The first `fixed` of them cannot be dragged."""

    cuts: list[Vector]
    fixed: int = 0


KITS = {
    "pair": Kit(leaning(55, -55)),
    "trio": Kit(leaning(50, -50, 15)),
    "reply": Kit(leaning(30, -30, -140), fixed=2),
    "tripod": Kit(tripod(0.12)),
}


class Dragging:
    """The cue `kit` says which cuts are shown, and `enclosing` whether their ellipsoid is."""

    def __init__(self, lesson: Lesson) -> None:
        self.cuts = {
            name: lesson.remember(name, kit.cuts, _UnitRows(np.shape(kit.cuts)))
            for name, kit in KITS.items()
        }
        self.g = controls.Slider("g", "g", 0.1, 1000, 0.5, log=True)
        self.kit, self.enclosing = lesson.cue("kit", "pair"), lesson.cue("enclosing", False)
        self.sketch = Sketch(
            description="Some cuts, their convex hull, and its point y nearest to 0."
        )
        self.sketch.look(Camera(elevation=0.3))
        self.readout = Readout()
        self.sketch.on_drag(self._dragged)
        self.plain = Figure(self.sketch, readout=self.readout)
        self.with_g = Figure(self.sketch, controls=lesson.controls(self.g), readout=self.readout)
        lesson.track("cuts", self.sketch)
        lesson.watch(self._draw, *self.cuts.values(), self.g, self.kit, self.enclosing)

    def known(self, kit: str) -> Knowledge:
        return Knowledge.of(self.cuts[kit].value)

    @property
    def is_fair_reply(self) -> bool:
        """Whether the third cut rules out the y of the first two."""
        *given, reply = self.cuts["reply"].value
        return bool(Knowledge.of(given).y @ reply <= NEGLIGIBLE)

    def _dragged(self, drag: Drag) -> None:
        if norm(drag.at) > NEGLIGIBLE:
            setting = self.cuts[self.kit.value]
            cuts = list(setting.value)
            cuts[NAMES.index(drag.id)] = unit(drag.at).tolist()
            setting.value = cuts

    def _draw(self) -> None:
        kit = self.kit.value
        known, fixed = self.known(kit), KITS[kit].fixed
        dim = known.cuts.shape[1]
        if kit == "reply":
            shapes = self._reply(known)
        else:
            shapes = self._enclosure(known) if self.enclosing.value else self._weights(known)
        handles = [
            Handle(name, d, label=name, role="cut", name=f"The cut {name}")
            for name, d in list(zip(NAMES, known.cuts, strict=False))[fixed:]
        ]
        shapes = [Globe(axes=False), *known.room(), *shapes, *known.arrows()[:fixed], *known.hull()]
        half = 1.75 if self.enclosing.value else 1.2
        self.sketch.show(shapes, handles=handles, dim=dim, bounds=(-half, half, -half, half))

    def _weights(self, known: Knowledge) -> list[Shape]:
        named = list(zip(NAMES, known.weights, strict=False))
        combination = " + ".join(f"{weight:.2f} {name}" for name, weight in named)
        values = {"y": combination, "ε = ‖y‖": figure(known.epsilon)}
        idle = " and ".join(name for name, weight in named if weight == 0)
        if known.epsilon == 0:
            self.readout.show(
                values,
                "The convex hull holds the origin: no x satisfies all the cuts strictly.",
                "bad",
            )
        elif idle:
            self.readout.show(values, f"y does not need {idle}.")
        else:
            self.readout.show(values, "y satisfies each cut strictly.")
        return []

    def _enclosure(self, known: Knowledge) -> list[Shape]:
        is_flat = known.cuts.shape[1] == 2
        g = self.g.value if is_flat else known.best_g
        volume, measure = known.volume(g), "area" if is_flat else "volume"
        values = {"ε = ‖y‖": figure(known.epsilon), f"{measure}, as a share": figure(volume)}
        values["det R"] = figure(volume**-2)
        if not is_flat:
            values["best g"] = f"{g:g}"
        if volume <= ENOUGH:
            self.readout.show(values, "That is small enough for a rescaling.", "good")
        else:
            self.readout.show(values, f"A rescaling needs {ENOUGH:.3f} or less.")
        return [known.ellipsoid(g)]

    def _reply(self, known: Knowledge) -> list[Shape]:
        before = Knowledge.of(known.cuts[:2])
        values = {"old ε": figure(before.epsilon), "new ε": figure(known.epsilon)}
        if not self.is_fair_reply:
            self.readout.show(values, "d₃ does not rule out the old y, so it is no answer.", "bad")
        elif known.epsilon == 0:
            self.readout.show(values, "These three cuts would leave no solution at all.", "bad")
        else:
            rise = figure(known.epsilon**-2 - before.epsilon**-2)
            self.readout.show({**values, "1/ε² rises by": rise}, "d₃ rules out the old y.", "good")
        return [
            HalfSpace(known.cuts[2], opacity=0.6),
            Polyline([before.y, known.cuts[2]], role="x", dashed=True, weight=0.7),
            Points([before.y], "ring", role="x", weight=1.4, label="old y"),
        ]


class _UnitRows:
    """A check for so many unit vectors of some length."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._numbers = controls.numbers(shape)

    def __call__(self, value: object) -> list[list[float]]:
        rows: list[list[float]] = self._numbers(value)
        if np.abs(np.linalg.norm(rows, axis=1) - 1).max() > 1e-6:
            raise InputError("A cut must have length 1.")
        return rows
