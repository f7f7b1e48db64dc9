"""The widget that steps through a run. The browser gets the scene once, and plays it by itself."""

import os
import secrets
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
import traitlets

from coneviz.basics.arrays import number_between, whole_number
from coneviz.basics.errors import InputError, one_of
from coneviz.basics.files import replacing
from coneviz.drawing.bundles import bundle
from coneviz.drawing.camera import Camera
from coneviz.run import Result
from coneviz.scenes import Scene
from coneviz.scenes.build import trace_of
from coneviz.scenes.own import PLACES
from coneviz.scenes.page import player_page
from coneviz.scenes.reading import is_kind
from coneviz.scenes.wire import payload_size, to_wire
from coneviz.solvers.events import Rescaling
from coneviz.store.runs import build_scene
from coneviz.trace.trace import Trace
from coneviz.widgets.base import Widget

SPACES = ("rescaled", "original", "both")
LAYERS = ("ball", "trail", "grid", "blocks", "dual", "margin")
PANELS = ("section", "algorithm", "sentence", "certificate", "width", "potential", "export")
FORMATS = ("html", "svg", "pdf", "png", "gif")

# An echo would arrive after play or a drag has moved on, and pull the browser back.
_SHARED = {"sync": True, "echo_update": False}
_MOST_STATE_BYTES = 2_000_000
_STATE = ("step", "camera", "space", "layers")
_VIEW = (*_STATE, "simple", "panels", "own", "own_camera")


