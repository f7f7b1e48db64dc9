"""A sheet of the drawing code as matplotlib's lines, areas and text.

Nothing here knows of cones or charts.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform, TransformedBbox

from coneviz.figures.engine import Sheet
from coneviz.figures.strokes import Act, Stroke, placed, strokes_of
from coneviz.figures.text import PLAIN, POINTS_PER_PIXEL, font_of, one_line

PIXELS_PER_INCH = 72 / POINTS_PER_PIXEL
ZORDER = 1.8
"""Above the axes' grid, and beneath the lines that their owner adds."""


def size_of(ax: Axes) -> dict[str, float]:
    """The room that the axes have, in the drawing code's pixels."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    width, height = np.maximum(np.array(box.size) / ax.figure.dpi * PIXELS_PER_INCH, 1)
    return {"width": width, "height": height}


def replay(ax: Axes, sheet: Sheet) -> None:
    """Fill `ax` with a sheet. Each part gets axes of its own, in the units of its picture."""
    width, height = sheet["box"]["width"], sheet["box"]["height"]
    x, y = (sheet.get(axis, {"from": 0, "to": to}) for axis, to in (("x", width), ("y", height)))
    ax.set(xlim=(x["from"], x["to"]), ylim=(y["from"], y["to"]), aspect="equal")
    ax.set_axis_off()
    add_acts(ax, sheet["acts"], sheet["box"])
    for part in sheet["parts"]:
        replay(ax.inset_axes(placed(part["box"], _to_shares(sheet["box"])).bounds), part)


def add_acts(ax: Axes, acts: Iterable[Act], box: Mapping[str, float]) -> None:
    """Draw on axes that stand for `box`, in their data coordinates."""
    to_shares = _to_shares(box)
    to_data = to_shares + (ax.transScale + ax.transLimits).inverted()
    named = {""}
    for act in acts:
        clip = act["clip"] and TransformedBbox(placed(act["clip"], to_shares), ax.transAxes)
        for artist in _artists(act, to_data):
            artist.set_zorder(ZORDER)
            ax.add_artist(artist).set_clip_box(clip)
            artist.set_in_layout(isinstance(artist, Text))
            if act["subject"] not in named:  # An id may stand in an SVG file only once.
                named.add(act["subject"])
                artist.set_gid(act["subject"])


def _to_shares(box: Mapping[str, float]) -> Affine2D:
    """From pixels to shares of the axes, which count from the bottom."""
    return Affine2D().scale(1 / box["width"], -1 / box["height"]).translate(0, 1)


def _artists(act: Act, to_data: Transform) -> Iterator[Artist]:
    """A text's halo is a path of its own, since a path effect would make the text a path too."""
    strokes = list(strokes_of(act))
    is_text = act["act"] == "write"
    for stroke in strokes[:-1] if is_text else strokes:
        yield _artist(stroke, to_data)
    if is_text:
        # Where another font stands in, a label stays centred and running text keeps its margin.
        side, shift = ("center", 0) if act["halo"] else ("left", act["width"] / 2)
        x, y = to_data.transform([act["at"][0] - shift, act["at"][1]])
        style = {"color": act["color"], "fontproperties": font_of(act), "ha": side, **PLAIN}
        yield Text(x, y, one_line(act["text"]), va="baseline", **style)


def _artist(stroke: Stroke, to_data: Transform) -> Artist:
    vertices, codes = np.asarray(stroke.path.vertices), np.asarray(stroke.path.codes)
    ink, width = stroke.ink, stroke.width * POINTS_PER_PIXEL
    if stroke.at is not None:
        x, y = to_data.transform(stroke.at).T
        size = 2 * POINTS_PER_PIXEL * np.abs(vertices).max()
        marker, face = Path(vertices * [1, -1], codes), "none" if width else ink
        return Line2D(x, y, ls="none", marker=marker, ms=size, mew=width, mec=ink, mfc=face)
    points = to_data.transform(vertices)
    if not width:
        face, edge = ("none", ink) if stroke.hatch else (ink, "none")
        return PathPatch(
            Path(points, codes), fc=face, ec=edge, lw=0, hatch=stroke.hatch, snap=False
        )
    x, y = np.insert(points, np.flatnonzero(codes == Path.MOVETO)[1:], np.nan, axis=0).T
    unit = POINTS_PER_PIXEL / (width if rcParams["lines.scale_dashes"] else 1)
    dashes = (0, [unit * length for length in stroke.dash]) if stroke.dash else "-"
    return Line2D(x, y, lw=width, ls=dashes, color=ink, marker="none", solid_capstyle="round")
