"""What a solver yields. Vectors are in the rescaled space of the moment, except in `Stop`."""

from collections.abc import Generator
from enum import StrEnum
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix, Vector
from coneviz.oracles.answers import Certificate, Cut, Evidence, NoDeepCut


class Status(StrEnum):
    """How a run ended."""

    SOLVED = "solved"
    INFEASIBLE = "infeasible"
    UNDECIDED = "undecided"

    def __repr__(self) -> str:
        return repr(self.value)


class Phase(StrEnum):
    """The part of the algorithm that an event belongs to."""

    PERCEPTRON = "perceptron"
    IMPROVEMENT = "improvement"
    RESCALING = "rescaling"
    ELLIPSOID = "ellipsoid"
    STOP = "stop"
    HULL = "hull"
    FUNCTION = "function"

    def __repr__(self) -> str:
        return repr(self.value)


class Start(NamedTuple):
    """A phase begins: at a random unit vector in Step 4(a), and otherwise at the origin."""

    x: Vector
    phase: Phase


class PerceptronStep(NamedTuple):
    """Step 2(b): the plain oracle cut off `at`, and x = at + d."""

    at: Vector
    cut: Cut
    x: Vector


class ImprovementStep(NamedTuple):
    """Step 4(b), Condition II: the deep oracle cut off `at`, and x = at − ⟨d, at⟩d."""

    at: Vector
    cut: Cut
    x: Vector


class EllipsoidStep(NamedTuple):
    """The plain oracle cut off the centre `at`. The new ellipsoid is {x + axes·u : ‖u‖ ≤ 1}."""

    at: Vector
    cut: Cut
    x: Vector
    axes: Matrix


class HullStep(NamedTuple):
    """Multi-rank: the plain oracle cut off `at`. x is the point of the kept cuts' hull nearest 0.

    x = Σ wᵢdᵢ, with these `weights`. `kept` numbers the cuts by their oracle calls, from 0.
    """

    at: Vector
    cut: Cut
    x: Vector
    kept: NDArray[np.int32]
    weights: Vector


class Enclosure(NamedTuple):
    """Multi-rank: the part of F in the unit ball lies in {u : uᵀRu ≤ 1}, and a rescaling follows.

    R = (I + gΣ wᵢdᵢdᵢᵀ)/(1 + g‖x‖), and `gain` = log₂ det R is at least 1.
    """

    x: Vector
    g: float
    gain: float


class Carry(NamedTuple):
    """Multi-rank: after a rescaling the kept cuts are the rows of `cuts`, with nearest point x."""

    x: Vector
    kept: NDArray[np.int32]
    weights: Vector
    cuts: Matrix


class DeepCut(NamedTuple):
    """A user's function asked the deep oracle at x, and got a cut (Condition II)."""

    x: Vector
    cut: Cut


class NearFeasible(NamedTuple):
    """Step 4(b) or (c), Condition I: no extreme ray of F* cuts x deeply."""

    x: Vector
    evidence: tuple[Evidence, ...]

    @property
    def presumed(self) -> bool:
        """Whether some block's answer is taken on trust."""
        return NoDeepCut(self.evidence).presumed


class Restart(NamedTuple):
    """Step 4 gives up on its start: x has vanished (no `cut`), or is still cut in Step 4(c)."""

    x: Vector
    cut: Cut | None


class Outside(NamedTuple):
    """Step 3 or 5: the plain oracle cuts off x, so the run goes on."""

    x: Vector
    cut: Cut


class Inside(NamedTuple):
    """The plain oracle finds x strictly inside F."""

    x: Vector


class Rescaling(NamedTuple):
    """Step 6: A and B are multiplied by I + xxᵀ/⟨x, x⟩. `B` is the new one, up to a factor.

    After an `Enclosure`, they are multiplied by R^(−1/2) instead. A user's function gives its
    own matrix, and x is the point that it last asked about in this space, or 0.
    """

    x: Vector
    B: Matrix


REJECTED = "The point that the method found is no answer to the problem as you wrote it"
"""How the message begins when x is inside F, but the user's own constraints say otherwise."""


class Stop(NamedTuple):
    """The end. `x` is the solution in the original space; `certificate` proves there is none."""

    status: Status
    message: str
    x: Vector | None = None
    certificate: Certificate | None = None


Event = (
    Start
    | PerceptronStep
    | ImprovementStep
    | EllipsoidStep
    | HullStep
    | Enclosure
    | Carry
    | DeepCut
    | NearFeasible
    | Restart
    | Outside
    | Inside
    | Rescaling
    | Stop
)

UPDATES = frozenset(kind for kind in get_args(Event) if "at" in kind._fields)
"""The events in which a cut at one point leads to the next point."""

Search = Generator[Event, None, Vector | None]
"""A method or one of its phases. It yields events, and returns the point it sought, if found."""


def is_oracle_call(event: Event) -> bool:
    """Whether the event holds an oracle's answer."""
    if isinstance(event, Restart):
        return event.cut is not None
    return "cut" in event._fields or isinstance(event, NearFeasible | Inside)
