"""The check of the student's plot of oracle calls against the stretch, and the experiment."""

import base64
import io
import math
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
from ipywidgets import HTML

from coneviz.basics.arrays import Matrix, number_between, whole_number
from coneviz.examples import example
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.table_1 import SIGMA, check_table, run_table

_STRETCHES, _SEEDS = (0.5, 4.0, 20.0, 70.0), (11, 12, 13, 14, 15)


def _made_up_calls(s: float, seed: int) -> int:
    """They are skewed, so that the median is neither the mean nor the count at an end."""
    return round(100 + 900 / (1 + s) + s + 10 * ((3 * seed + 1) % 5) ** 3)


def _figure(
    code: StudentCode,
    count_calls: Callable[[float, int], float],
    stretches: Sequence[float],
    seeds: Sequence[int],
) -> Any:
    """pyplot would show a figure of its own at the end of the cell, so it is made to forget it."""
    earlier = _pyplot_figures()
    try:
        returned = code(count_calls, list(stretches), list(seeds))
    finally:
        for number in _pyplot_figures() - earlier:
            sys.modules["matplotlib.pyplot"].close(number)
    if returned is None:
        raise Fault("Your function returns nothing. End it with `return figure`.")
    if not hasattr(figure := getattr(returned, "figure", returned), "savefig"):
        raise Fault("Your function must return the figure.", {"you return": returned})
    return figure


def _pyplot_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


def _points(axes: Any) -> Matrix:
    drawn = [line.get_xydata() for line in axes.lines]
    drawn += [markers.get_offsets() for markers in axes.collections]
    return np.vstack([np.empty((0, 2)), *drawn])


def _shows(points: Matrix, heights: Iterable[float]) -> bool:
    wanted = zip(_STRETCHES, heights, strict=True)
    return all(np.isclose(points, point).all(axis=1).any() for point in wanted)


def check_plot(code: StudentCode) -> None:
    figure = _figure(code, _made_up_calls, _STRETCHES, _SEEDS)
    counts = np.array([[_made_up_calls(s, seed) for seed in _SEEDS] for s in _STRETCHES], float)
    medians = np.median(counts, axis=1)
    axes = next((each for each in figure.axes if _shows(_points(each), medians)), None)
    if axes is None:
        points = np.vstack([np.empty((0, 2)), *map(_points, figure.axes)])
        message = "Your plot must have a point at each stretch s, at the height of its median."
        if _shows(points, counts.mean(axis=1)):
            message = "You plot the mean, which one unlucky run can pull far up. Take the median."
        elif _shows(points[:, ::-1], medians):
            message = "The axes are the wrong way round. The stretch goes across, the calls go up."
        facts = {"stretches": np.array(_STRETCHES), "made-up counts,\na row for each s": counts}
        plotted = points.T if len(points) else "nothing"
        raise Fault(message, {**facts, "you plot": plotted, "wanted": medians})
    if axes.get_xscale() != "log":
        raise Fault('Give the stretch a logarithmic axis, with `axes.set_xscale("log")`.')
    if not (axes.get_xlabel() and axes.get_ylabel()):
        raise Fault("Label both axes, with `axes.set_xlabel` and `axes.set_ylabel`.")


def show_plot(code: StudentCode, stretches: Iterable[float], seeds: Iterable[int]) -> Shown:
    """The student's plot of their own Table 1, and its run with the best stretch."""
    stretches = [number_between(s, "A stretch", 0, 1e6) for s in stretches]
    seeds = [whole_number(seed, "A seed", least=0) for seed in seeds]
    whole_number(min(len(stretches), len(seeds)), "The number of stretches and seeds", least=1)
    if not callable(method := code.names.get("rescaled_perceptron")):
        raise Fault("The experiment needs `rescaled_perceptron`.")
    table, needle = StudentCode(method), example("needle", 1e-4)
    check_table(table)

    @cache
    def count_calls(s: float, seed: int) -> float:
        try:
            return run_table(table, needle, SIGMA, s, seed).steps
        except Fault:  # The code is right, so the run has used up its calls or its precision.
            return math.inf

    figure, image = _figure(code, count_calls, stretches, seeds), io.BytesIO()
    with code.errors_reported():
        figure.savefig(image, format="png", dpi=160, bbox_inches="tight")
    plot = HTML(
        '<img class="coneviz-exercise-plot" alt="Your plot of oracle calls against the stretch" '
        f'src="data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}">'
    )
    best = min(stretches, key=lambda s: float(np.median([count_calls(s, k) for k in seeds])))
    seed = min(seeds, key=lambda seed: count_calls(best, seed))
    if count_calls(best, seed) == math.inf:
        return Shown("None of these runs has finished, so your plot is empty.", [plot])
    sentence = f"Below are your plot, and the quickest run with your best stretch, s = {best:g}."
    return Shown(sentence, [plot, player(run_table(table, needle, SIGMA, best, seed))])
