"""A list of shapes on matplotlib axes."""

from collections.abc import Callable, Iterable
from typing import Any

from coneviz.drawing import shapes
from coneviz.figures import lines, ovals, solids
from coneviz.figures.labels import place_labels
from coneviz.figures.sheet import Sheet

PAINTERS: dict[type[shapes.Shape], Callable[[Sheet, Any], None]] = {
    shapes.ConeShape: solids.draw_cone,
    shapes.HalfSpace: solids.draw_half_space,
    shapes.Ball: ovals.draw_ball,
    shapes.Ellipsoid: ovals.draw_ellipsoid,
    shapes.Grid: ovals.draw_grid,
    shapes.Globe: ovals.draw_globe,
    shapes.Arrow: lines.draw_arrow,
    shapes.Points: lines.draw_points,
    shapes.Polyline: lines.draw_polyline,
    shapes.Polygon: lines.draw_polygon,
    shapes.Label: lines.draw_label,
    shapes.ScaleBar: lines.draw_scale_bar,
}


def paint(sheet: Sheet, picture: Iterable[shapes.Shape]) -> None:
    """Draw the shapes of a step, and then their labels."""
    for shape in picture:
        PAINTERS[type(shape)](sheet, shape)
    place_labels(sheet)
