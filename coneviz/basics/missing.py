"""Telling an error that comes of a missing package, as in a live site, from any other."""

import sys

withdrawn: dict[str, str] = {}
"""The notebook's names that could not be given their values, each with the package it needs."""


def missing_package(error: BaseException | None) -> str | None:
    """The package for want of which `error` was raised, if that is why."""
    while error is not None:
        package = (error.name or "").partition(".")[0] if isinstance(error, ImportError) else ""
        # The browser's stand-in for IPython lacks most of its names.
        if package and (isinstance(error, ModuleNotFoundError) or package == "IPython"):
            return package
        if isinstance(error, NameError) and error.name in withdrawn:
            return withdrawn[error.name]
        error = error.__cause__ or error.__context__
    return None


def needs(what: str, package: str) -> str:
    lacks = "the browser's Python lacks" if sys.platform == "emscripten" else "is not installed"
    return f"{what} needs {package}, which {lacks}."
