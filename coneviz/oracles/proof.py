"""From a λ ∈ K* with Aᵀλ ≈ 0 to a proof: showing that an exact solution of Aᵀλ = 0 lies beside it.

A small residual proves nothing. y > x², x > 50000 has solutions, and a λ that misses by 10⁻¹¹.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm, unit
from coneviz.cones import Cone, Orthant, Semidefinite
from coneviz.oracles import exact
from coneviz.oracles.answers import Certificate, Proof
from coneviz.oracles.gordan_search import row_sizes
from coneviz.problem import Problem

EXACT_SECONDS = 10.0
"""Exact elimination gets no longer than this: a dense one in 100 unknowns takes about as long."""

_MOST_SPARE_ROWS = 30
_BESIDE = 1e-7
"""How far an exact λ may lie from the one that is reported, as a share of its largest entry."""


class Leeway(NamedTuple):
    """λ = entries·2^exponents, with entries near 1 whatever the units.

    λ stays in K* when the entries change by room·u, for any u with ‖u‖ ≤ 1.
    """

    entries: Vector
    exponents: NDArray[np.int32]
    room: Vector

    def rows(self, A: Matrix) -> Matrix:
        """The rows that λ uses, in the entries' units, with each column brought near 1."""
        used = (self.entries != 0) | (self.room > 0)
        part, shifts = A[used], self.exponents[used, None]
        sizes = np.where(part != 0, np.frexp(part)[1] + shifts, -9999).max(axis=0)
        rows = np.zeros(A.shape)
        rows[used] = np.ldexp(part, shifts - sizes)
        return rows[:, sizes > -9999]


def prove(problem: Problem, multiplier: Vector, deadline: float = math.inf) -> Proof | None:
    """The proof that λ stands for, if it is one."""
    leeway = leeway_of(problem, multiplier)
    if has_room_to_correct(problem.A, leeway):
        return Proof.of(multiplier, measure(problem, multiplier).residual)
    for numbers in exact_solutions(
        problem, lambda rows: exact.whole(problem.A[rows]), multiplier, leeway, deadline
    ):
        if all(exact.holds(block.cone.dual, numbers[block.rows]) for block in problem.blocks):
            nearest = exact.rounded(numbers)
            if norm(nearest - multiplier / np.abs(multiplier).max()) > _BESIDE:
                multiplier = unit(nearest)
            return Proof.of(multiplier, measure(problem, multiplier).residual, numbers.tolist())
    return None


def polished(problem: Problem, multiplier: Vector) -> Vector:
    """λ with the least correction that removes its residual, counted in each entry's room."""
    entries, exponents, room = leeway = leeway_of(problem, multiplier)
    rows, free = leeway.rows(problem.A), room > 0
    if rows.size and free.any():
        change = np.linalg.lstsq((rows[free] * room[free, None]).T, entries @ rows, 1e-13)[0]
        if np.abs(change).max() < 1:
            entries[free] -= room[free] * change
    return np.ldexp(entries, exponents)


def measure(problem: Problem, multiplier: Vector) -> Certificate:
    """Split λ into pieces λⱼ ∈ K*. By Lemma 2.2, τ·Σ‖Aᵀλⱼ‖ ≤ ⟨Aᵀλ, centre⟩ ≤ ‖Aᵀλ‖."""
    sizes = np.concatenate([row_sizes(block) for block in problem.blocks])
    A, weights = problem.A / sizes[:, None], multiplier * sizes
    weights = weights / np.abs(weights).max()
    scale = pieces = doubt = 0.0
    for block in problem.blocks:
        part = weights[block.rows]
        if isinstance(block.cone, Orthant):
            scale += part.sum()
            pieces += part.sum()
        elif part.any():
            scale += norm(part)
            pieces += sum(norm(piece @ A[block.rows]) for piece in block.cone.split(part))
            outside = max(-block.cone.dual.margin(part), 0.0) / block.cone.dual.width
            doubt += 4 * (outside + block.cone.size * EPSILON * norm(part))
    left_over = norm(weights @ A) + (4 + math.sqrt(np.count_nonzero(weights))) * EPSILON * scale
    bound = (left_over + doubt) / max(pieces - doubt, left_over + doubt)
    return Certificate(multiplier, float(left_over / scale), float(bound))


def has_room_to_correct(A: Matrix, leeway: Leeway, error: float = 0.0) -> bool:
    """Whether some u with ‖u‖ < 1 removes the residual r. One with ‖u‖ ≤ ‖r‖/σ_min does.

    It then does so for any A whose entries are within a few roundings and that relative `error`.
    """
    free = leeway.room > 0
    if leeway.entries[~free].any():  # Some block's part is on the boundary of its face.
        return False
    rows, entries = leeway.rows(A)[free], leeway.entries[free]
    if not 0 < rows.shape[1] <= len(rows):
        return False
    rounding = (len(rows) + 4) * EPSILON + error
    residual = norm(entries @ rows) + rounding * norm(np.abs(entries) @ np.abs(rows))
    singular = np.linalg.svd(rows * leeway.room[free, None], compute_uv=False)
    return bool(8 * residual < singular[-1] - 16 * rounding * math.hypot(*singular))


