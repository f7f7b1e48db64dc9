"""The ways to the width in each frame: a closed form, two polygons, or a general bracket."""

import math
from collections.abc import Sequence

import numpy as np

from coneviz.arrays import Matrix, Vector, unit, unit_rows
from coneviz.cones import Orthant, SecondOrder
from coneviz.geometry.bracket import Bracket, Width
from coneviz.geometry.polar import simplified
from coneviz.geometry.polyhedral import largest_ball
from coneviz.oracles.infeasibility import search
from coneviz.oracles.second_order import PrincipalAxes, principal_axes
from coneviz.problem import Block

_NO_INTERIOR = Width(0.0, 0.0, None)
_SEARCH_SECONDS = 20.0
_MOST_ROUNDS = 150
_SLACK = 5e-4
_MICROSECONDS = 400_000
"""The work allowed for one bracket, and again for all later frames together. It is estimated from
the problem's size and not timed, so that the same problem always gets the same bounds."""


def closed_form(blocks: Sequence[Block], bases: Matrix) -> list[Width] | None:
    """Exact widths, if F is polyhedral or one second-order block with an interior."""
    if all(isinstance(block.cone, Orthant) for block in blocks):
        rows = np.vstack([block.A for block in blocks])
        return (
            enclosed(rows, rows, bases) if rows.any(axis=1).all() else [_NO_INTERIOR] * len(bases)
        )
    if len(blocks) == 1 and isinstance(blocks[0].cone, SecondOrder):
        frames = [axes for B in bases if (axes := principal_axes(blocks[0].A @ B)) is not None]
        if len(frames) == len(bases):
            return [_second_order(axes) for axes in frames]
    if bases.shape[1] == 1:
        for z in (np.ones(1), -np.ones(1)):
            if all(block.contains(z) for block in blocks):
                return [Width(1.0, 1.0, z * np.sign(B[0])) for B in bases]
        return [_NO_INTERIOR] * len(bases)
    return None


def enclosed(outer: Matrix, inner: Matrix, bases: Matrix) -> list[Width]:
    """Widths of a cone that lies between two polyhedral cones, each given by its faces."""
    found: list[Width] = []
    touching: list[int] = []
    slack = 0.0 if inner is outer else _SLACK
    for B in bases:
        rows = unit_rows(outer @ B)
        upper, center, touching = largest_ball(rows, touching, slack)
        if center is None:
            found.append(_NO_INTERIOR)
            continue
        lower = float(((rows if inner is outer else unit_rows(inner @ B)) @ center).min())
        found.append(
            Width(min(lower, upper), upper, center) if lower > 0 else Width(0, upper, None)
        )
    return found


def find_center(blocks: Sequence[Block], inside: Vector | None) -> Width:
    """A quick, loose bracket in few dimensions, for the sake of its centre."""
    if (exact := closed_form(blocks, np.eye(blocks[0].A.shape[1])[None])) is not None:
        z = exact[0].center
        is_inside = z is not None and all(block.contains(z) for block in blocks)
        return exact[0] if is_inside else Width(0.0, exact[0].upper, None)
    bracket = Bracket(blocks)
    if inside is not None:
        bracket.offer(inside)
    bracket.tighten(_MOST_ROUNDS, goal=0.25)
    if not bracket.lower and bracket.upper > 1e-14:
        _search(bracket)
        bracket.tighten(_MOST_ROUNDS, goal=0.25)
    return bracket.width


def bracketed(blocks: Sequence[Block], bases: Matrix, inside: Vector | None) -> list[Width]:
    """A bracket in each frame, which starts from the centre and the cuts of the frame before."""
    rounds = max(2, min(_MOST_ROUNDS, _MICROSECONDS // _round_cost(blocks)))
    later_rounds = max(1, min(rounds // 6, _MICROSECONDS // _round_cost(blocks) // len(bases)))
    found: list[Width] = []
    center, cuts = None, None
    for B in bases:
        moved = [simplified(block._replace(A=block.A @ B)) for block in blocks]
        bracket = Bracket(moved, None if cuts is None else cuts @ B)
        for point in (center, inside):
            if point is not None:
                bracket.offer(unit(np.linalg.solve(B, point)))
        if not found and not bracket.lower:
            _search(bracket)
        if found:
            bracket.tighten(later_rounds, goal=0.95)
        else:
            bracket.tighten(rounds, goal=0.995)
        found.append(bracket.width)
        if not bracket.upper:
            return found + [found[-1]] * (len(bases) - len(found))
        center = center if found[-1].center is None else B @ found[-1].center
        cuts = np.linalg.solve(B.T, bracket.best_cuts.T).T.astype(np.float64)
    return found


def _second_order(axes: PrincipalAxes) -> Width:
    exact = 1 / math.hypot(1, axes.a.max(initial=0))
    return Width(exact, exact, axes.basis[-1])


def _search(bracket: Bracket) -> None:
    """Ask Gordan's alternative for a point inside, or else for cuts that add up to nothing."""
    point, multiplier = search(bracket.blocks, _SEARCH_SECONDS)
    if point is not None:
        bracket.offer(unit(point))
    elif multiplier is not None:
        bracket.refute(multiplier)


def _round_cost(blocks: Sequence[Block]) -> int:
    """Roughly the microseconds that one round of `Bracket.tighten` takes."""
    n = blocks[0].A.shape[1]
    cost = 500 + n**3 // 10 + 4 * n**2
    for block in blocks:
        if not isinstance(block.cone, Orthant):
            cost += 500 + block.A.size * min(block.A.shape) // 300 + 30 * len(block.A)
    return int(cost)
