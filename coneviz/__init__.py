"""The re-scaled perceptron for conic systems, recorded step by step and animated."""

from importlib import import_module
from typing import TYPE_CHECKING

from coneviz.cones import Cone, Orthant, Product, SecondOrder, Semidefinite
from coneviz.errors import InputError
from coneviz.problem import Problem

if TYPE_CHECKING:
    from coneviz.contract import check_cone, check_oracle
    from coneviz.examples import example
    from coneviz.formats import load
    from coneviz.geometry import width
    from coneviz.oracles import separate
    from coneviz.run import Result, StopRun, deep_separate, solve, steps
    from coneviz.solvers import events
    from coneviz.trace import Trace, verify
    from coneviz.widgets.player import Player

__all__ = [
    "Cone",
    "InputError",
    "Orthant",
    "Player",
    "Problem",
    "Product",
    "Result",
    "SecondOrder",
    "Semidefinite",
    "StopRun",
    "Trace",
    "check_cone",
    "check_oracle",
    "deep_separate",
    "events",
    "example",
    "load",
    "separate",
    "solve",
    "steps",
    "verify",
    "width",
]

# These load on first use, so that the command and a lesson pay only for what they need.
_HOMES = {
    "contract": ("check_cone", "check_oracle"),
    "examples": ("example",),
    "formats": ("load",),
    "geometry": ("width",),
    "oracles": ("separate",),
    "run": ("Result", "StopRun", "deep_separate", "solve", "steps"),
    "solvers": ("events",),
    "trace": ("Trace", "verify"),
    "widgets.player": ("Player",),
}


def __dir__() -> list[str]:
    return __all__


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"coneviz.{home}"), name)
    raise AttributeError(f"module 'coneviz' has no attribute {name!r}")
