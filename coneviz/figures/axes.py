"""Figures on matplotlib axes, to combine and style as any others."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from coneviz.drawing.palette import color
from coneviz.figures.engine import Engine
from coneviz.figures.replay import PIXELS_PER_INCH, add_acts, replay, size_of
from coneviz.figures.request import Run
from coneviz.figures.text import FONT_SIZE, PLAIN, one_line

NewFigure = Callable[[tuple[float, float]], Figure]

WIDTH_CHART_INCHES = (5.6, 3.6)
TITLE_INCHES = 0.55


def draw_step(
    run: Run,
    step: int = -1,
    ax: Axes | None = None,
    *,
    section: bool = True,
    **view: Any,
) -> Axes:
    """Draw a step of a result or a trace on `ax`, or on a new figure, and return the axes.

    The other keywords are parts of `Player.state`. `section=False` leaves out the cross-section,
    the sentence and, unless `own` asks for it, the own picture.
    """
    if not section:
        view |= {"panels": (), "own": view.get("own") or "off"}
    return step_on(ax or _shown_figure, Engine(run, step=step, **view))


def draw_widths(run: Run, ax: Axes | None = None, *, step: int | None = None) -> Axes:
    """Draw the player's width chart, with a cursor at `step` if one is given."""
    return widths_on(ax or _shown_figure, Engine(run, step=step), cursor=step is not None)


def step_on(ax: Axes | NewFigure, engine: Engine) -> Axes:
    """`draw_step`, on given axes or on a figure that is made to measure."""
    size = size_of(ax) if isinstance(ax, Axes) else None
    sheet = engine.ask("step", step=engine.step, progress=engine.view["paused_at"], size=size)
    if not isinstance(ax, Axes):
        width, height = (sheet["box"][side] / PIXELS_PER_INCH for side in ("width", "height"))
        whole = height + TITLE_INCHES
        ax = ax((width, whole)).add_axes((0, 0, 1, height / whole))
    replay(ax, sheet)
    _entitle(ax, one_line(engine.scene.name, 70), sheet["title"])
    return ax


def widths_on(ax: Axes | NewFigure, engine: Engine, *, cursor: bool) -> Axes:
    """`draw_widths`. The axes get the chart's own scales, so that more can be plotted on them."""
    if not isinstance(ax, Axes):
        ax = ax(WIDTH_CHART_INCHES).add_subplot()
    moment = {"step": engine.step, "progress": engine.view["paused_at"]}
    sheet = engine.ask("width", **moment, cursor=cursor, size=size_of(ax))
    x, y = sheet["x"], sheet["y"]
    ax.set(xscale="log" if x["log"] else "linear", yscale="log" if y["log"] else "linear")
    for axis, given in ((ax.xaxis, x), (ax.yaxis, y)):
        ticks = given["ticks"]
        axis.set_ticks([tick["value"] for tick in ticks], [tick["text"] for tick in ticks], **PLAIN)
        axis.set_label_text(one_line(given["label"]), color=color("ink"), size=FONT_SIZE, **PLAIN)
    ax.set(xlim=(x["from"], x["to"]), ylim=(y["from"], y["to"]), axisbelow=True)
    ax.minorticks_off()
    ax.tick_params(colors=color("muted"), labelsize=0.9 * FONT_SIZE)
    ax.tick_params(axis="y", length=0, pad=6)
    ax.grid(axis="y", color=color("faint"), linewidth=0.6)
    for side, spine in ax.spines.items():
        spine.set(visible=side == "bottom", color=color("muted"))
    add_acts(ax, sheet["acts"], sheet["box"])
    _entitle(ax, one_line(engine.scene.name, 56), one_line(sheet["title"]))
    return ax


def _entitle(ax: Axes, *lines: str) -> None:
    title = "\n".join(filter(None, lines))
    ax.set_title(title, color=color("ink"), size=FONT_SIZE, linespacing=1.5, **PLAIN)


def _shown_figure(inches: tuple[float, float]) -> Figure:
    from matplotlib import pyplot  # Only a figure that may be shown needs a backend.

    return pyplot.figure(figsize=inches)
