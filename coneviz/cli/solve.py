"""``coneviz solve``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from coneviz import run
from coneviz.cli import options, summary
from coneviz.cli.progress import Progress
from coneviz.cli.terminal import notice
from coneviz.solvers.events import Status

UNDECIDED = 3


def solve(
    source: options.Source,
    method: options.Method = "rescaled",
    oracle: options.Oracle = "auto",
    sigma: options.Sigma = "1/8",
    seed: options.Seed = 0,
    max_seconds: options.MaxSeconds = 120.0,
    max_steps: options.MaxSteps = 1_000_000,
    width: options.Width = None,
    label: options.Label = None,
    classes: options.Classes = None,
    features: options.Features = None,
    trace: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save every step, even after Ctrl-C.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Find a point strictly inside a cone, or prove that there is none.

    SOURCE is problem JSON, SDPA, CBF, a CSV table, typed constraints, a saved trace, or the name
    of an example. The exit status is 0 if solved or infeasible, 3 if undecided, 2 for bad input.
    """
    depth = options.sigma_of(sigma)
    if trace is not None:
        options.check_output(trace, source)
    problem = options.open_source(
        source, width=width, label=label, classes=classes, features=features
    )
    with Progress() as progress:
        result = run.solve(
            problem,
            method,
            sigma=depth,
            seed=seed,
            oracle=oracle,
            max_seconds=max_seconds,
            max_steps=max_steps,
            hooks=[progress],
            record=trace is not None,
        )
    try:
        if trace is not None:
            result.trace.save(trace)
            notice(f"The trace is in {trace}.")
    finally:  # The answer is worth having even if the disk is full.
        bracket = summary.measure(result)
        if as_json:
            print(json.dumps(summary.as_object(result, bracket)))
        else:
            print(summary.as_text(result, bracket))
    if result.status is Status.UNDECIDED:
        raise typer.Exit(UNDECIDED)
