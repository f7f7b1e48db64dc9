"""``coneviz export``."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from coneviz.basics.errors import InputError, one_of
from coneviz.basics.files import replacing
from coneviz.cli import options, summary
from coneviz.cli.job import Job, takes_a_job
from coneviz.cli.solve import UNDECIDED
from coneviz.cli.terminal import notice
from coneviz.course.contents import course_folder
from coneviz.examples import EXAMPLES
from coneviz.formats.reading import ARCHIVE_MARK
from coneviz.scenes import build_scene
from coneviz.trace import Trace
from coneviz.trace.table import as_csv

COURSE = "course"
DRAWING = ("step", "space", "figure", "simple", "own")
"""The options that choose what is drawn. All the others describe a run."""

Output = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="FILE", help="A .html, .svg, .pdf, .png, .gif or .csv file."
    ),
]
Step = Annotated[
    int | None,
    typer.Option(metavar="K", help="The step to show; -1 is the last, and a figure's default."),
]
Space = Annotated[str, typer.Option(metavar="S", help="rescaled, original or both.")]
Figure = Annotated[str, typer.Option(metavar="F", help="step, or width for the width chart.")]
Own = Annotated[
    str, typer.Option(metavar="P", help="The problem's own picture: beside, alone or off.")
]
Simple = Annotated[bool, typer.Option("--simple", help="Only F, x, the cut and one sentence.")]
WithWidth = Annotated[bool, typer.Option("--with-width", help="Add the width of F to a .csv.")]
Live = Annotated[bool, typer.Option("--live", help="Let a site run Python in the browser.")]


@takes_a_job
def export(
    context: typer.Context,
    source: options.Source,
    output: Output,
    job: Job,
    step: Step = None,
    space: Space = "rescaled",
    figure: Figure = "step",
    simple: Simple = False,
    own: Own = "beside",
    with_width: WithWidth = False,
    live: Live = False,
) -> None:
    """Write a run as a one-file player, a figure, a GIF or a table, or the course as a site.

    SOURCE is a problem file, the name of an example, or a saved trace, which is shown as it was
    recorded. With `course`, or a folder of notebooks, -o names the folder of the site.
    """
    if source == COURSE or (Path(source).is_dir() and source not in EXAMPLES):
        _refuse_options(context, "A site shows each notebook as it is", allowed=("live",))
        _export_site(course_folder() if source == COURSE else Path(source), output, live)
        return
    if live:
        raise InputError("--live is for a site. Export `course` or a folder, or leave it out.")

    if output.suffix.lower() == ".csv":
        allowed = tuple(name for name in context.params if name not in DRAWING)
        _refuse_options(context, "A table has every step and no picture", allowed)
        trace, _, message = _trace_of(context, source, output, job, drawn=False)
        with replacing(output) as file:
            file.write(as_csv(trace.table(width=with_width)).encode())
        _conclude(output, trace, message)
        return
    if with_width:
        raise InputError("--with-width is for a table. End the name in .csv, or leave it out.")

    from coneviz.figures import engine, files  # Only now: matplotlib is slow to load.
    from coneviz.scenes.own import PLACES
    from coneviz.scenes.view import SPACES

    format = files.format_of(output.suffix, figure)
    if format == "gif" and step is not None:
        raise InputError("A GIF shows the whole run, so leave out --step.")
    if format != "html":
        engine.new_context()  # If there is none, say so before a long solve.
    one_of(space, SPACES, "space")
    one_of(own, PLACES, "place for the problem's own picture")
    trace, seconds, message = _trace_of(context, source, output, job, drawn=True)
    # Only a trace has the inner runs that a player may open.
    shown = trace if trace.settings.oracle == "nested" else build_scene(trace, max_seconds=seconds)
    files.export(shown, output, figure=figure, step=step, space=space, simple=simple, own=own)
    _conclude(output, trace, message)


def _trace_of(
    context: typer.Context, source: str, output: Path, job: Job, drawn: bool
) -> tuple[Trace, float | None, str]:
    """The saved or the new trace, the seconds left for measuring it, and the run's message."""
    options.check_output(output, source)
    if _is_trace(Path(source)):
        allowed = (*DRAWING, "with_width")
        _refuse_options(context, "A saved trace is shown as it was recorded", allowed)
        trace = Trace.load(source)
        return trace, None, trace.stop.message
    result = job.solve(source, drawn=drawn)
    return result.trace, job.seconds_left(0.6), summary.message_of(result)


def _conclude(output: Path, trace: Trace, message: str) -> None:
    notice(f"Wrote {output}: {trace.stop.status.value}, steps 0 to {len(trace) - 1}.")
    if trace.stop.status.value == "undecided":
        notice(message)
        raise typer.Exit(UNDECIDED)


def _export_site(notebooks: Path, folder: Path, live: bool) -> None:
    from coneviz.site.build import build_site

    if folder.suffix.lower() in (".html", ".svg", ".pdf", ".png", ".gif"):
        raise InputError(f"A site is a folder of pages. Name a folder, such as {folder.stem}.")
    pages = build_site(notebooks, folder, notice, live=live)
    if live:
        trial = f"python -m http.server --directory {shlex.quote(str(folder))}"
        notice(f"Wrote the site to {folder}. Put it on a web server, or try it with `{trial}`.")
    else:
        notice(f"Wrote the site to {folder}. Open {pages[0]}.")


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
