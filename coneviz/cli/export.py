"""``coneviz export``."""

from pathlib import Path
from typing import Annotated

import typer

from coneviz import run
from coneviz.cli import options
from coneviz.cli.progress import Progress
from coneviz.cli.solve import UNDECIDED
from coneviz.cli.terminal import notice
from coneviz.errors import InputError, one_of
from coneviz.examples import EXAMPLES
from coneviz.formats.reading import ARCHIVE_MARK
from coneviz.server.notebooks import course_folder
from coneviz.trace import Trace

COURSE = "course"
DRAWING = ("step", "space", "figure")
"""The options that choose what is drawn. All the others describe a run."""

Output = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="FILE", help="A .html, .svg, .pdf, .png or .gif file to write."
    ),
]
Step = Annotated[
    int | None,
    typer.Option(metavar="K", help="The step to show; -1 is the last, and a figure's default."),
]
Space = Annotated[str, typer.Option(metavar="S", help="rescaled, original or both.")]
Figure = Annotated[str, typer.Option(metavar="F", help="step, or width for the width chart.")]


def export(
    context: typer.Context,
    source: options.Source,
    output: Output,
    step: Step = None,
    space: Space = "rescaled",
    figure: Figure = "step",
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
) -> None:
    """Write a run as a one-file player, a figure or a GIF, or the course as a static site.

    SOURCE is a problem file, the name of an example, or a saved trace, which is shown as it was
    recorded. With `course`, or a folder of notebooks, -o names the folder of the site.
    """
    if source == COURSE or (Path(source).is_dir() and source not in EXAMPLES):
        _refuse_options(context, "A site shows each notebook as it is", allowed=())
        _export_site(course_folder() if source == COURSE else Path(source), output)
        return

    from coneviz.figures import files, request  # Only now: matplotlib is slow to load.

    if files.format_of(output.suffix, figure) == "gif" and step is not None:
        raise InputError("A GIF shows the whole run, so leave out --step.")
    one_of(space, request.SPACES, "space")
    options.check_output(output, source)
    if _is_trace(Path(source)):
        _refuse_options(context, "A saved trace is shown as it was recorded", allowed=DRAWING)
        trace = Trace.load(source)
    else:
        depth = options.sigma_of(sigma)
        problem = options.open_source(
            source, width=width, label=label, classes=classes, features=features
        )
        with Progress() as progress:
            trace = run.solve(
                problem,
                method,
                sigma=depth,
                seed=seed,
                oracle=oracle,
                max_seconds=max_seconds,
                max_steps=max_steps,
                hooks=[progress],
            ).trace
    files.export(trace, output, figure=figure, step=step, space=space)
    notice(f"Wrote {output}: {trace.stop.status.value}, steps 0 to {len(trace) - 1}.")
    if trace.stop.status.value == "undecided":
        notice(trace.stop.message)
        raise typer.Exit(UNDECIDED)


def _export_site(notebooks: Path, folder: Path) -> None:
    from coneviz.site.build import build_site

    if folder.suffix.lower() in (".html", ".svg", ".pdf", ".png", ".gif"):
        raise InputError(f"A site is a folder of pages. Name a folder, such as {folder.stem}.")
    pages = build_site(notebooks, folder, notice)
    first = next((page for page in pages if page.stem == "index"), pages[0])
    notice(f"Wrote the site to {folder}. Open {first}.")


def _is_trace(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(ARCHIVE_MARK)) == ARCHIVE_MARK


def _refuse_options(context: typer.Context, reason: str, allowed: tuple[str, ...]) -> None:
    """An option that would have no effect is an error, never silently dropped."""
    for name in context.params:
        origin = context.get_parameter_source(name)
        if origin and origin.name == "COMMANDLINE" and name not in ("source", "output", *allowed):
            raise InputError(f"{reason}, so leave out --{name.replace('_', '-')}.")
