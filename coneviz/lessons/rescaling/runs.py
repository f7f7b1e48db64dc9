"""Whole runs: one in the player, and many beside the lemmas' bounds."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.examples import example_for
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.late_player import LatePlayer
from coneviz.lessons.rescaling.gains import History, history, lucky_gain, worst_gain
from coneviz.run import Result
from coneviz.solvers.rescaled import paper_sigma
from coneviz.store.runs import example, solve
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

RUNS = 20


class Settings(NamedTuple):
    cone: str
    n: int
    width: float
    sigma: Any
    seed: int


def run(settings: Settings, job: Job) -> Result:
    problem = example(example_for(settings.cone, settings.n), settings.width)
    return solve(problem, sigma=settings.sigma, seed=settings.seed, hooks=[job.hook])


class Runs:
    picture = OldLayout()
    experiment = OldLayout()

    def __init__(self, page: Lesson, cone: controls.Choice[str]) -> None:
        self.cone, self.dimension = cone, controls.dimension(3, name="run_dimension")
        self.width = controls.width(1e-4, high=1e-2, name="run_width")
        self.sigma, self.seed = controls.sigma(), controls.seed()
        settings = (cone, self.dimension, self.width, self.sigma, self.seed)
        self.bar = page.controls(*settings)
        self.count = page.remember("runs", 1, controls.one_of(1, RUNS), per=settings)
        more = controls.Button("more", f"Run {RUNS} seeds", self.run_many, primary=True)
        self.experiment_bar = page.controls(more, cone, self.sigma)
        self.late = LatePlayer(page, "player", self.bar, height=620)
        self.growth = Chart(
            x=Axis("rescalings", integer=True),
            y=Axis("width", log=True),
            title="Lemma 5.2",
            description="The width of each run against its rescalings, and the lemma's two rates.",
            height=360,
        )
        self.promises = Chart(
            title="Lemma 4.1",
            description="The measured gain of each rescaling against the promised one.",
            height=360,
        )
        self.readout = Readout()
        page.watch(self._play, *settings, when=self.late.place)
        page.watch(self._run, *settings, self.count, when=self.growth)
        self.played = Figure(self.late.place, controls=self.bar)
        self.checked = Figure(
            self.growth, self.promises, controls=self.experiment_bar, readout=self.readout
        )

    def run_many(self) -> None:
        if self.count.value == RUNS:
            self._run()
        self.count.value = RUNS

    def _run(self) -> None:
        first, count = self._settings(), self.count.value

        def work(job: Job) -> list[History]:
            found: list[History] = []
            for seed in range(first.seed, first.seed + count):
                job.progress(len(found), count)
                found.append(history(run(first._replace(seed=seed), job)))
                job.post(self._draw, list(found))
            return found

        self.experiment_bar.start(work, self._draw, "Running")

    def _settings(self) -> Settings:
        return Settings(
            self.cone.value,
            self.dimension.value,
            self.width.value,
            self.sigma.value,
            self.seed.value,
        )

    def _play(self) -> None:
        self.late.play(partial(run, self._settings()))

    def _draw(self, runs: list[History]) -> None:
        self.histories = runs
        n, on_paper = self.dimension.value, self.sigma.value == "paper"
        self.growth.show(_growth_marks(runs, n, self.width.value))
        gains = np.concatenate([run.gains for run in runs])
        promised = np.concatenate([run.promised for run in runs])
        ends = (float(promised.min(initial=1.5)) - 0.1, 2.05)
        self.promises.show(
            [
                Line(ends, ends, role="bound", dashed=True, label="as promised"),
                Markers(promised, gains, role="cone", opacity=0.6),
            ],
            x=Axis("gain promised", domain=ends),
            y=Axis("gain measured", domain=ends),
        )
        values = {"runs": str(len(runs)), "rescalings": str(len(gains))}
        if not len(gains):
            self.readout.show(values, "No rescaling was needed. Choose a thinner cone.")
            return
        values |= {
            "least gain": figure(gains.min()),
            "median gain": figure(float(np.median(gains))),
            f"gains of {lucky_gain(n):.2f} or more": f"{(gains >= lucky_gain(n)).mean():.0%}",
        }
        self.readout.show(
            values,
            f"Lemma 5.2 is a guarantee while τ ≤ 1/{32 * n}."
            if on_paper
            else f"Lemma 5.2 is about σ = 1/{1 / paper_sigma(n):.0f}, so here it is no guarantee.",
        )


def _growth_marks(runs: list[History], n: int, width: float) -> list[Mark]:
    k = np.arange(max(2, *(len(run.widths) for run in runs)))
    marks: list[Mark] = [
        Line(
            np.arange(len(run.widths)),
            run.widths,
            dots=len(runs) == 1,
            role="cone",
            opacity=1 if len(runs) == 1 else 0.45,
            label="" if index else "measured",
        )
        for index, run in enumerate(runs)
    ]
    marks += [
        Line(k, width * lucky_gain(n) ** k, role="good", dashed=True, label="always lucky"),
        Line(
            k,
            width * worst_gain(n) ** k,
            role="bad",
            dashed=True,
            label="worst case",
        ),
    ]
    if cut_off := [run.widths for run in runs if not run.solved]:
        ends = [len(widths) - 1 for widths in cut_off], [widths[-1] for widths in cut_off]
        marks.append(Markers(*ends, marker="triangle", role="warn", label="cut off by the budget"))
    return marks
