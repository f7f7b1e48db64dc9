"""The width and centre of a cone with finitely many faces.

For unit rows dᵢ, let x be the shortest vector with every ⟨dᵢ, x⟩ ≥ 1. By Lemma 2.2 the width is
1/‖x‖ and the centre is x/‖x‖. The same number is the distance from 0 to the rows' convex hull,
but comparing rows through that hull's nearest point means resolving τ², which is lost to rounding
near τ = 1e-8. Comparing ⟨dᵢ, x⟩ with 1 works until τ itself is lost.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm
from coneviz.oracles.convex import fit_at_once, nonnegative_fit
from coneviz.oracles.deadline import is_late

SMALLEST_WIDTH = 4 * EPSILON
"""A thinner cone cannot be told from one with no interior."""

_MOST_ARITHMETIC = 2e10
_MOST_AT_ONCE = 1e9


class Ball(NamedTuple):
    """The largest ball that keeps inside the faces `touching`. No ball in the cone is larger."""

    radius: float
    center: Vector | None
    touching: list[int]


class _Corner(NamedTuple):
    """The shortest x with ⟨dᵢ, x⟩ = 1 on some rows: x = Σ weightᵢ dᵢ, and the rows are (QR)ᵀ."""

    x: Vector
    weights: Vector
    Q: Matrix
    R: Matrix


def largest_ball(
    rows: Matrix, guess: Sequence[int] = (), slack: float = 0.0, deadline: float = math.inf
) -> Ball:
    """The largest ball with a unit centre in {x : ⟨d, x⟩ ≥ 0 for each unit row d}.

    This is the dual active-set method of Goldfarb and Idnani. `guess` names rows that may touch.
    The ball may stick out by the share `slack` of its radius, and by more on a huge problem or at
    the deadline, where the search stops early. The radius is then only an upper bound.
    """
    m, n = rows.shape
    touching, corner = _start(rows, list(guess) or _first_guess(rows, deadline), deadline)
    for _ in range(min(20 * n + 100, 1 + int(_MOST_ARITHMETIC / (4 * n**3 + m * n)))):
        length = norm(corner.x)
        if length * SMALLEST_WIDTH > 1:
            return Ball(0.0, None, touching)
        heights = rows @ corner.x
        heights[touching] = 1.0
        lowest = int(heights.argmin())
        if heights[lowest] >= 1 - slack - 4 * EPSILON * length or is_late(deadline):
            break
        if not _make_room(rows, touching, corner, rows[lowest]):
            return Ball(0.0, None, [*touching, lowest])
        touching.append(lowest)
        corner = _corner(rows[touching])
    length = norm(corner.x)
    return Ball(min(1 / length, 1.0), corner.x / length, touching)


def _corner(rows: Matrix) -> _Corner:
    Q, R = np.linalg.qr(rows.T)
    along = np.linalg.solve(R.T, np.ones(len(R)))
    return _Corner(Q @ along, np.asarray(np.linalg.solve(R, along), np.float64), Q, R)


def _start(rows: Matrix, guess: list[int], deadline: float) -> tuple[list[int], _Corner]:
    """The part of a guess whose weights are all positive."""
    del guess[rows.shape[1] :]
    while True:
        if is_late(deadline):
            del guess[1:]
        try:
            corner = _corner(rows[guess])
        except np.linalg.LinAlgError:
            guess.pop()
            continue
        if np.abs(corner.R.diagonal()).min() < 4 * SMALLEST_WIDTH:
            guess.pop()
        elif corner.weights.min() < 0:
            del guess[int(corner.weights.argmin())]
        else:
            return guess, corner


def _first_guess(rows: Matrix, deadline: float) -> list[int]:
    """In many dimensions, the rows that non-negative least squares finds. They are nearly right."""
    m, n = rows.shape
    if n <= 8 or m * n * min(m, n) > _MOST_ARITHMETIC:
        return [0]
    columns = np.vstack([rows.T, np.ones(m)])
    fit = fit_at_once if m * n * min(m, n) <= _MOST_AT_ONCE else nonnegative_fit
    weights = fit(columns, np.append(np.zeros(n), 1.0), deadline)
    return [int(row) for row in np.flatnonzero(weights)] or [0]


def _make_room(rows: Matrix, touching: list[int], corner: _Corner, new: Vector) -> bool:
    """Raise ⟨new, x⟩ to 1, and drop from `touching` each row whose weight runs out on the way.

    False means that it cannot be raised: the rows leave no interior.
    """
    _, weights, Q, R = corner
    shortfall = 1 - float(new @ corner.x)
    while True:
        along = Q.T @ new
        shares = np.linalg.solve(R, along)
        across = norm(new - Q @ along)
        independent = len(touching) < len(new) and across > SMALLEST_WIDTH
        full_step = shortfall / across**2 if independent else math.inf
        limits = np.divide(weights, shares, out=np.full(len(shares), math.inf), where=shares > 0)
        first = int(limits.argmin())
        if full_step <= limits[first]:
            return independent
        shortfall -= limits[first] * across**2
        weights = np.delete(weights - limits[first] * shares, first)
        del touching[first]
        if not touching:
            return True
        Q, R = np.linalg.qr(rows[touching].T)
