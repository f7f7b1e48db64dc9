"""Checking what a figure is asked to show."""

from collections.abc import Mapping
from typing import Any

from coneviz.run import Result
from coneviz.scenes import Scene, build_scene
from coneviz.scenes.build import trace_of
from coneviz.scenes.view import USUAL_VIEW, checked_view
from coneviz.trace import Trace

Run = Result | Trace | Scene


def scene_of(run: Run) -> Scene:
    """The scene of a result or a trace, or the scene itself."""
    return run if isinstance(run, Scene) else build_scene(run)


def source_of(run: Run) -> Trace | Scene:
    return run if isinstance(run, Scene) else trace_of(run)


def view_of(run: Run, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The whole view. A keyword that is None is as usual, and one layer needs no list."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if isinstance(given.get("layers"), str):
        given["layers"] = [given["layers"]]
    return checked_view(USUAL_VIEW | given, source_of(run))
