"""Checking what a figure is asked to show."""

from collections.abc import Collection, Mapping
from numbers import Integral

from coneviz.drawing.camera import Camera
from coneviz.errors import InputError, one_of
from coneviz.figures.step import View
from coneviz.run import Result
from coneviz.scenes import Scene, build_scene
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


def view_of(scene: Scene, space: str, camera: CameraSettings, layers: Collection[str]) -> View:
    """The view, with the scene's own camera where `camera` is silent."""
    one_of(space, SPACES, "space")
    for layer in [layers] if isinstance(layers, str) else layers:
        one_of(layer, LAYERS, "layer")
    settings = {**scene.camera, **camera} if isinstance(camera, Mapping) else camera or scene.camera
    return View(space, Camera.from_json(settings), layers)
