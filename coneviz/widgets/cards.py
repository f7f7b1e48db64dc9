"""Picture cards that lead to the pages of the course."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import traitlets

from coneviz.course.contents import Course, Entry
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Shape
from coneviz.widgets.base import Widget, bundle
from coneviz.widgets.header import listed
from coneviz.widgets.sketch import Bounds


@dataclass(frozen=True)
class Thumbnail:
    """A still picture."""

    shapes: Sequence[Shape]
    dim: int = 2
    bounds: Bounds | None = None
    camera: Camera = field(default_factory=Camera)

    def to_json(self) -> dict[str, Any]:
        shapes, camera = [shape.to_json() for shape in self.shapes], asdict(self.camera)
        return {"shapes": shapes, "dim": self.dim, "bounds": self.bounds, "camera": camera}


class Cards(Widget):
    """One card for each of the `pages`, with its picture if `pictures` has one of its name."""

    _esm, _css = bundle("cards")

    cards = traitlets.List(traitlets.Dict()).tag(sync=True)

    def __init__(
        self, course: Course, pages: Sequence[Entry], pictures: Mapping[str, Thumbnail]
    ) -> None:
        drawn = {name: picture.to_json() for name, picture in pictures.items()}
        cards = [
            {**listed(course, page), "summary": page.summary, "picture": drawn.get(page.name)}
            for page in pages
        ]
        super().__init__(cards=cards)
