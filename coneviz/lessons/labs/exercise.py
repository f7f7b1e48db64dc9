"""An exercise of a lab."""

import ast
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from importlib.resources import files
from typing import Any, NamedTuple

from coneviz.lessons.labs.student_code import StudentCode
from coneviz.run import Result
from coneviz.widgets.player import PANELS, Player

_PANELS = tuple(panel for panel in PANELS if panel != "potential")


class Shown(NamedTuple):
    """What follows a pass: a sentence about the run, and the widgets that show it."""

    sentence: str
    widgets: Sequence[Any]


@dataclass(frozen=True)
class Exercise:
    """Students' work is saved under `name`. Its cell defines the function or class `defines`.

    `check` raises a `Fault` if the code is wrong. `show` runs code that has passed, and takes the
    further arguments of the notebook's call. `needs` names the exercises whose code it calls.
    """

    name: str
    title: str
    _: KW_ONLY
    defines: str
    check: Callable[[StudentCode], object]
    show: Callable[..., Shown]
    hints: Sequence[str]
    needs: Sequence[str] = ()


def solution(lab: str, exercise: Exercise) -> str:
    """The solution's code. It uses the notebook's names, so it is read and never imported."""
    text = (files(__package__) / "solutions" / f"{lab}.py").read_text(encoding="utf-8")
    (node,) = (n for n in ast.parse(text).body if getattr(n, "name", "") == exercise.defines)
    return ast.get_source_segment(text, node) or ""


def player(run: Result, step: int = -1, title: str = "") -> Player:
    return Player(run, step=step, panels=_PANELS, height=600, title=title)
