"""The race: one seed in two players, and many seeds on one chart."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from coneviz.comparison.race import MOST_RESCALINGS, Race, Runner, race, race_problem
from coneviz.drawing.camera import Camera
from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.drawing.palette import Role
from coneviz.problem import Problem
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout

if TYPE_CHECKING:
    from coneviz.widgets.player import Player

SEEDS = 20
HEIGHT = 450
CAMERA = Camera(azimuth=-0.6, elevation=0.5)
SIDES: tuple[Role, Role] = ("deep", "plain")
TITLES = ("Deep oracle", "Plain cut in its place")


class TwoRuns:
    """The runs start once the page is open, so that they do not hold up the first picture."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.cone = controls.cone("second_order", product=True, name="race_cone")
        self.dimension = controls.dimension(3, name="race_dimension")
        self.distortion = controls.Slider("race_distortion", "Distortion r", 0, 6, 4, step=0.1)
        self.seed = controls.seed()
        settings = self.cone, self.dimension, self.distortion, self.seed
        button = controls.Button("seeds", f"Race {SEEDS} seeds", self.race_many, primary=True)
        self.bar = page.controls(*settings, button)
        self.players: list[Player] = []
        self.shown: Race | None = None
        self.others: list[Race] = []
        self.chart = Chart(
            x=Axis("rescalings", integer=True),
            y=Axis("width τ", log=True),
            description="The width in the deep run and in the plain run, against rescalings.",
            height=240,
        )
        self.chart.on_click(self._go_to)
        self.readout = Readout()
        self._lanes = row(shares=(1, 1))
        self.picture = column(self.bar, self._lanes, row(self.chart, self.readout, shares=(2, 1)))
        page.watch(self._start, *settings, now=False)
        page.on_open(self._start_if_idle)

    def race_many(self) -> None:
        """Add the next seeds to the chart, one at a time."""
        problem, first = self._problem(), self.seed.value
        self.others = []

        def work(job: Job) -> None:
            for done in range(SEEDS):
                job.progress(done, SEEDS)
                finished = race(problem, first + done, [job.hook])
                job.post(self._add if done else self._show, finished)

        self.bar.start(work, lambda _: None, "Racing")

    def _problem(self) -> Problem:
        return race_problem(self.cone.value, self.dimension.value, self.distortion.value)

    def _start_if_idle(self) -> None:
        if self.shown is None and not self.bar.working:
            self._start()

    def _start(self) -> None:
        problem, seed = self._problem(), self.seed.value
        self.bar.start(lambda job: race(problem, seed, [job.hook]), self._show, "Racing")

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

        self.players = [
            Player(runner.result, compact=True, height=HEIGHT, title=title)
            for runner, title in zip(finished, TITLES, strict=True)
        ]
        deep, plain = self.players
        deep.camera = plain.camera = asdict(CAMERA)
        deep.keep_in_step(plain)
        for side, player in zip(SIDES, self.players, strict=True):
            self._page.track(side, player, "step", "camera")
            player.observe(self._follow, "step")
        self._lanes.children = self.players

    def _go_to(self, rescalings: float, _width: float) -> None:
        for player in self.players:
            steps = [0, *player.rescaling_steps, len(player.trace) - 1]
            player.step = steps[min(max(round(rescalings), 0), len(steps) - 1)]

    def _follow(self, _change: Any) -> None:
        self.chart.cursor = float(max(player.trace.frame[player.step] for player in self.players))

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
