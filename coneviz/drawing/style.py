"""What the shapes of a picture and the marks of a chart have in common."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar, Literal

import numpy as np

from coneviz.basics.errors import InputError
from coneviz.drawing.palette import Role, palette

Marker = Literal["dot", "ring", "square", "diamond", "triangle", "cross"]


def plain(value: object) -> Any:
    """`value` as JSON can hold it: arrays become lists, and NaN and infinities become None."""
    if value is None or isinstance(value, str | bool):
        return value
    array = np.asarray(value)
    if array.dtype.kind == "U":
        return array.tolist()
    numbers = array.astype(np.float64)
    finite = np.isfinite(numbers)
    if finite.all():
        return numbers.tolist()
    return np.where(finite, numbers.astype(object), np.array(None)).tolist()


@dataclass(frozen=True, kw_only=True, eq=False)
class Styled:
    """Something drawn in the colour of a `role`, with a plain-text `label` placed beside it.

    `opacity` multiplies the usual opacity, and `weight` the usual line width or marker size.
    `id` names it for whoever asks.
    """

    kind: ClassVar[str]

    role: Role = "ink"
    label: str = ""
    dashed: bool = False
    opacity: float = 1.0
    weight: float = 1.0
    id: str = ""

    def __post_init__(self) -> None:
        if self.role not in palette():
            raise InputError(f"There is no role {self.role!r}. Use one of {', '.join(palette())}.")

    def to_json(self) -> dict[str, Any]:
        """The form in which the browser takes it."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        given = {name: plain(value) for name, value in values.items() if value is not None}
        return {"kind": self.kind, **given}
