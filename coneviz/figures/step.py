"""One step as a figure: a heading, the picture in one space or both, and the cross-section."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import color
from coneviz.figures.paint import paint
from coneviz.figures.picture import picture_shapes
from coneviz.figures.section import section_shapes, section_title, window_for
from coneviz.figures.sheet import UNIT_BALL, Bounds, Layer, Sheet
from coneviz.figures.sight import Sight, original_sight, rescaled_sight
from coneviz.figures.text import FONT_SIZE, PLAIN, number, one_line, words_font
from coneviz.figures.widths import CLOSED_BRACKET
from coneviz.scenes import Scene
from coneviz.solvers import events

SIGHTS = {"rescaled": rescaled_sight, "original": original_sight}
SIDES = np.array([[-1.05], [1.05]])
"""From a centre to the two corners of a box, with some room to spare."""
LONGEST_REACH = 1.5
"""A longer ellipsoid runs off the picture, so that the cone keeps a useful size."""

_DOINGS: dict[type, str] = {
    events.Start: "a new start",
    events.PerceptronStep: "the perceptron adds a cut",
    events.ImprovementStep: "a deep cut is removed from x",
    events.EllipsoidStep: "the ellipsoid is cut in half",
    events.NearFeasible: "no deep cut is left",
    events.Restart: "x is given up",
    events.Outside: "x is still outside F",
    events.Inside: "x is inside F",
    events.Rescaling: "space is squeezed along x",
}


@dataclass(frozen=True)
class View:
    """How a step is shown."""

    space: str
    camera: Camera
    layers: Collection[str]

    @property
    def spaces(self) -> tuple[str, ...]:
        return tuple(SIGHTS) if self.space == "both" else (self.space,)


class StepFigure:
    """Draws any step of `scene`: a picture on each of `pictures`, and the cross-section."""

    def __init__(self, scene: Scene, view: View, pictures: list[Axes], section: Axes | None):
        self.scene, self.view = scene, view
        self.pictures, self.section = pictures, section

    @classmethod
    def within(cls, ax: Axes, scene: Scene, view: View, *, section: bool = True) -> "StepFigure":
        """Share out the area of `ax`."""
        count = len(view.spaces)
        ax.set_axis_off()
        if count == 1 and not section:
            return cls(scene, view, [ax], None)
        share = 1 / (count + 0.56 * section)
        pictures = [ax.inset_axes((i * share, 0, share, 1)) for i in range(count)]
        if not section:
            return cls(scene, view, pictures, None)
        box = ax.get_window_extent()
        width = 0.53 * share
        height = min(width * box.width / box.height, 0.85)
        return cls(
            scene, view, pictures, ax.inset_axes((1 - width, (1 - height) / 2, width, height))
        )

    def show(
        self, step: int, morph: float = 1.0, *, window: float | None = None, cut: bool = True
    ) -> Sight:
        """Draw `step`, a rescaling as far as `morph`. Returns what the first picture shows."""
        sights = [SIGHTS[space](self.scene, step, morph) for space in self.view.spaces]
        for ax, sight in zip(self.pictures, sights, strict=True):
            sheet = Sheet(ax, self.scene.dim, self.view.camera)
            sheet = replace(sheet, bounds=self._bounds(sheet, sight))
            paint(sheet, picture_shapes(sight, self.view.layers, cut=cut))
            _note(ax, _space_name(sight), 0.5, 0.0, "top")
        if self.section is not None:
            self._show_section(self.section, sights[0], window or window_for(sights[0]), cut)
        return sights[0]

    def wipe(self) -> None:
        """Take the step away. This is far quicker than making new axes."""
        for ax in filter(None, [*self.pictures, self.section]):
            for artist in [*ax.patches, *ax.lines, *ax.texts]:
                artist.remove()

    def _bounds(self, sheet: Sheet, sight: Sight) -> Bounds:
        """The unit ball, and the inscribed ball and the ellipsoid where they reach further."""
        corners = [np.reshape(UNIT_BALL, (2, 2)).T]
        if sight.center is not None and "ball" in self.view.layers:
            corners.append(sheet.eye(sight.center.point)[:2] + SIDES * sight.center.radius)
        if self.scene.ellipsoids is not None:
            columns = sheet.eye(self.scene.ellipsoids.axes[sight.step].T)[:, :2]
            reach = np.minimum(np.linalg.norm(columns, axis=0), LONGEST_REACH)
            corners.append(sheet.eye(sight.x)[:2] + SIDES * reach)
        x, y = np.concatenate(corners).T
        return x.min(), x.max(), y.min(), y.max()

    def _show_section(self, ax: Axes, sight: Sight, window: float, cut: bool) -> None:
        sheet = Sheet(ax, 2, bounds=(-1, 1, -1, 1))
        paint(sheet, section_shapes(sight, self.view.layers, window, cut=cut))
        border = Rectangle((0, 0), 1, 1, fill=False, edgecolor=color("muted"), linewidth=0.6)
        border.set(transform=ax.transAxes, clip_on=False, zorder=Layer.LABELS)
        ax.add_artist(border)
        _note(ax, section_title(sight, window), 0.5, 1.025, "bottom")


def _note(ax: Axes, text: str, x: float, y: float, side: str) -> None:
    font = words_font(0.88 * FONT_SIZE)
    note = ax.text(x, y, text, color=color("muted"), fontproperties=font, **PLAIN)
    note.set(transform=ax.transAxes, horizontalalignment="center", verticalalignment=side)


def _space_name(sight: Sight) -> str:
    scene = sight.scene
    refuted = scene.refutation is not None and sight.kind is events.Stop
    original = sight.original or refuted or scene.method != "rescaled"
    name = "original space" if original else "rescaled space"
    if scene.slices is None:
        return name
    if refuted:
        return f"a shadow in 3 of the {scene.n} dimensions"
    borrowed = "; F is from an earlier step" if sight.borrowed else ""
    return f"{name}: a slice in 3 of its {scene.n} dimensions{borrowed}"


def caption(sight: Sight) -> str:
    """The step, what it does, and how wide the cone is."""
    scene = sight.scene
    frame = sight.frame + (sight.kind is events.Rescaling and (sight.original or sight.morph == 1))
    parts = [f"Step {sight.step:,}: {_DOINGS.get(sight.kind, scene.status)}"]
    if scene.method == "rescaled":
        parts.append(f"{frame:,} rescaling{'' if frame == 1 else 's'}")
    lower, upper = float(scene.frames.lower[frame]), float(scene.frames.upper[frame])
    if lower > 0:
        bracket = f" to {number(upper)}" if upper > CLOSED_BRACKET * lower else ""
        parts.append(f"{'rescaled ' if frame else ''}width {number(lower)}{bracket}")
    return " · ".join(parts)


def heading(sight: Sight) -> str:
    """The problem's name, if it has one, above the caption."""
    return "\n".join(filter(None, [one_line(sight.scene.name), caption(sight)]))
