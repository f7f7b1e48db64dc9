"""A scene as a message for the browser: JSON, with each array as one binary buffer."""

import base64
import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from coneviz.drawing.shapes import Shape
from coneviz.scenes.scene import Scene

VERSION = 1


def to_wire(scene: Scene, pack: Callable[[bytes], object] = bytes) -> dict[str, Any]:
    """The scene, `packed`, with the version of this format."""
    return {"version": VERSION, **packed(scene, pack)}


def packed(value: object, pack: Callable[[bytes], object]) -> Any:
    """Each array becomes its `dtype`, its `shape`, and its little-endian bytes under `pack`."""
    if isinstance(value, np.ndarray):
        data = value.astype(value.dtype.newbyteorder("<"), copy=False).tobytes()
        return {"dtype": value.dtype.name, "shape": list(value.shape), "data": pack(data)}
    if isinstance(value, Shape):
        return value.to_json()
    if is_dataclass(value):
        return {field.name: packed(getattr(value, field.name), pack) for field in fields(value)}
    if isinstance(value, dict):
        return {key: packed(item, pack) for key, item in value.items()}
    if isinstance(value, tuple):
        return [packed(item, pack) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value


def as_base64(data: bytes) -> str:
    """Packs a buffer where only text can go."""
    return base64.b64encode(data).decode("ascii")


def payload_size(scene: Scene) -> int:
    """The bytes of all the buffers."""
    sizes: list[int] = []
    to_wire(scene, lambda data: sizes.append(len(data)))
    return sum(sizes)
