"""What is shown of a function: its lines, how x was seen to move, and what each M does to space."""

import math
from dataclasses import dataclass

import numpy as np

from coneviz.basics.arrays import Codes, Indices, Matrix, Vector, near_one
from coneviz.methods.function.record import DEEP_CALLS, CallRecord
from coneviz.solvers.events import Inside, Outside, Rescaling, Stop
from coneviz.trace.reading import Flags, axes_at, is_kind, picture_dim
from coneviz.trace.settings import Listing
from coneviz.trace.trace import Trace

MOVES = ("none", "same", "added", "subtracted", "projected", "other")
"""How x follows from the x and the cut d of the step before: x, x + d, x − d or x − ⟨d, x⟩d."""


@dataclass(frozen=True, eq=False)
class Maps:
    """For each rescaling, the map M⁻¹ that it applies to points.

    In the picture, lengths along the rows of `axes` are multiplied by `factors`, and space is then
    turned about the vector `turn`, by its length. A negative factor is a reflection. The largest
    has size 1, since a positive multiple of M gives the same cone.
    """

    axes: Matrix
    factors: Matrix
    turn: Matrix
    least: Vector
    most: Vector
    """The extremes of the singular values of M⁻¹ itself, in all n dimensions."""
    along_x: Codes
    """1 if M changes only lengths along the last x."""
    turns: Codes
    """0 if M is a pure stretch, 1 if it also rotates, and 2 if it reflects."""


@dataclass(frozen=True, eq=False)
class Calls:
    """The user's code, and for each step the line of it that made the step."""

    source: tuple[Listing, ...]
    listing: Indices
    line: Indices
    threshold: Vector
    begins: Codes
    """1 where a phase begins. A phase is a series of calls of one oracle."""
    move: Codes
    """An index into `MOVES`."""
    maps: Maps


def follow_calls(trace: Trace, centers: Matrix) -> tuple[Calls, Matrix]:
    """The calls, and each step's direction for a slice: its cut, or what M squeezes most."""
    record, towards = trace.record, trace.d.copy()
    assert isinstance(record, CallRecord)
    n, steps = trace.problem.n, np.flatnonzero(is_kind(trace, Rescaling))
    dim = picture_dim(n)
    pictured, measured = [], []
    for frame, (step, M) in enumerate(zip(steps, record.columns["M"], strict=True)):
        inverse = np.asarray(np.linalg.inv(near_one(M)), dtype=np.float64)
        if n > 3:
            towards[step] = np.linalg.svd(inverse)[2][-1]
            axes = axes_at(centers[frame], trace.x[step : step + 1], towards[step : step + 1])[0]
            _, lengths, right = np.linalg.svd(inverse @ axes.T, full_matrices=False)
            inverse = (right.T * lengths) @ right  # The same map, in the axes of the slice's image.
        pictured.append(_decomposed(np.diag([np.sign(M[0, 0]), 1.0]) if n == 1 else inverse))
        measured.append(_measured(M, trace.x[step]))
    least, most, along_x, turns = np.reshape(measured, (-1, 4)).T
    maps = Maps(
        axes=np.reshape([each[0] for each in pictured], (-1, dim, dim)),
        factors=np.reshape([each[1] for each in pictured], (-1, dim)),
        turn=np.reshape([each[2] for each in pictured], (-1, 3)),
        least=least,
        most=most,
        along_x=along_x.astype(np.uint8),
        turns=turns.astype(np.uint8),
    )
    listing, line = record.columns["place"].T
    calls = Calls(
        source=trace.settings.source,
        listing=listing,
        line=line,
        threshold=record.thresholds,
        begins=phase_starts(trace).astype(np.uint8),
        move=_moves(trace),
        maps=maps,
    )
    return calls, towards


def phase_starts(trace: Trace) -> Flags:
    oracle = is_kind(trace, Outside, Inside) + 2 * is_kind(trace, *DEEP_CALLS)
    starts: Flags = (oracle == 0) | (oracle != np.roll(oracle, 1))
    return starts


def scales(trace: Trace) -> Vector:
    """The length that is drawn as the unit sphere's radius. It jumps when x no longer fits.

    It is also fitted anew at a rescaling, which would shrink a short x to nothing.
    """
    lengths, found, scale = np.linalg.norm(trace.x, axis=1), np.ones(len(trace)), 1.0
    rescales = is_kind(trace, Rescaling).tolist()
    for step, length in enumerate(lengths.tolist()):
        if length > 0 and (rescales[step] or not scale / 5 <= length <= 1.15 * scale):
            scale = 2.0 ** math.ceil(math.log2(length / 1.1))
        found[step] = scale
    return found


def _moves(trace: Trace) -> Codes:
    before, d, x = trace.x[:-1], trace.d[:-1], trace.x[1:]
    along = (d * before).sum(axis=1, keepdims=True)
    guesses = {
        "projected": before - along * d,
        "subtracted": before - d,
        "added": before + d,
        "same": before,
    }
    moves = np.full(len(x), MOVES.index("other"), dtype=np.uint8)
    error = 1e-14 * np.maximum(np.abs(x).max(axis=1), np.abs(before).max(axis=1))
    for name, guess in guesses.items():  # Where two fit, the later and simpler one is taken.
        moves[np.abs(x - guess).max(axis=1) <= error] = MOVES.index(name)
    is_call = is_kind(trace, Outside, Inside, *DEEP_CALLS)
    has_point = is_call | (is_kind(trace, Stop) & trace.x.any(axis=1))
    return np.append(np.uint8(0), moves * (is_call[:-1] & has_point[1:]))


def _decomposed(points: Matrix) -> tuple[Matrix, Vector, Vector]:
    """A map of the picture as a stretch followed by a rotation: its polar decomposition."""
    left, factors, axes = np.linalg.svd(points)
    signs = np.ones(len(factors))
    if np.linalg.det(left @ axes) < 0:  # Reflect the axis that leaves the least to turn.
        signs[np.diag(axes @ left).argmin()] = -1
    rotation = np.eye(3)
    rotation[: len(axes), : len(axes)] = (left * signs) @ axes
    axis = np.linalg.svd(rotation - np.eye(3))[2][-1] if len(axes) == 3 else np.eye(3)[2]
    skew = (rotation - rotation.T)[[2, 0, 1], [1, 2, 0]]
    angle = math.atan2(axis @ skew, np.trace(rotation) - 1)
    return axes, signs * factors / factors[0], angle * axis


def _measured(M: Matrix, x: Vector) -> tuple[float, float, bool, int]:
    left, singular, right = np.linalg.svd(M)
    rotation, n = left @ right, len(M)
    turns = 2 if np.linalg.det(rotation) < 0 else int(np.abs(rotation - np.eye(n)).max() > 1e-6)
    is_along_x = False
    if x.any() and not turns:
        line = np.outer(x, x) / (x @ x)
        rest = M - np.eye(n) - (np.trace(M) - n) * line
        is_along_x = bool(np.abs(rest).max() <= 1e-12 * singular[0])
    return 1 / singular[0], 1 / singular[-1], is_along_x, turns
