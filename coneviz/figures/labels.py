"""Puts each label where it is near its object and covers least. No two overlap."""

import numpy as np
from matplotlib.patheffects import withStroke

from coneviz.arrays import Matrix, Vector
from coneviz.drawing.palette import color
from coneviz.figures.sheet import Layer, Sheet, Wanted
from coneviz.figures.text import FONT_SIZE, PLAIN, extent, label_font, one_line

TURNS = np.array([0, 1, -1, 2, -2, 3, -3, 4]) * np.pi / 4
GAPS = np.array([5.0, 12.0, 26.0])
"""How far a label may stand from its anchor, in points. The farthest gets a leader line."""


def place_labels(sheet: Sheet) -> None:
    """Write the labels that the shapes have asked for."""
    ink = _sampled(sheet.inked, 3 * sheet.point)
    taken = [np.reshape(box, (2, 2)).T for box in sheet.reserved]
    for wanted in sorted(sheet.labels, key=lambda wanted: wanted.optional):
        text = one_line(wanted.text, 48)
        font = label_font(text, FONT_SIZE * wanted.size)
        half = (np.array(extent(text, font)) / 2 + 1) * sheet.point
        anchors, centers, costs = _candidates(sheet, wanted, half)
        for low, high in taken:
            costs[((centers + half > low) & (centers - half < high)).all(axis=1)] = np.inf
        across, up = (np.abs(ink[:, i] - centers[:, i, None]) < half[i] for i in (0, 1))
        costs += (across & up).sum(axis=1)
        best = int(costs.argmin())
        if np.isinf(costs[best]):
            continue
        anchor, center = anchors[best], centers[best]
        taken.append(np.array([center - half, center + half]))
        nearest = np.clip(anchor, center - half, center + half)
        if np.linalg.norm(nearest - anchor) > 1.5 * GAPS[1] * sheet.point:
            leader = np.array([anchor, nearest]).T
            sheet.ax.plot(*leader, color=wanted.ink, linewidth=0.5, zorder=Layer.LABELS)
        sheet.ax.text(
            center[0],
            center[1],
            text,
            color=wanted.ink,
            fontproperties=font,
            ha="center",
            va="center_baseline",
            zorder=Layer.LABELS,
            path_effects=[withStroke(linewidth=2.2, foreground=color("paper"), alpha=0.7)],
            **PLAIN,
        )


def _candidates(sheet: Sheet, wanted: Wanted, half: Vector) -> tuple[Matrix, Matrix, Vector]:
    """Every anchor, turn and gap: the anchor, the label's centre, and what the choice costs."""
    gaps = GAPS[:1] if wanted.optional else GAPS
    choices = np.meshgrid(np.arange(len(wanted.anchors)), TURNS, gaps)
    rank, turn, gap = (each.ravel() for each in choices)
    anchors = wanted.anchors[rank.astype(int), :2]
    heading = np.arctan2(anchors[:, 1], anchors[:, 0]) + turn
    away = np.column_stack([np.cos(heading), np.sin(heading)])
    free = anchors + away * gap[:, None] * sheet.point + np.clip(1.5 * away, -1, 1) * half
    low, high = np.array([sheet.ax.get_xlim(), sheet.ax.get_ylim()]).T
    centers = np.clip(free, low + half, high - half)
    pushed = np.abs(centers - free).sum(axis=1) / sheet.point
    costs = 1.5 * rank + 1.2 * np.abs(turn) + (gap - GAPS[0]) / 2 + pushed / 2
    in_view = ((low <= anchors) & (anchors <= high)).all(axis=1)
    return anchors, centers, np.where(in_view, costs, np.inf)


def _sampled(lines: list[Matrix], spacing: float) -> Matrix:
    """Points along the lines, about `spacing` apart."""
    samples = [np.empty((0, 2))]
    for line in lines:
        way = np.append(0, np.cumsum(np.linalg.norm(np.diff(line[:, :2], axis=0), axis=1)))
        stops = np.linspace(0, way[-1], int(min(way[-1] / spacing, 500)) + 2)
        samples.append(np.column_stack([np.interp(stops, way, line[:, i]) for i in (0, 1)]))
    return np.concatenate(samples)
