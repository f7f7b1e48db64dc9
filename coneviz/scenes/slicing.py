"""Above three unknowns: each step in its own slice, through the centre, the iterate and the cut."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry import slacks, slices
from coneviz.problem import Problem
from coneviz.scenes.scene import Slices
from coneviz.solvers.events import UPDATES
from coneviz.trace.reading import asked_points, axes_at, frame_spans, is_kind
from coneviz.trace.trace import Trace

MOST_SLACKS = 10

# Outlines are the costly part of a scene, so their rays have a budget of size and one of work.
_MOST_RAYS = 320_000
_MICROSECONDS = 1_500_000
_STEPS_AT_ONCE = 4096


class Sliced(NamedTuple):
    """The slices, with each step's x and d in their coordinates."""

    slices: Slices
    x: Matrix
    d: Matrix


def slice_run(trace: Trace, centers: Matrix, towards: Matrix) -> Sliced:
    """Cut every step's slice out of its frame. `towards` is its cut, or what stands in for one."""
    asked = asked_points(trace)
    count, wanted = _plan_outlines(trace)
    wanted &= ~np.isnan(centers[trace.frame, 0])
    points, bases, rays, slack = [], [], [np.empty((0, count, 3))], []
    for frame, span in enumerate(frame_spans(trace)):
        problem, center = trace.problem_at(frame), centers[frame]
        for start in range(span.start, span.stop, _STEPS_AT_ONCE):
            part = slice(start, min(start + _STEPS_AT_ONCE, span.stop))
            at, d, chosen = asked[part], towards[part], wanted[part]
            axes = axes_at(center, at, d)
            points.append(axes @ np.stack([at, trace.x[part], trace.d[part]], axis=2))
            bases.append(_restricted(trace.basis(frame), axes))
            slack.append(slacks(problem, at))
            if chosen.any():
                rays.append(slices(problem, center, at[chosen], d[chosen], count).rays)

    at, x, d = np.concatenate(points).transpose(2, 0, 1)
    outline = np.where(np.isnan(centers[trace.frame, 0]), -1, np.cumsum(wanted) - 1)
    every_slack = np.concatenate(slack)
    tightest = np.sort(np.argsort(every_slack, axis=1)[:, :MOST_SLACKS], axis=1)
    found = Slices(
        at=at,
        basis=np.concatenate(bases),
        rays=np.concatenate(rays),
        outlined=np.flatnonzero(wanted).astype(np.int32),
        outline=outline.astype(np.int32),
        slack=np.take_along_axis(every_slack, tightest, axis=1),
        slack_block=tightest.astype(np.int32),
    )
    return Sliced(found, x, d)


def _restricted(B: Matrix, axes: Matrix) -> Matrix:
    """B on each slice, as the R of B·axesᵀ = QR, so that Bz̄ stays on the third axis."""
    order = [2, 0, 1]
    images = (axes[:, order].reshape(-1, len(B)) @ B.T).reshape(axes.shape)
    R = np.asarray(np.linalg.qr(images.transpose(0, 2, 1), mode="r"))
    R = R * np.where(np.diagonal(R, axis1=1, axis2=2) < 0, -1.0, 1.0)[:, :, None]
    back = np.argsort(order)
    restricted: Matrix = R[:, back][:, :, back] / np.linalg.norm(R, axis=(1, 2), keepdims=True)
    return restricted


def _plan_outlines(trace: Trace) -> tuple[int, NDArray[np.bool_]]:
    """The number of rays in an outline, and the steps that get one: all of them, if possible."""
    affordable = min(_MOST_RAYS, int(_MICROSECONDS / _ray_microseconds(trace.problem)))
    count = 64 if 512 * len(trace) <= affordable else 32
    spacing = -(-count * len(trace) // max(affordable, 1))
    wanted = np.arange(len(trace)) % spacing == 0
    landmarks = ~is_kind(trace, *UPDATES)
    if count * landmarks.sum() <= 2 * affordable:
        wanted |= landmarks
    for span in frame_spans(trace):
        wanted[[span.start, span.stop - 1]] = True
    return count, wanted


def _ray_microseconds(problem: Problem) -> float:
    """A rough cost from the sizes alone, so that the same run always gives the same scene."""
    cost = 1 + problem.A.size / 4000
    for factor in problem.cone.factors:
        if isinstance(factor, Semidefinite):
            cost += 1 + factor.size**2 / 4
        else:
            cost += 0.3 if isinstance(factor, Orthant | SecondOrder) else 300
    return cost
