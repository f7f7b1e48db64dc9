"""The acts of a sheet as plain paths. `frontend/print/recorder.ts` lists the acts."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform

from coneviz.basics.arrays import Matrix
from coneviz.drawing.palette import color
from coneviz.figures.text import outline

Act = Mapping[str, Any]

RING_PIXELS = 4
MOST_RINGS = 24
HATCH = "/////"


@dataclass(frozen=True, eq=False)
class Stroke:
    """A path in pixels: a line of some `width`, or else an area.

    With `at`, the path is a marker or a text that stands at each of those points.
    """

    path: Path
    ink: tuple[float, float, float, float]
    width: float = 0.0
    dash: tuple[float, ...] = ()
    hatch: str | None = None
    at: Matrix | None = None


def strokes_of(act: Act) -> Iterator[Stroke]:
    """What the act puts on paper. For a text that is its halo, if it has one, and its letters."""
    if act["act"] == "glow":
        yield from _rings(act)
        return
    ink = to_rgba(act["color"], act.get("alpha"))
    if act["act"] == "write":
        letters, at = outline(act), np.array([act["at"]], dtype=float)
        if act["halo"] and len(letters):
            yield Stroke(letters, to_rgba(color("paper"), 0.7), act["halo"], at=at)
        yield Stroke(letters, ink, at=at)
    elif act["act"] == "stamp":
        glyph = act["glyph"]
        path = _joined(glyph) if isinstance(glyph, list) else Path.circle(radius=glyph)
        yield Stroke(path, ink, act["width"], at=np.array(act["points"], dtype=float))
    elif act["act"] == "stroke":
        yield Stroke(_joined(act["lines"]), ink, act["width"], tuple(act["dash"]))
    else:
        yield Stroke(_joined(act["lines"]), ink, hatch=HATCH if act["act"] == "hatch" else None)


def placed(box: Mapping[str, float], transform: Transform) -> Bbox:
    """A box of pixels, in coordinates that count from the bottom."""
    left, top = box["left"], box["top"]
    return Bbox(transform.transform([[left, top + box["height"]], [left + box["width"], top]]))


def _joined(lines: Iterable[Any]) -> Path:
    pieces = [np.array(line, dtype=float) for line in lines]
    lengths = [len(piece) for piece in pieces]
    codes = np.full(sum(lengths), Path.LINETO)
    codes[np.cumsum([0, *lengths[:-1]])] = Path.MOVETO
    return Path(np.concatenate(pieces), codes)


def _rings(act: Act) -> Iterator[Stroke]:
    """A glow as rings of flat colour: copies of its outline that shrink towards the spot."""
    spot, center = np.array(act["spot"], dtype=float), np.array(act["center"], dtype=float)
    # The rings stay inside the outline only if the spot does, which a thin ellipse may not hold.
    body, spots = _joined(act["lines"]), center + np.outer(0.7 ** np.arange(16), spot - center)
    spot = next(iter(spots[body.contains_points(spots)]), center)
    shares, colors = zip(*act["stops"], strict=True)
    channels = np.transpose([to_rgb(each) for each in colors])
    count = min(int(act["radius"] / RING_PIXELS) + 1, MOST_RINGS)
    for line in act["lines"]:
        rim = np.array(line, dtype=float) - spot
        for ring in range(count):
            # A hole runs the other way round.
            edges = spot + rim * (ring + 1) / count, spot + rim[::-1] * ring / count
            red, green, blue = (np.interp((ring + 0.5) / count, shares, each) for each in channels)
            yield Stroke(_joined(edges), (red, green, blue, act["alpha"]))
