"""Gordan's alternative: either some Ax is inside K, or some nonzero λ ∈ K* has Aᵀλ = 0.

The paper's method cannot prove the second case, so an auxiliary search does. A point that this
search finds is never reported as a solution.
"""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, near_one, unit
from coneviz.basics.errors import InputError
from coneviz.basics.platform import is_installed
from coneviz.oracles.answers import Certificate
from coneviz.oracles.as_written import is_solution
from coneviz.oracles.deadline import OutOfTime, factoring, is_late
from coneviz.oracles.gordan_search import NEARLY, Alternative, Hull
from coneviz.oracles.proof import EXACT_SECONDS, measure, polished, prove
from coneviz.oracles.units import Units, even_units
from coneviz.problem import Block, Problem

THINNEST = 1e-6
"""A λ that is no proof is reported only if it bounds the width by this."""

_ARITHMETIC_PER_SECOND = 1e10
"""A search that could not even factor A at this rate is not begun: setting it up takes time too."""


class Finding(NamedTuple):
    """That a solution exists; or a proof that none does; or a bound on the width; or nothing."""

    has_solution: bool = False
    certificate: Certificate | None = None


def find_certificate(problem: Problem, seconds: float = math.inf) -> Certificate | None:
    """A proof that the problem has no solution, or else a bound on its width, if one is found."""
    return examine(problem, seconds).certificate


def examine(problem: Problem, seconds: float = math.inf) -> Finding:
    """Search in the problem's own units, and then in even ones. Check whatever turns up."""
    if _is_too_large(problem.blocks, seconds):
        return Finding()
    deadline, bounds = _deadline(seconds), []
    # Entries at the very ends of double precision may overflow, or vanish in other units.
    # In a browser an overflow raises nothing itself, and makes the next decomposition fail.
    failures = OutOfTime, FloatingPointError, np.linalg.LinAlgError, InputError
    with suppress(*failures), np.errstate(over="raise"):
        for units in _units_to_try(problem):
            hull = Hull(units.applied_to(problem).blocks, deadline)
            point = _settle(hull).point
            if point is not None and is_solution(problem, _in_own_units(point, units.columns)):
                return Finding(has_solution=True)
            soon = min(deadline, time.monotonic() + EXACT_SECONDS)
            for candidate in filter(np.any, hull.candidates()):
                multiplier = unit(near_one(polished(problem, _in_own_units(candidate, units.rows))))
                if proof := prove(problem, multiplier, soon):
                    return Finding(certificate=proof)
                bounds.append(measure(problem, multiplier))
            if is_late(deadline):
                break
    best = min(bounds, key=lambda bound: bound.width_bound, default=None)
    return Finding(certificate=best if best and best.width_bound <= THINNEST else None)


def search(blocks: Sequence[Block], seconds: float = math.inf) -> Alternative:
    """A point inside or a multiplier, right to rounding, for a caller that checks it."""
    if _is_too_large(blocks, seconds):
        return Alternative()
    try:
        return _settle(Hull(blocks, _deadline(seconds)))
    except OutOfTime:
        return Alternative()


def _settle(hull: Hull) -> Alternative:
    """Try a guess and cuts, which settle most cases; then a program, whose λ the cuts sharpen."""
    found = hull.guess() or hull.grow(rounds=12)
    if found is None and not is_late(hull.deadline):
        if hull.suits_program:
            found = hull.ask_program() or hull.grow(rounds=12)
        else:
            found = hull.grow(rounds=2000)
    if found is None and hull.distance <= NEARLY:
        found = Alternative(multiplier=hull.multiplier())
    return found or Alternative()


def _is_too_large(blocks: Sequence[Block], seconds: float) -> bool:
    shape = sum(len(block.A) for block in blocks), blocks[0].A.shape[1]
    return factoring(shape) > _ARITHMETIC_PER_SECOND * max(seconds, 0.01)


def _deadline(seconds: float) -> float:
    """A short search must not lose its time to loading SciPy."""
    if seconds < 5 and is_installed("scipy"):
        import scipy.optimize  # noqa: F401
    return time.monotonic() + seconds


def _units_to_try(problem: Problem) -> Iterator[Units]:
    yield Units(np.zeros(problem.m, np.int32), np.zeros(problem.n, np.int32))
    units = even_units(problem)
    if np.ptp(units.rows) + np.ptp(units.columns) > 8:
        yield units


def _in_own_units(vector: Vector, exponents: np.ndarray) -> Vector:
    """vector·2^exponents, up to a factor that brings it near 1."""
    sizes = (np.frexp(vector)[1] + exponents)[vector != 0]
    scaled: Vector = np.ldexp(vector, exponents - sizes.max(initial=exponents.min() - 9999))
    return scaled
