"""The view of a run: all that a reader can change in its pictures, as JSON data.

The player holds it as traits. A link keeps those, and every export takes them as keywords.
"""

from collections.abc import Collection, Mapping
from numbers import Integral, Real
from typing import Any

from coneviz.basics.arrays import whole_number
from coneviz.basics.errors import InputError, one_of
from coneviz.drawing.camera import Camera
from coneviz.scenes.own import PLACES
from coneviz.scenes.scene import Scene
from coneviz.trace.trace import Trace

SPACES = ("rescaled", "original", "both")
LAYERS = ("ball", "trail", "grid", "blocks", "dual", "margin")
PANELS = ("section", "algorithm", "sentence", "certificate", "width", "potential", "export")

POSITION: dict[str, Any] = {"step": 0, "inner": None, "paused_at": None}
"""Where the run stands. Each part is a place within the one before it."""

USUAL_VIEW: dict[str, Any] = {
    **POSITION,
    "space": "rescaled",
    "camera": {},
    "layers": LAYERS[:4],
    "panels": PANELS,
    "simple": False,
    "own": "beside",
    "own_camera": {},
    "lift": 0.0,
    "lift_camera": {},
}


def checked_view(given: Mapping[str, Any], run: Trace | Scene, step: int = 0) -> dict[str, Any]:
    """The given parts of a view of `run`, checked, and in the order in which to set them.

    An inner run is one of the given step, or else of `step`.
    """
    for name in given:
        one_of(name, USUAL_VIEW, "part of a view")
    step = step_in(run, given.get("step", step))
    return {name: _checked(name, given[name], run, step) for name in USUAL_VIEW if name in given}


def step_in(run: Trace | Scene, step: object) -> int:
    """The step counted from 0, given it from either end."""
    count = len(run.steps.kind if isinstance(run, Scene) else run)
    if isinstance(step, bool) or not isinstance(step, Integral) or not -count <= int(step) < count:
        raise InputError(f"There is no step {step!r}. Choose a whole number from 0 to {count - 1}.")
    return int(step) % count


def inner_run(run: Trace | Scene, step: object, number: object) -> Trace:
    """One of the runs that the nested oracle made at this step, counted from 0."""
    if isinstance(run, Scene):
        raise InputError("A scene holds no inner runs. Give the result or its trace.")
    runs = run.inner_runs(step_in(run, step))
    number = whole_number(number, "The number of an inner run", least=0)
    if number >= len(runs):
        raise InputError(f"Step {step} has no inner run {number}.")
    return runs[number]


def _checked(name: str, value: Any, run: Trace | Scene, step: int) -> object:
    match name:
        case "step":
            return step
        case "inner":
            return None if value is None else _inner(value, run, step)
        case "paused_at":
            return None if value is None else share_of(value, "The share of a rescaling")
        case "space":
            return one_of(value, SPACES, "space")
        case "layers":
            return _some_of(value, LAYERS, "layer")
        case "panels":
            return _some_of(value, PANELS, "panel")
        case "simple":
            if not isinstance(value, Integral) or value not in (False, True):
                raise InputError(f"`simple` is True or False, not {value!r}.")
            return bool(value)
        case "own":
            return one_of(value, PLACES, "place for the problem's own picture")
        case "lift":
            return share_of(value, "The lift")
        case _:
            return Camera.part_from_json(value)


def share_of(value: object, name: str) -> float:
    """`value` as a float, if it is a number from 0 to 1."""
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value <= 1:
        raise InputError(f"{name} must be a number from 0 to 1, not {value!r}.")
    return float(value)


def _inner(value: object, run: Trace | Scene, step: int) -> dict[str, int]:
    if not isinstance(value, Mapping) or set(value) != {"run", "step"}:
        raise InputError('An open inner run is a dict such as {"run": 0, "step": 5}, or None.')
    inner = inner_run(run, step, value["run"])
    return {"run": int(value["run"]), "step": step_in(inner, value["step"])}


def _some_of(names: object, known: Collection[str], what: str) -> tuple[str, ...]:
    if isinstance(names, str | Mapping) or not isinstance(names, Collection):
        raise InputError(f"Give a list of names, not {names!r}. Choose from {', '.join(known)}.")
    return tuple(dict.fromkeys(one_of(name, known, what) for name in names))
