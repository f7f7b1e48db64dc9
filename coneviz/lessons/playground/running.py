"""A run of the playground: what it is made from, and making it within the page's limits."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from coneviz.basics.limits import MAX_PAGE_SECONDS, MAX_PAGE_STEPS, MAX_PAGE_TRACE_BYTES
from coneviz.problem import Problem
from coneviz.run import solve
from coneviz.scenes import Scene, build_scene
from coneviz.trace import Trace
from coneviz.widgets.jobs import Job

AUTO = "auto"
"""The choice of σ that follows the number of unknowns, as `solve` does by default."""


class Run(NamedTuple):
    """A trace with its scene. Both can take long, so both are made in the background."""

    trace: Trace
    scene: Scene

    @classmethod
    def of(cls, trace: Trace) -> "Run":
        scene = build_scene(trace)
        return cls(trace, replace(scene, message=for_the_page(scene.message)))


def for_the_page(message: str) -> str:
    """The page has no setting for a run's budget, so the advice to raise it is replaced."""
    advice = "For a longer run, download the problem and use coneviz solve."
    return re.sub(r"Raise max_.*?\.(?= |$)", advice, message)


class Order(NamedTuple):
    """Everything that decides a run."""

    problem: Problem
    method: str
    sigma: Any
    oracle: str
    seed: int

    def run(self, job: Job) -> Run:
        trace = self.trace(job)
        job.progress(0, text=f"drawing {len(trace):,} steps")
        return Run.of(trace)

    def trace(self, job: Job, seconds: float = MAX_PAGE_SECONDS) -> Trace:
        return solve(
            self.problem,
            self.method,
            sigma=None if self.sigma == AUTO else self.sigma,
            oracle=self.oracle,
            seed=self.seed,
            hooks=[job.hook],
            max_steps=MAX_PAGE_STEPS,
            max_seconds=min(seconds, MAX_PAGE_SECONDS),
            max_bytes=MAX_PAGE_TRACE_BYTES,
        ).trace
