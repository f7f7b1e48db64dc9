"""Checking what a figure is asked to show."""

from collections.abc import Collection, Mapping
from numbers import Integral

from coneviz.basics.errors import InputError, one_of
from coneviz.drawing.camera import Camera
from coneviz.run import Result
from coneviz.scenes import Scene, build_scene
from coneviz.scenes.own import PLACES
from coneviz.trace import Trace

Run = Result | Trace | Scene
CameraSettings = Mapping[str, float] | None

SPACES = ("rescaled", "original", "both")
LAYERS = ("ball", "trail", "grid", "blocks", "dual", "margin")
USUAL_LAYERS = LAYERS[:4]


def scene_of(run: Run) -> Scene:
    """The scene of a result or a trace, or the scene itself."""
    return run if isinstance(run, Scene) else build_scene(run)


def step_of(scene: Scene, step: object) -> int:
    """The step counted from 0, given it from either end."""
    count = len(scene.steps.kind)
    if isinstance(step, bool) or not isinstance(step, Integral) or not -count <= int(step) < count:
        raise InputError(f"There is no step {step!r}. Choose a whole number from 0 to {count - 1}.")
    return int(step) % count


def view_of(space: str, camera: CameraSettings, layers: Collection[str]) -> dict[str, object]:
    """These settings as the player holds them. Where `camera` is silent, the run's own serves."""
    one_of(space, SPACES, "space")
    names = [layers] if isinstance(layers, str) else layers
    return {
        "space": space,
        "camera": _camera(camera),
        "layers": [one_of(name, LAYERS, "layer") for name in names],
    }


def own_view(own: str, camera: CameraSettings) -> dict[str, object]:
    """The same for the problem's own picture."""
    place = one_of(own, PLACES, "place for the problem's own picture")
    return {"own": place, "own_camera": _camera(camera)}


def _camera(camera: CameraSettings) -> dict[str, float]:
    checked = Camera.from_json(camera or {})
    return {name: getattr(checked, name) for name in camera or {}}
