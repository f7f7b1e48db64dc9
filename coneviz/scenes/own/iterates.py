"""A run's points and cuts, brought back to the problem's own space."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coneviz.basics.arrays import Matrix
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem
from coneviz.solvers.events import REJECTED, Inside
from coneviz.trace import Trace
from coneviz.trace.reading import Flags, asked_points, frame_spans, is_kind


class Iterates(NamedTuple):
    """For each step: Bx, whether that solves the problem, and the point that was asked about.

    `row` is the row of A with the most weight in the step's `cut`, or −1 if there is no cut.
    """

    x: Matrix
    inside: Flags
    at: Matrix
    cut: Matrix
    row: NDArray[np.int64]
    certificate: Certificate | None = None

    @property
    def is_zero(self) -> Flags:
        return np.asarray(~self.x.any(axis=1))

    @classmethod
    def none(cls, problem: Problem) -> "Iterates":
        nothing = np.empty((0, problem.n))
        return cls(nothing, np.empty(0, dtype=bool), nothing, nothing, np.empty(0, dtype=int))

    @classmethod
    def only(cls, problem: Problem, x: ArrayLike) -> "Iterates":
        """One point, with no cut."""
        point = problem.point(x)[None]
        return cls(point, np.array([problem.contains(x)]), point, 0 * point, np.array([-1]))


def iterates_of(trace: Trace) -> Iterates:
    asked, has_cut = asked_points(trace), trace.block >= 0
    x, at, cut = (np.empty_like(trace.x) for _ in range(3))
    for frame, span in enumerate(frame_spans(trace)):
        B = trace.basis(frame)
        x[span], at[span] = trace.x[span] @ B.T, asked[span] @ B.T
        cut[span] = np.linalg.solve(B.T, trace.d[span].T).T
    x[np.linalg.norm(trace.x, axis=1) < trace.method.origin_within] = 0
    # A point that is cut off, at its own step or the next, is outside. Few others are left to test.
    is_cut = has_cut & (asked == trace.x).all(axis=1)
    is_cut[:-1] |= has_cut[1:] & (asked[1:] == trace.x[:-1]).all(axis=1)
    inside = is_kind(trace, Inside)
    if trace.stop.x is not None:
        x[-1], inside[-1] = trace.stop.x, True
    for step in np.flatnonzero(~is_cut & ~inside):
        inside[step] = trace.problem.contains(x[step])
    if trace.stop.message.startswith(REJECTED):  # It is inside F, but F is not what the user wrote.
        inside[:] = False
    row, starts = np.where(has_cut, trace.first_row, -1).astype(np.int64), trace.weight_offsets
    if len(trace.problem.blocks) == 1:  # Elsewhere only the cut's block matters.
        for step in np.flatnonzero(np.diff(starts) > 1):
            row[step] += trace.weights[starts[step] : starts[step + 1]].argmax()
    return Iterates(x, inside, at, cut, row, trace.stop.certificate)
