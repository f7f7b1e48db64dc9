"""F seen from a point z inside it.

Scale each cut d of F* so that ⟨d, z⟩ = 1. These cuts fill a compact convex set, the *polar*. It
answers both questions that a picture asks:

- Sliding a point u along z, it meets the boundary at u − ⟨d, u⟩z, where d minimises ⟨d, u⟩.
- The distance from z to the boundary is 1/‖d‖ for the longest d (Lemma 2.2).
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, Vector, near_one, norm, unit, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry.rounding import graded
from coneviz.problem import Block

Labels = NDArray[np.intp]

_MOST_ENTRIES = 2_000_000


class Hits(NamedTuple):
    """Boundary points, the cut that touches F at each, and the row or block that it comes from."""

    points: Matrix
    cuts: Matrix
    sources: Labels


class Clearance(NamedTuple):
    """A ball of this radius around z is proved to lie inside. `cuts` pass close to z."""

    radius: float
    cuts: Matrix


def dots(a: Matrix, b: Matrix) -> Vector:
    """The inner products of corresponding rows."""
    products: Vector = np.einsum("...i,...i->...", a, b)
    return products


def lengths(rows: Matrix) -> Vector:
    return np.sqrt(dots(rows, rows))


def directions(rows: Matrix) -> Matrix:
    """Each row over its length. Zero stays zero."""
    return rows / np.maximum(lengths(rows), 1e-300)[..., None]


def simplified(block: Block) -> Block:
    """The same set, with entries near 1, and in the simplest cone that describes it."""
    A, cone = block.A, block.cone
    if isinstance(cone, Orthant):
        return block._replace(A=unit_rows(A))
    A = near_one(A)
    if isinstance(cone, Semidefinite) and (leveling := cone.leveling(A)).max() > 1:
        A = near_one(A * leveling[:, None])
    if isinstance(cone, Semidefinite | SecondOrder) and cone.dim == 1:
        return block._replace(A=unit_rows(A), cone=Orthant(1))
    if cone == SecondOrder(2):
        return block._replace(A=unit_rows(np.array([A[1] - A[0], A[1] + A[0]])), cone=Orthant(2))
    if cone == Semidefinite(2):  # X ⪰ 0 means ‖(X₁₁ − X₂₂, 2X₁₂)‖ ≤ X₁₁ + X₂₂.
        rows = np.array([A[0] - A[2], math.sqrt(2) * A[1], A[0] + A[2]])
        return block._replace(A=rows, cone=SecondOrder(3))
    return block._replace(A=A)


class Polar:
    """The polar of an intersection of simplified blocks, around a unit z that satisfies them."""

    def __init__(self, blocks: Sequence[Block], z: Vector) -> None:
        self.z = z
        self._parts = [_PARTS.get(type(block.cone), _AnyCone)(block, z) for block in blocks]

    def arithmetic(self, count: int) -> float:
        """Roughly the work of shooting so many points."""
        blocks = [part.block for part in self._parts]
        orders = [block.cone.size for block in blocks if isinstance(block.cone, Semidefinite)]
        return count * (sum(block.A.size for block in blocks) + 10 * sum(k**3 for k in orders))

    def shoot(self, starts: Matrix) -> Hits:
        """Slide each row of `starts` along z to the boundary."""
        starts = starts - (starts @ self.z)[:, None] * self.z  # Or the slide might cancel digits.
        cuts, sources = self._parts[0].touch(starts)
        for part in self._parts[1:]:
            other_cuts, other_sources = part.touch(starts)
            sooner = dots(other_cuts, starts) < dots(cuts, starts)
            cuts = np.where(sooner[:, None], other_cuts, cuts)
            sources = np.where(sooner, other_sources, sources)
        return Hits(
            starts - (dots(cuts, starts) / (cuts @ self.z))[:, None] * self.z, cuts, sources
        )

    def clearance(self) -> Clearance:
        found = [part.clearance() for part in self._parts]
        cuts = np.vstack([each.cuts for each in found])
        return Clearance(min(each.radius for each in found), directions(cuts))


class _Part(ABC):
    """One block's polar."""

    def __init__(self, block: Block, z: Vector) -> None:
        self.block = block
        self.z = z
        self.prepare(block.A, block.A @ z)

    @abstractmethod
    def prepare(self, A: Matrix, y: Vector) -> None:
        """Work out whatever depends on y = Az alone."""

    @abstractmethod
    def lowest_cuts(self, starts: Matrix) -> Matrix:
        """For each row u, the d of the polar with the least ⟨d, u⟩."""

    @abstractmethod
    def clearance(self) -> Clearance:
        """How far the block's boundary is from z."""

    def touch(self, starts: Matrix) -> tuple[Matrix, Labels]:
        return self.lowest_cuts(starts), np.full(len(starts), self.block.first_row)