def exact_solutions(
    problem: Problem,
    whole_rows: Callable[[NDArray[np.intp]], exact.Whole],
    multiplier: Vector,
    leeway: Leeway,
    deadline: float,
) -> Iterator[exact.Whole]:
    """Whole solutions of Aᵀλ = 0 on λ's support, which may or may not be in K*.

    First each entry is an unknown. Next comes one more row, whose weight rounding may have hidden.
    Where two cones only touch, a block's part must be one very ray, so last it is taken for a
    multiple of the nearest vector of simple fractions.
    """
    used = np.flatnonzero((multiplier != 0) | (leeway.room > 0))
    if len(used) * problem.n > 1_000_000:
        return
    rows, near = whole_rows(used), exact.whole(multiplier[used])
    room: Vector = np.log2(np.maximum(leeway.room, 1e-12))[used] + leeway.exponents[used]
    if (found := exact.null_vector(rows.T, near.tolist(), room, deadline)) is not None:
        yield _placed(found, used, problem.m)

    spare = np.setdiff1d(_linear_rows(problem), used) if problem.n <= 10 else used[:0]
    for row in spare[-_MOST_SPARE_ROWS:] if found is None else ():
        wider = np.append(used, row)
        columns = whole_rows(wider).T
        lost = exact.null_vector(columns, [*near, 0], np.append(room, 9999), deadline)
        if lost is not None:
            yield _placed(lost, wider, problem.m)

    owner, shape = np.arange(problem.m), np.ones(problem.m, dtype=object)
    for block in problem.blocks:
        if multiplier[block.rows].any() and not leeway.room[block.rows].any():
            owner[block.rows], shape[block.rows] = block.first_row, _simple(multiplier[block.rows])
    owner, shape = np.unique(owner[used], return_inverse=True)[1], shape[used]
    if owner.max() + 1 == len(used):
        return
    groups = [np.flatnonzero(owner == group) for group in range(owner.max() + 1)]
    leads = [group[np.abs(shape[group]).argmax()] for group in groups]
    columns = np.array([shape[group] @ rows[group] for group in groups], dtype=object)
    start = [(near[lead] << 128) // shape[lead] for lead in leads]
    room = room[leads] - [shape[lead].bit_length() for lead in leads]
    if (found := exact.null_vector(columns.T, start, room, deadline)) is not None:
        yield _placed(found[owner] * shape, used, problem.m)


def _placed(numbers: exact.Whole, rows: NDArray[np.intp], m: int) -> exact.Whole:
    solution = np.zeros(m, dtype=object)
    solution[rows] = exact.lowest_terms(numbers)
    return solution


def _linear_rows(problem: Problem) -> NDArray[np.intp]:
    is_linear = [isinstance(block.cone, Orthant) for block in problem.blocks]
    return np.flatnonzero(np.repeat(is_linear, [len(block.A) for block in problem.blocks]))


def _simple(part: Vector) -> exact.Whole:
    ratios = [Fraction(value).limit_denominator(1000) for value in part / np.abs(part).max()]
    common = math.lcm(*(ratio.denominator for ratio in ratios))
    return np.array([int(ratio * common) for ratio in ratios], dtype=object)


def leeway_of(problem: Problem, multiplier: Vector) -> Leeway:
    parts = [_block_leeway(block.cone.dual, multiplier[block.rows]) for block in problem.blocks]
    return Leeway(*map(np.concatenate, zip(*parts, strict=True)))


def _block_leeway(cone: Cone, part: Vector) -> Leeway:
    """Zero rows of an orthant, or of a matrix, stay zero: they mark the face that λ is in."""
    if type(cone) is Orthant:
        entries, exponents = np.frexp(part)
        return Leeway(entries, exponents, np.maximum(entries, 0.0))
    if type(cone) is Semidefinite:
        rows, columns, _, place = cone.layout
        diagonal = part[place.diagonal()]
        halves, used = np.frexp(diagonal)[1] // 2, diagonal > 0
        exponents, face = halves[rows] + halves[columns], used[rows] & used[columns]
        entries = np.ldexp(part, -exponents)
        margin = Semidefinite(int(used.sum())).margin(entries[face]) if used.any() else 0.0
    else:
        exponents = np.full(len(part), np.frexp(np.abs(part).max())[1])
        entries, face = np.ldexp(part, -exponents), np.full(len(part), True)
        margin = cone.margin(entries)
    room = margin - 64 * cone.size * EPSILON * norm(entries)
    return Leeway(entries, exponents, np.where(face, max(room, 0.0), 0.0))
