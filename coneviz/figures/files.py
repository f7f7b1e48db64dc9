"""A run as a file: the whole player, a figure, or an animation."""

import io
import os
from collections.abc import Collection
from pathlib import Path

from matplotlib.figure import Figure

from coneviz.drawing.palette import color
from coneviz.errors import InputError, one_of
from coneviz.figures import request
from coneviz.figures.animation import animate
from coneviz.figures.axes import WIDTH_CHART_INCHES, draw_step, draw_widths, step_inches
from coneviz.figures.request import USUAL_LAYERS, CameraSettings, Run
from coneviz.files import replacing
from coneviz.scenes import Scene
from coneviz.scenes.build import trace_of
from coneviz.scenes.page import player_page

STILL_FORMATS = ("svg", "pdf", "png")
FORMATS = ("html", *STILL_FORMATS, "gif")
FIGURES = ("step", "width")
PRINT_DOTS_PER_INCH = 300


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
    run: Run,
    format: str,
    *,
    figure: str = "step",
    step: int | None = None,
    space: str = "rescaled",
    camera: CameraSettings = None,
    layers: Collection[str] = USUAL_LAYERS,
) -> bytes:
    """The content of the file that `export` writes, in the format html, svg, pdf, png or gif."""
    format = format_of(format, figure)
    scene = request.scene_of(run)
    view = request.view_of(scene, space, camera, layers)
    step = None if step is None else request.step_of(scene, step)
    if format == "html":
        trace = None if isinstance(run, Scene) else trace_of(run)
        opening = {"step": step, "space": space, "camera": camera, "layers": list(layers)}
        return player_page(scene, trace, **opening).encode()
    if format == "gif":
        return animate(scene, view)

    if figure == "width":
        page = Figure(WIDTH_CHART_INCHES)
        draw_widths(scene, page.add_subplot(), step=step)
    else:
        page = Figure(step_inches(space))
        ax = page.add_axes((0.01, 0.05, 0.98, 0.85))
        draw_step(
            scene, -1 if step is None else step, ax, space=space, camera=camera, layers=layers
        )
    file = io.BytesIO()
    paper = color("paper")
    page.savefig(file, format=format, dpi=PRINT_DOTS_PER_INCH, facecolor=paper, bbox_inches="tight")
    return file.getvalue()


def export(
    run: Run,
    path: str | os.PathLike[str],
    *,
    figure: str = "step",
    step: int | None = None,
    space: str = "rescaled",
    camera: CameraSettings = None,
    layers: Collection[str] = USUAL_LAYERS,
) -> None:
    """Write a result or a trace to `path`, whole or not at all. The suffix chooses the format.

    .html is the player, opening at `step`. .gif is the whole run. .svg, .pdf and .png show
    `step` (by default the last), or with `figure="width"` the width chart.
    """
    content = render(
        run, Path(path).suffix, figure=figure, step=step, space=space, camera=camera, layers=layers
    )
    with replacing(path) as file:
        file.write(content)
