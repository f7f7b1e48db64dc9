"""Hundreds of random starts, against the 1/8 that Lemma 5.1 promises."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule, Span
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.lessons.nearly_feasible.walk import StepFour, random_starts, step_four
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

BATCH = 200
"""The starts are walked, and shared with the room, this many at a time."""


class Outcome(NamedTuple):
    """The alignment before and after one walk. A restart has no `after`."""

    before: float
    after: float | None
    good: bool


def outcomes(step: StepFour, count: int, seed: int, first: int = 0) -> Iterator[Outcome]:
    for start in random_starts(first + count, step.n, seed)[first:]:
        walk = step.walk(start)
        after = step.alignment(walk.path[-1]) if walk.near_feasible else None
        yield Outcome(step.alignment(start), after, step.is_good(walk))


@shared
def batch(settings: tuple[str, int, float, float], seed: int, first: int) -> list[Outcome]:
    """`BATCH` walks, from the start numbered `first`. The settings are those of `step_four`."""
    return list(outcomes(step_four(*settings), BATCH, seed, first))


class Crowd:
    picture = OldLayout()

    def __init__(self, page: Lesson, one: OneStart) -> None:
        self.one = one
        counts = {count: f"{count:,}" for count in (200, 1000, 5000)}
        self.count, self.seed = controls.Choice("starts", "Starts", counts, 200), controls.seed()
        self.bar = page.controls(*one.settings, self.count, self.seed)
        self.scatter = Chart(
            x=Axis("alignment at the start", domain=(-1, 1)),
            y=Axis("alignment at the end", domain=(-1.1, 1.1)),
            title="One mark for each start",
            description="The alignment of x with the centre, before and after Aim.",
            height=360,
            legend="box",
        )
        self.shares = Chart(
            x=Axis("starts so far", integer=True),
            y=Axis("share of the starts", domain=(0, 1)),
            title="How often it works",
            description="The shares of good ends and of lucky starts, beside 1/8.",
            height=360,
        )
        self.readout = Readout()
        page.watch(self._run, *one.settings, self.count, self.seed, when=self.scatter)
        self.figure = Figure(self.scatter, self.shares, controls=self.bar, readout=self.readout)

    def _run(self) -> None:
        one, count, seed = self.one, self.count.value, self.seed.value
        settings = (one.cone.value, one.dimension.value, one.width.value, one.sigma.value)
        threshold = 1 / math.sqrt(one.dimension.value)

        def walk_all(job: Job) -> list[Outcome]:
            found: list[Outcome] = []
            for first in range(0, count, BATCH):
                job.progress(first, count)
                if first in (BATCH, 5 * BATCH, 15 * BATCH):
                    job.post(self._draw, list(found), threshold)
                found += batch(settings, seed, first)
            return found

        self.bar.start(walk_all, lambda found: self._draw(found, threshold), "Walking")

    def _draw(self, found: list[Outcome], threshold: float) -> None:
        before = np.array([outcome.before for outcome in found]).round(4)
        after = np.array([outcome.after for outcome in found], dtype=float).round(4)
        good = np.array([outcome.good for outcome in found])
        restarted = np.isnan(after)
        other, lucky = ~good & ~restarted, before >= threshold
        marks: list[Mark] = [
            Span(threshold, 1, role="accent", label="lucky starts"),
            Rule(y=threshold, dashed=True, label="1/√n"),
            Markers(before[good], after[good], role="good", opacity=0.6, label="good end"),
        ]
        if other.any():
            marks.append(Markers(before[other], after[other], "ring", role="x", label="other end"))
        if restarted.any():
            zeros = np.zeros(restarted.sum())
            marks.append(
                Markers(before[restarted], zeros, "cross", role="bad", label="restart (drawn at 0)")
            )
        self.scatter.show(marks)
        tried = np.arange(1, len(found) + 1)
        self.shares.show(
            [
                Line(tried, (good.cumsum() / tried).round(4), role="good", label="good ends"),
                Line(tried, (lucky.cumsum() / tried).round(4), label="lucky starts"),
                Rule(y=1 / 8, dashed=True, label="promised: 1/8"),
            ]
        )
        self.readout.show(
            {
                "starts": f"{len(found):,}",
                "lucky starts": f"{lucky.mean():.1%}",
                "good ends": f"{good.mean():.1%}",
                "restarts": f"{restarted.mean():.1%}",
            },
            f"Of the {lucky.sum():,} lucky starts, {(lucky & good).sum():,} came to a good end. "
            f"So did {(~lucky & good).sum():,} starts that the lemma promises nothing for.",
        )
