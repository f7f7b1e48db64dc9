"""Text in a figure. It is always plain: neither mathtext nor TeX ever reads it."""

import re
from functools import lru_cache
from typing import Any

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from coneviz.drawing.numerals import power_of_ten

#: Pass these wherever matplotlib is given text, so that a label such as `$\bad{` is just shown.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

FONT_SIZE = 10.0

_WORD = re.compile(r"[^\W\d]{3}|\b(?:at|by|if|in|is|no|of|on|or|to)\b")


def one_line(text: str, longest: int = 70) -> str:
    """`text` without control characters, which an SVG file cannot hold, and cut short if long."""
    visible = "".join(letter if letter.isprintable() else " " for letter in text)
    return visible if len(visible) <= longest else visible[: longest - 1] + "…"


def words_font(size: float = FONT_SIZE, weight: str = "normal") -> FontProperties:
    """Upright type. Both of our fonts come with matplotlib, so a figure looks alike anywhere."""
    return FontProperties(family=["DejaVu Sans"], size=size, weight=weight)


def label_font(text: str, size: float = FONT_SIZE) -> FontProperties:
    """Italic type for a formula, and upright type for words."""
    if _WORD.search(text):
        return words_font(0.95 * size)
    return FontProperties(family=["STIXGeneral", "DejaVu Sans"], style="italic", size=1.45 * size)


@lru_cache(maxsize=256)
def extent(text: str, font: FontProperties) -> tuple[float, float]:
    """The width and the height of a line of text, in points."""
    width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return width, font.get_size_in_points()


def number(value: float, digits: int = 3) -> str:
    """A number as a book prints it: −0.25, 12,000, 2×10⁻⁸."""
    if value < 0:
        return "−" + number(-value, digits)
    if value == 0 or 1e-3 <= value < 1e6:
        return f"{float(f'{value:.{digits}g}'):,.10g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = power_of_ten(int(exponent))
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"
