"""A whole run as a GIF: the picture, the cross-section and the width chart, as they play."""

import io
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from coneviz.drawing.palette import color
from coneviz.figures.section import ROOM
from coneviz.figures.step import StepFigure, View, caption
from coneviz.figures.text import FONT_SIZE, PLAIN, words_font
from coneviz.figures.widths import paint_widths
from coneviz.scenes import Scene
from coneviz.solvers.events import Rescaling
from coneviz.trace.columns import code

MOST_PICTURES = 110
PICTURE_MILLISECONDS = 100
LAST_MILLISECONDS = 2500
FLAT_COLORS = 24
OTHER_COLORS = 72
DOTS_PER_INCH = 90
QUICKEST_ZOOM = 1.5
"""The magnifier's window changes by at most this factor from one picture to the next."""


class Moment(NamedTuple):
    """One picture. A `hurried` step is one of many that pass, so its cut would only flicker."""

    step: int
    morph: float
    hurried: bool


def moments(scene: Scene) -> list[Moment]:
    """Equal times apart on the player's clock, from the first step to the last."""
    clock = scene.steps.clock
    count = min(MOST_PICTURES, int(1000 * clock[-2] / PICTURE_MILLISECONDS) + 2)
    times, interval = np.linspace(0, clock[-2], count, retstep=True)
    found = []
    for time, step in zip(times, np.searchsorted(clock, times, side="right") - 1, strict=True):
        duration = clock[step + 1] - clock[step]
        share = float(np.clip(((time - clock[step]) / duration - 0.05) / 0.75, 0, 1))
        rescales = scene.steps.kind[step] == code(Rescaling)
        morph = share * share * (3 - 2 * share) if rescales else 0.0
        hurried = not rescales and duration < interval / 2 and step < len(clock) - 2
        found.append(Moment(int(step), morph, bool(hurried)))
    return found


def _windows(scene: Scene, played: list[Moment]) -> Iterator[float]:
    """The magnifier holds still while F grows in it, and draws back when F needs the room."""
    reach = scene.frames.reach
    window = wanted = 0.0
    for moment in played:
        frame = scene.steps.frame[moment.step]
        if not reach[frame : frame + 2].max() < wanted < 10 * reach[frame]:
            wanted = ROOM * float(reach[frame : frame + 3].max())
        lagging = max(window * QUICKEST_ZOOM, float(reach[frame : frame + 2].max()))
        window = min(wanted, lagging) if window else wanted
        yield window


def animate(scene: Scene, view: View) -> bytes:
    """The bytes of the GIF."""
    count = len(view.spaces)
    width, height = 4.7 * count + 3.6, 5.0
    figure = Figure((width, height), DOTS_PER_INCH, facecolor=color("paper"))
    canvas = FigureCanvasAgg(figure)

    def box(
        left: float, bottom: float, across: float, up: float
    ) -> tuple[float, float, float, float]:
        return left / width, bottom / height, across / width, up / height

    pictures = [figure.add_axes(box(0.1 + 4.7 * i, 0.25, 4.5, 4.35)) for i in range(count)]
    section = figure.add_axes(box(width - 2.6, 2.3, 2.05, 2.05))
    chart = figure.add_axes(box(width - 2.9, 0.47, 2.7, 1.65))
    paint_widths(chart, scene, legend=False)
    # The chart never changes, so it is drawn once and the rest is drawn over it.
    for ax in (*pictures, section):
        ax.set_axis_off()
    canvas.draw()  # type: ignore[no-untyped-call]
    background = canvas.copy_from_bbox(figure.bbox)  # type: ignore[no-untyped-call]
    cursor = chart.axvline(0, color=color("x"), linewidth=1.4)
    font = words_font(1.1 * FONT_SIZE)
    title = figure.text(0.02, 0.945, "", color=color("ink"), fontproperties=font, **PLAIN)

    steps = StepFigure(scene, view, pictures, section)
    played, images = moments(scene), []
    for moment, window in zip(played, _windows(scene, played), strict=True):
        steps.wipe()
        moving = None if view.space == "original" else window
        sight = steps.show(moment.step, moment.morph, window=moving, cut=not moment.hurried)
        title.set_text(caption(sight))
        cursor.set_xdata([sight.frame + moment.morph] * 2)
        canvas.restore_region(background)  # type: ignore[no-untyped-call]
        for artist in (*pictures, section, cursor, title):
            figure.draw_artist(artist)
        pixels = np.asarray(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
        images.append(Image.fromarray(pixels[..., :3].copy()))
    return _gif(images)


def _gif(images: list[Image.Image]) -> bytes:
    """One palette serves all pictures, so what stays still costs nothing and does not flicker."""
    palette = _palette(images)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    durations = [PICTURE_MILLISECONDS] * len(rest) + [LAST_MILLISECONDS]
    file = io.BytesIO()
    first.save(
        file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True
    )
    return file.getvalue()


def _palette(images: list[Image.Image]) -> Image.Image:
    """The colours of the large flat areas exactly, and a spread of others for lines and text."""
    mosaic = Image.fromarray(np.vstack([np.asarray(image)[::4, ::4] for image in images]))
    counted = sorted(mosaic.getcolors(mosaic.width * mosaic.height) or [], reverse=True)
    flat = np.ravel([rgb for _, rgb in counted[:FLAT_COLORS]]).tolist()
    spread = mosaic.quantize(OTHER_COLORS, Image.Quantize.FASTOCTREE).getpalette() or []
    palette = Image.new("P", (1, 1))
    palette.putpalette(flat + spread[: 3 * OTHER_COLORS])
    return palette
