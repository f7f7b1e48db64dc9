"""The widget that steps through a run. The browser gets the scene once, and plays it by itself."""

import json
import os
import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import traitlets

from coneviz.basics.arrays import number_between, whole_number
from coneviz.basics.errors import InputError, one_of
from coneviz.basics.files import replacing
from coneviz.drawing.bundles import bundle
from coneviz.run import Result
from coneviz.scenes import Scene
from coneviz.scenes.build import trace_of
from coneviz.scenes.page import player_page
from coneviz.scenes.view import PANELS, POSITION, USUAL_VIEW, checked_view, inner_run, step_in
from coneviz.scenes.wire import as_base64, payload_size, to_wire
from coneviz.solvers.events import Rescaling
from coneviz.store.runs import build_scene
from coneviz.trace.reading import is_kind
from coneviz.trace.trace import Trace
from coneviz.widgets.base import Answer, Widget

__all__ = ["PANELS", "Player"]

FORMATS = ("html", "svg", "pdf", "png", "gif")

# An echo would arrive after play or a drag has moved on, and pull the browser back.
_SHARED = {"sync": True, "echo_update": False}
_MOST_STATE_BYTES = 2_000_000
_SET_BY_VOILA = ("VOILA_KERNEL_ID", "VOILA_PREHEAT", "VOILA_REQUEST_URL")


class Player(Widget):
    """Plays a run: the cone, the iterate, the cuts and the rescalings, with their explanation.

    `step` is an index into the trace, and can be read, set and observed. So can `playing`,
    `speed`, the arguments and each part of `state`. `compact` keeps only the pictures and the
    sentence, for use side by side. `simple` shows only F, x, the cut and one plain sentence.
    Without a `height` in pixels, the player fills the rest of the window.
    """

    _esm, _css = bundle("player")

    step = traitlets.Any().tag(**_SHARED)
    inner = traitlets.Any().tag(**_SHARED)
    paused_at = traitlets.Any().tag(**_SHARED)
    space = traitlets.Any().tag(**_SHARED)
    camera = traitlets.Any().tag(**_SHARED)
    layers = traitlets.Any().tag(**_SHARED)
    panels = traitlets.Any().tag(**_SHARED)
    simple = traitlets.Any().tag(**_SHARED)
    own = traitlets.Any().tag(**_SHARED)
    own_camera = traitlets.Any().tag(**_SHARED)
    lift = traitlets.Any().tag(**_SHARED)
    lift_camera = traitlets.Any().tag(**_SHARED)

    playing = traitlets.Bool(False).tag(**_SHARED)
    speed = traitlets.Any(1).tag(**_SHARED)
    compact = traitlets.Bool(False).tag(**_SHARED)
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
        layers: Sequence[str] = USUAL_VIEW["layers"],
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
        given = {"step": step, "space": space, "layers": layers, "panels": panels, "own": own}
        self._first_view = checked_view({**USUAL_VIEW, **given, "simple": simple}, self._trace)
        super().__init__(
            **self._first_view,
            _scene=_sent_or_announced(self._built),
            compact=compact,
            height=_height(height),
            title=title,
        )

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
        return dict(json.loads(json.dumps({name: getattr(self, name) for name in USUAL_VIEW})))

    def restore(self, state: Mapping[str, Any]) -> None:
        """Go back to a `state`, or to part of one. If any of it is wrong, nothing changes."""
        if not isinstance(state, Mapping):
            raise InputError("A player's state is a dictionary, as `player.state` gives it.")
        checked = checked_view(state, self._trace, self.step)
        with self.hold_sync():
            for name, value in checked.items():
                setattr(self, name, value)

    def show(self, run: Result | Trace, step: int = 0, *, scene: Scene | None = None) -> None:
        """Play another run in this widget. An inner run is closed, and the rest of the view stays.

        `scene` is `build_scene(run)`, for a caller who has built it in the background.
        """
        trace = trace_of(run)
        step = step_in(trace, step)
        self._trace, self._built = trace, scene or build_scene(trace)
        self._first_view = {**self._first_view, "step": step}
        with self.hold_sync():
            self.playing, self._scene, self.step = False, _sent_or_announced(self._built), step
            self._states_to_send.update(POSITION)  # The browser may have moved on meanwhile.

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
        """Take changes from the browser, whose position may still be one in the run before ours."""
        position = {name: sync_data[name] for name in POSITION if name in sync_data}
        try:
            checked_view(position, self._trace, self.step)
        except InputError:
            sync_data = {name: value for name, value in sync_data.items() if name not in POSITION}
        super().set_state(sync_data)

    @traitlets.validate(*USUAL_VIEW)
    def _check_view(self, proposal: Any) -> object:
        name = proposal["trait"].name
        value = checked_view({name: proposal["value"]}, self._trace, self.step)[name]
        # In play the browser is ahead of `step`, so it must be told even of no change.
        if name == "step" and self.playing and value == self.step and not self._property_lock:
            self.send_state("step")
        for within in {"step": ("inner", "paused_at"), "inner": ("paused_at",)}.get(name, ()):
            if within not in self._property_lock:
                setattr(self, within, None)
        return value

    @traitlets.validate("speed")
    def _check_speed(self, proposal: Any) -> float:
        return number_between(proposal["value"], "The speed", 0, 1000)

    @traitlets.validate("height")
    def _check_height(self, proposal: Any) -> int | None:
        return _height(proposal["value"])

    def _export(self, figure: str, format: str) -> bytes:
        if one_of(format, FORMATS, "format") == "html":
            shown = {"title": self.title, "speed": self.speed}
            return player_page(self._built, self._trace, **self.state, **shown).encode()
        from coneviz.figures import render

        run = self._trace if self.inner else self._built
        return render(run, format, figure="width" if figure == "width" else "step", **self.state)

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> Answer:
        """Send the browser a file to download, or the scene of a long run or an inner run."""
        if "scene" in request:
            return _with_buffers(self._built)
        if "inner" in request:
            run = inner_run(self._trace, request.get("step"), request["inner"])
            return _with_buffers(build_scene(run))
        figure, format = str(request.get("figure")), str(request.get("format"))
        return Answer({}, [self._export(figure, format)])

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, and a still picture for readers that run no widgets, such as GitHub."""
        shown = super()._repr_mimebundle_(**options)
        if shown is None or any(name in os.environ for name in _SET_BY_VOILA):
            return shown
        # At the very start there is little to see, so a player that stands there shows its end.
        view = self.state | ({} if self.step else {"step": -1})
        try:
            from coneviz.figures.files import still_picture

            picture, size = still_picture(self._trace if self.inner else self._built, **view)
        except InputError:  # matplotlib or the engine for figures is not installed.
            return shown
        data, metadata = shown
        return data | {"image/png": as_base64(picture)}, metadata | {"image/png": size}


def _with_buffers(scene: Scene) -> Answer:
    """In the message, each array has the index of its buffer."""
    buffers: list[bytes] = []

    def attach(data: bytes) -> int:
        buffers.append(data)
        return len(buffers) - 1

    return Answer({"scene": to_wire(scene, attach)}, buffers)


def _sent_or_announced(scene: Scene) -> dict[str, Any]:
    """A page waits only seconds for its widgets' state, so a large scene is fetched afterwards."""
    if payload_size(scene) > _MOST_STATE_BYTES:
        return {"announced": secrets.token_hex(8)}
    return to_wire(scene)


def _height(height: object) -> int | None:
    return None if height is None else whole_number(height, "The height", least=200)
