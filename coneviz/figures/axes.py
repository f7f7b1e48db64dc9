"""Figures on matplotlib axes, to combine and style as any others."""

from collections.abc import Collection

from matplotlib.axes import Axes

from coneviz.drawing.palette import color
from coneviz.figures import request
from coneviz.figures.request import USUAL_LAYERS, CameraSettings, Run
from coneviz.figures.step import StepFigure, heading
from coneviz.figures.text import FONT_SIZE, PLAIN, one_line
from coneviz.figures.widths import paint_widths
from coneviz.solvers.events import Rescaling
from coneviz.trace.columns import code

WIDTH_CHART_INCHES = (5.6, 3.6)


def step_inches(space: str) -> tuple[float, float]:
    """The size of a figure of one step."""
    return (10.6 if space == "both" else 6.8), 4.9


def draw_step(
    run: Run,
    step: int = -1,
    ax: Axes | None = None,
    *,
    space: str = "rescaled",
    camera: CameraSettings = None,
    layers: Collection[str] = USUAL_LAYERS,
    section: bool = True,
) -> Axes:
    """Draw a step of a result or a trace on `ax`, or on a new figure, and return the axes.

    `space`, `camera` and `layers` are those of `Player`. A rescaling is shown completed.
    `section=False` leaves out the magnified cross-section.
    """
    scene = request.scene_of(run)
    step, view = request.step_of(scene, step), request.view_of(scene, space, camera, layers)
    if ax is None:
        ax = _new_axes(step_inches(space))
        ax.set_position((0.01, 0.05, 0.98, 0.85))
    sight = StepFigure.within(ax, scene, view, section=section).show(step)
    ax.set_title(heading(sight), color=color("ink"), size=FONT_SIZE, linespacing=1.5, **PLAIN)
    return ax


def draw_widths(run: Run, ax: Axes | None = None, *, step: int | None = None) -> Axes:
    """Draw the width against the rescalings, with a cursor at `step` if one is given."""
    scene = request.scene_of(run)
    frame = None
    if step is not None:
        step = request.step_of(scene, step)
        frame = int(scene.steps.frame[step]) + int(scene.steps.kind[step] == code(Rescaling))
    if ax is None:
        ax = _new_axes(WIDTH_CHART_INCHES)
    paint_widths(ax, scene, frame)
    ax.set_title(one_line(scene.name, 56), color=color("ink"), size=FONT_SIZE, **PLAIN)
    return ax


def _new_axes(inches: tuple[float, float]) -> Axes:
    from matplotlib import pyplot  # Only a figure that may be shown needs a backend.

    return pyplot.figure(figsize=inches).add_subplot()
