"""Everything that is measured about F, in each frame of a run."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, number_between, unit, unit_rows
from coneviz.basics.errors import InputError
from coneviz.geometry.bracket import Width
from coneviz.geometry.margin import Margin, margin
from coneviz.geometry.outline import Outline, dual_outline, outline
from coneviz.geometry.polar import Hits, Polar, directions, simplified
from coneviz.geometry.rounding import resolution
from coneviz.geometry.sampling import inner_faces, sample
from coneviz.geometry.widths import (
    bracketed,
    closed_form,
    enclosed,
    find_center,
    is_polyhedral,
    vetted,
)
from coneviz.oracles.deadline import OutOfTime, is_late
from coneviz.problem import Block, Problem, require_problem

_TOLERANCE = 2e-3
_CLOSED = 0.995


def width(
    problem: Problem, inside: ArrayLike | None = None, *, max_seconds: float | None = None
) -> Width:
    """The width τ of F and its centre (Definition 2.1), as `.lower`, `.upper` and `.center`.

    The bounds usually agree for linear inequalities, for one second-order or 2×2 semidefinite
    block, and in 2D, and are within 1 % in 3D. On a huge problem, or a cone as thin as rounding,
    they are further apart: see `.exact`. A solution `inside`, if known, saves a search.
    After `max_seconds` it gives the bounds that it has, which may be as loose as 0 and 1.
    """
    return Survey(problem, inside=inside, max_seconds=max_seconds).widths[0]


class Survey:
    """The widths and boundaries of the cones {x : ABx ∈ K}, for each B of `bases`.

    Each is worked out when it is first asked for. Boundaries need two or three unknowns.
    After `max_seconds`, counted from now, widths are left loose and boundaries coarse or None.
    """

    def __init__(
        self,
        problem: Problem,
        bases: Sequence[Matrix] | Matrix | None = None,
        inside: ArrayLike | None = None,
        *,
        max_seconds: float | None = None,
    ) -> None:
        self._deadline = time.monotonic() + _seconds(max_seconds)
        self.problem = require_problem(problem)
        stack = np.array([np.eye(problem.n)] if bases is None else bases, dtype=np.float64)
        if stack.ndim != 3 or stack.shape[1:] != (problem.n, problem.n):
            raise InputError(f"The bases must be a list of {problem.n}×{problem.n} matrices.")
        self.bases = stack
        self._blocks = [simplified(block) for block in problem.blocks]
        self._inside = None if inside is None else unit_rows(problem.point(inside)[None])[0]

    @cached_property
    def widths(self) -> list[Width]:
        """The width and centre in each frame."""
        direct = self.estimates()
        if direct is None:
            return bracketed(self.problem, self.bases, self._inside, self._deadline)
        found = [vetted(each, self._blocks, B) for each, B in zip(direct, self.bases, strict=True)]
        if unsure := [frame for frame, each in enumerate(found) if each is None]:
            brackets = bracketed(self.problem, self.bases[unsure], self._inside, self._deadline)
            for frame, bracket in zip(unsure, brackets, strict=True):
                found[frame] = bracket
                if is_polyhedral(self.problem.blocks):
                    upper = min(bracket.upper, direct[frame].upper + resolution(self.problem.n))
                    found[frame] = Width(bracket.lower, max(bracket.lower, upper), bracket.center)
        return [each for each in found if each is not None]

    def estimates(self) -> list[Width] | None:
        """The widths from a closed form or from F's boundary, with no allowance for rounding."""
        if (exact := closed_form(self._blocks, self.bases, self._deadline)) is not None:
            return exact
        if self.problem.n > 3 or self._hits is None:
            return None
        if self.problem.n < 3:
            return enclosed(self._hits.cuts, self._hits.cuts, self.bases)
        found = enclosed(self._hits.cuts, inner_faces(self._hits), self.bases)
        return [self._closed(each, B) for each, B in zip(found, self.bases, strict=True)]

    @cached_property
    def boundary(self) -> Outline | None:
        """The boundary of F, or None if F has no interior."""
        self._require_drawable()
        if self._hits is None or self._center is None:
            return None
        return outline(self._hits, self._center, self.bases)

    @cached_property
    def blocks(self) -> list[Outline | None]:
        """The boundary of each block on its own."""
        self._require_drawable()
        if len(self._blocks) == 1:
            return [self.boundary]
        return [self._alone(block) for block in self._blocks]

    @cached_property
    def dual(self) -> Outline | None:
        """The boundary of F*, or None if F has no interior."""
        self._require_drawable()
        return None if self._hits is None else dual_outline(self._hits, self.bases)

    def margin(self, sigma: float) -> list[Margin]:
        """The σ-near-feasible region in each frame. The list is empty if F has no interior."""
        self._require_drawable()
        if self._hits is None:
            return []
        cuts = self._hits.cuts
        distinct = (cuts != np.roll(cuts, 1, axis=0)).any(axis=1)
        distinct[0] = True
        return [
            margin(directions(cuts[distinct] @ B), found.center, sigma)
            for found, B in zip(self.widths, self.bases, strict=True)
            if found.center is not None
        ]

    def samples(self, tolerance: float = _TOLERANCE) -> Hits | None:
        """Points round F's boundary with their tangent cuts, in the problem's own coordinates."""
        self._require_drawable()
        if self._center is None:
            return None
        try:
            return sample(
                Polar(self._blocks, self._center), self.bases, tolerance, True, self._deadline
            )
        except OutOfTime:
            return None

    @cached_property
    def _center(self) -> Vector | None:
        """A point well inside F, in the problem's own coordinates."""
        return find_center(self._blocks, self._inside, self._deadline)

    @cached_property
    def _hits(self) -> Hits | None:
        return self.samples()

    def _closed(self, found: Width, B: Matrix) -> Width:
        """Sample again for this frame alone, around its own centre, if the bracket is too open."""
        for tolerance in (_TOLERANCE, _TOLERANCE / 10):
            if (
                found.center is None
                or found.lower >= _CLOSED * found.upper
                or is_late(self._deadline)
            ):
                break
            z: Vector = unit(B @ found.center)
            if not all(block.contains(z) for block in self._blocks):
                assert self._center is not None
                z = self._center
            with suppress(OutOfTime):
                hits = sample(Polar(self._blocks, z), B[None], tolerance, True, self._deadline)
                if not is_late(self._deadline):
                    (found,) = enclosed(hits.cuts, inner_faces(hits), B[None])
        return found

    def _alone(self, block: Block) -> Outline | None:
        z = find_center([block], self._inside, self._deadline)
        if z is None:
            return None
        return outline(sample(Polar([block], z), self.bases, 2 * _TOLERANCE, False), z, self.bases)

    def _require_drawable(self) -> None:
        if self.problem.n not in (2, 3):
            raise InputError(
                f"Boundaries need 2 or 3 unknowns, and this problem has {self.problem.n}. "
                "Above that, draw slices."
            )


def _seconds(max_seconds: float | None) -> float:
    """Unlike a run, a measurement may be given no time at all: it is handed what a run has left."""
    if max_seconds is None or max_seconds == math.inf:
        return math.inf
    return 0.0 if max_seconds == 0 else number_between(max_seconds, "max_seconds", 0, math.inf)
