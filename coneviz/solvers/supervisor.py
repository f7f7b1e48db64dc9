"""What ends a run that finds no solution: a proof that there is none, precision, or the budget."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from coneviz.basics.arrays import norm
from coneviz.oracles.answers import OracleError
from coneviz.oracles.deadline import OutOfTime, seconds_until
from coneviz.oracles.infeasibility import Finding, examine
from coneviz.solvers.budget import Budget, OutOfBudget
from coneviz.solvers.events import (
    EllipsoidStep,
    Enclosure,
    Event,
    HullStep,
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
from coneviz.solvers.verdicts import (
    FUTILE_RESCALINGS,
    UNITS_ADVICE,
    bound_sentence,
    with_certificate,
)

# The run asks, once, whether a solution exists at all: after this many oracle calls, or restarts
# in a row, or when the budget ends, or the cuts' hull holds the origin.
# Most small feasible problems are solved before that.
PATIENT_CALLS = 1024
PATIENT_RESTARTS = 4

HOPELESS_RESTARTS = 128
"""If F is more than the origin, each start of Step 4 succeeds with a chance of at least 1/8."""

_UPDATES = frozenset({PerceptronStep, ImprovementStep, EllipsoidStep, HullStep})
"""Nearly all events are these, so they take the short way through the loop."""


class Advice(NamedTuple):
    """What the caller knows for a run that fails.

    `patience` is the number of oracle calls after which to ask whether there is a solution.
    `with_solution` adds to a message that a solution exists, and what to try.
    `on_stall` is its advice after that many rescalings, if these seem to be in vain.
    `sees_interior` measures the width for so many seconds, and says whether it met a point inside.
    """

    patience: int
    on_budget: str
    with_solution: Callable[[str], str]
    on_stall: Callable[[int], str]
    sees_interior: Callable[[float], bool]


class Supervisor:
    """Passes on a method's events, and makes sure that they end in a `Stop`."""

    def __init__(
        self, method: Iterator[Event], system: System, budget: Budget, advice: Advice
    ) -> None:
        self.system = system
        self.steps = 0
        self._method = method
        self._budget = budget
        self._advice = advice
        self._finding: Finding | None = None

    @property
    def inner_steps(self) -> int:
        """The oracle calls of inner runs."""
        return max(self._budget.steps - self.steps, 0)

    def events(self) -> Iterator[Event]:
        budget, restarts, patience = self._budget, 0, self._advice.patience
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
                        self._finding = Finding(has_solution=True)
                    elif is_call:
                        budget.spend()
                    if isinstance(event, Enclosure) and norm(event.x) < 1e-13:
                        patience = 0
                    if isinstance(event, Restart | Rescaling):
                        restarts = restarts + 1 if isinstance(event, Restart) else 0
                        if self._is_hopeless(restarts):
                            raise OracleError("Step 4 no longer finds a way to open the cone.")
                is_due = budget.steps >= patience or restarts >= PATIENT_RESTARTS
                if is_due and self._finding is None and (stop := self._refuted()):
                    yield stop
                    return
        except OutOfBudget as error:
            yield self.out_of_budget(str(error))
        except OutOfTime:
            yield self.out_of_budget(str(budget.out_of_time()))
        except OracleError as error:
            yield self._out_of_precision(str(error))

    def out_of_budget(self, reason: str) -> Stop:
        """The end of a run that could have gone on. A mere bound on the width decides nothing."""
        if stop := self._refuted():
            return stop
        if stall := self._advice.on_stall(self.system.rescalings):
            return self._undecided(reason.partition(" Raise ")[0], stall)
        return self._undecided(reason, self._advice.on_budget)

    def _is_hopeless(self, restarts: int) -> bool:
        """With a bound on the width in hand, a run that goes round in circles is at its limit."""
        is_idle = self.system.rescalings >= FUTILE_RESCALINGS * self.system.n
        return (is_idle or restarts >= HOPELESS_RESTARTS) and self._ask().certificate is not None

    def _out_of_precision(self, reason: str) -> Stop:
        if stop := self._refuted():
            return stop
        certificate = self._look_inside().certificate
        if certificate is not None:
            return with_certificate(self.system.problem, certificate)
        stall = self._advice.on_stall(self.system.rescalings)
        return self._undecided(reason, stall or UNITS_ADVICE)

    def _undecided(self, reason: str, advice: str) -> Stop:
        has_solution, certificate = self._ask()
        is_faithful = not any(each.doubt for each in self.system.problem.origin.statements)
        known = bound_sentence(certificate) if certificate and is_faithful else ""
        message = " ".join(filter(None, [reason, advice, known]))
        if has_solution:
            message = self._advice.with_solution(message)
        return Stop(Status.UNDECIDED, message)

    def _refuted(self) -> Stop | None:
        certificate = self._ask().certificate
        if certificate is None or not certificate.proved:
            return None
        return with_certificate(self.system.problem, certificate, self._seconds())

    def _ask(self) -> Finding:
        """Gordan's alternative, which is searched once."""
        if self._finding is None:
            self._finding = examine(self.system.problem, self._seconds())
        return self._finding

    def _look_inside(self) -> Finding:
        """The finding, unless the run itself, or measuring the width, meets a point inside."""
        is_known = self._ask().has_solution or self.system.has_met_solution
        if is_known or self._advice.sees_interior(min(self._seconds(), 5.0)):
            self._finding = Finding(has_solution=True)
        return self._ask()

    def _seconds(self) -> float:
        """What is left of the budget, or a little more once it has run out."""
        grace = min(self._budget.max_seconds / 10, 5.0)
        return max(seconds_until(self._budget.deadline), grace, 0.25)
