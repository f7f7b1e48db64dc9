"""How a squeeze along x̄ moves the walls: each normal d becomes d + ⟨d, x̄⟩x̄."""

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.drawing.shapes import Arrow, ConeShape, Label, Polyline, Shape
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.rescaling.lemma import Squeezed
from coneviz.lessons.walls import REACH, Pointer, dropped
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure


class Normals:
    """The cue `line` brings in t, then the new normals, then their lengths."""

    def __init__(
        self, lesson: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.pointer = Pointer(lesson, "tilt", "x̄", cone, dimension, degrees=30)
        self.line = lesson.cue("line", 2)
        self.readout = Readout()
        sketch = self.pointer.sketch
        self.figure = Figure(
            sketch, controls=lesson.controls(cone, dimension), readout=self.readout
        )
        lesson.watch(self._draw, *self.pointer.settings, self.line, when=sketch)

    @property
    def shown(self) -> tuple[Vector, Vector]:
        """The normals of the left wall and the right wall. Each points in, across the cone."""
        normals = self.pointer.walls.normals
        return normals[normals[:, 0].argmax()], normals[normals[:, 0].argmin()]

    def _draw(self) -> None:
        moved, line = Squeezed(self.pointer.walls, self.pointer.x), self.line.value
        shapes, values = _cones(moved, line), {}
        for number, (d, mark) in enumerate(zip(self.shown, "₁₂", strict=True), 1):
            t = float(d @ moved.x)
            new = d + t * moved.x
            values[f"t{mark}"] = figure(round(t, 6))
            shapes.append(Arrow(d, role="cut", label=f"d{mark}", opacity=0.6 if line else 1))
            if not line:
                on_wall = unit(dropped(self.pointer.walls.center, d))
                shapes.append(
                    Label(1.2 * on_wall - 0.2 * d, role="cut", label=f"hyperplane {number}")
                )
            if line != 1:
                shadow = t * moved.x
                shapes += [
                    Polyline([d, shadow], role="stretch", dashed=True, weight=0.6),
                    Polyline([0 * d, shadow], role="ink", weight=2.6, label=f"t{mark}", id="t"),
                ]
            if line >= 1:
                shapes += [
                    Arrow(new, d, role="x", weight=0.7, label=f"t{mark}x̄"),
                    Arrow(new, role="cut", label=f"d̂{mark}"),
                ]
            if line == 2:
                shapes.append(Polyline([new, 2 * shadow], role="stretch", dashed=True, weight=0.6))
                shapes.append(Polyline([shadow, 2 * shadow], role="ink", dashed=True))
                values[f"‖d̂{mark}‖"] = figure(norm(new))
        self.pointer.show(shapes, bounds=(-1.3, 1.6, -0.65, 1.45))
        self.readout.show(
            values, "d₁ is the normal of the left edge, and d₂ that of the right edge."
        )


def _cones(moved: Squeezed, line: int) -> list[Shape]:
    outline = moved.both.boundary
    assert outline is not None
    (old, new), (old_inside, new_inside) = outline.rays, outline.inside
    if not line:
        return [ConeShape(old, old_inside, radius=REACH, legend="F")]
    return [
        ConeShape(old, old_inside, False, REACH, dashed=True, opacity=0.5, legend="F"),
        ConeShape(new, new_inside, radius=REACH, legend="F̂, squeezed"),
    ]
