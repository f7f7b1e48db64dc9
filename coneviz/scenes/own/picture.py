"""What the own pictures have in common. `frontend/run/own_data.ts` declares the same fields.

A picture is a backdrop of shapes, and tracks: shapes whose fields have one value for each step.
The browser fills in a step's values, and `Picture.shapes` does the same for a single x.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coneviz.basics.arrays import Codes, Matrix, Vector
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Points, Shape
from coneviz.problem import Problem
from coneviz.problem.printing import short_answer
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.labels import name_of
from coneviz.trace.reading import Flags

Kind = Literal["region", "solid", "points", "motion", "forces"]
Bounds = tuple[float, float, float, float]

OUTSIDE, INSIDE, NOWHERE = range(3)
MOST_VALUES = 4


@dataclass(frozen=True, eq=False)
class Track:
    """`shapes` are drawn at the steps that are `shown`, with that step's row of each of `fields`.

    At an update, the `echoes` are drawn with the row of the step before. `chosen` has a bit for
    each of the shapes' points, lowest first. What `flickers` is left out while play hurries.
    """

    shapes: tuple[Shape, ...]
    shown: Codes
    fields: dict[str, Matrix] = field(default_factory=dict)
    echoes: tuple[Shape, ...] = ()
    chosen: Codes | None = None
    flickers: bool = False

    def at(self, step: int) -> list[Shape]:
        if not self.shown[step]:
            return []
        values: dict[str, Any] = {name: rows[step] for name, rows in self.fields.items()}
        if self.chosen is not None and isinstance(shape := self.shapes[0], Points):
            bits = np.unpackbits(self.chosen[step], bitorder="little")
            values["points"] = np.asarray(shape.points)[np.flatnonzero(bits)]
        return [replace(shape, **values) for shape in self.shapes]


def track(shown: Flags, *shapes: Shape, **fields: Matrix) -> Track:
    """A track whose `fields` may hold anything at the steps that are not shown."""
    finite = {name: np.nan_to_num(rows, posinf=0, neginf=0) for name, rows in fields.items()}
    return Track(shapes, shown.astype(np.uint8), finite)


class Verdicts(NamedTuple):
    """For each step, OUTSIDE, INSIDE or NOWHERE, and the number of its sentence among `texts`."""

    place: Codes
    said: NDArray[np.int32]
    texts: tuple[str, ...]


def judge(*cases: tuple[Flags | bool, int, str]) -> Verdicts:
    """Each step gets the place and the sentence of the first case that holds there."""
    conditions, places, texts = zip(*cases, strict=True)
    said = np.argmax(np.broadcast_arrays(*conditions), axis=0)
    return Verdicts(np.array(places, dtype=np.uint8)[said], said.astype(np.int32), texts)


@dataclass(frozen=True, eq=False)
class Lift:
    """A region on its way to being a cone, in the coordinates of a picture in space."""

    room: Shape
    apex: Vector
    floor: Matrix
    """The region's corners at height 0."""
    raised: Matrix
    """The same at height 1."""
    tips: Matrix
    """The ends of the rays that are drawn."""
    cone: Shape
    iterate: Matrix
    """For each step, the tip of an arrow from the apex."""
    point: str
    """The names of a point's coordinates, such as "x, y"."""
    note: str


@dataclass(frozen=True, eq=False)
class Own:
    """A picture at every step of a run. A point p of it stands for origin + units·p."""

    kind: Kind
    dim: int
    title: str
    note: str
    bounds: Bounds
    camera: dict[str, float]
    focus: Vector
    origin: Vector
    units: Vector
    backdrop: tuple[Shape, ...]
    tracks: tuple[Track, ...]
    names: tuple[str, ...]
    values: Matrix
    """Bx in the first few of the user's variables, or NaN where it has no such values."""
    place: Codes
    said: NDArray[np.int32]
    texts: tuple[str, ...]
    lift: Lift | None


class Picture(ABC):
    """A problem as its owner sees it. Its point p stands for the user's origin + units·p."""

    kind: ClassVar[Kind]
    title: str
    backdrop: Sequence[Shape]
    note = ""
    bounds: Bounds = (-1.16, 1.16, -1.16, 1.16)
    camera = Camera()

    def __init__(self, problem: Problem, dim: int) -> None:
        self.problem, self.dim = problem, dim
        self.origin, self.units, self.focus = np.zeros(dim), np.ones(dim), np.zeros(dim)

    @classmethod
    @abstractmethod
    def suits(cls, problem: Problem) -> bool:
        """Whether the problem is of this kind."""

    @abstractmethod
    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        """What moves from step to step, and what is said of it."""

    def values(self, run: Iterates) -> tuple[Sequence[str], Matrix]:
        """The user's names, and each step's values of them."""
        terms = self.problem.terms
        if terms is None:
            return (), run.x[:, :0]
        names = terms.names[: MOST_VALUES + 1]
        values = run.x[:, : len(names)]
        if terms.matrix is not None:
            values = run.x @ terms.matrix[: len(names)].T
        if terms.scale is not None:
            with np.errstate(over="ignore"):
                values = values / positive(run.x @ terms.scale)[:, None]
        values = np.where(run.is_zero[:, None], np.nan, values)
        if run.inside[-1:].any():  # The steps at the answer show it in the digits that it needs.
            last, answer = run.x[-1], short_answer(self.problem, run.x[-1])
            is_answer = run.inside & (
                np.abs(run.x - last).max(axis=1) <= 1e-14 * np.abs(last).max()
            )
            values[is_answer] = [answer[name] for name in names]
        return names, values

    def lift(self, run: Iterates) -> Lift | None:
        """Only a region of the plane has one."""
        return None

    def shapes(self, x: ArrayLike) -> list[Shape]:
        """What stands on the backdrop for the point x of the problem's own space."""
        tracks, _ = self.follow(Iterates.only(self.problem, x))
        return [shape for each in tracks for shape in each.at(0)]

    def verdict(self, x: ArrayLike) -> str:
        """A few words on x, such as "Inside the region"."""
        _, verdicts = self.follow(Iterates.only(self.problem, x))
        return verdicts.texts[int(verdicts.said[0])]

    def own(self, run: Iterates) -> Own:
        (tracks, verdicts), (names, values) = self.follow(run), self.values(run)
        return Own(
            kind=self.kind,
            dim=self.dim,
            title=self.title,
            note=self.note,
            bounds=self.bounds,
            camera=asdict(self.camera),
            focus=self.focus,
            origin=self.origin,
            units=self.units,
            backdrop=tuple(self.backdrop),
            tracks=tuple(tracks),
            names=tuple(map(name_of, names)),
            values=values,
            lift=self.lift(run),
            **verdicts._asdict(),
        )


def positive(numbers: Vector) -> Vector:
    """The numbers, with NaN for those that are not positive."""
    return np.where(numbers > 0, numbers, np.nan)


def bounds_of(low: Vector, high: Vector) -> Bounds:
    return float(low[0]), float(high[0]), float(low[1]), float(high[1])


def units_for(sizes: Vector) -> Vector:
    """1 along every axis, unless the picture would be too flat, too large or too small."""
    if sizes.max() > 3 * sizes.min():
        return sizes / 2
    return np.full(len(sizes), 1.0 if 1e-3 < sizes.max() < 1e3 else sizes.max() / 2)
