"""Text in a figure. It is always plain: neither mathtext nor TeX ever reads it."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

#: Pass these wherever matplotlib is given text, so that a label such as `$\bad{` is just shown.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

#: The drawing code measures in CSS pixels. Its usual type of 14 pixels is printed at 9⅓ points.
POINTS_PER_PIXEL = 2 / 3
FONT_SIZE = 10.0

# Both fonts come with matplotlib. Where an SVG file is opened without them, these are as wide.
_STAND_INS = {"'STIXGeneral'": "'Times New Roman', serif", "'DejaVu Sans'": "Verdana, sans-serif"}


def one_line(text: str, longest: int = 400) -> str:
    """`text` without control characters, which an SVG file cannot hold, and cut short if long."""
    visible = "".join(letter if letter.isprintable() else " " for letter in text)
    return visible if len(visible) <= longest else visible[: longest - 1] + "…"


def font_of(type: Mapping[str, Any]) -> FontProperties:
    """The font for a `Type` of the drawing code. Paper needs less weight than a screen does."""
    return _font(type["size"] * POINTS_PER_PIXEL, type["formula"], type["weight"] >= 700)


@lru_cache(maxsize=64)
def _font(size: float, formula: bool, bold: bool) -> FontProperties:
    if formula:
        return FontProperties(family=["STIXGeneral", "DejaVu Sans"], style="italic", size=size)
    return FontProperties(family=["DejaVu Sans"], size=size, weight="bold" if bold else "normal")


def width_of(type: Mapping[str, Any]) -> float:
    """In pixels."""
    return _width(one_line(type["text"]), font_of(type))


def _width(text: str, font: FontProperties) -> float:
    width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return width / POINTS_PER_PIXEL


def outline(type: Mapping[str, Any]) -> Path:
    """The letters as a path in pixels, about the middle of their baseline."""
    return _outline(one_line(type["text"]), font_of(type))


@lru_cache(maxsize=256)
def _outline(text: str, font: FontProperties) -> Path:
    points, codes = text_to_path.get_text_path(font, text, ismath=False)
    scale = font.get_size_in_points() / text_to_path.FONT_SCALE / POINTS_PER_PIXEL
    corners = np.reshape(points, (-1, 2)) * [scale, -scale] - [_width(text, font) / 2, 0]
    return Path(corners, codes)


def with_stand_in_fonts(svg: str) -> str:
    """The file, with fonts to fall back on in the style of each text."""

    def extended(style: re.Match[str]) -> str:
        first = next((font for font in _STAND_INS if font in style[0]), None)
        return style[0].replace(first, f"{first}, {_STAND_INS[first]}") if first else style[0]

    return re.sub(r'<text style="[^"]*"', extended, svg)
