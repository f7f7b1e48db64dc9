"""A small interior-point method, which does Clarabel's work where that is missing.

It is Mehrotra's predictor and corrector, from an infeasible start. After each step the rows are
rescaled, keeping K, so that the slack Gv + offset is the identity e again. The aim is then to bring
the multiplier z to 0 along z = μe, and no badly conditioned matrix is ever decomposed.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm
from coneviz.cones import Cone, SecondOrder, Semidefinite
from coneviz.oracles.deadline import is_late

_MOST_STEPS = 80
_PATIENCE = 8
"""Near the end, so many steps with no gain show that rounding has taken over."""

_Scaling = Callable[[Matrix, int], Matrix]
_Step = tuple[float, Vector, Vector, Vector]
"""How far one can go and stay inside K, and the changes of v, of the slack and of z."""


class InteriorPoint:
    """Minimise ½Σ curvatureᵢvᵢ² + ⟨cost, v⟩ subject to Gv + offset ∈ K, for any cost."""

    def __init__(
        self, curvature: Vector, G: Matrix, offset: Vector, cones: Sequence[Cone], tolerance: float
    ) -> None:
        self._curvature, self._G, self._offset = curvature, G, offset
        self._tolerance = tolerance
        ends = pairwise(accumulate((cone.dim for cone in cones), initial=0))
        self._blocks = [(cone, slice(*rows)) for cone, rows in zip(cones, ends, strict=True)]
        self._e = np.concatenate([cone.center / cone.center.max() for cone in cones])

    def solve(self, cost: Vector, seconds: float = math.inf) -> tuple[Vector, Vector] | None:
        """The best point v and multiplier λ that it meets. With no optimum, they are poor ones."""
        deadline, e, size = time.monotonic() + seconds, self._e, max(norm(self._offset), 1.0)
        v, z = np.zeros(len(cost)), e * size * max(norm(cost), 1.0)
        columns, miss = self._G.T / size, self._offset / size - e
        scalings: list[_Scaling] = []
        share_left, least_error, best = 1.0, math.inf, (v, z, 0)
        with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
            for count in range(_MOST_STEPS):
                slope = self._curvature * v + cost
                gap = float(e @ z) / max(abs(float(cost @ v)), 1.0)
                error = np.max([gap, share_left, norm(slope - columns @ z)])
                if error < least_error:
                    least_error, best = error, (v, z, count)
                is_stuck = least_error < 1e-6 and count > best[2] + _PATIENCE
                if not self._tolerance < error < 1e100 or is_stuck or is_late(deadline):
                    break
                length, dv, ds, dz = self._step(columns, miss, slope, z)
                scalings.append(scaled := self._scaling(e + length * ds))
                v, z = v + length * dv, scaled(z + length * dz, 1)
                moved = scaled(np.vstack([columns, (1 - length) * miss]), -1)
                columns, miss, share_left = moved[:-1], moved[-1], (1 - length) * share_left
            v, z, count = best
            for scaled in reversed(scalings[:count]):
                z = scaled(z, -1)
        return v, z / size

    def _step(self, columns: Matrix, miss: Vector, slope: Vector, z: Vector) -> _Step:
        """Newton's step for Gᵀz = slope, Δs = GΔv + miss, and (e + Δs)∘(z + Δz) = aim."""
        e, weighted = self._e, self._product(z, columns)
        newton = columns @ weighted.T + np.diag(self._curvature)
        newton += np.diag(8 * EPSILON * newton.diagonal() + 1e-100)
        around_z, pull = self._scaling(z), self._product(z, miss)

        def towards(aim: Vector) -> _Step:
            dv = np.linalg.solve(newton, columns @ (aim - pull) - slope).astype(np.float64)
            ds, dz = dv @ columns + miss, aim - z - pull - dv @ weighted
            fall = -min(self._lowest(ds), self._lowest(around_z(dz, -1)))
            return 0.98 / max(fall, 0.98), dv, ds, dz

        length, _, ds, dz = towards(0 * e)
        mu = (1 - length) ** 2 * float(e @ z) / float(e @ e)
        return towards(mu * e - self._product(ds, dz))

    def _product(self, a: Vector, Y: Matrix) -> Matrix:
        return np.concatenate([_product(K, a[i], Y[..., i]) for K, i in self._blocks], axis=-1)

    def _scaling(self, a: Vector) -> _Scaling:
        parts = [(_scaling(cone, a[rows]), rows) for cone, rows in self._blocks]
        return lambda Y, p: np.concatenate([f(Y[..., i], p) for f, i in parts], axis=-1)

    def _lowest(self, y: Vector) -> float:
        return min(_lowest(cone, y[rows]) for cone, rows in self._blocks)


def _product(cone: Cone, a: Vector, Y: Matrix) -> Matrix:
    """The Jordan product of a with each row of Y. For matrices it is (aY + Ya)/2."""
    if isinstance(cone, Semidefinite):
        rows, columns, scale, _ = cone.layout
        X = cone.unpack(Y) @ cone.unpack(a)
        return np.asarray((X[..., rows, columns] + X[..., columns, rows]) * (scale / 2))
    if isinstance(cone, SecondOrder):
        product: Matrix = a[-1] * Y + Y[..., -1:] * a
        product[..., -1] = Y @ a
        return product
    return a * Y


def _scaling(cone: Cone, a: Vector) -> _Scaling:
    """The symmetric map of K onto itself that takes e to aᵖ, applied to each row of Y."""
    if isinstance(cone, Semidefinite):
        values, vectors = np.linalg.eigh(cone.unpack(a))
        return lambda Y, p: cone.congruent((vectors * values ** (p / 2)) @ vectors.T, Y)
    if isinstance(cone, SecondOrder):
        radius = norm(a[:-1])
        rays = np.array([[*(side * a[:-1] / (radius or 1.0)), 1.0] for side in (1, -1)])
        values = a[-1] + np.array([radius, -radius])
        across = np.sqrt(values.prod())
        return lambda Y, p: across**p * Y + (Y @ rays.T * (values**p - across**p) / 2) @ rays
    return lambda Y, p: Y * a**p


def _lowest(cone: Cone, y: Vector) -> float:
    """The largest t with y − te in K."""
    if isinstance(cone, Semidefinite):
        return np.linalg.eigvalsh(cone.unpack(y)).item(0)
    return y.item(-1) - norm(y[:-1]) if isinstance(cone, SecondOrder) else float(y.min())
