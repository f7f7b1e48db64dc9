"""The check of the student's plot of oracle calls against the stretch, and the experiment."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from coneviz.basics.arrays import Matrix, number_between, whole_number
from coneviz.drawing.marks import Line, Markers, Plot
from coneviz.examples import example
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.table_1 import SIGMA, check_table, run_table
from coneviz.widgets.chart import Chart

_STRETCHES, _SEEDS = (0.5, 4.0, 20.0, 70.0), (11, 12, 13, 14, 15)


def _made_up_calls(s: float, seed: int) -> int:
    """They are skewed, so that the median is neither the mean nor the count at an end."""
    return round(100 + 900 / (1 + s) + s + 10 * ((3 * seed + 1) % 5) ** 3)


def _plot(
    code: StudentCode,
    count_calls: Callable[[float, int], float],
    stretches: Sequence[float],
    seeds: Sequence[int],
) -> Plot:
    """What the student's chart shows. Their widget itself is never displayed."""
    chart = code(count_calls, list(stretches), list(seeds))
    if chart is None:
        raise Fault("Your function returns nothing. End it with `return Chart(…)`.")
    if not isinstance(chart, Chart):
        raise Fault("Your function must return a `Chart`.", {"you return": chart})
    chart.close()
    return chart.plot


def _points(plot: Plot) -> Matrix:
    drawn = [np.empty((0, 2))]
    for mark in plot.marks:
        if not isinstance(mark, Line | Markers):
            continue
        x, y = np.asarray(mark.x), np.asarray(mark.y)
        if x.ndim != 1 or x.shape != y.shape or "U" in (x.dtype.kind, y.dtype.kind):
            message = f"`{type(mark).__name__}` takes two lists of numbers, of the same length."
            raise Fault(message, {"across": mark.x, "up": mark.y})
        drawn.append(np.column_stack([x, y]).astype(float))
    return np.vstack(drawn)


def _shows(points: Matrix, heights: Iterable[float]) -> bool:
    wanted = zip(_STRETCHES, heights, strict=True)
    return all(np.isclose(points, point).all(axis=1).any() for point in wanted)


def check_plot(code: StudentCode) -> None:
    plot = _plot(code, _made_up_calls, _STRETCHES, _SEEDS)
    counts = np.array([[_made_up_calls(s, seed) for seed in _SEEDS] for s in _STRETCHES], float)
    points, medians = _points(plot), np.median(counts, axis=1)
    if not _shows(points, medians):
        message = "Your plot must have a point at each stretch s, at the height of its median."
        if _shows(points, counts.mean(axis=1)):
            message = "You plot the mean, which one unlucky run can pull far up. Take the median."
        elif _shows(points[:, ::-1], medians):
            message = "The axes are the wrong way round. The stretch goes across, the calls go up."
        facts = {"stretches": np.array(_STRETCHES), "made-up counts,\na row for each s": counts}
        plotted = points.T if len(points) else "nothing"
        raise Fault(message, {**facts, "you plot": plotted, "wanted": medians})
    if not all(isinstance(axis.label, str) and axis.label.strip() for axis in (plot.x, plot.y)):
        raise Fault('Label both axes. The label is a text in quotes, as in `Axis("…")`.')
    if not plot.x.log:
        raise Fault('Give the stretch a logarithmic axis, with `Axis("…", log=True)`.')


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

    plot = _plot(code, count_calls, stretches, seeds)
    chart = Chart(
        plot.marks,
        x=plot.x,
        y=plot.y,
        title=plot.title,
        description=plot.description or "Your plot of oracle calls against the stretch",
        legend=plot.legend,
    ).add_class("coneviz-exercise-plot")
    best = min(stretches, key=lambda s: float(np.median([count_calls(s, k) for k in seeds])))
    seed = min(seeds, key=lambda seed: count_calls(best, seed))
    if count_calls(best, seed) == math.inf:
        return Shown("None of these runs has finished, so your plot is empty.", [chart])
    sentence = f"Below are your plot, and the quickest run with your best stretch, s = {best:g}."
    return Shown(sentence, [chart, player(run_table(table, needle, SIGMA, best, seed))])
