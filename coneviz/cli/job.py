"""A run as the command line states it. `solve` and `export` take the same options for it."""

import inspect
import math
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

from coneviz import run
from coneviz.basics.arrays import number_between
from coneviz.cli import options
from coneviz.cli.method_file import method_in
from coneviz.cli.progress import Progress
from coneviz.methods import METHODS
from coneviz.methods.function import Function
from coneviz.trace.method import Method

_RUN_SHARE = 0.9
"""Reading and solving may use this share of --max-seconds. The rest is kept for the width."""

_DRAWN_SHARE = 1 / 3
"""Slicing the steps of a large problem for a picture takes up to twice as long as making them."""


@dataclass
class Job:
    """The options, and the clock that --max-seconds is counted on."""

    method: options.Method = "rescaled"
    oracle: options.Oracle = "auto"
    sigma: options.Sigma = None
    seed: options.Seed = 0
    max_seconds: options.MaxSeconds = 120.0
    max_steps: options.MaxSteps = 1_000_000
    width: options.Width = None
    label: options.Label = None
    classes: options.Classes = None
    features: options.Features = None

    def __post_init__(self) -> None:
        self._began = time.monotonic()
        if self.max_seconds != math.inf:
            number_between(self.max_seconds, "--max-seconds", 0, math.inf)

    @property
    def entry(self) -> Method:
        """The method that has been run: one of ours by its name, or else a function in a file."""
        return METHODS.get(self.method) or Function()

    def seconds_left(self, share: float = 1.0) -> float:
        """Until that share of the time is used, and never so little that nothing can begin."""
        left = share * self.max_seconds - (time.monotonic() - self._began)
        seconds = max(left, self.max_seconds / 20)
        return float(f"{seconds:.3g}")

    def solve(self, source: str, record: bool = True, drawn: bool = False) -> run.Result:
        sigma = options.sigma_of(self.sigma)
        with redirect_stdout(sys.stderr):  # What the user's code prints must not spoil --json.
            method = method_in(self.method)  # First, since the file may define the problem's cone.
        problem = options.open_source(
            source, width=self.width, label=self.label, classes=self.classes, features=self.features
        )
        seconds = self.seconds_left(
            _DRAWN_SHARE if drawn and problem.A.size > 10_000 else _RUN_SHARE
        )
        with Progress() as progress, redirect_stdout(sys.stderr):
            result = run.solve(
                problem,
                method,
                sigma=sigma,
                seed=self.seed,
                oracle=self.oracle,
                max_seconds=seconds,
                max_steps=self.max_steps,
                hooks=[progress],
                record=record,
            )
        whole = result.message.replace(f"{seconds:g} seconds", f"{self.max_seconds:g} seconds")
        return replace(result, message=whole)


def takes_a_job(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Job` in place of the command's parameter `job`."""
    fields = inspect.signature(Job).parameters
    own = inspect.signature(command).parameters

    @wraps(command)
    def expanded(**given: Any) -> None:
        job = Job(**{name: given.pop(name) for name in fields})
        command(job=job, **given)

    listed = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name in own
        for parameter in (fields.values() if name == "job" else [own[name]])
    ]
    vars(expanded)["__signature__"] = inspect.Signature(listed)
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in listed}
    return expanded
