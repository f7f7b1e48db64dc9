"""The magnified cross-section: a window on the plane ⟨z̄, p⟩ = 1, with one scale both ways.

In the plane, where that would be a line, the window shows F from the side.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from coneviz.arrays import Matrix, Vector, norm
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import Arrow, Ball, HalfSpace, Label, Points, Polygon, ScaleBar, Shape
from coneviz.figures.sight import Center, Rays, Sight, still_sight
from coneviz.figures.text import number
from coneviz.scenes.scene import Refutation
from coneviz.solvers.events import Rescaling

ROOM = 1.4
"""The window is this much larger than what it must show."""

_CLIP = 6.0
_SIDES = np.array([[1, 0, _CLIP], [-1, 0, _CLIP], [0, 1, _CLIP], [0, -1, _CLIP]])


@dataclass(frozen=True, eq=False)
class Magnifier:
    """A window about `center` that reaches `size` either way."""

    center: Center
    size: float

    def local(self, points: Matrix) -> Matrix:
        """Homogeneous coordinates: across and up, in windows, and along the centre."""
        across = points @ self.center.axes.T / self.size
        if len(self.center.axes) == 1:
            across = np.column_stack([-across, np.zeros(len(points))])
        return np.column_stack([across, points @ self.center.point])

    def outline(self, cone: Rays) -> Matrix:
        """The part of a cone that is in the window, or near it."""
        if len(self.center.axes) == 2:
            corners = self.local(cone.rays)
            corners[:, 2] = np.maximum(corners[:, 2], 1e-12)
        else:
            far = 100 * np.array([[0, 0], cone.rays[0], cone.inside, cone.rays[1]])
            across, _, along = self.local(far).T
            corners = np.column_stack([across, (along - 1) / self.size, np.ones(4)])
        for side in _SIDES:
            corners = _clipped(corners, side)
        return corners[:, :2] / corners[:, 2:]

    def half_space(self, d: Vector) -> HalfSpace:
        """The cut ⟨d, p⟩ ≥ 0 as a half-plane of the window."""
        across, up, along = self.local(d[None])[0]
        normal = [across * self.size, up * self.size if len(d) == 3 else along]
        return HalfSpace(normal, -along / self.size, radius=4, id="cut")


def _clipped(corners: Matrix, side: Vector) -> Matrix:
    """The part of a polygon where ⟨side, corner⟩ ≥ 0."""
    kept = []
    for corner, following in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if side @ corner >= 0:
            kept.append(corner)
        if (side @ corner >= 0) != (side @ following >= 0):
            # Measuring from the corner that is kept loses no digits to a far one.
            inner, outer = (corner, following) if side @ corner >= 0 else (following, corner)
            kept.append(inner + (outer - inner) * (side @ inner) / (side @ inner - side @ outer))
    return np.reshape(kept, (-1, 3))


def window_for(sight: Sight) -> float:
    """A window that F fills, with room for the whole of a rescaling."""
    reach = sight.scene.frames.reach
    if not sight.original:
        last = sight.frame + (sight.kind is Rescaling)
        return ROOM * float(reach[sight.frame : last + 1].max())
    if sight.scene.slices is None or sight.cone is None or sight.center is None:
        return ROOM * float(reach[0])
    rim = Magnifier(sight.center, 1.0).outline(sight.cone)
    return min(ROOM * float(np.abs(rim).max()), 2.5)


def section_title(sight: Sight, window: float) -> str:
    """What the window shows, and how much it magnifies."""
    if sight.center is None or sight.cone is None:
        return "These cuts add up to zero" if sight.scene.refutation else "Cross-section"
    name = "Cross-section" if sight.scene.dim == 3 else "F at its centre"
    return f"{name}, ×{number(1 / window, 2)}" if window < 0.7 else name


def section_shapes(
    sight: Sight, layers: Collection[str], window: float, *, cut: bool = True
) -> Iterator[Shape]:
    """F in its true shape, with its ball, the cut and the iterate."""
    center, scene = sight.center, sight.scene
    if center is None or sight.cone is None:
        if scene.refutation is not None:
            yield from _head_to_tail(scene.refutation)
        else:
            yield Label([0, 0], label="No point of F is known", role="muted")
        return
    magnifier = Magnifier(center, window)
    before = still_sight(scene, sight.step)
    if sight.morph > 0 and before.center and before.cone:
        earlier = Magnifier(before.center, window).outline(before.cone)
        yield Polygon(earlier, fill=False, role="ink", dashed=True, weight=0.7, opacity=0.75)
    for index, block in enumerate(sight.blocks if "blocks" in layers else ()):
        if block is not None:
            yield Polygon(magnifier.outline(block), fill=False, role=block_role(index), weight=0.8)
    label = "F" if scene.dim == 3 else ""
    yield Polygon(magnifier.outline(sight.cone), label=label, id="F", dashed=sight.borrowed)
    if scene.dim == 2:
        yield Label([0, 0.78], label="F", role="cone")
    if center.radius > 0 and "ball" in layers:
        # The rays through the ball meet the plane in a circle of radius τ/√(1 − τ²).
        slant = math.sqrt(max(1 - center.radius**2, 1e-4)) if scene.dim == 3 else 1.0
        yield Ball(radius=center.radius / slant / window, id="ball")
        yield Points([[0, 0]], role="ball", weight=0.6, label="z̄")
    if cut and sight.d is not None:
        yield magnifier.half_space(sight.d)
    if cut and sight.x.any():
        yield _iterate(sight, magnifier)
    yield ScaleBar(window)


def _iterate(sight: Sight, magnifier: Magnifier) -> Shape:
    """x if it is in the window, and otherwise an arrow towards it."""
    local = magnifier.local(sight.x[None])[0]
    across, along = local[:2], local[2]
    if np.abs(across).max() < 0.93 * along:
        return Points([across / along], role="x", label=sight.x_name, id="x", weight=1.2)
    angle = math.degrees(math.atan2(norm(across) * magnifier.size, along))
    direction = across / norm(across) if across.any() else np.array([1.0, 0.0])
    label = f"{sight.x_name} is {number(angle, 2)}° away"
    return Arrow(0.98 * direction, 0.8 * direction, label=label, weight=0.8)


def _head_to_tail(refutation: Refutation) -> Iterator[Shape]:
    """Gordan's certificate: laid head to tail, its cuts come back to where they began."""
    corners = np.vstack([[0, 0], np.cumsum(refutation.flat, axis=0)])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    placed = 1.3 * (corners - middle) / (np.ptp(corners, axis=0).max() or 1.0)
    for name, start, end in zip(refutation.names, placed, placed[1:], strict=False):
        yield Arrow(end, start, role="cut", label=name)
