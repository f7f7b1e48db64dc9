"""How deep the plain cut, the deepest extreme ray and the deepest cut are, in every direction.

The depth of a unit cut d at a unit x is −⟨d, x⟩. The deepest cut of all has depth dist(x, F).
Condition II may use any cut, but Condition I speaks only of the extreme rays of F*, so both can
hold at once (Remark 2.2).
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix, Vector, unit, unit_rows
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry import Survey
from coneviz.geometry.polar import directions, dots, lengths
from coneviz.geometry.sampling import inner_faces
from coneviz.oracles import separate
from coneviz.problem import Block, Problem

_TOLERANCE = 2e-5
"""The boundary is sampled so finely that every depth is right to about this much."""

_AT_ONCE = 512


class Depths(NamedTuple):
    """Depths at each of many unit x. All three are negative inside F."""

    plain: Vector
    extreme: Vector
    deepest: Vector

    def fooled(self, t: float) -> NDArray[np.bool_]:
        """Where the plain cut is shallower than t, although an extreme ray cuts that deep."""
        return (self.plain < t) & (self.extreme >= t)


class Probe(NamedTuple):
    """Both oracles' answers at the unit vector x. Inside F there are no cuts."""

    x: Vector
    plain_cut: Vector | None
    plain: float
    deepest_cut: Vector | None
    deepest: float
    nearest: Vector
    extreme_cut: Vector
    extreme: float

    def verdict(self, t: float) -> str:
        """Which of Definition 2.3's answers are correct: "I", "II" or "both"."""
        if self.extreme > t:
            return "II"
        return "both" if self.deepest >= t else "I"

    def is_fooled(self, t: float) -> bool:
        return self.plain < t <= self.extreme


class Cuts:
    """The cuts of a problem with an interior, in two or three unknowns.

    The unit `rays` go round the boundary of F, and `extreme_cuts` are its tangent cuts there.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.survey = Survey(problem)
        hits = self.survey.samples(_TOLERANCE)
        if hits is None:
            raise InputError("This cone has no interior, so there is nothing to compare.")
        self.rays = directions(hits.points)
        cuts = directions(hits.cuts)
        if isinstance(problem.cone, Semidefinite):
            # At a corner two eigenvalues tie, and rounding may pick a cut that is not extreme.
            is_apart = lengths(self.rays - np.roll(self.rays, 1, axis=0)) > 1e-12
            cuts = cuts[is_apart & np.roll(is_apart, -1)]
        self.extreme_cuts = np.unique(cuts, axis=0)
        if problem.n == 3:
            self._faces = directions(inner_faces(hits))

    def probe(self, x: Vector) -> Probe:
        """The plain oracle's own answer at x, beside the deepest cut."""
        x = unit(x)
        extreme_cut = self.extreme_cuts[(self.extreme_cuts @ x).argmin()]
        extreme = -float(extreme_cut @ x)
        plain_cut = separate(self.problem, x).d
        if plain_cut is None:
            return Probe(x, None, 0.0, None, 0.0, x, extreme_cut, min(extreme, 0.0))
        nearest = self._nearest(x[None], (x[None] @ self.rays.T).argmax(axis=1))[0]
        distance = float(lengths(nearest - x))
        cut = unit(nearest - x) if distance > 100 * _TOLERANCE else extreme_cut
        plain = max(0.0, -float(plain_cut @ x))
        return Probe(x, plain_cut, plain, cut, distance, nearest, extreme_cut, max(extreme, 0.0))

    def depths(self, xs: Matrix) -> Depths:
        """The three depths at each unit vector along the last axis of `xs`."""
        shape, xs = xs.shape[:-1], xs.reshape(-1, self.problem.n)
        batches = np.array_split(xs, 1 + len(xs) // _AT_ONCE)
        extreme = -np.concatenate([(batch @ self.extreme_cuts.T).min(axis=1) for batch in batches])
        closest = np.concatenate([(batch @ self.rays.T).argmax(axis=1) for batch in batches])
        deepest = np.where(extreme > 0, lengths(self._nearest(xs, closest) - xs), extreme)
        plain = np.max([_plain_depths(block, xs) for block in self.problem.blocks], axis=0)
        return Depths(plain.reshape(shape), extreme.reshape(shape), deepest.reshape(shape))

    def degrees_to(self, x: Vector) -> float:
        """The angle between the unit x and the nearest ray of F."""
        nearest = self.probe(x).nearest
        cosine = lengths(nearest) if nearest.any() else (self.rays @ x).max()
        return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))

    def fooled_share(self, t: float) -> float:
        """The share of all directions that are fooled at the threshold t."""
        return float(self._everywhere.fooled(t).mean())

    @cached_property
    def _everywhere(self) -> Depths:
        return self.depths(even_directions(self.problem.n))

    def _nearest(self, xs: Matrix, closest: NDArray[np.intp]) -> Matrix:
        """The point of F nearest to each x outside: on its closest ray, or a face beside that."""
        nearest = np.maximum(dots(xs, self.rays[closest]), 0)[:, None] * self.rays[closest]
        if self.problem.n == 2:
            return np.asarray(nearest)
        for first in (closest - 1, closest):
            start, end = self.rays[first], self.rays[(first + 1) % len(self.rays)]
            on_face = xs - dots(xs, self._faces[first])[:, None] * self._faces[first]
            cosine, along_start, along_end = dots(start, end), dots(xs, start), dots(xs, end)
            between = (along_start > cosine * along_end) & (along_end > cosine * along_start)
            better = between & (along_start > 0) & (lengths(on_face - xs) < lengths(nearest - xs))
            nearest = np.where(better[:, None], on_face, nearest)
        return np.asarray(nearest)


def even_directions(dimension: int, count: int = 6000) -> Matrix:
    """Unit vectors that each stand for an equal share of the circle or the sphere.

    On the sphere they follow a spiral, so that a thin ring cannot fall between them.
    """
    places = (np.arange(count) + 0.5) / count
    if dimension == 2:
        return np.column_stack([np.cos(2 * np.pi * places), np.sin(2 * np.pi * places)])
    angles = np.pi * (3 - np.sqrt(5)) * np.arange(count)  # Steps of the golden angle.
    heights = 1 - 2 * places
    rings = np.sqrt(1 - heights**2)
    return np.column_stack([rings * np.cos(angles), rings * np.sin(angles), heights])


def _plain_depths(block: Block, xs: Matrix) -> Vector:
    """The depth of the cut Aᵀλ, where λ is the ray that `lowest` gives, for all x at once."""
    cone, images = block.cone, xs @ block.A.T
    if isinstance(cone, Orthant):
        return np.asarray(-(xs @ unit_rows(block.A).T).min(axis=1))
    if isinstance(cone, SecondOrder):
        rays = np.column_stack([-directions(images[:, :-1]), np.ones(len(xs))])
    elif isinstance(cone, Semidefinite):
        lowest = np.linalg.eigh(cone.unpack(images))[1][:, :, 0]
        rays = lowest[:, cone.layout.rows] * lowest[:, cone.layout.columns] * cone.layout.scale
    else:
        rays = np.array([cone.lowest(image)[1] for image in images])
    return -dots(directions(rays @ block.A), xs)
