"""Balls, ellipsoids, grids and the unit sphere on a sheet."""

import math
from collections.abc import Sequence

import numpy as np

from coneviz.arrays import Matrix, Vector, unit
from coneviz.drawing.palette import color
from coneviz.drawing.shapes import Ball, Ellipsoid, Globe, Grid, Points, Shape
from coneviz.figures import curves
from coneviz.figures.lines import draw_markers, draw_points
from coneviz.figures.sheet import ORIGIN, Layer, Sheet, Wanted
from coneviz.figures.solids import tint

HIGHLIGHT_RINGS = 12


def draw_ball(sheet: Sheet, shape: Ball) -> None:
    """A disc, or a ball lit from the upper left."""
    _draw_oval(sheet, shape, shape.radius * curves.RIGHT, shape.radius * curves.UP)


def draw_ellipsoid(sheet: Sheet, shape: Ellipsoid) -> None:
    """The outline's semi-axes are the singular vectors of the matrix, as the camera sees it."""
    columns = sheet.eye(np.transpose(shape.matrix))
    directions, lengths, _ = np.linalg.svd(columns[:, :2].T)
    major, minor = np.column_stack([(directions * lengths).T, np.zeros(2)])
    _draw_oval(sheet, shape, major, minor)
    if shape.wire and sheet.dim == 3:
        _draw_graticule(sheet, shape, columns, sheet.eye(shape.center), 0.5)


def _draw_oval(sheet: Sheet, shape: Ball | Ellipsoid, major: Vector, minor: Vector) -> None:
    center = sheet.eye(shape.center)
    outline = curves.arc(center, major, minor)
    if np.linalg.norm(major) < 1.5 * sheet.point:
        draw_markers(sheet, shape, center[None], "dot", 2.4, Layer.FRONT_FACES)
    else:
        shaded = sheet.dim == 3 and isinstance(shape, Ball)
        if shape.fill:
            alpha = 0.34 if shaded else 0.2 if isinstance(shape, Ball) else 0.1
            sheet.fill(shape, [outline], Layer.CONTENTS, alpha)
        if shape.fill and shaded:
            for share in np.linspace(0.95, 0.1, HIGHLIGHT_RINGS):
                spot = center + (1 - share) * (0.45 * minor - 0.38 * major)
                ring = curves.arc(spot, share * major, share * minor)
                sheet.fill(shape, [ring], Layer.CONTENTS, 0.09, tint(shape, 1.5))
        sheet.stroke(shape, [outline], Layer.CONTENTS, 1.7)
    spaced = outline[::20]
    sheet.label(shape, spaced[np.argsort(-np.linalg.norm(spaced[:, :2], axis=1))][:5])


def _sides(columns: Matrix, lines: Sequence[Matrix]) -> tuple[list[Matrix], list[Matrix]]:
    """The near and the far parts of the images of curves on the unit sphere."""
    sight = np.cross(columns[:, 0], columns[:, 1])
    sight *= np.sign(sight @ columns[:, 2])
    halves = [curves.split(line @ columns, line[:-1] @ sight > 0) for line in lines]
    return [run for near, _ in halves for run in near], [run for _, far in halves for run in far]


def _draw_graticule(
    sheet: Sheet, shape: Shape, columns: Matrix, center: Vector, alpha: float
) -> None:
    for side, strength in zip(_sides(columns, curves.graticule()), (1, 0.3), strict=True):
        sheet.stroke(shape, [center + run for run in side], Layer.BEHIND, 1, alpha=strength * alpha)


def draw_grid(sheet: Sheet, shape: Grid) -> None:
    """A square grid, or the sphere's graticule, under a matrix."""
    columns = sheet.eye(np.eye(sheet.dim) if shape.matrix is None else np.transpose(shape.matrix))
    if sheet.dim == 3:
        _draw_graticule(sheet, shape, columns, ORIGIN, 0.45)
        return
    for along, step in (columns, columns[::-1]):
        normal = np.cross(curves.NEAR, unit(along))
        gap = abs(step @ normal) * shape.spacing
        if gap > 0:
            gap *= 2.0 ** max(math.ceil(math.log2(max(5 * sheet.point, 0.01) / gap)), 0)
            offsets = gap * np.arange(-math.floor(1 / gap), math.floor(1 / gap) + 1)
            ends = np.outer([-1, 1], unit(along))
            chords = [at * normal + math.sqrt(max(1 - at**2, 0)) * ends for at in offsets]
            sheet.stroke(shape, chords, Layer.BEHIND, 1, alpha=0.27)


def draw_globe(sheet: Sheet, shape: Globe) -> None:
    """The unit circle or sphere, the origin and the axes."""
    outline, columns = curves.flat_arc(1), sheet.eye(np.eye(sheet.dim))
    sheet.fill(shape, [outline], Layer.BACKDROP, 1, color("panel"))
    if sheet.dim == 3:
        lines = curves.graticule()
        near, far = _sides(columns, lines[:1])
        sheet.stroke(shape, _sides(columns, lines)[0], Layer.BACKDROP, 1, alpha=0.15)
        sheet.stroke(shape, near, Layer.BACKDROP, 1, alpha=0.3)
        sheet.stroke(shape, far, Layer.BACKDROP, 1, alpha=0.25, dashed=True)
    sheet.stroke(shape, [outline], Layer.BACKDROP, 1.2, alpha=0.61)
    draw_points(sheet, Points(np.zeros((1, sheet.dim)), weight=0.6))
    if shape.axes:
        spokes = [np.array([-axis if sheet.dim == 2 else ORIGIN, axis]) for axis in columns]
        sheet.stroke(shape, spokes, Layer.BACKDROP, 1, alpha=0.4)
        for name, axis in zip(shape.names, columns, strict=False):
            sheet.labels.append(Wanted(name, color(shape.role), axis[None], 0.8, optional=True))
    sheet.label(shape, np.array([[-0.71, -0.71, 0], [0.71, -0.71, 0]]))
