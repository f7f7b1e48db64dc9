"""The ellipsoid of each step of the ellipsoid method."""

from dataclasses import dataclass

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.solvers.events import EllipsoidStep
from coneviz.trace.reading import asked_points, axes_at, is_kind, padded, picture_dim
from coneviz.trace.trace import Trace

_STEPS_AT_ONCE = 1024


@dataclass(frozen=True, eq=False)
class Ellipsoids:
    """The ellipsoid {x + axes·u : ‖u‖ ≤ 1} after each step, or its shadow on the slice."""

    axes: Matrix
    thickness: Vector
    """Its half-thickness along the step's cut."""
    radius: Vector
    """The radius of the ball with the same volume."""


def follow_ellipsoid(trace: Trace, center: Vector) -> Ellipsoids:
    """The axes in picture coordinates, and two measures of the ellipsoid's size."""
    n, asked = trace.problem.n, asked_points(trace)
    dim = picture_dim(n)
    pictured = np.zeros((len(trace), dim, dim))
    thickness = np.full(len(trace), np.nan)
    for start in range(0, len(trace), _STEPS_AT_ONCE):
        part = slice(start, start + _STEPS_AT_ONCE)
        slices = axes_at(center, asked[part], trace.d[part]) if n > 3 else None
        for step in range(len(trace))[part]:
            axes = trace.axes(step)
            if trace.block[step] >= 0:
                thickness[step] = norm(trace.d[step] @ axes)
            if slices is None:
                pictured[step, :n] = padded(axes, dim)
            else:  # With (slice·axes)ᵀ = QR, the shadow is the unit ball under Rᵀ.
                pictured[step] = np.transpose(
                    np.linalg.qr((slices[step - start] @ axes).T, mode="r")
                )

    # Every step shrinks the volume by the same factor as the first.
    updates = np.cumsum(is_kind(trace, EllipsoidStep))
    shrinking = np.linalg.slogdet(trace.axes(int(np.argmax(updates > 0))))[1] / n
    return Ellipsoids(pictured, thickness, np.exp(shrinking * updates))
