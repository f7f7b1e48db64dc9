"""Counting the perceptron's updates on ever thinner cones."""

import numpy as np

from coneviz.drawing.marks import Axis, Line
from coneviz.examples import example, example_for
from coneviz.lessons.common_shapes import figure
from coneviz.run import solve
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

WIDTHS = (0.2, 0.14, 0.1, 0.07, 0.04, 0.03, 0.02, 0.01, 0.005, 0.002)


@shared
def updates(name: str, width: float, job: Job | None = None) -> int:
    """How many cuts the classical perceptron adds. Its last oracle call only says "inside"."""
    hooks = [] if job is None else [job.hook]
    result = solve(example(name, width), "classical", hooks=hooks, max_seconds=None, record=False)
    return result.steps - 1


def _bound() -> Line:
    ends = np.array([WIDTHS[0], WIDTHS[-1]])
    return Line(ends, 1 / ends**2, role="bound", dashed=True, label="bound 1/τ²")


class Climb:
    """Without the cue `counted`, only the bound is shown."""

    picture = OldLayout()

    def __init__(
        self, page: Lesson, cone: controls.Choice[str], dimension: controls.Choice[int]
    ) -> None:
        self.cone, self.dimension = cone, dimension
        self.counted = page.cue("counted", True)
        widths = {width: str(width) for width in (0.02, 0.005, 0.002)}
        self.thinnest = controls.Choice("thinnest", "Thin the cone to", widths, 0.02)
        self.bar = page.controls(cone, dimension, self.thinnest)
        self.chart = Chart(
            x=Axis("width τ (thinner to the right)", log=True, domain=(0.25, 0.0016)),
            y=Axis("updates", log=True, domain=(1, 1e6)),
            description="The perceptron's count against the width, beside the bound 1/τ².",
            height=330,
        )
        self.readout = Readout()
        self.counts: dict[float, int] = {}
        page.watch(self._run, cone, dimension, self.thinnest, self.counted, when=self.chart)
        self.figure = Figure(self.chart, controls=self.bar, readout=self.readout)

    def _run(self) -> None:
        if not self.counted.value:
            self.chart.show([_bound()])
            self.readout.show({}, "The counts of real runs appear once you have answered.")
            return
        name = example_for(self.cone.value, self.dimension.value)
        widths = [width for width in WIDTHS if width >= self.thinnest.value]

        def count(job: Job) -> dict[float, int]:
            counts: dict[float, int] = {}
            for width in widths:
                job.progress(len(counts), len(widths), f"width {width}")
                counts[width] = updates(name, width, job)
                if width < 0.02:
                    job.post(self._draw, dict(counts))
            return counts

        self.bar.start(count, self._draw, "Counting")

    def _draw(self, counts: dict[float, int]) -> None:
        self.counts = counts
        self.chart.show(
            [
                _bound(),
                Line(list(counts), list(counts.values()), dots=True, role="x", label="measured"),
            ]
        )
        width = min(counts)
        self.readout.show(
            {
                "from 0.04 to 0.02": f"× {figure(counts[0.02] / counts[0.04])}",
                "width τ": str(width),
                "updates": f"{counts[width]:,}",
                "1/τ²": figure(1 / width**2),
            },
            f"On the thinnest cone so far, the perceptron used {counts[width] * width**2:.0%} "
            "of the updates that the bound allows.",
        )
