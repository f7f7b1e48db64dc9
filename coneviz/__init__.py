"""The re-scaled perceptron for conic systems, recorded step by step and animated."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from coneviz.basics.errors import InputError
from coneviz.basics.moved import MOVED, MovedModules
from coneviz.cones import Cone, Orthant, Product, SecondOrder, Semidefinite
from coneviz.problem import Problem

if TYPE_CHECKING:
    from coneviz.examples import example
    from coneviz.formats import load
    from coneviz.geometry import width
    from coneviz.oracles import separate
    from coneviz.run import Result, StopRun, deep_separate, solve, steps
    from coneviz.run.contract import check_cone, check_oracle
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

sys.meta_path.append(MovedModules())

# These load on first use, so that the command and a lesson pay only for what they need.
_HOMES = {
    "run.contract": ("check_cone", "check_oracle"),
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
    if f"coneviz.{name}" in MOVED:
        return import_module(f"coneviz.{name}")
    raise AttributeError(f"module 'coneviz' has no attribute {name!r}")
