"""One run of each method at each width, or for each number of unknowns, counted and timed."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.drawing.numerals import power_of_ten
from coneviz.drawing.palette import Role
from coneviz.examples import example
from coneviz.lessons.race.charts import RUNNERS, THINNER
from coneviz.lessons.race.needles import needle
from coneviz.lessons.race.seeded_runs import WIDTHS
from coneviz.problem import Problem
from coneviz.run import Result, solve
from coneviz.store.sharing import shared_timing
from coneviz.teach import Lesson
from coneviz.widgets.chart import Chart
from coneviz.widgets.controls import METHODS, Choice
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

GROWING = "unknowns"
"""The course on which the needle gains unknowns. Any other is an example, made ever thinner."""

SIZES = (3, 10, 30, 100)
REPEATS = 3
LONG_RUN = 1000
"""A run of more calls than this is timed only once."""

_SHORTEST_TIMING = 0.005
"""A browser's clock may tick only once in a millisecond."""

_MORE_UNKNOWNS = Axis("unknowns n", log=True, domain=(2.6, 115))


class Lap(NamedTuple):
    """One run, at the width or the number of unknowns `place`."""

    place: float
    calls: int
    seconds: float
    solved: bool


@shared_timing
def lap(course: str, method: str, place: float) -> Lap:
    """The time is the least of a few runs, with no recording and no hooks."""
    problem: Problem = needle(int(place))[0] if course == GROWING else example(course, place)
    budget, seconds = 12_000 if course == GROWING else 4_000, math.inf
    run = partial(solve, problem, method, max_steps=budget, max_seconds=None, record=False)
    for _ in range(REPEATS):
        result, taken = _timed(run)
        seconds = min(seconds, taken)
        if result.steps > LONG_RUN:
            break
    return Lap(place, result.steps, seconds, result.status == "solved")


def _timed(run: Callable[[], Result]) -> tuple[Result, float]:
    """The processor's time for a run. A browser does not tell it, so there the time that passes."""
    if hasattr(time, "thread_time"):
        began, result = time.thread_time(), run()
        # Where that clock is coarse, as on Windows, a short run takes no time on it.
        return result, min(result.seconds, time.thread_time() - began or math.inf)
    began, results = time.perf_counter(), [run()]
    while (taken := time.perf_counter() - began) < _SHORTEST_TIMING:
        results.append(run())
    return results[0], taken / len(results)


def laps(course: str, method: str) -> tuple[Lap, ...]:
    """A method leaves the race once the budget has cut it off."""
    found = []
    for place in SIZES if course == GROWING else WIDTHS:
        found.append(lap(course, method, place))
        if not found[-1].solved:
            break
    return tuple(found)


class Laps:
    """The cue `name` says how far the charts go, so that a prediction can come first.

    The cue "timed_" + `name` says whether the readout has times.
    """

    def __init__(
        self, lesson: Lesson, name: str, methods: Sequence[Role], course: Choice[str] | None = None
    ) -> None:
        self.methods, self._course = methods, course
        self.bar = lesson.controls(*[course] if course else [])
        self.places = lesson.cue(name, len(WIDTHS))
        self.timed = lesson.cue(f"timed_{name}", True)
        self.found: dict[Role, tuple[Lap, ...]] = {}
        across = THINNER if course else _MORE_UNKNOWNS
        title = "" if course else "Needles of width 10⁻⁴"
        self.calls = Chart(x=across, title=title, description="The oracle calls of each method.")
        self.times = Chart(x=across, description="The time that each method takes.")
        self.readout = Readout()
        self.in_calls = Figure(self.calls, controls=self.bar, readout=self.readout)
        self.in_times = Figure(self.times, controls=self.bar, readout=self.readout)
        self.in_both = Figure(self.calls, self.times, controls=self.bar, readout=self.readout)
        lesson.watch(self._draw, self.places, self.timed)
        lesson.watch(self._run, *[course] if course else [], when=(self.readout, self.calls))

    def _run(self) -> None:
        course, methods = self._course.value if self._course else GROWING, self.methods

        def race(job: Job) -> dict[Role, tuple[Lap, ...]]:
            found: dict[Role, tuple[Lap, ...]] = {}
            for method in methods:
                job.progress(len(found), len(methods))
                found[method] = laps(course, method)
            return found

        self._take({})
        self.bar.start(race, self._take, "Racing")

    def _take(self, found: dict[Role, tuple[Lap, ...]]) -> None:
        self.found = found
        self._draw()

    def _draw(self) -> None:
        shown = {method: runs[: self.places.value] for method, runs in self.found.items()}
        calls = Axis("oracle calls (▲ cut off there)", log=True, domain=(1, 3e4))
        self.calls.show(_marks(shown, attrgetter("calls")), y=calls)
        times = Axis("milliseconds", log=True)
        self.times.show(_marks(shown, lambda run: 1000 * run.seconds), y=times)
        if not shown:
            self.readout.show({}, "No run has finished yet.")
            return
        furthest = max(shown.values(), key=len)
        place = furthest[-1].place
        values = {"unknowns": f"{place:g}"}
        if self._course:
            values = {"at the width": power_of_ten(round(math.log10(place)))}
        for method, runs in shown.items():
            is_there = runs[-1].solved and len(runs) == len(furthest)
            values[METHODS[method].lower()] = self._spent(runs[-1]) if is_there else "cut off"
        self.readout.show(values)

    def _spent(self, run: Lap) -> str:
        taken = f", {1000 * run.seconds:,.{int(run.seconds < 0.01)}f} ms" * self.timed.value
        return f"{run.calls:,} calls{taken}"


def _marks(found: dict[Role, tuple[Lap, ...]], cost: Callable[[Lap], float]) -> list[Mark]:
    marks: list[Mark] = []
    for method in filter(found.__contains__, RUNNERS):
        ended, name = [run for run in found[method] if run.solved], METHODS[method].lower()
        places, costs = [run.place for run in ended], [cost(run) for run in ended]
        marks.append(
            Line(places, costs, dots=True, role=method, weight=1.3, label=name * bool(ended))
        )
        if not (last := found[method][-1]).solved:
            label = "" if ended else name
            marks.append(Markers([last.place], [cost(last)], "triangle", role=method, label=label))
            if ended:
                rest = [places[-1], last.place], [costs[-1], cost(last)]
                marks.append(Line(*rest, role=method, dashed=True, weight=0.7))
    return marks
