"""The ways to the width in each frame: a closed form, two polygons, or a general bracket."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, near_one, unit, unit_rows
from coneviz.cones import Orthant, SecondOrder
from coneviz.geometry.bracket import Bracket, Cuts, Width
from coneviz.geometry.polyhedral import largest_ball
from coneviz.geometry.rounding import MOST_DOUBT, cuts_and_errors, doubt, resolution
from coneviz.oracles.deadline import OutOfTime, before, factoring, is_late, seconds_until
from coneviz.oracles.infeasibility import find_certificate, search
from coneviz.oracles.second_order import PrincipalAxes, principal_axes
from coneviz.problem import Block, Problem

_NO_INTERIOR = Width(0.0, 0.0, None)
_UNKNOWN = Width(0.0, 1.0, None)
_UNSEEN = 5e-7
"""Rounding of this share does not show in six digits."""
_SEARCH_SECONDS = 20.0
_MOST_ROUNDS = 150
_SLACK = 5e-4
_MICROSECONDS = 400_000
"""The work allowed for one bracket, and again for all later frames together. It is estimated from
the problem's size and not timed, so that the same problem always gets the same bounds."""


def closed_form(
    blocks: Sequence[Block], bases: Matrix, deadline: float = math.inf
) -> list[Width] | None:
    """Widths that are exact but for rounding, if F is polyhedral or one second-order block."""
    if is_polyhedral(blocks):
        rows = np.vstack([block.A for block in blocks])
        return (
            enclosed(rows, rows, bases, deadline)
            if rows.any(axis=1).all()
            else [_NO_INTERIOR] * len(bases)
        )
    if len(blocks) == 1 and isinstance(blocks[0].cone, SecondOrder):
        A, frames = blocks[0].A, []
        with suppress(OutOfTime):
            for B in bases:
                axes = before(deadline, partial(principal_axes, A @ B), factoring(A.shape))
                frames += [] if axes is None else [axes]
        if len(frames) == len(bases):
            return [_second_order(axes) for axes in frames]
    if bases.shape[1] == 1:
        for z in (np.ones(1), -np.ones(1)):
            if all(block.contains(z) for block in blocks):
                return [Width(1.0, 1.0, z * np.sign(B[0])) for B in bases]
        return [_NO_INTERIOR] * len(bases)
    return None


def enclosed(
    outer: Matrix, inner: Matrix, bases: Matrix, deadline: float = math.inf
) -> list[Width]:
    """Widths of a cone that lies between two polyhedral cones, each given by its faces."""
    found: list[Width] = []
    touching: list[int] = []
    slack = 0.0 if inner is outer else _SLACK
    for B in bases:
        if is_late(deadline):
            return found + [_UNKNOWN] * (len(bases) - len(found))
        rows = unit_rows(outer @ B)
        upper, center, touching = largest_ball(rows, touching, slack, deadline)
        if center is None:
            found.append(_NO_INTERIOR)
            continue
        lower = float(((rows if inner is outer else unit_rows(inner @ B)) @ center).min())
        found.append(
            Width(min(lower, upper), upper, center) if lower > 0 else Width(0, upper, None)
        )
    return found


def vetted(found: Width, blocks: Sequence[Block], B: Matrix) -> Width | None:
    """An estimate's bounds, widened by their rounding error, or None if that is large."""
    if found.center is None:
        return None
    n, z = len(B), found.center
    share = max(doubt(blocks, B @ z, np.abs(B) @ np.abs(z)), resolution(n) / found.upper)
    if share <= _UNSEEN:
        return found
    widened = Width(found.lower * (1 - share), min(found.upper * (1 + share), 1.0), z)
    return widened if share <= MOST_DOUBT else None


def find_center(blocks: Sequence[Block], inside: Vector | None, deadline: float) -> Vector | None:
    """A point well inside some simplified blocks, from a quick, loose bracket in few dimensions."""
    if (exact := closed_form(blocks, np.eye(blocks[0].A.shape[1])[None])) is not None:
        z = exact[0].center
    else:
        z = None
        with suppress(OutOfTime):
            bracket = Bracket(blocks, deadline)
            if inside is not None:
                bracket.offer(inside)
            bracket.tighten(_MOST_ROUNDS, goal=0.25)
            if not bracket.lower and bracket.upper > 1e-14:
                _search(bracket)
                bracket.tighten(_MOST_ROUNDS, goal=0.25)
            z = bracket.width.center
    return z if z is not None and all(block.contains(z) for block in blocks) else None


