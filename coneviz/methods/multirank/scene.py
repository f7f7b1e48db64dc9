"""The multi-rank method's kept cuts, the ellipsoids that they prove, and the volume left."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Codes, Indices, Matrix, Vector, norm
from coneviz.solvers.events import Carry, Enclosure, HullStep, Rescaling, Start
from coneviz.trace.reading import asked_points, axes_at, is_kind, picture_dim
from coneviz.trace.trace import Trace

MOST_CUTS = 8
RUN_SECONDS = 40.0
QUICKEST_RESCALING = 0.1


@dataclass(frozen=True, eq=False)
class Enclosures:
    """The ellipsoids uᵀRu ≤ 1 that the multi-rank method proves, by the frame that each ends."""

    g: Vector
    gain: Vector
    """log₂ det R."""
    shortest: Vector
    longest: Vector
    """The extremes of its n semi-axes."""
    center: Vector
    """z̄ᵀRz̄."""
    hit: Codes
    """1 if y is inside F already. The method rescales before it asks."""
    axes: Matrix
    lengths: Matrix
    """The directions, as rows, and the lengths of the semi-axes of the part that is pictured."""
    volume: Vector
    """For every frame, log₂ of the volume of its unit ball over that of the first."""
    basis: Matrix
    """For every frame, B at its true size. It is empty above three unknowns."""


@dataclass(frozen=True, eq=False)
class Hulls:
    """The cuts that the multi-rank method keeps after each step, or their shadows on the slice."""

    count: Indices
    cuts: Matrix
    """The heaviest few, in the order in which they came."""
    weights: Matrix
    """It is 0 for a cut that this step drops."""
    numbers: Indices
    """The oracle call that gave each, counting from 1. It is 0 in an unused place."""
    error: Vector
    """The largest |⟨dᵢ, y⟩ − ‖y‖²|, which is 0 at the nearest point."""
    enclosures: Enclosures


class Proved(NamedTuple):
    """An ellipsoid around the origin: the directions of its semi-axes as rows, shortest first."""

    axes: Matrix
    lengths: Vector


def proved_ellipsoid(cuts: Matrix, weights: Vector, g: float) -> Proved:
    """{u : uᵀRu ≤ 1}, for R = (I + gM)/(1 + gε)."""
    spreads, axes = np.linalg.eigh((cuts.T * weights) @ cuts)
    squares = (1 + g * norm(weights @ cuts)) / (1 + g * spreads.clip(0))
    return Proved(axes.T[::-1], np.sqrt(squares[::-1]))


def follow_hull(trace: Trace, centers: Matrix) -> tuple[Hulls, Matrix]:
    """The hulls, and for each step the direction besides y and z̄ that its slice passes through.

    That is the cut. Where an ellipsoid is proved or rescaled, it is the shortest axis instead.
    """
    n, asked, towards = trace.problem.n, asked_points(trace), trace.d.copy()
    dim = picture_dim(n)

    def picture_axes(step: int) -> Matrix:
        if n <= 3:
            return np.eye(dim, n)
        at, across = asked[step : step + 1], towards[step : step + 1]
        return np.asarray(axes_at(centers[trace.frame[step]], at, across)[0])

    shown, rows = min(n + 2, MOST_CUTS), []
    cuts, weights = np.zeros((len(trace), shown, dim)), np.zeros((len(trace), shown))
    numbers = np.zeros((len(trace), shown), dtype=np.int32)
    count, error = np.zeros(len(trace), dtype=np.int32), np.zeros(len(trace))
    held = before = _Held(np.empty((0, n)), np.empty(0), np.empty(0, dtype=np.int32))
    for step, event in enumerate(trace):
        if isinstance(event, HullStep | Carry):
            held = _Held(*trace.kept_cuts(step), event.kept + 1)
        elif isinstance(event, Enclosure):
            proved = proved_ellipsoid(held.cuts, held.weights, event.g)
            towards[step : step + 2] = proved.axes[0]
            rows.append(_pictured(proved, event.g, picture_axes(step), centers[trace.frame[step]]))
        seen = held.with_dropped(before) if isinstance(event, HullStep) else held
        heaviest = np.argsort(-seen.weights, kind="stable")[:shown]
        chosen = heaviest[np.argsort(seen.numbers[heaviest])]
        cuts[step, : len(chosen)] = seen.cuts[chosen] @ picture_axes(step).T
        weights[step, : len(chosen)] = seen.weights[chosen]
        numbers[step, : len(chosen)] = seen.numbers[chosen]
        count[step], error[step], before = len(held.cuts), held.error(), held
    return Hulls(count, cuts, weights, numbers, error, _enclosures(trace, rows, dim)), towards


def hull_clock(trace: Trace) -> Vector:
    """As `pacing.clock`. Runs are short, so the first round is slow enough to read every step."""
    steps, rescales = np.arange(len(trace)), is_kind(trace, Rescaling)
    turn = steps - np.maximum.accumulate(np.where(is_kind(trace, Start, Carry), steps, 0))
    seconds = np.where(is_kind(trace, HullStep), 2.6 / np.maximum(turn / 4, 1) ** 1.5, 2.2)
    seconds[is_kind(trace, Enclosure, Rescaling)] = 3.4
    seconds /= 1 + 0.6 * np.where(trace.frame == trace.rescalings, 0, trace.frame)
    seconds *= min(RUN_SECONDS / seconds.sum(), 1)
    seconds[rescales] = seconds[rescales].clip(QUICKEST_RESCALING)
    return np.append(0.0, np.cumsum(seconds))


class _Held(NamedTuple):
    cuts: Matrix
    weights: Vector
    numbers: Indices

    def with_dropped(self, before: "_Held") -> "_Held":
        gone = ~np.isin(before.numbers, self.numbers)
        return _Held(
            np.vstack([self.cuts, before.cuts[gone]]),
            np.append(self.weights, np.zeros(gone.sum())),
            np.append(self.numbers, before.numbers[gone]),
        )

    def error(self) -> float:
        y = self.weights @ self.cuts
        return float(np.abs(self.cuts @ y - y @ y).max(initial=0))


class _Pictured(NamedTuple):
    axes: Matrix
    lengths: Vector
    numbers: tuple[float, ...]


def _pictured(proved: Proved, g: float, picture: Matrix, center: Vector) -> _Pictured:
    """The part of the ellipsoid that lies in the picture's space. An unused axis has length 1."""
    root = proved.axes / proved.lengths[:, None]
    part = root @ picture.T
    squares, axes = np.linalg.eigh(part.T @ part + np.diag(~picture.any(axis=1)))
    gain = -2 * np.log2(proved.lengths).sum()
    numbers = (g, gain, proved.lengths[0], proved.lengths[-1], norm(root @ center) ** 2)
    return _Pictured(axes.T[::-1], squares[::-1] ** -0.5, numbers)


def _enclosures(trace: Trace, rows: list[_Pictured], dim: int) -> Enclosures:
    n = trace.problem.n
    g, gain, shortest, longest, center = np.reshape([row.numbers for row in rows], (-1, 5)).T
    volume = np.append(0.0, -np.cumsum(gain) / 2)[: trace.rescalings + 1]
    bases = np.tile(np.eye(dim), (len(volume) if n <= 3 else 0, 1, 1))
    for frame in range(1, len(bases)):
        axes, lengths, _ = rows[frame - 1]
        bases[frame] = bases[frame - 1] @ (axes.T * lengths) @ axes
    steps = np.flatnonzero(is_kind(trace, Enclosure))
    hit = [trace.problem.contains(trace.basis(k) @ trace.x[step]) for k, step in enumerate(steps)]
    return Enclosures(
        g=g,
        gain=gain,
        shortest=shortest,
        longest=longest,
        center=center,
        hit=np.array(hit, dtype=np.uint8),
        axes=np.reshape([row.axes for row in rows], (-1, dim, dim)),
        lengths=np.reshape([row.lengths for row in rows], (-1, dim)),
        volume=volume,
        basis=bases,
    )
