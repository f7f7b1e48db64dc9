"""Matplotlib axes as a sheet of paper on which shapes are drawn through a camera.

Geometry is done in eye coordinates: right, up, and towards the viewer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import ArrayLike

from coneviz.arrays import Matrix, Vector
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import color
from coneviz.drawing.shapes import Shape

Bounds = tuple[float, float, float, float]

UNIT_BALL: Bounds = (-1.2, 1.2, -1.2, 1.2)
ORIGIN = np.zeros(3)

#: Points of line width for each pixel of the same line in the browser.
POINTS_PER_PIXEL = 0.62


class Layer(IntEnum):
    """Convex, see-through bodies are painted in this order and need no depth buffer."""

    BACKDROP = 1
    BEHIND = 2
    BACK_FACES = 3
    CONTENTS = 4
    FRONT_FACES = 5
    LINES = 6
    ARROWS = 7
    MARKERS = 8
    LABELS = 9


@dataclass(frozen=True, eq=False)
class Wanted:
    """A label that is to stand beside one of the `anchors`, the best first."""

    text: str
    ink: str
    anchors: Matrix
    size: float = 1.0
    optional: bool = False


@dataclass(eq=False)
class Sheet:
    """`ax`, showing at least `bounds` at one scale in both directions."""

    ax: Axes
    dim: int
    camera: Camera = field(default_factory=Camera)
    bounds: Bounds = UNIT_BALL
    labels: list[Wanted] = field(default_factory=list)
    inked: list[Matrix] = field(default_factory=list)
    """Lines that labels keep off."""
    reserved: list[Bounds] = field(default_factory=list)
    """Boxes that labels keep out of."""

    def __post_init__(self) -> None:
        box = self.ax.get_window_extent()
        size = np.array([box.width, box.height]) * 72 / self.ax.figure.dpi
        corners = np.reshape(self.bounds, (2, 2))
        #: The length of a typographic point, in world units.
        self.point = float((np.ptp(corners, axis=1) / size).max() / self.camera.zoom)
        low, high = (corners.mean(axis=1) + side * size * self.point / 2 for side in (-1, 1))
        self.ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        self.ax.set_axis_off()

    def eye(self, points: ArrayLike | None) -> Matrix:
        """World coordinates (along the last axis) as eye coordinates. None is the origin."""
        if points is None:
            return ORIGIN
        frame = self.camera.frame if self.dim == 3 else np.eye(3)[:, :2]
        return np.asarray(points, dtype=np.float64) @ frame.T

    def stroke(
        self,
        shape: Shape,
        lines: Iterable[Matrix],
        layer: Layer,
        width: float,
        *,
        alpha: float = 1.0,
        dashed: bool = False,
    ) -> None:
        """Lines in the shape's style. `width` is in the browser's pixels."""
        lines = list(lines)
        if not lines:
            return
        broken = dashed or shape.dashed
        patch = PathPatch(
            _path(lines),
            fill=False,
            edgecolor=color(shape.role),
            linewidth=POINTS_PER_PIXEL * width * shape.weight,
            linestyle=(0, (4, 3)) if broken else "solid",
            capstyle="butt" if broken else "round",
            joinstyle="round",
            alpha=min(alpha * shape.opacity, 1),
            zorder=layer,
            gid=shape.id or None,
        )
        self.ax.add_artist(patch)
        if alpha > 0.6:
            self.inked += lines

    def fill(
        self, shape: Shape, outlines: Sequence[Matrix], layer: Layer, alpha: float, ink: str = ""
    ) -> None:
        """Areas in the shape's colour, or in `ink`."""
        if outlines:
            paint = {"facecolor": ink or color(shape.role), "alpha": min(alpha * shape.opacity, 1)}
            self.ax.add_artist(PathPatch(_path(outlines), linewidth=0, zorder=layer, **paint))

    def label(self, shape: Shape, anchors: Iterable[Vector]) -> None:
        """Ask for the shape's label beside one of the `anchors`."""
        if shape.label and shape.opacity >= 0.15:
            self.labels.append(Wanted(shape.label, color(shape.role), np.array(list(anchors))))


def _path(lines: Sequence[Matrix]) -> Path:
    return Path.make_compound_path(*(Path(np.asarray(line)[:, :2]) for line in lines))