def bracketed(
    problem: Problem, bases: Matrix, inside: Vector | None, deadline: float
) -> list[Width]:
    """A bracket in each frame, which starts from the centre and the cuts of the frame before.

    Linear inequalities get only their lower bounds here, since `enclosed` has the upper ones.
    """
    cost = _round_cost(problem.blocks)
    rounds = max(2, min(_MOST_ROUNDS, _MICROSECONDS // cost))
    later_rounds = max(1, min(rounds // 6, _MICROSECONDS // cost // len(bases)))
    if is_polyhedral(problem.blocks):
        rounds = later_rounds = 0
    found: list[Width] = []
    center, last = None, None
    for frame, B in enumerate(bases):
        if is_late(deadline):
            break
        bracket = None
        with suppress(OutOfTime):
            bracket = Bracket(_in_frame(problem.blocks, B, deadline), deadline)
            if last is not None:
                bracket.add(_carried(last.best_cuts, bases[frame - 1], B))
            for point in (center, inside):
                if point is not None:
                    bracket.offer(unit(near_one(np.linalg.solve(B, point))))
            if frame:
                bracket.tighten(later_rounds, goal=0.95)
            else:
                if bracket.is_unsure and _search(bracket) and _is_empty(problem, bracket):
                    return [_NO_INTERIOR] * len(bases)
                bracket.tighten(rounds, goal=0.995)
        last = bracket
        found.append(_UNKNOWN if bracket is None else bracket.width)
        center = center if found[-1].center is None else B @ found[-1].center
    return found + [_UNKNOWN] * (len(bases) - len(found))


def is_polyhedral(blocks: Sequence[Block]) -> bool:
    return all(isinstance(block.cone, Orthant) for block in blocks)


def _in_frame(blocks: Sequence[Block], B: Matrix, deadline: float) -> Sequence[Block]:
    if np.array_equal(B, np.eye(len(B))):
        return blocks
    arithmetic = 2 * len(B) * sum(block.A.size for block in blocks)
    return before(deadline, lambda: [each._replace(A=each.A @ B) for each in blocks], arithmetic)


def _carried(cuts: Cuts, old: Matrix, new: Matrix) -> Cuts:
    """Cuts of the frame of the basis `old`, in that of `new`."""
    step = np.linalg.solve(old, new)
    rows, errors = cuts_and_errors(np.linalg.solve(old.T, cuts.rows.T).T.astype(np.float64), new)
    stretch = math.sqrt(np.linalg.eigvalsh(step.T @ step)[-1])
    return Cuts(rows, errors + stretch * cuts.errors)


def _second_order(axes: PrincipalAxes) -> Width:
    exact = 1 / math.hypot(1, axes.a.max(initial=0))
    return Width(exact, exact, axes.basis[-1])


def _search(bracket: Bracket) -> bool:
    """Ask Gordan's alternative for a point inside, or else for cuts that add up to nothing.

    True means that it gave the cuts.
    """
    point, multiplier = search(bracket.blocks, _search_seconds(bracket))
    if point is not None:
        bracket.offer(unit(near_one(point)))
    elif multiplier is not None:
        bracket.refute(multiplier)
    return multiplier is not None


def _is_empty(problem: Problem, bracket: Bracket) -> bool:
    """Whether F is proved to have no interior. A bracket only ever shows that it is very thin."""
    certificate = None if bracket.lower else find_certificate(problem, _search_seconds(bracket))
    return certificate is not None and certificate.proved


def _search_seconds(bracket: Bracket) -> float:
    if is_late(bracket.deadline):
        raise OutOfTime
    return min(_SEARCH_SECONDS, seconds_until(bracket.deadline))


def _round_cost(blocks: Sequence[Block]) -> int:
    """Roughly the microseconds that one round of `Bracket.tighten` takes."""
    n = blocks[0].A.shape[1]
    cost = 500 + n**3 // 10 + 4 * n**2
    for block in blocks:
        if not isinstance(block.cone, Orthant):
            cost += 500 + block.A.size * min(block.A.shape) // 300 + 30 * len(block.A)
    return int(cost)
