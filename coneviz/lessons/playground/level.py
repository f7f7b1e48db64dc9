"""The level of a typed objective: its slider, and what each level costs in rescalings."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from coneviz.basics.errors import InputError
from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.formats.levels import Levels
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.playground.running import Order, Run
from coneviz.methods import METHODS
from coneviz.problem import Problem
from coneviz.scenes.own.labels import readable
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page

DECADES = 6
SECONDS_A_RUN = 4.0


class Cost(NamedTuple):
    """The run at one setting of the slider."""

    share: float
    rescalings: int
    is_solved: bool


def costs(levels: Levels, order: Order, job: Job) -> list[Cost]:
    """A real run for each power of ten, until one is cut off."""
    found = []
    for decade in range(1, DECADES + 1):
        share = 10.0 ** (decade if levels.best is None else -decade)
        trace = order._replace(problem=levels.problem(levels.level(share))).trace(
            job, SECONDS_A_RUN
        )
        found.append(Cost(share, trace.rescalings, trace.stop.x is not None))
        if not found[-1].is_solved:
            break
    return found


@lru_cache(maxsize=2)
def _levels_of(problem: Problem) -> Levels | str:
    """The objective's levels, or why it has none."""
    try:
        return Levels(problem)
    except InputError as error:
        return f"The objective gets no slider. {error}"


class Level:
    """Either slider sets no level at 1, so a problem is first solved as it was given."""

    def __init__(self, page: Page) -> None:
        far = 10.0**DECADES
        self.gap = controls.Slider("gap", "Level: short of the best by", 1 / far, 1, 1, log=True)
        self.rise = controls.Slider("rise", "Level", 1, far, 1, log=True)
        self.bar = page.controls(self.gap, self.rise)
        self.view = column(self.bar).add_class("coneviz-level")
        self.view.layout.display = "none"
        self.levels: Levels | None = None
        self.costs: list[Cost] = []
        self._refusal, self._method = "", "rescaled"
        self._here = Markers([], [])
        self._costs_of: tuple[object, ...] = ()
        self._chart: Chart | None = None

    @property
    def share(self) -> float:
        """The value of the slider in use."""
        if self.levels is None:
            return 1
        return self.rise.value if self.levels.best is None else self.gap.value

    @property
    def charts(self) -> list[Chart]:
        """The chart, while there are levels. Most visits never need it."""
        if self.levels is None:
            return []
        if self._chart is None:
            self._chart = Chart(
                y=Axis("rescalings", integer=True),
                description="The rescalings that real runs took, at each level of the objective.",
                height=220,
            )
        return [self._chart]

    def read(self, problem: Problem) -> None:
        """Take up the objective of a problem as the reader gave it."""
        found = _levels_of(problem) if problem.origin.objective else ""
        self.view.layout.display = None if found else "none"
        self.levels, self._refusal = (None, found) if isinstance(found, str) else (found, "")
        if (levels := self.levels) is None:
            self.bar.stop()
            self._costs_of = ()
        else:
            self.gap.unit = " of the range" if levels.has_range else _times(levels.span)
            self.rise.unit = _times(levels.sign * levels.span)
        self.gap.visible = levels is not None and levels.best is not None
        self.rise.visible = levels is not None and levels.best is None

    def posed(self, problem: Problem) -> Problem:
        """The problem that was `read`, with the level that the slider sets."""
        self.bar.say(self._refusal or self._sentence())
        if self.levels is None or self.share == 1:
            return problem
        return self.levels.problem(self.levels.level(self.share))

    def clear(self) -> None:
        self.gap.value = self.rise.value = 1

    def show(self, run: Run, order: Order) -> None:
        """Mark the run that the player shows among those of other levels, which are made once."""
        if (levels := self.levels) is None:
            return
        count, width = run.trace.rescalings, figure(run.scene.frames.lower[0])
        if self.share != 1 and run.trace.stop.x is not None:
            cost = f"{count:,} rescaling{'s' * (count != 1)}"
            took = f", and the run took {cost}" * METHODS[order.method].rescales
            self.bar.say(f"{self._sentence()} The cone's width is at least {width}{took}.")
        shown = [count] if self.share != 1 and METHODS[order.method].rescales else []
        self._here = Markers(
            [self.share] * len(shown), shown, role="x", weight=1.4, label="this run"
        )
        if not METHODS[order.method].rescales:
            order = order._replace(method="rescaled")
        if (wanted := (levels, *order[1:])) != self._costs_of:
            self._costs_of, self._method, self.costs = wanted, order.method, []
            self.bar.start(lambda job: costs(levels, order, job), self._keep, "Trying other levels")
        self._draw()

    def _keep(self, found: list[Cost]) -> None:
        self.costs = found
        self._draw()

    def _draw(self) -> None:
        if (levels := self.levels) is None:
            return
        shares, counts, is_solved = np.array(self.costs).reshape(-1, 3).T
        name = f"{controls.METHODS[self._method].lower()} runs"
        marks: list[Mark] = [Line(shares, counts, dots=True, role="cone", label=name), self._here]
        if not is_solved.all():
            marks.append(
                Markers(shares[-1:], counts[-1:], "triangle", role="bad", label="unsolved")
            )
        slider = self.rise if levels.best is None else self.gap
        label = f"{slider.label} …{slider.unit}".removesuffix(" …")
        x = Axis(label, log=True, domain=(slider.low, slider.high))
        self.charts[0].show(marks, x=x, title="What each factor of ten costs")

    def _sentence(self) -> str:
        if (levels := self.levels) is None:
            return ""
        if levels.best is None:
            best = "No best value is found: the objective seems unbounded."
        else:
            value = round(levels.sign * levels.best, 7 - int(np.ceil(np.log10(levels.span)))) + 0.0
            best = f"The best value is {value:.12g}, as an interior-point solver measures it."
        if self.share == 1:
            return f"{best} Move the slider to ask for a good one."
        return f"{best} Asked for: {readable(levels.text(levels.level(self.share)), 80)}."


def _times(factor: float) -> str:
    return "" if factor == 1 else f" × {factor:g}".replace("-", "−")
