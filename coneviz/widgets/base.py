"""What every widget that is drawn in the browser starts from."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import anywidget

from coneviz.basics.errors import InputError
from coneviz.drawing.bundles import bundle

__all__ = ["Answer", "Widget", "bundle"]


class Answer(NamedTuple):
    """What goes back to the browser with the id of its request."""

    content: Mapping[str, object]
    buffers: Sequence[bytes] = ()


class Widget(anywidget.AnyWidget):
    """A widget with a bundle of its own: `_esm, _css = bundle("name")` in the class body."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._receive)

    def __repr__(self) -> str:
        """The name alone, since the usual text would hold the whole picture."""
        return f"{type(self).__name__}()"

    @property
    def first_view(self) -> dict[str, Any]:
        """The traits with which a reader changes this picture, at the values that they start from.

        A link keeps these traits, and a step of a lesson sets them back.
        """
        return {}

    @property
    def is_moving(self) -> bool:
        """Whether the picture is only passing, as in play or during a drag."""
        return False

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> Answer | None:
        """Do what the browser asks. `frontend/page/requests.ts` is the other side."""
        return None

    def _receive(self, _: object, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        """Answer every request once, whatever happens, since the browser holds back the next."""
        answer = Answer({"error": "That could not be done."})
        try:
            found = _printed(request) if "plate" in request else self.obey(request, buffers)
            answer = found or Answer({})
        except InputError as error:
            answer = Answer({"error": str(error)})
        finally:
            if "request" in request:
                self.send({"request": request["request"], **answer.content}, list(answer.buffers))


def _printed(request: Mapping[str, Any]) -> Answer:
    """For a save menu: the picture that it describes, as SVG, PDF or PNG."""
    from coneviz.figures.files import render_plate  # Only now: matplotlib is slow to load.

    return Answer({}, [render_plate(request["plate"], request["size"], request["format"])])
