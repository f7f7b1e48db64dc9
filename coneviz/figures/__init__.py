"""Figures for print, drawn with matplotlib from the scene that the player shows."""

from coneviz.figures.axes import draw_step, draw_widths
from coneviz.figures.files import export, render

__all__ = ["draw_step", "draw_widths", "export", "render"]
