"""Picture cards that lead to the pages of the course."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

import traitlets

from coneviz.course.contents import entry
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Shape
from coneviz.widgets.base import Widget, bundle
from coneviz.widgets.sketch import Bounds


@dataclass(frozen=True)
class Thumbnail:
    """A still picture."""

    shapes: Sequence[Shape]
    dim: int = 2
    bounds: Bounds | None = None
    camera: Camera = field(default_factory=Camera)


class Cards(Widget):
    """One card for each page named in `pictures`. One widget draws them all."""

    _esm, _css = bundle("cards")

    cards = traitlets.List(traitlets.Dict()).tag(sync=True)

    def __init__(self, pictures: Mapping[str, Thumbnail]) -> None:
        cards = [
            {
                "name": name,
                "file": entry(name).file,
                "heading": entry(name).heading,
                "summary": entry(name).summary,
                "shapes": [shape.to_json() for shape in picture.shapes],
                "dim": picture.dim,
                "bounds": picture.bounds,
                "camera": asdict(picture.camera),
            }
            for name, picture in pictures.items()
        ]
        super().__init__(cards=cards)
