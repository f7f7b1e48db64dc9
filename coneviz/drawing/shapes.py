"""The shapes of a picture, in two or three world coordinates.

A picture is a list of them. `frontend/draw/shapes.ts` declares the same fields for the drawing
code, and a test holds the two together.
"""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix
from coneviz.drawing.palette import Role
from coneviz.drawing.style import Marker, Styled


@dataclass(frozen=True, kw_only=True, eq=False)
class Shape(Styled):
    """Part of a picture. `legend` is its entry in the legend."""

    legend: str = ""


@dataclass(frozen=True, eq=False)
class ConeShape(Shape):
    """A convex cone, cut off by the ball of the given `radius`.

    `rays` go round its boundary, and neighbours are joined by the shorter arc. In 2D they are
    the two edges. A half-space needs `inside`, any direction in its interior. Without a radius it
    ends at the unit sphere, or past its inscribed ball if the picture has that.
    """

    kind = "cone"
    rays: ArrayLike
    inside: ArrayLike | None = None
    fill: bool = True
    radius: float | None = None
    role: Role = field(default="cone", kw_only=True)


@dataclass(frozen=True, eq=False)
class HalfSpace(Shape):
    """The plane ⟨normal, x⟩ = offset inside a ball. The side kept is ⟨normal, x⟩ ≥ offset."""

    kind = "halfspace"
    normal: ArrayLike
    offset: float = 0.0
    shade: Literal["kept", "removed", "none"] = "kept"
    radius: float = 1.0
    role: Role = field(default="cut", kw_only=True)


@dataclass(frozen=True, eq=False)
class Arrow(Shape):
    """An arrow from `start`, by default the origin."""

    kind = "arrow"
    to: ArrayLike
    start: ArrayLike | None = None
    role: Role = field(default="x", kw_only=True)


@dataclass(frozen=True, eq=False)
class Points(Shape):
    """A marker at each row of `points`. The label stands by the last."""

    kind = "points"
    points: ArrayLike
    marker: Marker = "dot"


@dataclass(frozen=True, eq=False)
class Polyline(Shape):
    """Straight lines through `points`. With `fade`, the older part is fainter, as in a trail."""

    kind = "path"
    points: ArrayLike
    closed: bool = False
    dots: bool = False
    fade: bool = False


@dataclass(frozen=True, eq=False)
class Polygon(Shape):
    """A flat polygon with the corners `points`."""

    kind = "polygon"
    points: ArrayLike
    fill: bool = True
    role: Role = field(default="cone", kw_only=True)


@dataclass(frozen=True, eq=False)
class Ball(Shape):
    """A disc or a ball, by default about the origin."""

    kind = "ball"
    center: ArrayLike | None = None
    radius: float = 1.0
    fill: bool = True
    role: Role = field(default="ball", kw_only=True)


@dataclass(frozen=True, eq=False)
class Ellipsoid(Shape):
    """{center + matrix·u : ‖u‖ ≤ 1}. `wire` adds the images of the sphere's meridians."""

    kind = "ellipsoid"
    matrix: ArrayLike
    center: ArrayLike | None = None
    fill: bool = True
    wire: bool = False
    role: Role = field(default="stretch", kw_only=True)


@dataclass(frozen=True, eq=False)
class Grid(Shape):
    """The image under `matrix` of a square grid (2D) or of the sphere's graticule (3D)."""

    kind = "grid"
    matrix: ArrayLike | None = None
    spacing: float = 0.25
    role: Role = field(default="stretch", kw_only=True)


@dataclass(frozen=True, eq=False)
class Globe(Shape):
    """The backdrop of a cone: the unit circle or sphere, the origin, and the named axes."""

    kind = "globe"
    axes: bool = True
    names: tuple[str, ...] = ("x₁", "x₂", "x₃")
    role: Role = field(default="muted", kw_only=True)


