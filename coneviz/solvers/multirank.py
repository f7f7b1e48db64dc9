"""Multi-rank rescaling: the plain cuts themselves show in which directions F is thin.

Alternating first-order steps with such rescalings is due to Dadush, Végh and Zambelli (2016). This
variant keeps y at the nearest point of the cuts' hull, and rescales on a test of det R.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from coneviz.basics.arrays import Matrix, norm
from coneviz.oracles.answers import OracleError
from coneviz.solvers.classical import solved
from coneviz.solvers.events import (
    Carry,
    Enclosure,
    Event,
    HullStep,
    Inside,
    Phase,
    Rescaling,
    Start,
)
from coneviz.solvers.nearest import KeptCuts
from coneviz.solvers.system import System

CHOICES_OF_G = 2.0 ** np.arange(-2, 11)


def multirank_method(system: System) -> Iterator[Event]:
    """Ask the plain oracle at y, and rescale whenever the kept cuts prove a smaller ellipsoid."""
    n, kept, y = system.n, KeptCuts(system.n), np.zeros(system.n)
    pace = 1 + n // 8  # A test of det R costs about as much as this many oracle calls.
    yield Start(y, Phase.HULL)
    for call in count():
        if (cut := system.separate(y)) is None:
            break
        at, y = y, kept.add(cut.d, call)
        yield HullStep(at, cut, y, kept.numbers, kept.weights)

        is_stuck = call > 0 and norm(y) >= norm(at)
        is_due = call % pace == 0 and norm(y) < 1 / n  # M has trace 1, so det R > 1 needs ε < 1/n.
        if not (is_due or is_stuck):
            continue
        M = kept.second_moment()
        g, gain = best_g(M, norm(y))
        if gain >= 1:
            yield Enclosure(y, g, gain)
            squeeze = inverse_root(np.eye(n) + g * M)  # R^(−1/2), up to a positive factor
            system.transform(squeeze)
            yield Rescaling(y, system.B)
            y = kept.carry(squeeze)
            yield Carry(y, kept.numbers, kept.weights, kept.cuts)
        elif is_stuck:
            raise OracleError("The cuts are lost in rounding, and no longer bring y nearer to 0.")
    yield Inside(y)
    yield solved(system, y)


def best_g(M: Matrix, epsilon: float) -> tuple[float, float]:
    """The g that gives R = (I + gM)/(1 + gε) the largest determinant, and log₂ of that.

    For x in F with ‖x‖ ≤ 1, each ⟨dᵢ, x⟩ is in [0, 1]. So xᵀMx ≤ ⟨y, x⟩ ≤ ε = ‖y‖, and xᵀRx ≤ 1.
    """
    g, spreads = CHOICES_OF_G, np.linalg.eigvalsh(M)
    gains = np.log2(1 + g[:, None] * spreads).sum(axis=1) - len(M) * np.log2(1 + g * epsilon)
    return g.item(gains.argmax()), gains.max().item()


def inverse_root(R: Matrix) -> Matrix:
    eigenvalues, axes = np.linalg.eigh(R)
    return np.asarray((axes / np.sqrt(eigenvalues)) @ axes.T)
