"""The problem's own picture as a lesson's figure: for one x at a time, or on its way to a cone."""

from collections.abc import Iterable
from typing import Any

import traitlets
from numpy.typing import ArrayLike

from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Shape
from coneviz.problem import Problem, require_problem
from coneviz.scenes.own import Picture, own_picture
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.view import share_of
from coneviz.scenes.wire import as_base64, packed
from coneviz.widgets.base import Widget, bundle
from coneviz.widgets.sketch import Handle, Sketch


def _picture_of(problem: Problem) -> Picture:
    picture = own_picture(require_problem(problem))
    if picture is None:
        raise InputError("This problem has no picture of its own. Draw its cone instead.")
    return picture


class OwnSketch(Sketch):
    """A sketch of the problem's own picture. It takes handles and callbacks as any other does.

    Its point p stands for the user's `picture.origin + picture.units * p`.
    """

    def __init__(self, problem: Problem, x: ArrayLike | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.show_problem(problem, x)

    def show_problem(self, problem: Problem, x: ArrayLike | None = None) -> None:
        """Draw another problem, framed afresh."""
        self.picture = picture = _picture_of(problem)
        with self.hold_sync():
            self.show((), backdrop=picture.backdrop, dim=picture.dim, bounds=picture.bounds)
            self.look(picture.camera)
            self.show_x(x)

    def show_x(
        self,
        x: ArrayLike | None,
        shapes: Iterable[Shape] = (),
        *,
        handles: Iterable[Handle] | None = None,
        title: str | None = None,
    ) -> None:
        """Draw the problem's x, if one is given, and more `shapes`. The title is x's verdict."""
        picture = self.picture
        own, verdict = ([], "") if x is None else (picture.shapes(x), picture.verdict(x))
        words = " ".join(filter(None, [f"{picture.title}.", picture.note, verdict]))
        title = verdict or picture.title if title is None else title
        self.show([*own, *shapes], handles=handles, title=title, description=words)


class LiftFigure(Widget):
    """Lifts a region of the plane to height 1, and draws the rays through it, with no kernel.

    `progress` runs from 0 to 1. The button sets it to either end, and the picture glides there.
    `camera` has any of the azimuth, the elevation and the zoom.
    """

    _esm, _css = bundle("lift")

    progress = traitlets.Float(0.0, min=0.0, max=1.0).tag(sync=True, echo_update=False)
    camera = traitlets.Dict().tag(sync=True, echo_update=False)
    height = traitlets.Int(460).tag(sync=True)
    _lift = traitlets.Dict().tag(sync=True)

    def __init__(
        self, problem: Problem | None = None, *, progress: float = 0.0, height: int = 460
    ) -> None:
        """Without a problem it stays empty until `show`."""
        lift = {} if problem is None else _lift_of(problem)
        super().__init__(progress=progress, height=height, _lift=lift)
        self._first_progress = progress

    @property
    def first_view(self) -> dict[str, Any]:
        return {"progress": self._first_progress, "camera": {}}

    def show(self, problem: Problem) -> None:
        """Lift another region, from the same point of the animation."""
        self._lift = _lift_of(problem)

    @traitlets.validate("progress")
    def _check_progress(self, proposal: Any) -> float:
        return share_of(proposal["value"], "The lift")

    @traitlets.validate("camera")
    def _check_camera(self, proposal: Any) -> dict[str, float]:
        return Camera.part_from_json(proposal["value"])


def _lift_of(problem: Problem) -> Any:
    lift = _picture_of(problem).lift(Iterates.none(problem))
    if lift is None:
        raise InputError("Only a region of the plane can be lifted, and it must not be empty.")
    return packed(lift, as_base64)
