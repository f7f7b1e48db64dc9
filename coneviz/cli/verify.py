"""``coneviz verify``."""

from pathlib import Path
from typing import Annotated

import typer

from coneviz.formats.lines import printable
from coneviz.trace import verify as verdict_on

WRONG = 1


def verify(
    trace: Annotated[Path, typer.Argument(metavar="TRACE", help="A file from solve --trace.")],
) -> None:
    """Check every step of a saved run against its problem.

    The exit status is 0 if all are right, 1 if one is wrong, 2 if the file cannot be read.
    """
    verdict = verdict_on(trace)
    print(printable(verdict.message))
    if not verdict:
        raise typer.Exit(WRONG)