class Player(Widget):
    """Plays a run: the cone, the iterate, the cuts and the rescalings, with their explanation.

    `step` is an index into the trace, and can be read, set and observed. So can `playing`,
    `speed`, `camera` and the arguments. `compact` keeps only the pictures and the sentence, for
    use side by side. `simple` shows only F, x, the cut and one plain sentence. Without a `height`
    in pixels, the player fills the rest of the window.
    """

    _esm, _css = bundle("player")

    step = traitlets.Any(0).tag(**_SHARED)
    playing = traitlets.Bool(False).tag(**_SHARED)
    speed = traitlets.Any(1).tag(**_SHARED)
    space = traitlets.Any("rescaled").tag(**_SHARED)
    camera = traitlets.Any({}).tag(**_SHARED)
    layers = traitlets.Any(LAYERS[:4]).tag(**_SHARED)
    panels = traitlets.Any(PANELS).tag(**_SHARED)
    compact = traitlets.Bool(False).tag(**_SHARED)
    simple = traitlets.Bool(False).tag(**_SHARED)
    own = traitlets.Any("beside").tag(**_SHARED)
    own_camera = traitlets.Any({}).tag(**_SHARED)
    height = traitlets.Any(None, allow_none=True).tag(**_SHARED)
    title = traitlets.Unicode("").tag(**_SHARED)

    _scene = traitlets.Any().tag(**_SHARED)
    _held = traitlets.Bool(False).tag(**_SHARED)
    _observed = traitlets.Bool(False).tag(**_SHARED)
    _partnership = traitlets.Any(None, allow_none=True).tag(**_SHARED)

    def __init__(
        self,
        run: Result | Trace,
        *,
        step: int = 0,
        space: str = "rescaled",
        layers: Sequence[str] = LAYERS[:4],
        panels: Sequence[str] = PANELS,
        compact: bool = False,
        simple: bool = False,
        own: str = "beside",
        height: int | None = None,
        title: str = "",
        scene: Scene | None = None,
    ) -> None:
        self._trace = trace_of(run)
        self._built = scene or build_scene(self._trace)
        super().__init__(
            _scene=_sent_or_announced(self._built),
            step=_step_in(self._trace, step),
            space=one_of(space, SPACES, "space"),
            layers=_some_of(layers, LAYERS, "layer"),
            panels=_some_of(panels, PANELS, "panel"),
            compact=compact,
            simple=simple,
            own=self._checked("own", own),
            height=self._checked("height", height),
            title=title,
        )
        self._first_view = {name: getattr(self, name) for name in _VIEW}
        self.on_msg(self._answer)

    @property
    def first_view(self) -> dict[str, Any]:
        return self._first_view

    @property
    def is_moving(self) -> bool:
        """Whether `step` is only passing: in play, or while the timeline or a key is held."""
        return self.playing or self._held

    @property
    def trace(self) -> Trace:
        return self._trace

    @property
    def scene(self) -> Scene:
        return self._built

    @property
    def rescaling_steps(self) -> list[int]:
        """The steps that are rescalings."""
        return list(np.flatnonzero(is_kind(self._trace, Rescaling)).tolist())

    @property
    def state(self) -> dict[str, Any]:
        """The step and the view, as JSON data that `restore` takes back."""
        return {name: getattr(self, name) for name in _STATE} | {"layers": list(self.layers)}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Go back to a `state`, or to part of one. If any of it is wrong, nothing changes."""
        if not isinstance(state, Mapping):
            raise InputError("A player's state is a dictionary, as `player.state` gives it.")
        _some_of(list(state), _STATE, "part of a player's state")
        checked = {name: self._checked(name, value) for name, value in state.items()}
        with self.hold_sync():
            for name, value in checked.items():
                setattr(self, name, value)

    def show(self, run: Result | Trace, step: int = 0, *, scene: Scene | None = None) -> None:
        """Play another run in this widget, and keep the view as it is.

        `scene` is `build_scene(run)`, for a caller who has built it in the background.
        """
        trace = trace_of(run)
        step = _step_in(trace, step)
        self._trace, self._built = trace, scene or build_scene(trace)
        self._first_view = {**self._first_view, "step": step}
        with self.hold_sync():
            self.playing, self._scene, self.step = False, _sent_or_announced(self._built), step
            self._states_to_send.add("step")  # The browser may have moved on since it last told us.

    def keep_in_step(self, other: "Player", by: str = "rescalings") -> None:
        """Move both players when either is moved, with no kernel. The shorter run waits at its end.

        By "rescalings" they rescale at the same moments. By "steps" they show the same step.
        They are drawn at one magnification.
        """
        if not isinstance(other, Player):
            raise InputError(f"A player keeps in step with a Player, not {type(other).__name__}.")
        group = self._partnership["group"] if self._partnership else secrets.token_hex(8)
        by = one_of(by, ("rescalings", "steps"), "way to keep in step")
        self._partnership = other._partnership = {"group": group, "by": by}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole player (.html), an animation (.gif) or this step (.svg, .pdf, .png)."""
        content = self._export("step", Path(path).suffix.lower().removeprefix("."))
        with replacing(path) as file:
            file.write(content)

    def observe(self, *arguments: Any, **options: Any) -> None:
        """As for any widget. While `step` is observed, play reports it ten times a second."""
        super().observe(*arguments, **options)
        self._note_observers()

    def unobserve(self, *arguments: Any, **options: Any) -> None:
        super().unobserve(*arguments, **options)
        self._note_observers()

    def _note_observers(self) -> None:
        observed = any(self._trait_notifiers.get("step", {}).values())
        if observed or self.trait_has_value("_observed"):
            self._observed = observed

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take changes from the browser, which may still be in a longer run than ours."""
        if isinstance(step := sync_data.get("step"), int) and step >= len(self._trace):
            sync_data = {name: value for name, value in sync_data.items() if name != "step"}
        super().set_state(sync_data)

    @traitlets.validate(*_STATE, "speed", "panels", "height", "own", "own_camera")
    def _validate(self, proposal: Any) -> object:
        name = proposal["trait"].name
        value = self._checked(name, proposal["value"])
        # In play the browser is ahead of `step`, so it must be told even of no change.
        if name == "step" and self.playing and value == self.step and not self._property_lock:
            self.send_state("step")
        return value

    def _checked(self, name: str, value: object) -> object:
        if name == "step":
            return _step_in(self._trace, value)
        if name == "speed":
            return number_between(value, "The speed", 0, 1000)
        if name == "height":
            return None if value is None else whole_number(value, "The height", least=200)
        if name == "space":
            return one_of(value, SPACES, "space")
        if name == "own":
            return one_of(value, PLACES, "place for the problem's own picture")
        if name in ("camera", "own_camera"):
            return _camera(value)
        return _some_of(value, LAYERS if name == "layers" else PANELS, name.removesuffix("s"))

    def _export(self, figure: str, format: str) -> bytes:
        view = {**self.state, "simple": self.simple, "own": self.own, "own_camera": self.own_camera}
        if one_of(format, FORMATS, "format") == "html":
            shown = {"panels": self.panels, "title": self.title, "speed": self.speed}
            return player_page(self._built, self._trace, **view, **shown).encode()
        from coneviz.figures import render

        return render(self._built, format, figure="width" if figure == "width" else "step", **view)

    def _answer(self, _widget: object, question: Mapping[str, Any], _buffers: object) -> None:
        """Send the browser a file to download, or the scene of a long run or an inner run."""
        if "plate" in question:
            self._send_file(question)
            return
        buffers: list[bytes] = []
        reply: dict[str, object]

        def attach(data: bytes) -> int:
            buffers.append(data)
            return len(buffers) - 1

        try:
            if "scene" in question:
                reply = {"scene": to_wire(self._built, attach)}
            elif "inner" in question:
                reply = {"scene": to_wire(build_scene(self._inner_run(question)), attach)}
            else:
                figure, format = str(question.get("figure")), str(question.get("format"))
                attach(self._export(figure, format))
                name = {"step": f"step-{self.step}", "width": "width"}.get(figure, "run")
                reply = {"filename": f"coneviz-{name}.{format}"}
        except InputError as error:
            reply = {"error": str(error)}
        self.send({"request": question.get("request"), **reply}, buffers)

    def _inner_run(self, question: Mapping[str, Any]) -> Trace:
        runs = self._trace.inner_runs(_step_in(self._trace, question.get("step")))
        if question["inner"] not in range(len(runs)):
            raise InputError("This step has no such inner run.")
        return runs[int(question["inner"])]


def _sent_or_announced(scene: Scene) -> dict[str, Any]:
    """A page waits only seconds for its widgets' state, so a large scene is fetched afterwards."""
    if payload_size(scene) > _MOST_STATE_BYTES:
        return {"announced": secrets.token_hex(8)}
    return to_wire(scene)


def _step_in(trace: Trace, step: object) -> int:
    """The step counted from 0, given it from either end."""
    count = len(trace)
    if isinstance(step, bool) or not isinstance(step, Integral) or not -count <= int(step) < count:
        raise InputError(f"There is no step {step!r}. Choose a whole number from 0 to {count - 1}.")
    return int(step) % count


def _some_of(names: object, known: Sequence[str], what: str) -> tuple[str, ...]:
    if not isinstance(names, list | tuple | set):
        raise InputError(f"Give a list of names, not {names!r}. Choose from {', '.join(known)}.")
    return tuple(one_of(name, known, what) for name in names)


def _camera(camera: Any) -> dict[str, float]:
    """Any of the azimuth, the elevation and the zoom. The rest keep their good defaults."""
    checked = Camera.from_json(camera)
    return {name: getattr(checked, name) for name in camera}
