"""The race: one seed in two players, and many seeds on one chart."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from coneviz.comparison.race import MOST_RESCALINGS, Race, Runner, race_on
from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.drawing.palette import Role
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column, row
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

if TYPE_CHECKING:
    from coneviz.widgets.player import Player

SEEDS = 20
HEIGHT = 450
SIDES: tuple[Role, Role] = ("deep", "plain")
TITLES = ("Deep oracle", "Plain cut")

_race_on = shared(race_on)


class TwoRuns:
    """The runs start only when one of the two figures comes into view."""

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self._page = page
        self.cone = controls.cone("second_order", product=True, name="race_cone")
        self.dimension = controls.dimension(3, name="race_dimension")
        self.distortion = controls.Slider("race_distortion", "Distortion r", 0, 6, 4, step=0.1)
        self.seed = controls.seed()
        self.cone.as_menu = True
        settings = self.cone, self.dimension, self.distortion, self.seed
        self.count = page.remember("races", 1, controls.one_of(1, SEEDS), per=settings)
        button = controls.Button("seeds", f"Race {SEEDS} seeds", self.race_many, primary=True)
        self.bar = page.controls(button, *settings)
        self.players: list[Player] = []
        self.shown: Race | None = None
        self.others: list[Race] = []
        self.chart = Chart(
            x=Axis("rescalings", integer=True),
            y=Axis("width τ", log=True),
            description="The width in the deep run and in the plain run, against rescalings.",
            height=240,
        )
        self.readout = Readout()
        self.lanes = column()
        self.playing = Figure(self.lanes, controls=page.controls(self.cone))
        self.charted = Figure(self.chart, controls=self.bar, readout=self.readout)
        for side in SIDES:
            page.reserve(side, self.lanes)
        page.watch(self._start, *settings, self.count, when=(self.lanes, self.chart))

    @property
    def chosen(self) -> Race:
        """The race of the present settings."""
        return _race_on(*self._needle, self.seed.value)

    def race_many(self) -> None:
        if self.count.value == SEEDS:
            self._start()
        self.count.value = SEEDS

    @property
    def _needle(self) -> tuple[str, int, float]:
        return self.cone.value, self.dimension.value, self.distortion.value

    def _start(self) -> None:
        """The seeds after the first are added to the chart one at a time."""
        needle, first, count = self._needle, self.seed.value, self.count.value

        def work(job: Job) -> None:
            for done in range(count):
                job.progress(done, count)
                finished = _race_on(*needle, first + done, [job.hook])
                job.post(self._add if done else self._show, finished)

        self._page.shown_bar(self.bar).start(work, lambda _: None, "Racing")

    def _show(self, finished: Race) -> None:
        self.shown, self.others = finished, []
        if self.players:
            for player, runner in zip(self.players, finished, strict=True):
                player.show(runner.result)
        else:
            self._make_players(finished)
        self._draw()

    def _add(self, finished: Race) -> None:
        self.others.append(finished)
        self._draw()

    def _make_players(self, finished: Race) -> None:
        from coneviz.widgets.player import Player

        in_steps = self._page.current is not None
        self.players = [
            Player(runner.result, simple=in_steps, compact=True, height=HEIGHT, title=title)
            for runner, title in zip(finished, TITLES, strict=True)
        ]
        deep, plain = self.players
        deep.keep_in_step(plain)
        for side, player in zip(SIDES, self.players, strict=True):
            self._page.track(side, player)
        self.lanes.children = self.players if in_steps else [row(*self.players)]
        if not in_steps:  # Only then do the players and the chart stand together.
            self.chart.on_click(self._go_to)
            for player in self.players:
                player.observe(self._follow, "step")

    def _go_to(self, rescalings: float, _width: float) -> None:
        for player in self.players:
            steps = [0, *player.rescaling_steps, len(player.trace) - 1]
            player.step = steps[min(max(round(rescalings), 0), len(steps) - 1)]

    def _follow(self, _change: Any) -> None:
        """A player that stands at a rescaling shows the cone after it."""
        done = (bisect_right(player.rescaling_steps, player.step) for player in self.players)
        self.chart.cursor = float(max(done))

    def _draw(self) -> None:
        assert self.shown is not None
        deep, plain = zip(self.shown, *self.others, strict=True)
        self.chart.show([*_curves(plain, "plain"), *_curves(deep, "deep")])
        values = {"rescalings, deep": _counts(deep), "rescalings, plain": _counts(plain)}
        sentence = f"{len(plain)} seeds. " if self.others else ""
        if unsolved := sum(not runner.solved for runner in plain):
            sentence += f"Plain runs cut off unsolved: {unsolved} of {len(plain)}. "
        worst = min(runner.worst_growth for runner in plain)
        if np.isfinite(worst):
            sentence += f"The worst plain rescaling multiplied the width by {worst:.2f}."
        self.readout.show(values, sentence, "bad" if worst < 1 else "plain")


def _curves(runners: Sequence[Runner], side: Role) -> list[Mark]:
    """The first run boldly, and the others faintly. A triangle ends a run that was cut off."""
    marks: list[Mark] = [
        Line(np.arange(len(other.widths)), other.widths, role=side, opacity=0.3, weight=0.6)
        for other in runners[1:]
    ]
    widths = runners[0].widths
    marks.append(Line(np.arange(len(widths)), widths, dots=True, role=side, label=side))
    if cut_off := [runner.widths for runner in runners if not runner.solved]:
        ends = [len(each) - 1 for each in cut_off], [each[-1] for each in cut_off]
        label = f"cut off at {MOST_RESCALINGS}"
        marks.append(Markers(*ends, marker="triangle", role=side, label=label))
    return marks


def _counts(runners: Sequence[Runner]) -> str:
    counts = [runner.result.rescalings for runner in runners]
    more = "" if all(runner.solved for runner in runners) else "+"
    low, high = min(counts), max(counts)
    return f"{low}{more}" if low == high else f"{low} to {high}{more}"
