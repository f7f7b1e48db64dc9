"""Whole runs: one in the player, and many beside the lemmas' bounds."""

from collections.abc import Callable

import numpy as np

from coneviz.drawing.marks import Axis, Line, Mark, Markers
from coneviz.lessons.replay import VIEW, replay
from coneviz.lessons.rescaling.gains import History, history, lucky_gain, worst_gain
from coneviz.lessons.scenery import figure, standard_problem
from coneviz.run import Result, solve
from coneviz.solvers.rescaled import paper_sigma
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout

RUNS = 20


class Runs:
    def __init__(self, page: Page, cone: controls.Choice[str]) -> None:
        self.cone, self.dimension = cone, controls.dimension(3, name="run_dimension")
        self.width = controls.width(1e-4, high=1e-2, name="run_width")
        self.sigma, self.seed = controls.sigma(), controls.seed()
        settings = (cone, self.dimension, self.width, self.sigma, self.seed)
        self.bar = page.controls(*settings)
        more = controls.Button("more", f"Run {RUNS} seeds", self.run_many, primary=True)
        self.experiment_bar = page.controls(more, self.sigma)
        first = self._solver()(self.seed.value, Job())
        self.player = Player(first, height=620)
        self.growth = Chart(
            x=Axis("rescalings", integer=True),
            y=Axis("width", log=True),
            title="Growth, beside Lemma 5.2",
            description="The width of each run against its rescalings, and the lemma's two rates.",
            height=360,
            legend="box",
        )
        self.promises = Chart(
            title="Each rescaling, beside Lemma 4.1",
            description="The measured gain of each rescaling against the promised one.",
            height=360,
            legend="box",
        )
        self.readout = Readout()
        self._draw([history(first)])
        page.track("player", self.player, *VIEW)
        page.watch(self._run_one, *settings, now=False)
        self.picture = column(self.bar, self.player)
        self.experiment = column(self.experiment_bar, row(self.growth, self.promises), self.readout)

    def run_many(self) -> None:
        run, first = self._solver(), self.seed.value

        def work(job: Job) -> list[History]:
            found: list[History] = []
            for seed in range(first, first + RUNS):
                job.progress(len(found), RUNS)
                found.append(history(run(seed, job)))
                job.post(self._draw, list(found))
            return found

        self.experiment_bar.start(work, self._draw, "Running")

    def _solver(self) -> Callable[[int, Job], Result]:
        """The run for a seed, with the settings as they are now."""
        problem = standard_problem(self.cone, self.dimension, self.width.value)
        sigma = self.sigma.value
        return lambda seed, job: solve(problem, sigma=sigma, seed=seed, hooks=[job.hook])

    def _run_one(self) -> None:
        def chart(result: Result) -> None:
            self._draw([history(result)])

        run, seed = self._solver(), self.seed.value
        self.experiment_bar.stop()
        replay(self.bar, self.player, lambda job: run(seed, job), then=chart)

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
                Markers(promised, gains, role="cone", opacity=0.6, label="one rescaling"),
            ],
            x=Axis("gain that Lemma 4.1 promises", domain=ends),
            y=Axis("gain measured", domain=ends),
        )
        values = {"runs": str(len(runs)), "rescalings": str(len(gains))}
        if not len(gains):
            self.readout.show(values, "No rescaling was needed. Choose a thinner cone.")
            return
        values |= {
            "least gain": figure(gains.min()),
            "median gain": figure(float(np.median(gains))),
            f"gained at least {figure(lucky_gain(n))}": f"{(gains >= lucky_gain(n)).mean():.0%}",
        }
        self.readout.show(
            values,
            f"With this σ, Lemma 5.2 is a guarantee while the width is at most 1/{32 * n}."
            if on_paper
            else f"Lemma 5.2 assumes σ ≤ 1/{1 / paper_sigma(n):.0f}. With this σ its lines are "
            "for comparison only. Lemma 4.1 holds for every σ.",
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
        Line(
            k, width * lucky_gain(n) ** k, role="good", dashed=True, label="if (ii) held every time"
        ),
        Line(k, width * worst_gain(n) ** k, role="bad", dashed=True, label="the floor (i)"),
    ]
    if cut_off := [run.widths for run in runs if not run.solved]:
        ends = [len(widths) - 1 for widths in cut_off], [widths[-1] for widths in cut_off]
        marks.append(Markers(*ends, marker="triangle", role="warn", label="cut off by the budget"))
    return marks
