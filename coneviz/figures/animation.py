"""A whole run as a GIF: the picture, the cross-section and the width chart, as they play."""

import io
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image, ImageColor

from coneviz.drawing.palette import color
from coneviz.figures.engine import Engine, Sheet
from coneviz.figures.strokes import Act, Stroke, placed, strokes_of
from coneviz.scenes import Scene
from coneviz.solvers.events import Rescaling
from coneviz.trace.columns import code

MOST_PICTURES = 110
PICTURE_MILLISECONDS = 100
LAST_MILLISECONDS = 2500
FLAT_COLORS = 24
OTHER_COLORS = 72
SCALE = 0.9
"""Dots of the GIF to a pixel of the drawing code."""


class Moment(NamedTuple):
    """One picture. A `hurried` step is one of many that pass, so its cut would only flicker."""

    step: int
    progress: float
    """The share of the step's turn that has passed."""
    hurried: bool
    playing: bool


def moments(scene: Scene) -> list[Moment]:
    """Equal times apart on the player's clock, from the first step to the last."""
    clock = scene.steps.clock
    count = min(MOST_PICTURES, int(1000 * clock[-2] / PICTURE_MILLISECONDS) + 2)
    times, interval = np.linspace(0, clock[-2], count, retstep=True)
    found = []
    for time, step in zip(times, np.searchsorted(clock, times, side="right") - 1, strict=True):
        duration = clock[step + 1] - clock[step]
        playing = bool(step < len(clock) - 2)
        rescales = scene.steps.kind[step] == code(Rescaling)
        hurried = playing and not rescales and duration < interval / 2
        found.append(Moment(int(step), (time - clock[step]) / duration, bool(hurried), playing))
    return found


def animate(engine: Engine) -> bytes:
    """The bytes of the GIF."""
    sheets = (engine.ask("film", **moment._asdict()) for moment in moments(engine.scene))
    first = next(sheets)
    screen = _Screen(first)
    return _gif([screen.show(first), *map(screen.show, sheets)])


class _Screen:
    """Turns sheets of one size into images, without artists, which would take twice as long."""

    def __init__(self, sheet: Sheet) -> None:
        width, self.height = (round(SCALE * sheet["box"][side]) for side in ("width", "height"))
        dpi = 72 * SCALE  # So a point of a line's width is a pixel.
        self.renderer: Any = RendererAgg(width, self.height, dpi)  # type: ignore[no-untyped-call]
        self.backdrops: dict[str, list[Act]] = {}
        self.background = np.empty(0, np.uint8)

    def show(self, page: Sheet) -> Image.Image:
        """The backdrops are drawn again only when one of them has changed."""
        parts, before = [*page["parts"], page], self.backdrops
        self.backdrops = {
            part["name"]: before[part["name"]] if part["backdrop"] is None else part["backdrop"]
            for part in parts
        }
        pixels = np.asarray(self.renderer.buffer_rgba())
        if self.backdrops != before:
            pixels[:] = ImageColor.getcolor(color("paper"), "RGBA")
            for part in parts:
                self._draw(self.backdrops[part["name"]], part["box"])
            self.background = pixels.copy()
        pixels[:] = self.background
        for part in parts:
            self._draw(part["acts"], part["box"])
        return Image.fromarray(pixels).convert("RGB")

    def _draw(self, acts: list[Act], box: dict[str, float]) -> None:
        flip = Affine2D().translate(box["left"], box["top"]).scale(SCALE, -SCALE)
        to_dots = flip.translate(0, self.height)
        for act in acts:
            pen = self.renderer.new_gc()
            pen.set_snap(False)
            if act["clip"]:
                pen.set_clip_rectangle(placed(act["clip"], to_dots))
            for stroke in strokes_of(act):
                self._paint(pen, stroke, to_dots)

    def _paint(self, pen: Any, stroke: Stroke, to_dots: Affine2D) -> None:
        pen.set_foreground(stroke.ink, isRGBA=True)
        pen.set_linewidth(stroke.width)
        pen.set_dashes(0, stroke.dash or None)
        pen.set_capstyle("butt" if stroke.dash else "round")
        pen.set_hatch(stroke.hatch)
        pen.set_hatch_color(stroke.ink)
        face = None if stroke.width or stroke.hatch else stroke.ink
        for corner in [(0, 0)] if stroke.at is None else stroke.at:
            path = Path(stroke.path.vertices + np.asarray(corner), stroke.path.codes)
            self.renderer.draw_path(pen, path, to_dots, face)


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
