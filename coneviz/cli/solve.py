"""``coneviz solve``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from coneviz.cli import options, summary
from coneviz.cli.job import Job, takes_a_job
from coneviz.cli.terminal import notice
from coneviz.solvers.events import Status

UNDECIDED = 3


@takes_a_job
def solve(
    source: options.Source,
    job: Job,
    trace: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save every step, even after Ctrl-C.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Find a point strictly inside a cone, or prove that there is none.

    SOURCE is problem JSON, SDPA, CBF, a table (CSV or .xlsx), typed constraints, a saved trace, or
    the name of an example. The exit status is 0 if solved or infeasible, 3 if undecided, and 2 for
    bad input.
    """
    if trace is not None:
        options.check_output(trace, source)
    result = job.solve(source, record=trace is not None)
    try:
        if trace is not None:
            result.trace.save(trace)
            notice(f"The trace is in {trace}.")
    finally:  # The answer is worth having even if the disk is full.
        result, bracket = summary.measure(result, job.entry, job.seconds_left())
        if as_json:
            print(json.dumps(summary.as_object(result, bracket)))
        else:
            print(summary.as_text(result, bracket))
    if result.status is Status.UNDECIDED:
        raise typer.Exit(UNDECIDED)
