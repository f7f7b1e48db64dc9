"""The ``coneviz`` command. Each sub-command is the function named like its module."""

import os
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import typer

from coneviz.basics.errors import InputError
from coneviz.cli.terminal import notice, spread

COMMANDS = (
    "serve",
    "lab",
    "new",
    "solve",
    "verify",
    "export",
    "examples",
    "link",
    "prepare",
    "marks",
)
BAD_INPUT = 2


def build_app(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    """Return the application, importing only the modules of ``commands``."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )

    @app.callback()
    def coneviz() -> None:
        """Solve conic systems with the re-scaled perceptron, and watch it work."""

    for name in commands:
        app.command(name)(getattr(import_module(f"coneviz.cli.{name}"), name))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command and exit with its status. Bad input gets one message and status 2."""
    is_whole_process = arguments is None
    arguments = spread(sys.argv[1:] if arguments is None else arguments)
    _survive_narrow_encodings()
    named = [name for name in arguments[:1] if name in COMMANDS]
    try:
        build_app(named or COMMANDS)(arguments, prog_name="coneviz")
    except InputError as error:
        _fail(str(error))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _fail(f"{place}{error.strerror or error}")
    except SystemExit as request:
        is_at_work = any(thread.name == "coneviz arithmetic" for thread in threading.enumerate())
        if is_whole_process and is_at_work:
            _leave_at_once(request.code)
        raise


def _leave_at_once(status: object) -> NoReturn:
    """Python would wait for a factorisation that nobody needs any more."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status if isinstance(status, int) else 0)


def _fail(message: str) -> NoReturn:
    notice(f"coneviz: {message}")
    sys.exit(BAD_INPUT)


def _survive_narrow_encodings() -> None:
    """Print σ as an escape, not as a traceback, where the output is not Unicode."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
