"""Ways of reading a trace that several parts of a scene need."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix
from coneviz.solvers.events import EllipsoidStep, HullStep, ImprovementStep, PerceptronStep
from coneviz.trace.columns import code
from coneviz.trace.trace import Trace

UPDATES = (PerceptronStep, ImprovementStep, EllipsoidStep, HullStep)

VANISHED = 1e-14
"""A y of the multi-rank method that is this short is the origin, to rounding."""


def is_kind(trace: Trace, *kinds: type) -> NDArray[np.bool_]:
    """For each step, whether its event is of one of these classes."""
    return np.isin(trace.kind, [code(kind) for kind in kinds])


def asked_points(trace: Trace) -> Matrix:
    """For each step, the point that the oracle was asked about: x before any update."""
    return trace.x[np.arange(len(trace)) - is_kind(trace, *UPDATES)]


def frame_spans(trace: Trace) -> list[slice]:
    """The steps of each frame. A rescaling is the last step of the frame that it ends."""
    edges = np.searchsorted(trace.frame, np.arange(trace.rescalings + 2)).tolist()
    return [slice(start, end) for start, end in pairwise(edges)]


def padded(vectors: Matrix, dim: int) -> Matrix:
    """The vectors along the last axis, with zeros added to make up `dim` entries."""
    missing = dim - vectors.shape[-1]
    return np.pad(vectors, [(0, 0)] * (vectors.ndim - 1) + [(0, missing)]) if missing else vectors
