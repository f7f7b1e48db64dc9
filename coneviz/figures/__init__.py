"""Figures for print, drawn by the player's own code and replayed through matplotlib."""

from coneviz.figures.axes import draw_step, draw_widths
from coneviz.figures.files import export, render

__all__ = ["draw_step", "draw_widths", "export", "render"]