@dataclass(frozen=True, eq=False)
class Axes(Shape):
    """Numbered Cartesian axes in the plane. One world unit along each stands for its `units`."""

    kind = "axes"
    names: tuple[str, str] = ("", "")
    units: tuple[float, float] = (1.0, 1.0)
    role: Role = field(default="muted", kw_only=True)


@dataclass(frozen=True, eq=False)
class Room(Shape):
    """Numbered axes in space: the far walls of a box.

    `box` has its lowest and its highest corner, and `values` the numbers that these stand for.
    """

    kind = "room"
    box: ArrayLike
    values: ArrayLike
    names: tuple[str, ...] = ("", "", "")
    role: Role = field(default="muted", kw_only=True)


@dataclass(frozen=True, eq=False)
class Border(Shape):
    """The line ⟨normal, x⟩ = offset across the whole picture, or in 3D that plane inside `box`.

    In 2D, `shade` tints the side ⟨normal, x⟩ ≥ offset, or the other, or ticks off the other.
    """

    kind = "border"
    normal: ArrayLike
    offset: float = 0.0
    shade: Literal["kept", "removed", "ticks", "none"] = "none"
    box: ArrayLike | None = None
    role: Role = field(default="cut", kw_only=True)


@dataclass(frozen=True, eq=False)
class Solid(Shape):
    """A see-through convex body in 3D, with the corners `points`.

    `faces` lists the corners round each face, with −1 after each, and `normals` point outwards.
    Each of the `edges` is two corners, the two faces that meet there, and 1 if it is sharp.
    """

    kind = "solid"
    points: ArrayLike
    faces: ArrayLike
    normals: ArrayLike
    edges: ArrayLike
    role: Role = field(default="cone", kw_only=True)


@dataclass(frozen=True, eq=False)
class Region(Shape):
    """The directions where `values`, sampled on a `direction_grid`, are positive.

    Real values give a smooth border, and booleans will do. In 2D the region is painted on the
    ring between the radii `band`.
    """

    kind = "region"
    values: ArrayLike
    hatched: bool = False
    band: tuple[float, float] = (0.0, 1.0)
    role: Role = field(default="inside", kw_only=True)

    def to_json(self) -> dict[str, Any]:
        """Values are sent as small whole numbers, which is all that a border needs."""
        given = np.asarray(self.values)
        values = given - 0.5 if given.dtype == bool else np.nan_to_num(given.astype(float))
        scaled = values / (np.abs(values).max() or 1.0) * 9999
        whole = np.where(scaled > 0, np.ceil(scaled), np.floor(scaled)).astype(int)
        return {**super().to_json(), "values": whole.tolist()}


@dataclass(frozen=True, eq=False)
class Label(Shape):
    """The `label` alone, as near to `at` as other labels allow."""

    kind = "label"
    at: ArrayLike


@dataclass(frozen=True, eq=False)
class ScaleBar(Shape):
    """A bar of some round length. One world unit stands for the true length `unit`."""

    kind = "scalebar"
    unit: float = 1.0


def direction_grid(dim: int, resolution: int = 60) -> Matrix:
    """The unit vectors at which a `Region` is sampled.

    In 2D, 12·resolution equal steps round the circle from the first axis: shape (count, 2).
    In 3D, resolution + 1 rows from the north pole to the south pole, each of 2·resolution equal
    steps round the third axis: shape (rows, columns, 3).
    """
    if dim == 2:
        angles = np.linspace(0, 2 * np.pi, 12 * resolution, endpoint=False)
        return np.column_stack([np.cos(angles), np.sin(angles)])
    polar, around = np.meshgrid(
        np.linspace(0, np.pi, resolution + 1),
        np.linspace(0, 2 * np.pi, 2 * resolution, endpoint=False),
        indexing="ij",
    )
    ring = np.sin(polar)
    return np.stack([ring * np.cos(around), ring * np.sin(around), np.cos(polar)], axis=-1)
