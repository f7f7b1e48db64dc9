"""Where a picture in 3D is seen from. The view is orthographic, with the third axis up."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, number_between, unit
from coneviz.basics.errors import InputError

#: The angle between the line of sight and the axis of a cone that shows both its side and its cap.
THREE_QUARTER_ANGLE = math.radians(58)


@dataclass(frozen=True)
class Camera:
    """The viewer stands at `azimuth` round the third axis and `elevation` above the equator."""

    azimuth: float = 0.6
    elevation: float = 0.38
    zoom: float = 1.0

    @classmethod
    def facing(cls, axis: ArrayLike) -> "Camera":
        """A three-quarter view of a cone about `axis`, which leans to the right of the picture."""
        direction = unit(np.asarray(axis, dtype=float))
        if len(direction) != 3:
            return cls()
        x, y, z = (float(entry) for entry in direction)
        elevation = -0.3 if z < -0.45 else 0.38
        level = math.hypot(x, y) * math.cos(elevation)
        if level < 1e-6:
            return cls(elevation=elevation)
        cosine = (math.cos(THREE_QUARTER_ANGLE) - z * math.sin(elevation)) / level
        turn = math.acos(min(max(cosine, -1.0), 0.8))
        return cls(math.atan2(y, x) - turn, elevation)

    @classmethod
    def from_json(cls, given: object) -> "Camera":
        """The camera that a link or a widget describes, if it is one."""
        if not isinstance(given, Mapping) or not set(given) <= {"azimuth", "elevation", "zoom"}:
            raise InputError("A camera is a dict of azimuth, elevation and zoom.")
        values = {**asdict(cls()), **given}
        return cls(
            number_between(values["azimuth"], "The camera's azimuth", -1e6, 1e6),
            number_between(values["elevation"], "The camera's elevation", -1.6, 1.6),
            number_between(values["zoom"], "The camera's zoom", 0.01, 100),
        )

    @classmethod
    def part_from_json(cls, given: Any) -> dict[str, float]:
        """Only the fields that are given, for a picture that chooses the others by itself."""
        checked = cls.from_json(given)
        return {name: getattr(checked, name) for name in given}

    @property
    def frame(self) -> Matrix:
        """Rows: the directions right, up, and towards the viewer."""
        cos_a, sin_a = math.cos(self.azimuth), math.sin(self.azimuth)
        cos_e, sin_e = math.cos(self.elevation), math.sin(self.elevation)
        return np.array(
            [
                [-sin_a, cos_a, 0.0],
                [-sin_e * cos_a, -sin_e * sin_a, cos_e],
                [cos_e * cos_a, cos_e * sin_a, sin_e],
            ]
        )
