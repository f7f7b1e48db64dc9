"""Arrows, points, paths, polygons and the scale bar on a sheet."""

import math

import numpy as np
from matplotlib.lines import Line2D

from coneviz.arrays import Matrix, norm
from coneviz.drawing.palette import color
from coneviz.drawing.shapes import Arrow, Label, Points, Polygon, Polyline, ScaleBar, Shape
from coneviz.drawing.style import Marker
from coneviz.figures import curves
from coneviz.figures.sheet import POINTS_PER_PIXEL, Layer, Sheet
from coneviz.figures.text import FONT_SIZE, PLAIN, number, words_font

MARKERS: dict[Marker, str] = {
    "dot": "o",
    "ring": "o",
    "square": "s",
    "diamond": "D",
    "triangle": "^",
    "cross": "x",
}
FADING_STEPS = 6


def draw_arrow(sheet: Sheet, shape: Arrow) -> None:
    """An arrow, thicker the nearer its tip is."""
    start, tip = sheet.eye(shape.start), sheet.eye(shape.to)
    flat = (tip - start) * [1, 1, 0]
    if norm(flat) > 0:
        nearness = 1 + 0.22 * float(np.clip(tip[2], -1, 1))
        length = min(9.5 * sheet.point * math.sqrt(nearness * shape.weight), 0.6 * norm(flat))
        head = length * flat / norm(flat)
        wing = 0.36 * np.cross(curves.NEAR, head)
        barbs = np.array([tip, tip - head + wing, tip - 0.8 * head, tip - head - wing])
        sheet.stroke(shape, [np.array([start, tip - 0.7 * head])], Layer.ARROWS, 2.8 * nearness)
        sheet.fill(shape, [barbs], Layer.ARROWS, 1)
        sheet.inked.append(barbs)
    middle = (start + tip) / 2
    sheet.label(shape, [middle, tip] if start.any() else [tip, tip, middle])


def draw_markers(
    sheet: Sheet, shape: Shape, points: Matrix, marker: Marker, radius: float, layer: Layer
) -> None:
    """Markers at points in eye coordinates. `radius` is in the browser's pixels."""
    ink = color(shape.role)
    markers = Line2D(
        points[:, 0],
        points[:, 1],
        linestyle="none",
        marker=MARKERS[marker],
        markersize=2 * radius * POINTS_PER_PIXEL,
        markerfacecolor="none" if marker == "ring" else ink,
        markeredgecolor=ink,
        markeredgewidth=1.1 if marker in ("ring", "cross") else 0,
        alpha=min(shape.opacity, 1),
        zorder=layer,
        gid=shape.id or None,
    )
    sheet.ax.add_artist(markers)


def draw_points(sheet: Sheet, shape: Points) -> None:
    """Markers, with the label by the last."""
    points = sheet.eye(np.reshape(shape.points, (-1, sheet.dim)))
    if len(points):
        draw_markers(sheet, shape, points, shape.marker, 4.2 * shape.weight, Layer.MARKERS)
        sheet.inked.append(points[[-1, -1]])
        sheet.label(shape, points[-1:])


def draw_polyline(sheet: Sheet, shape: Polyline) -> None:
    """A path, fainter where it is old or far."""
    points = sheet.eye(np.reshape(shape.points, (-1, sheet.dim)))
    if shape.closed:
        points = np.concatenate([points, points[:1]])
    if len(points) < 2:
        return
    recency = np.ceil(FADING_STEPS * np.arange(1, len(points)) / (len(points) - 1)) / FADING_STEPS
    strength = np.where(points[:-1, 2] + points[1:, 2] < 0, 0.5, 1.0)
    if shape.fade:
        strength *= 0.08 + 0.52 * recency**2
    pieces = list(curves.runs(points, strength))
    for alpha in np.unique(strength):
        lines = [run for key, run in pieces if key == alpha]
        sheet.stroke(shape, lines, Layer.LINES, 1.3 if shape.fade else 1.8, alpha=alpha)
    if shape.dots:
        draw_markers(sheet, shape, points, "dot", 1.5, Layer.LINES)
    sheet.label(shape, [points[len(points) // 2], points[-1]])


def draw_polygon(sheet: Sheet, shape: Polygon) -> None:
    """A flat polygon."""
    corners = sheet.eye(shape.points)
    if not len(corners):
        return
    outline = np.concatenate([corners, corners[:1]])
    if shape.fill:
        sheet.fill(shape, [outline], Layer.BACK_FACES, 0.22)
    sheet.stroke(shape, [outline], Layer.BACK_FACES, 2.2 if shape.fill else 1.6)
    sheet.label(shape, corners[:: max(len(corners) // 5, 1)])


def draw_label(sheet: Sheet, shape: Label) -> None:
    """Text alone."""
    sheet.label(shape, [sheet.eye(shape.at)])


def draw_scale_bar(sheet: Sheet, shape: ScaleBar) -> None:
    """A bar of 1, 2 or 5 times a power of ten, in the lower left corner."""
    (left, right), (bottom, _) = sheet.ax.get_xlim(), sheet.ax.get_ylim()
    longest = min(0.4 * (right - left), 60 * sheet.point) * shape.unit
    power = 10.0 ** math.floor(math.log10(longest))
    length = max(factor * power for factor in (0.5, 1, 2, 5) if factor * power <= longest)
    left, bottom, tick = left + 7 * sheet.point, bottom + 6 * sheet.point, 2.5 * sheet.point
    right = left + length / shape.unit
    bar = np.array([[left, bottom + tick], [left, bottom], [right, bottom], [right, bottom + tick]])
    sheet.stroke(shape, [bar], Layer.LABELS, 1.5)
    text = f"{number(length)} {shape.label}".strip()
    font = words_font(0.85 * FONT_SIZE)
    ink = color(shape.role)
    sheet.ax.text(
        left, bottom + 2 * tick, text, color=ink, fontproperties=font, zorder=Layer.LABELS, **PLAIN
    )
    sheet.reserved.append((left, right, bottom, bottom + 6 * tick))
