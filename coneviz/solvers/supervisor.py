"""What ends a run that finds no solution: the budget, or a proof that there is none."""

import math
import time
from collections.abc import Iterator

from coneviz.oracles.answers import OracleError
from coneviz.oracles.infeasibility import find_certificate
from coneviz.solvers.budget import Budget, OutOfBudget
from coneviz.solvers.events import (
    Event,
    Inside,
    Rescaling,
    Restart,
    Start,
    Status,
    Stop,
    is_oracle_call,
)
from coneviz.solvers.system import System

PATIENCE = 256
"""After this many oracle calls, or at the first restart, ask once whether a solution exists."""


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
        self._ask_at: float = PATIENCE

    @property
    def inner_steps(self) -> int:
        """The oracle calls of inner runs."""
        return max(self._budget.steps - self.steps, 0)

    def events(self) -> Iterator[Event]:
        budget = self._budget
        try:
            for event in self._method:
                kind = type(event)
                if kind in _SPECIAL:
                    if kind is Restart:
                        self._ask_at = 0 if self._ask_at < math.inf else math.inf
                    if not is_oracle_call(event):
                        yield event
                        continue
                self.steps += 1
                yield event
                if kind is Inside:  # The answer follows, whatever is left of the budget.
                    budget.steps += 1
                    continue
                budget.spend()
                if budget.steps >= self._ask_at and (stop := self._infeasible()):
                    yield stop
                    return
        except OutOfBudget as error:
            yield self._infeasible() or Stop(Status.UNDECIDED, f"{error} {self._advice}".strip())
        except OracleError as error:
            advice = "If there are solutions, their cone is too thin: try scaling the unknowns."
            yield self._infeasible() or Stop(Status.UNDECIDED, f"{error} {advice}")

    def _infeasible(self) -> Stop | None:
        """Look for Gordan's certificate, unless that has been tried."""
        if self._ask_at == math.inf:
            return None
        self._ask_at = math.inf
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
        return Stop(Status.INFEASIBLE, message, None, certificate)


_SPECIAL = frozenset({Start, Restart, Rescaling, Stop})
"""The only events that may hold no oracle call. Testing for them first keeps the loop quick."""
