"""A picture that Python describes and the student can drag."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, replace
from typing import Any, Literal

import numpy as np
import traitlets
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Vector
from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import Shape
from coneviz.drawing.style import plain
from coneviz.widgets.base import bundle
from coneviz.widgets.repeated import RepeatedWidget

#: The part of the plane in view: (x from, x to, y from, y to).
Bounds = tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Handle:
    """A point that moves with the pointer or the arrow keys.

    The browser draws what it `shows` without waiting for Python. On the "sphere" it keeps its
    distance from the origin. `name` is what a screen reader calls it.
    """

    id: str
    at: ArrayLike
    _: KW_ONLY
    label: str = ""
    role: Role = "x"
    on: Literal["sphere", "free"] = "sphere"
    shows: Literal["arrow", "point", "halfspace"] = "arrow"
    name: str = ""
    legend: str = ""


@dataclass(frozen=True, eq=False)
class Drag:
    """The handle `id` is now `at` this point. `done` is true once it has been let go."""

    id: str
    at: Vector
    done: bool


@dataclass(frozen=True, eq=False)
class Click:
    """A click on the picture. In 3D it lands on the front of the unit sphere."""

    at: Vector
    shift: bool


class Sketch(RepeatedWidget):
    """Shapes in 2D or 3D, with a camera, a legend, and handles to drag.

    The browser sends one move at a time and waits for the answer. Moves made meanwhile are
    replaced by the newest, so a slow callback never builds a queue.
    """

    _esm, _css = bundle("sketch")

    # An echo would arrive after the picture has been turned further, and turn it back.
    camera = traitlets.Dict().tag(sync=True, echo_update=False)
    height = traitlets.Int(420).tag(sync=True)
    legend = traitlets.Bool(True).tag(sync=True)
    _home = traitlets.Dict().tag(sync=True)
    _backdrop = traitlets.Any([]).tag(sync=True)
    _picture = traitlets.Dict().tag(sync=True)

    shows_settings = False
    """If so, a drag that changes no setting, as past a limit, leaves its handle where it was."""

    def __init__(
        self,
        shapes: Iterable[Shape] = (),
        *,
        dim: int = 2,
        handles: Iterable[Handle] = (),
        backdrop: Iterable[Shape] = (),
        description: str = "",
        title: str = "",
        height: int = 420,
        bounds: Bounds | None = None,
        legend: bool = True,
        camera: Camera | None = None,
    ) -> None:
        view = asdict(camera or Camera())
        super().__init__(height=height, legend=legend, camera=view, _home=view)
        self.shapes: tuple[Shape, ...] = ()
        self.backdrop: tuple[Shape, ...] = ()
        self.handles: tuple[Handle, ...] = ()
        self._is_dragged = False
        self._drag_callbacks: list[Callable[[Drag], object]] = []
        self._click_callbacks: list[Callable[[Click], object]] = []
        self.show(
            shapes,
            handles=handles,
            backdrop=backdrop,
            dim=dim,
            description=description,
            title=title,
            bounds=bounds,
        )

    def show(
        self,
        shapes: Iterable[Shape],
        *,
        handles: Iterable[Handle] | None = None,
        backdrop: Iterable[Shape] | None = None,
        dim: int | None = None,
        description: str | None = None,
        title: str | None = None,
        bounds: Bounds | None = None,
    ) -> None:
        """Replace the picture. Whatever is left as None stays as it is.

        The `backdrop` lies beneath the shapes. It is for what is large and seldom changes.
        """
        if dim not in (None, 2, 3):
            raise InputError(f"A sketch has 2 or 3 dimensions, not {dim!r}.")
        self.shapes = tuple(shapes)
        if handles is not None:
            self.handles = tuple(handles)
        changes = {"dim": dim, "description": description, "title": title, "bounds": plain(bounds)}
        with self.hold_sync():
            if backdrop is not None:
                self.backdrop = tuple(backdrop)
                self._backdrop = [shape.to_json() for shape in self.backdrop]
            self._picture = {
                **self._picture,
                **{name: value for name, value in changes.items() if value is not None},
                "shapes": [shape.to_json() for shape in self.shapes],
                "handles": self._handles_json(),
            }

    def look(self, camera: Camera) -> None:
        """Move the camera, and make this the view that Reset returns to."""
        with self.hold_sync():
            self._home = asdict(camera)
            self.camera = asdict(camera)

    @property
    def first_view(self) -> dict[str, Any]:
        return {"camera": self._home}

    @property
    def is_moving(self) -> bool:
        """Whether a handle has been moved and not yet let go."""
        return self._is_dragged

    def position(self, id: str) -> Vector:
        """Where the handle `id` is now."""
        for handle in self.handles:
            if handle.id == id:
                return np.array(handle.at, dtype=float)
        raise InputError(f"This sketch has no handle {id!r}.")

    def on_drag(self, callback: Callable[[Drag], object]) -> None:
        """Call `callback` whenever a handle moves."""
        self._drag_callbacks.append(callback)

    def on_click(self, callback: Callable[[Click], object]) -> None:
        """Call `callback` whenever the picture is clicked away from its handles."""
        self._click_callbacks.append(callback)
        self._picture = {**self._picture, "clickable": True}

    def drag(self, id: str, to: ArrayLike, *, done: bool = True) -> None:
        """Move the handle `id` as the student would, callbacks included."""
        self.position(id)
        at = np.array(to, dtype=float)
        self._is_dragged = not done
        shown = self.handles
        self.handles = moved = tuple(replace(h, at=at) if h.id == id else h for h in shown)
        with self.hold_sync():
            for callback in self._drag_callbacks:
                callback(Drag(id, at.copy(), done))
            if self.handles is moved and self.shows_settings:
                self.handles = shown
            self._picture = {**self._picture, "handles": self._handles_json()}

    def click(self, at: ArrayLike, *, shift: bool = False) -> None:
        """Click the point `at` as the student would."""
        for callback in self._click_callbacks:
            callback(Click(np.array(at, dtype=float), shift))

    @traitlets.validate("camera")
    def _check_camera(self, proposal: dict[str, Any]) -> dict[str, float]:
        return asdict(Camera.from_json(proposal["value"]))

    def _handles_json(self) -> list[dict[str, Any]]:
        return [{**vars(handle), "at": plain(handle.at)} for handle in self.handles]

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        """Act on a move or a click, unless it belongs to a picture that has been replaced."""
        if request.get("done"):
            self._is_dragged = False
        at = np.array(request["at"], dtype=float)
        if at.shape != (self._picture["dim"],) or not np.isfinite(at).all():
            return
        if request["type"] == "click":
            self.click(at, shift=bool(request["shift"]))
        elif any(handle.id == request["id"] for handle in self.handles):
            self.drag(request["id"], at, done=bool(request["done"]))