class _Rows(_Part):
    """An orthant: the polar is the convex hull of the rows, scaled."""

    def prepare(self, A: Matrix, y: Vector) -> None:
        self.cuts = A / y[:, None]
        self.radius = float(y.min())

    def lowest_cuts(self, starts: Matrix) -> Matrix:
        return self.touch(starts)[0]

    def touch(self, starts: Matrix) -> tuple[Matrix, Labels]:
        batch = max(1, _MOST_ENTRIES // len(self.cuts))
        rows = np.concatenate(
            [
                (starts[first : first + batch] @ self.cuts.T).argmin(axis=1)
                for first in range(0, len(starts), batch)
            ]
        )
        return self.cuts[rows], rows + self.block.first_row

    def clearance(self) -> Clearance:
        return Clearance(self.radius, self.cuts[:0])  # The rows are known without asking.


class _Ellipsoid(_Part):
    """A second-order cone: the polar is {h + Gᵀw : ‖w‖ ≤ 1}.

    G and h are the rows of A after the Lorentz boost that takes Az to the cone's axis.
    """

    def prepare(self, A: Matrix, y: Vector) -> None:
        speed = norm(y[:-1])
        room = max(y[-1] - speed, EPSILON * speed)  # Simplifying a block may round it away.
        scale = math.sqrt(room * (y[-1] + speed))
        head, bound = y[:-1] / scale, y[-1] / scale
        along = head @ A[:-1]
        self.G = (A[:-1] + np.outer(head, along / (1 + bound) - A[-1])) / scale
        self.h = (bound * A[-1] - along) / scale

    def lowest_cuts(self, starts: Matrix) -> Matrix:
        cuts: Matrix = self.h - directions(starts @ self.G.T) @ self.G
        return cuts

    def clearance(self) -> Clearance:
        """With G = UΣVᵀ and b = ΣVᵀh, every μ > σ₁² gives ‖d‖² ≤ ‖h‖² + μ + Σ bᵢ²/(μ − σᵢ²).

        The best μ gives equality. There wᵢ = bᵢ/(μ − σᵢ²) has length 1, unless μ = σ₁².
        """
        _, values, axes = np.linalg.svd(self.G, full_matrices=False)
        b = values * (axes @ self.h)
        gaps = values[0] ** 2 - values**2
        excess = max(float((np.abs(b) - gaps).max()), EPSILON * (values[0] ** 2 + self.h @ self.h))
        for _ in range(40):  # Newton's method on 1/‖w‖ = 1, which it approaches from below.
            w = b / (gaps + excess)
            length = norm(w)
            if length < 1 + 1e-9:
                break
            excess += (length - 1) * length**2 / float(w @ (w / (gaps + excess)))
        longest = math.sqrt(self.h @ self.h + values[0] ** 2 + excess + b @ w)
        w[0] = math.sqrt(max(0.0, 1 - w[1:] @ w[1:]))
        pair = directions(np.array([w, [-w[0], *w[1:]]]))
        return Clearance(1 / longest, self.h + (pair * values) @ axes)


class _Spectral(_Part):
    """A semidefinite cone: the polar is the hull of the vectors (vᵀG₁v, …, vᵀGₙv) for unit v.

    Gᵢ is column i of A after the congruence that takes Az to the identity matrix.
    """

    def prepare(self, A: Matrix, y: Vector) -> None:
        cone = self.block.cone
        assert isinstance(cone, Semidefinite)
        A = graded(self.block, self.z).A
        values, vectors = np.linalg.eigh(cone.unpack(A @ self.z))
        P = vectors / np.sqrt(values)
        self.size = cone.size
        self.G = (P.T @ cone.unpack(A.T) @ P).reshape(A.shape[1], -1)

    def lowest_cuts(self, starts: Matrix) -> Matrix:
        _, vectors = np.linalg.eigh((starts @ self.G).reshape(-1, self.size, self.size))
        return self._cuts(vectors[:, :, 0])

    def clearance(self) -> Clearance:
        """‖d‖² is at most the top eigenvalue of ΣGᵢ², and at most that of (tr GᵢGⱼ).

        Finding the longest d is hard in general. A few steps of ascent find long ones.
        """
        stacked = self.G.reshape(-1, self.size)
        values, vectors = np.linalg.eigh(stacked.T @ stacked)
        longest = math.sqrt(min(values[-1], np.linalg.eigvalsh(self.G @ self.G.T)[-1]))
        mixed = directions(np.random.default_rng(0).normal(size=(4, self.size)))
        cuts = self._cuts(np.vstack([vectors.T[-4:], mixed]))
        for _ in range(4):
            cuts = self.lowest_cuts(-cuts)
        return Clearance(1 / longest, cuts)

    def _cuts(self, vectors: Matrix) -> Matrix:
        outer_products = vectors[:, :, None] * vectors[:, None, :]
        return np.asarray(outer_products.reshape(len(vectors), -1) @ self.G.T)


class _AnyCone(_Part):
    """A cone known only through `lowest`."""

    def prepare(self, A: Matrix, y: Vector) -> None:
        self.y = y

    def lowest_cuts(self, starts: Matrix) -> Matrix:
        return np.array([self._lowest_cut(start) for start in starts])

    def _lowest_cut(self, start: Vector) -> Vector:
        """Dinkelbach's method: slide to the latest cut's plane, and ask for a cut there."""
        A, cone = self.block.A, self.block.cone
        image = A @ start
        ray = cone.lowest(image)[1]
        slide = -float(ray @ image) / float(ray @ self.y)
        for _ in range(60):
            ray = cone.lowest(image + slide * self.y)[1]
            previous, slide = slide, -float(ray @ image) / float(ray @ self.y)
            if slide - previous <= EPSILON * abs(slide):
                break
        cut: Vector = (ray @ A) / (ray @ self.y)
        return cut

    def clearance(self) -> Clearance:
        """The polar lies in the box between its extremes along any orthonormal axes."""
        A = self.block.A
        axes = np.linalg.qr(np.column_stack([self.z, A.T]))[0].T
        cuts = self.lowest_cuts(np.vstack([axes, -axes]))
        by_box = 1 / norm(np.abs(cuts @ axes.T).max(axis=0))
        by_margin = self.block.cone.margin(self.y) / float(np.linalg.norm(A, 2))
        longest = cuts[lengths(cuts).argmax()]
        for _ in range(4):
            longest = self._lowest_cut(-unit(longest))
        return Clearance(max(by_box, by_margin), np.vstack([cuts, longest]))


_PARTS: dict[type, type[_Part]] = {Orthant: _Rows, SecondOrder: _Ellipsoid, Semidefinite: _Spectral}
