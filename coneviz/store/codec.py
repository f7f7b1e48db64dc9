"""An experiment's result as bytes: a line of JSON, and then the arrays. Nothing is pickled.

Reading imports nothing, and makes only the dataclasses, named tuples and enumerations of coneviz.
"""

import json
import sys
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

import numpy as np

from coneviz.cones import Orthant, Product, SecondOrder, Semidefinite, cone_named
from coneviz.problem import Problem
from coneviz.trace.trace import Trace


def encode(value: object) -> bytes:
    """Raises `TypeError` for what `decode` could not make again."""
    data = bytearray()

    def attach(content: bytes) -> list[int]:
        data.extend(content)
        return [len(data) - len(content), len(data)]

    def each(items: Any) -> list[Any]:
        return [plain(item) for item in items]

    def plain(item: Any) -> Any:
        kind = type(item)
        if item is None or kind in (bool, int, float, str):
            return item
        if kind in (list, tuple):
            return [kind.__name__, each(item)]
        if kind is dict:
            return ["dict", each(item), each(item.values())]
        if isinstance(item, np.generic):
            return ["scalar", plain(np.asarray(item))]
        if kind is np.ndarray and item.dtype.kind in "biuf":
            return [
                "array",
                item.dtype.str,
                item.shape,
                item.flags.writeable,
                attach(item.tobytes()),
            ]
        if kind is Trace:
            return ["trace", attach(item.to_bytes())]
        if kind is Problem:
            parts = (item.A, item.cone, item.name, item.notes, item.terms, item.origin)
            return ["problem", each(parts)]
        if kind in (Orthant, SecondOrder, Semidefinite):
            return ["cone", item.name, item.size]
        if kind is Product:
            return ["product", each(item.factors)]
        name = [kind.__module__, kind.__qualname__]
        _record_class(*name)
        if isinstance(item, Enum):
            return ["member", name, item.name]
        if isinstance(item, tuple):
            return ["record", name, each(item), plain(getattr(item, "__dict__", {}))]
        return ["record", name, [], plain({f.name: getattr(item, f.name) for f in fields(item)})]

    return json.dumps(plain(value), separators=(",", ":")).encode() + b"\n" + data


def decode(content: bytes) -> Any:
    """Raises `ValueError`, `TypeError` or `LookupError` if `content` is damaged."""
    text, _, data = content.partition(b"\n")

    def each(items: list[Any]) -> list[Any]:
        return [made(item) for item in items]

    def made(item: Any) -> Any:
        match item:
            case ["list", items]:
                return each(items)
            case ["tuple", items]:
                return tuple(each(items))
            case ["dict", keys, values]:
                return dict(zip(each(keys), each(values), strict=True))
            case ["scalar", array]:
                return made(array)[()]
            case ["array", dtype, shape, writeable, [start, end]]:
                array = np.frombuffer(data[start:end], dtype).reshape(shape)
                return array.copy() if writeable else array
            case ["trace", [start, end]]:
                return Trace.load(data[start:end])
            case ["problem", parts]:
                A, cone, name, notes, terms, origin = each(parts)
                return Problem(A, cone, name=name, notes=notes, terms=terms, origin=origin)
            case ["cone", name, size]:
                return cone_named(name, size)
            case ["product", factors]:
                return Product(*each(factors))
            case ["member", name, member]:
                return _record_class(*name)[member]
            case ["record", name, items, attributes]:
                return _record(_record_class(*name), each(items), made(attributes))
            case list() | dict():
                raise ValueError("This is not a stored result.")
        return item

    return made(json.loads(text))


def _record_class(module: str, name: str) -> Any:
    kind = vars(sys.modules[module]).get(name) if module.startswith("coneviz.") else None
    is_ours = isinstance(kind, type) and kind.__module__ == module
    if not (is_ours and (is_dataclass(kind) or issubclass(kind, tuple | Enum))):  # type: ignore[arg-type]
        raise TypeError(f"The store cannot hold a {module}.{name}.")
    return kind


def _record(kind: Any, items: list[Any], attributes: dict[str, Any]) -> Any:
    record = tuple.__new__(kind, items) if issubclass(kind, tuple) else object.__new__(kind)
    for name, value in attributes.items():
        object.__setattr__(record, name, value)
    return record
