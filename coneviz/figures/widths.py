"""The chart of the cone's width against the number of rescalings."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from coneviz.arrays import Vector
from coneviz.drawing.numerals import power_of_ten
from coneviz.drawing.palette import color
from coneviz.figures.text import FONT_SIZE, PLAIN, number, words_font
from coneviz.scenes import Scene

MOST_DOTS = 40
CLOSED_BRACKET = 1.02
"""A bracket whose ends are within this ratio is thinner than the line that is drawn."""


def paint_widths(ax: Axes, scene: Scene, frame: int | None = None, *, legend: bool = True) -> None:
    """The width, Lemma 4.1's bound and Step 2's target, with a cursor at `frame` rescalings."""
    frames = scene.frames
    rescalings = np.arange(len(frames.lower))
    lower, upper = _positive(frames.lower), _positive(frames.upper)
    marker = "o" if len(rescalings) <= MOST_DOTS else ""
    bracketed = bool((frames.upper > CLOSED_BRACKET * frames.lower).any())
    ink = color("cone")
    if np.isfinite(lower).any():
        label = "proved lower bound on the width" if bracketed else "measured width"
        ax.plot(rescalings, lower, color=ink, marker=marker, markersize=4, label=label, gid="width")
    if bracketed and np.isfinite(upper).any():
        ax.fill_between(rescalings, lower, upper, color=ink, alpha=0.18, linewidth=0)
        label = "proved upper bound"
        ax.plot(rescalings, upper, color=ink, linewidth=0.8, marker="_", label=label, gid="upper")
    if legend and (frames.bound > 0).any():
        ax.plot(
            rescalings,
            _positive(frames.bound),
            color=color("bound"),
            linestyle="--",
            linewidth=1.1,
            marker=marker and "_",
            label="Lemma 4.1’s bound for each rescaling",
            gid="bound",
        )
    if scene.method == "rescaled":
        label = "Step 2 must succeed from here"
        ax.axhline(scene.target, color=color("target"), linestyle=":", label=label, gid="target")
    if not np.isfinite(lower).any():
        note = "No interior point is known."
        ax.text(0.5, 0.6, note, ha="center", size=0.9 * FONT_SIZE, transform=ax.transAxes)
    if frame is not None:
        ax.axvline(frame, color=color("x"), linewidth=1.2, alpha=0.8, gid="cursor")
    _dress(ax, len(rescalings) - 1)
    if legend and ax.get_legend_handles_labels()[0]:
        ax.legend(loc="best", fontsize=0.85 * FONT_SIZE, edgecolor="none", framealpha=0.85)
    elif scene.method == "rescaled":
        font = words_font(0.8 * FONT_SIZE)
        note = "Step 2 must succeed"
        ax.text(0, 1.2 * scene.target, note, color=color("target"), fontproperties=font)


def _positive(values: Vector) -> Vector:
    return np.where(values > 0, values, np.nan)


def _dress(ax: Axes, rescalings: int) -> None:
    """A logarithmic scale over whole powers of ten, and little ink besides."""
    heights = [np.asarray(line.get_ydata()) for line in ax.lines if line.get_gid() != "cursor"]
    exponents = np.log10(np.concatenate([*heights, [1.0]]))
    lowest = min(math.floor(np.nanmin(exponents) + 0.01), -1)
    ax.set_yscale("log")
    ax.set_yticks(10.0 ** np.arange(0, lowest - 1, -math.ceil(-lowest / 7)))
    ax.set_ylim(10.0 ** (1.05 * lowest), 1.0)
    ax.yaxis.set_major_formatter(FuncFormatter(_power))
    ax.yaxis.set_minor_locator(NullLocator())
    room = 0.03 * max(rescalings, 1)
    ax.set_xlim(-room, max(rescalings, 1) + room)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    ax.set_xlabel("rescalings", color=color("ink"), size=FONT_SIZE, **PLAIN)
    ax.set_ylabel("width τ", color=color("ink"), size=FONT_SIZE, **PLAIN)
    ax.tick_params(colors=color("muted"), labelsize=0.9 * FONT_SIZE)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="y", color=color("faint"), linewidth=0.6)
    ax.set_axisbelow(True)
    for side, spine in ax.spines.items():
        spine.set(visible=side == "bottom", color=color("muted"))


def _power(value: float, _position: object) -> str:
    return number(value) if value == 1 else power_of_ten(round(math.log10(value)))
