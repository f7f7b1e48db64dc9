"""A run as a file: the whole player, a figure, or an animation."""

import io
import os
import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from coneviz.basics.arrays import number_between
from coneviz.basics.errors import InputError, one_of
from coneviz.basics.files import replacing
from coneviz.drawing.palette import color
from coneviz.figures import request
from coneviz.figures.animation import animate
from coneviz.figures.axes import step_on, widths_on
from coneviz.figures.engine import Engine
from coneviz.figures.replay import PIXELS_PER_INCH, replay
from coneviz.figures.request import Run
from coneviz.figures.text import with_stand_in_fonts
from coneviz.scenes import Scene
from coneviz.scenes.build import trace_of
from coneviz.scenes.page import player_page

STILL_FORMATS = ("svg", "pdf", "png")
FORMATS = ("html", *STILL_FORMATS, "gif")
FIGURES = ("step", "width")
PRINT_DOTS_PER_INCH = 300
_STILL_SHARPNESS = 1.5


def format_of(suffix: str, figure: str) -> str:
    """The format that a file's suffix stands for, if it can hold `figure`."""
    format = suffix.lower().removeprefix(".")
    if format not in FORMATS:
        kind = f"a {suffix} file" if suffix else "a file with no suffix"
        raise InputError(f"Cannot export to {kind}. End the name in .{', .'.join(FORMATS)}.")
    one_of(figure, FIGURES, "figure")
    if figure == "width" and format not in STILL_FORMATS:
        raise InputError(f"The width chart is a still figure. Use .{', .'.join(STILL_FORMATS)}.")
    return format


def render(
    run: Run, format: str, *, figure: str = "step", step: int | None = None, **view: Any
) -> bytes:
    """The content of the file that `export` writes, in the format html, svg, pdf, png or gif."""
    format = format_of(format, figure)
    if format == "html":
        view = request.view_of(run, {"step": step, **view})
        trace = None if isinstance(run, Scene) else trace_of(run)
        return player_page(request.scene_of(run), trace, **view).encode()
    engine = Engine(run, step=-1 if step is None else step, **view)
    if format == "gif":
        return animate(engine)
    if figure == "width":
        return _saved(widths_on(Figure, engine, cursor=step is not None), format)
    return _saved(step_on(Figure, engine), format)


def still_picture(run: Run, **view: Any) -> tuple[bytes, dict[str, int]]:
    """A step as a PNG that is small enough to be saved in a notebook, and its size on a page."""
    content = _saved(
        step_on(Figure, Engine(run, **view)), "png", _STILL_SHARPNESS * PIXELS_PER_INCH
    )
    width, height = struct.unpack(">II", content[16:24])
    return content, {
        "width": round(width / _STILL_SHARPNESS),
        "height": round(height / _STILL_SHARPNESS),
    }


def render_plate(plate: Mapping[str, Any], size: Mapping[str, Any], format: str) -> bytes:
    """A sketch or a chart, as the browser describes it and at the size that it has there."""
    one_of(format, STILL_FORMATS, "format")
    most = {"width": 4000, "height": 4000, "em": 100}
    size = {name: number_between(size.get(name), f"The {name}", 0, most[name]) for name in most}
    sheet = Engine().ask("plate", plate=plate, size=size)
    figure = Figure((size["width"] / PIXELS_PER_INCH, size["height"] / PIXELS_PER_INCH))
    ax = figure.add_axes((0, 0, 1, 1))
    replay(ax, sheet)
    return _saved(ax, format)


def _saved(ax: Axes, format: str, dpi: float = PRINT_DOTS_PER_INCH) -> bytes:
    """The axes' figure, with text that can be selected and edited."""
    file, figure = io.BytesIO(), cast(Figure, ax.figure)
    with rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        paper = color("paper")
        figure.savefig(file, format=format, dpi=dpi, facecolor=paper, bbox_inches="tight")
    content = file.getvalue()
    return with_stand_in_fonts(content.decode()).encode() if format == "svg" else content


def export(
    run: Run,
    path: str | os.PathLike[str],
    *,
    figure: str = "step",
    step: int | None = None,
    **view: Any,
) -> None:
    """Write a result or a trace to `path`, whole or not at all. The suffix chooses the format.

    .html is the player, opening at `step`. .gif is the whole run. .svg, .pdf and .png show
    `step` (by default the last), or with `figure="width"` the width chart. The other keywords
    are parts of `Player.state`.
    """
    content = render(run, Path(path).suffix, figure=figure, step=step, **view)
    with replacing(path) as file:
        file.write(content)
