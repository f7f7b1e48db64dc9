"""Ways of reading a trace that scenes, methods and tables share."""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix, Vector
from coneviz.geometry import slice_axes
from coneviz.solvers.events import UPDATES, Inside, NearFeasible
from coneviz.trace.columns import code

if TYPE_CHECKING:
    from coneviz.trace.trace import Trace

Flags = NDArray[np.bool_]


def is_kind(trace: "Trace", *kinds: type) -> Flags:
    """For each step, whether its event is of one of these classes."""
    return np.isin(trace.kind, [code(kind) for kind in kinds])


def asked_points(trace: "Trace") -> Matrix:
    """For each step, the point that the oracle was asked about: x before any update."""
    return trace.x[np.arange(len(trace)) - is_kind(trace, *UPDATES)]


def calls_so_far(trace: "Trace") -> NDArray[np.int32]:
    return np.cumsum((trace.block >= 0) | is_kind(trace, NearFeasible, Inside), dtype=np.int32)


def depths(trace: "Trace", asked: Matrix) -> Vector:
    """The depth of each cut at the point that it cut off. NaN without a cut, and at the origin."""
    depth = ratio(-(trace.d * asked).sum(axis=1), np.linalg.norm(asked, axis=1))
    return np.where(trace.block >= 0, depth, np.nan)


def ratio(numerators: Vector, denominators: Vector) -> Vector:
    ratios = np.full(len(numerators), np.nan)
    np.divide(numerators, denominators, out=ratios, where=denominators > 0)
    return ratios


def axes_at(center: Matrix, at: Matrix, d: Matrix) -> Matrix:
    """The axes of some steps' slices. If F has no centre, the last unknown stands in for it."""
    return slice_axes(np.eye(len(center))[-1] if np.isnan(center[0]) else center, at, d)


def frame_spans(trace: "Trace") -> list[slice]:
    """The steps of each frame. A rescaling is the last step of the frame that it ends."""
    edges = np.searchsorted(trace.frame, np.arange(trace.rescalings + 2)).tolist()
    return [slice(start, end) for start, end in pairwise(edges)]


def picture_dim(n: int) -> int:
    """One unknown is drawn in the plane, and more than three in a slice."""
    return min(max(n, 2), 3)


def padded(vectors: Matrix, dim: int) -> Matrix:
    """The vectors along the last axis, with zeros added to make up `dim` entries."""
    missing = dim - vectors.shape[-1]
    return np.pad(vectors, [(0, 0)] * (vectors.ndim - 1) + [(0, missing)]) if missing else vectors
