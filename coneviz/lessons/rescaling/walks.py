"""Theorem 5.1: log τ walks upwards, by small losses and occasional gains."""

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.rescaling.gains import lucky_gain, worst_gain
from coneviz.lessons.rescaling.hard_runs import UNKNOWNS, walk
from coneviz.solvers.rescaled import paper_sigma
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

RUNS = 4
ROUNDS = 5


def meanest_round(n: int) -> Vector:
    """Eight gains as Lemma 5.2 just allows them, with the lucky one last."""
    return np.array([worst_gain(n)] * 7 + [lucky_gain(n)])


class Guarantee:
    """The walk that Lemma 5.2 promises. The cue `rounds` shows what follows the seven losses."""

    def __init__(self, lesson: Lesson) -> None:
        self.rounds = lesson.cue("rounds", False)
        self.chart = Chart(
            x=Axis("rescalings", domain=(0, 8 * ROUNDS), integer=True),
            y=Axis("width, as a multiple of the first", domain=(0.9, 1.2)),
            title="The least that the lemma expects, for n = 3: not a run",
            description="Seven small losses and one gain, again and again.",
            legend="box",
        )
        self.figure = Figure(self.chart)
        lesson.watch(self._draw, self.rounds)

    def _draw(self) -> None:
        gains = np.tile(meanest_round(3), ROUNDS)[: None if self.rounds.value else 7]
        self.chart.show([Rule(y=1, dashed=True), *_steps(np.cumprod([1, *gains]))])


class Walks:
    def __init__(self, lesson: Lesson, cone: controls.Choice[str]) -> None:
        self.cone, self.seed = cone, controls.seed(name="walk_seed")
        self.sigma = controls.sigma(paper=False, default=1 / 4, name="walk_sigma")
        self.bar = lesson.controls(cone, self.sigma, self.seed)
        self.chart = Chart(
            x=Axis("rescalings", integer=True),
            y=Axis("current width", log=True),
            title=f"Real runs, with {UNKNOWNS} unknowns",
            description="The width after each rescaling, with its gains and losses marked.",
            legend="box",
        )
        self.readout = Readout()
        self.figure = Figure(self.chart, controls=self.bar, readout=self.readout)
        lesson.watch(self._run, cone, self.sigma, self.seed, when=self.chart)

    def _run(self) -> None:
        cone, sigma, first = self.cone.value, self.sigma.value, self.seed.value

        def work(job: Job) -> list[Vector]:
            found: list[Vector] = []
            for seed in range(first, first + RUNS):
                job.progress(len(found), RUNS)
                found.append(walk(cone, sigma, seed, job))
                job.post(self._draw, list(found))
            return found

        self.bar.start(work, self._draw, "Running")

    def _draw(self, runs: list[Vector]) -> None:
        self.runs = runs
        others = [
            Line(
                np.arange(len(run)),
                run,
                role="muted",
                opacity=0.4,
                label="" if i else "other seeds",
            )
            for i, run in enumerate(runs[1:])
        ]
        self.chart.show([*others, *_steps(runs[0])])
        gains = runs[0][1:] / runs[0][:-1]
        self.readout.show(
            {
                "rescalings": str(len(gains)),
                "losses": str((gains < 1).sum()),
                "least gain": figure(gains.min()),
                "median gain": figure(float(np.median(gains))),
                "greatest gain": figure(gains.max()),
            },
            f"The theorem assumes σ = 1/{1 / paper_sigma(UNKNOWNS):.0f}. "
            "A larger σ takes fewer calls, and allows larger losses.",
        )


def _steps(widths: Vector) -> list[Mark]:
    """A walk, with each rescaling marked by what it did."""
    k, lost = np.arange(len(widths)), np.diff(widths) < 0
    marks: list[Mark] = [Line(k, widths, role="cone", label="width")]
    if not lost.all():
        marks.append(
            Markers(k[1:][~lost], widths[1:][~lost], role="good", weight=0.8, label="wider")
        )
    if lost.any():
        marks.append(Markers(k[1:][lost], widths[1:][lost], "cross", role="bad", label="thinner"))
    return marks
