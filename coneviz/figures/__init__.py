"""Figures for print, drawn by the player's own code and replayed through matplotlib."""

from coneviz.basics.errors import InputError

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise InputError(
        "Drawing a figure in Python needs matplotlib, which this Python lacks. In a site, save "
        "SVG or PNG from the figure's own menu. `player.save('run.html')` works too. "
        "For PDF and GIF, install coneviz on your computer."
    ) from error

from coneviz.figures.axes import draw_step, draw_widths
from coneviz.figures.files import export, render

__all__ = ["draw_step", "draw_widths", "export", "render"]
