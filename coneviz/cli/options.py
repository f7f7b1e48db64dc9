"""The SOURCE and the options of the commands that solve a problem."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable
from coneviz.cli.terminal import notice
from coneviz.examples import EXAMPLES, example
from coneviz.formats import load
from coneviz.formats.lines import quoted
from coneviz.methods import METHODS
from coneviz.problem import Problem

Source = Annotated[str, Argument(metavar="SOURCE", help="A file, or the name of an example.")]
Method = Annotated[
    str, Option(metavar="M", help=f"{', '.join(METHODS)}, or FILE.py:NAME for a function of yours.")
]
Oracle = Annotated[
    str,
    Option(metavar="O", help="auto, rows, newton, eigenvalue, projection, nested or plain."),
]
Sigma = Annotated[
    str | None,
    Option(
        metavar="S",
        help="The depth of a deep cut: 0.125, 1/8, or paper for 1/(32n).  "
        "[default: 1/8, or 0.7/sqrt(n) if that is less]",
    ),
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same run.")]
MaxSeconds = Annotated[float, Option(metavar="T", help="The seconds for the whole command.")]
MaxSteps = Annotated[int, Option(metavar="N", help="Give up after this many oracle calls.")]
Width = Annotated[float | None, Option(metavar="W", help="The width of an example's cone.")]
Label = Annotated[
    str | None,
    Option(metavar="COLUMN", help="A table's column of classes: a name, or an index from 0."),
]
Classes = Annotated[
    tuple[str, str] | None, Option(metavar="A B", help="The two classes of a table to separate.")
]
Features = Annotated[
    list[str] | None, Option(metavar="COLUMN ...", help="The columns to separate them by.")
]


def open_source(
    source: str,
    *,
    width: float | None = None,
    label: str | None = None,
    classes: Sequence[str] | None = None,
    features: Sequence[str] | None = None,
) -> Problem:
    """The problem in the file `source`, or else the example of that name. Notes are printed."""
    if source in EXAMPLES and not _is_file(source):
        if label is not None or classes or features:
            raise InputError("--label, --classes and --features are for tables. Leave them out.")
        problem = example(source, width=width)
    elif source.replace("-", "").isalnum() and not _is_file(source):
        near = "".join(f" Did you mean {name}?" for name in get_close_matches(source, EXAMPLES, 1))
        raise InputError(
            f"There is no file or example named {quoted(source)}.{near} "
            "`coneviz examples` lists the examples."
        )
    elif width is not None:
        raise InputError("--width is for examples, and a file has its own width. Leave it out.")
    else:
        problem = load(source, label=label, classes=classes, features=features or None)
    for note in problem.notes:
        notice(f"Note: {note}")
    return problem


def sigma_of(text: str | None) -> float | Literal["paper"] | None:
    """The value of --sigma."""
    if text is None:
        return None
    if text.strip().lower() == "paper":
        return "paper"
    numerator, slash, denominator = text.partition("/")
    try:
        return float(numerator) / float(denominator if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            f"--sigma must be a number such as 0.125 or 1/8, or paper, not {quoted(text)}."
        ) from None


def check_output(path: Path, source: str) -> None:
    """Refuse, before a long run, a file that could not be written or that is the source."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")
    check_replaceable(path)
    if path.exists() and _is_file(source) and path.samefile(source):
        raise InputError(f"{path} is the source itself, and would be lost. Name another file.")


def _is_file(source: str) -> bool:
    try:
        return Path(source).exists() and not Path(source).is_dir()
    except (OSError, ValueError):
        return False
