"""The central-cut ellipsoid method (Remark 5.1). It needs only the plain oracle."""

import math
from collections.abc import Iterator

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.oracles.answers import OracleError
from coneviz.solvers.classical import solved
from coneviz.solvers.events import EllipsoidStep, Event, Inside, Phase, Start
from coneviz.solvers.system import System


def ellipsoid_method(system: System) -> Iterator[Event]:
    """Keep an ellipsoid {x + axes·u : ‖u‖ ≤ 1} around the part of F in the unit ball."""
    x, axes = np.zeros(system.n), np.eye(system.n)
    yield Start(x, Phase.ELLIPSOID)
    while (cut := system.separate(x)) is not None:
        at = x
        shift, axes = halved(axes, cut.d)
        x = at + shift
        yield EllipsoidStep(at, cut, x, axes)
    yield Inside(x)
    yield solved(system, x)


def halved(axes: Matrix, d: Vector) -> tuple[Vector, Matrix]:
    """The shift and axes of the least ellipsoid around the half that d points into."""
    n = len(d)
    pole = d.dot(axes)
    length = norm(pole)
    if not max(1e-100, 1e-15 * norm(np.abs(d).dot(np.abs(axes)))) < length < 1e100:
        raise OracleError("The ellipsoid has become flatter than double precision can follow.")
    pole /= length
    reach = axes.dot(pole)
    along = n / (n + 1)
    across = n / math.sqrt(n * n - 1) if n > 1 else along
    return reach / (n + 1), across * axes + (along - across) * reach[:, None] * pole
