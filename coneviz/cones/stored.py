"""A cone as a file holds it: its name, its size, and any parameters of a user's own cone."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from coneviz.basics.errors import InputError
from coneviz.cones.cone import Cone, arguments_of, cone_class

_PROBES = 4


class StoredCone(NamedTuple):
    """`parameters` holds the constructor's arguments as JSON, unless it takes only the size."""

    name: str
    size: int
    parameters: dict[str, Any] | None = None

    def rebuilt(self) -> Cone:
        kind: Any = cone_class(self.name)
        try:
            if self.parameters is None:
                cone: Cone = kind(self.size)
            else:
                cone = kind(**{name: _read(each) for name, each in self.parameters.items()})
        except InputError:
            raise
        except Exception as error:  # The constructor is the user's, and may raise anything.
            given = f"the size {self.size}" if self.parameters is None else self.parameters
            raise InputError(
                f"The file gives {given} for the cone {self.name}, but its class cannot be made "
                f"from that ({error}). Define the class as it was when the file was saved."
            ) from None
        return cone


def stored_form(cone: Cone) -> StoredCone:
    """What to save of a cone. It is refused if the file would open as another cone."""
    if type(cone).__module__.startswith("coneviz.cones."):
        return StoredCone(cone.name, cone.size)
    given = arguments_of(cone)
    parameters = given and {name: _written(each, name, cone) for name, each in given.items()}
    form = StoredCone(cone.name, cone.size, parameters)
    try:
        is_faithful = _behaves_alike(cone, form.rebuilt())
    except InputError:
        is_faithful = False
    if not is_faithful:
        raise InputError(
            f"{cone!r} cannot be saved, because calling its class with the same arguments no "
            "longer gives the same cone. Let the constructor take every parameter as a named "
            "argument, change none of them afterwards, and give each class a name of its own."
        )
    return form


def with_defaults_noted(notes: list[str], read: Iterable[tuple[StoredCone, Cone]]) -> list[str]:
    """A problem's notes, and a further one for each cone whose parameters its file lacks."""
    added = (
        f"The file holds no parameters for the cone {cone.name}, so it is taken to be {cone!r}."
        for form, cone in read
        if form.parameters is None and arguments_of(cone) is not None
    )
    return [*notes, *(note for note in dict.fromkeys(added) if note not in notes)]


def _behaves_alike(cone: Cone, other: Cone) -> bool:
    if other.dim != cone.dim:
        return False
    points = [cone.center, *np.random.default_rng(0).standard_normal((_PROBES, cone.dim))]
    return all(math.isclose(cone.margin(y), other.margin(y), abs_tol=1e-9) for y in points)


def _written(value: object, name: str, cone: Cone) -> Any:
    """Plain JSON, in which an object of one key stands for what JSON lacks."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool | str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else {"float": repr(value)}
    if isinstance(value, list):
        return [_written(each, name, cone) for each in value]
    if isinstance(value, tuple):
        return {"tuple": _written(list(value), name, cone)}
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return {"array": _written(value.tolist(), name, cone)}
    if isinstance(value, Cone) and value.factors == (value,):
        return {"cone": list(stored_form(value))}
    raise InputError(
        f"The cone {cone.name} cannot be saved, because a file cannot hold its parameter {name}, "
        f"which is a {type(value).__name__}. Use numbers, strings, lists or arrays."
    )


def _read(value: object) -> object:
    match value:
        case {"float": str(text)}:
            return float(text)
        case {"tuple": list(items)}:
            return tuple(map(_read, items))
        case {"array": items}:
            return np.array(_read(items))
        case {"cone": list(form)}:
            return StoredCone(*form).rebuilt()
        case dict():
            raise ValueError("a parameter is an object of an unknown kind")
        case list():
            return [_read(each) for each in value]
    return value
