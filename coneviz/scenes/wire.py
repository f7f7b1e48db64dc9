"""A scene as a message for the browser: JSON, with each array as one binary buffer."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from coneviz.scenes.scene import Scene

VERSION = 1


def to_wire(scene: Scene, pack: Callable[[bytes], object] = bytes) -> dict[str, Any]:
    """Each array becomes its `dtype`, its `shape`, and its little-endian bytes under `pack`."""

    def plain(value: object) -> Any:
        if isinstance(value, np.ndarray):
            data = value.astype(value.dtype.newbyteorder("<"), copy=False).tobytes()
            return {"dtype": value.dtype.name, "shape": list(value.shape), "data": pack(data)}
        if is_dataclass(value):
            return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, tuple):
            return [plain(item) for item in value]
        if isinstance(value, float):
            return float(value) if math.isfinite(value) else None
        return value

    return {"version": VERSION, **plain(scene)}


def payload_size(scene: Scene) -> int:
    """The bytes of all the buffers."""
    sizes: list[int] = []
    to_wire(scene, lambda data: sizes.append(len(data)))
    return sum(sizes)
