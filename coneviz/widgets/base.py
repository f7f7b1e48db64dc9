"""What every widget that is drawn in the browser starts from."""

from collections.abc import Mapping
from typing import Any

import anywidget

from coneviz.basics.errors import InputError
from coneviz.drawing.bundles import bundle

__all__ = ["Widget", "bundle"]


class Widget(anywidget.AnyWidget):
    """A widget with a bundle of its own: `_esm, _css = bundle("name")` in the class body."""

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

    def _send_file(self, question: Mapping[str, Any]) -> None:
        """Answer a save menu, with the picture that it describes as SVG, PDF or PNG."""
        from coneviz.figures.files import render_plate  # Only now: matplotlib is slow to load.

        reply = {"request": question.get("request")}
        try:
            self.send(
                reply, [render_plate(question["plate"], question["size"], question["format"])]
            )
        except InputError as error:
            self.send({**reply, "error": str(error)})
        except Exception:
            self.send({**reply, "error": "The file could not be made."})
            raise
