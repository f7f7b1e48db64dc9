"""What ends a run that finds no solution: the budget, or a proof that there is none."""

import time
from collections.abc import Iterator

from coneviz.arrays import near_one
from coneviz.oracles.answers import OracleError
from coneviz.oracles.infeasibility import find_certificate
from coneviz.solvers.budget import Budget, OutOfBudget
from coneviz.solvers.events import (
    EllipsoidStep,
    Event,
    ImprovementStep,
    Inside,
    PerceptronStep,
    Rescaling,
    Restart,
    Status,
    Stop,
    is_oracle_call,
)
from coneviz.solvers.system import System

# The run asks, once, whether a solution exists at all: after this many oracle calls, or restarts
# in a row, or when the budget ends. Most small feasible problems are solved before that.
PATIENT_CALLS = 1024
PATIENT_RESTARTS = 4

_UPDATES = frozenset({PerceptronStep, ImprovementStep, EllipsoidStep})
"""Nearly all events are these, so they take the short way through the loop."""


class Supervisor:
    """Passes on a method's events, and makes sure that they end in a `Stop`."""

    def __init__(
        self, method: Iterator[Event], system: System, budget: Budget, advice: str
    ) -> None:
        self.system = system
        self.steps = 0
        self._method = method
        self._budget = budget
        self._advice = advice
        self._has_asked = False

    @property
    def inner_steps(self) -> int:
        """The oracle calls of inner runs."""
        return max(self._budget.steps - self.steps, 0)

    def events(self) -> Iterator[Event]:
        budget, restarts = self._budget, 0
        try:
            for event in self._method:
                if type(event) in _UPDATES:
                    self.steps += 1
                    yield event
                    budget.spend()
                else:
                    is_call = is_oracle_call(event)
                    self.steps += is_call
                    yield event
                    if isinstance(event, Inside):  # The answer follows, whatever is left.
                        budget.steps += 1
                        self._has_asked = True
                    elif is_call:
                        budget.spend()
                    if isinstance(event, Restart | Rescaling):
                        restarts = restarts + 1 if isinstance(event, Restart) else 0
                is_due = budget.steps >= PATIENT_CALLS or restarts >= PATIENT_RESTARTS
                if is_due and not self._has_asked and (stop := self._infeasible()):
                    yield stop
                    return
        except OutOfBudget as error:
            yield self._infeasible() or Stop(Status.UNDECIDED, f"{error} {self._advice}".strip())
        except OracleError as error:
            advice = "If there are solutions, their cone is too thin: try scaling the unknowns."
            yield self._infeasible() or Stop(Status.UNDECIDED, f"{error} {advice}")

    def _infeasible(self) -> Stop | None:
        """Look for Gordan's certificate, unless that has been tried."""
        if self._has_asked:
            return None
        self._has_asked = True
        seconds = max(self._budget.deadline - time.monotonic(), 0.25)
        certificate = find_certificate(self.system.problem, seconds)
        if certificate is None:
            return None
        message = (
            "No x has Ax strictly inside K: a nonzero λ in K* has Aᵀλ = 0, "
            f"to a relative error of {certificate.residual:.1e}."
        )
        if certificate.width_bound < 1e-3:
            message += f" The width is at most {certificate.width_bound:.1e}."
        elif certificate.multiplier.dot(near_one(self.system.problem.A)).any():
            message += " That is within rounding of A: if a block is only badly scaled, rescale it."
        return Stop(Status.INFEASIBLE, message, None, certificate)
