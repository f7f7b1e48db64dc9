"""What ends a run that finds no solution: a proof that there is none, precision, or the budget."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from coneviz.oracles.answers import OracleError
from coneviz.oracles.deadline import OutOfTime, seconds_until
from coneviz.oracles.infeasibility import Finding, examine
from coneviz.solvers.budget import Budget, OutOfBudget
from coneviz.solvers.events import (
    UPDATES,
    Event,
    Inside,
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
# in a row, or when the budget ends, or when the method's own steps suggest that there is none.
# Most small feasible problems are solved before that.
PATIENT_CALLS = 1024
PATIENT_RESTARTS = 4

HOPELESS_RESTARTS = 128
"""If F is more than the origin, each start of Step 4 succeeds with a chance of at least 1/8."""


class Refuted(Exception):
    """It is proved that there is no solution, so the method need not go on."""


ENDINGS = (Refuted, OutOfBudget, OutOfTime, OracleError)
"""What cuts a run short. `Supervisor.ending` turns each of them into a `Stop`."""


class Advice(NamedTuple):
    """What the caller knows for a run that fails.

    `patience` is the number of oracle calls after which to ask whether there is a solution.
    `casts_doubt` picks the events after which to ask that at once.
    `with_solution` adds to a message that a solution exists, and what to try.
    `on_stall` is its advice after that many rescalings, if these seem to be in vain.
    `sees_interior` measures the width for so many seconds, and says whether it met a point inside.
    """

    patience: int
    casts_doubt: Callable[[Event], bool]
    on_budget: str
    on_circling: str
    with_solution: Callable[[str], str]
    on_stall: Callable[[int], str]
    sees_interior: Callable[[float], bool]


class Supervisor:
    """Counts a method's oracle calls, and makes sure that its run ends in a `Stop`."""

    def __init__(self, system: System, budget: Budget, advice: Advice) -> None:
        self.system = system
        self.budget = budget
        self.steps = 0
        self._advice = advice
        self._patience = advice.patience
        self._restarts = 0
        self._finding: Finding | None = None

    @property
    def inner_steps(self) -> int:
        """The oracle calls of inner runs."""
        return max(self.budget.steps - self.steps, 0)

    def watch(self, method: Iterator[Event]) -> Iterator[Event]:
        """The events of a generator, each reviewed once it has been passed on."""
        budget = self.budget
        try:
            for event in method:
                if type(event) in UPDATES:  # Nearly all events are these, so they go the short way.
                    self.steps += 1
                    yield event
                    budget.spend()
                    if budget.steps >= self._patience:
                        self._ask_once()
                else:
                    is_call = is_oracle_call(event)
                    self.steps += is_call
                    yield event
                    self.review(event, is_call)
        except ENDINGS as error:
            yield self.ending(error)

    def review(self, event: Event, is_call: bool) -> None:
        """Charge the budget for an event, and raise one of `ENDINGS` if the run must end."""
        if type(event) is Inside:  # The answer follows, whatever is left.
            self.budget.steps += 1
            self._finding = Finding(has_solution=True)
        elif is_call:
            self.budget.spend()
        elif self._advice.casts_doubt(event):
            self._patience = 0
        if type(event) is Restart or type(event) is Rescaling:
            self._restarts = self._restarts + 1 if type(event) is Restart else 0
            if self._is_hopeless(self._restarts):
                raise OracleError(self._advice.on_circling)
        if self.budget.steps >= self._patience or self._restarts >= PATIENT_RESTARTS:
            self._ask_once()

    def ending(self, error: Exception) -> Stop:
        """The outcome of a run that one of `ENDINGS` has cut short."""
        if stop := self.refutation():
            return stop
        if isinstance(error, OracleError):
            return self._out_of_precision(str(error))
        reason = str(self.budget.out_of_time() if isinstance(error, OutOfTime) else error)
        # The run could have gone on, so a mere bound on the width decides nothing.
        if stall := self._advice.on_stall(self.system.rescalings):
            return self._undecided(reason.partition(" Raise ")[0], stall)
        return self._undecided(reason, self._advice.on_budget)

    def refutation(self) -> Stop | None:
        """The outcome, if it can be proved that there is no solution."""
        certificate = self._ask().certificate
        if certificate is None or not certificate.proved:
            return None
        return with_certificate(self.system.problem, certificate, self._seconds())

    def _ask_once(self) -> None:
        if self._finding is None and (found := self._ask().certificate) and found.proved:
            raise Refuted

    def _is_hopeless(self, restarts: int) -> bool:
        """With a bound on the width in hand, a run that goes round in circles is at its limit."""
        is_idle = self.system.rescalings >= FUTILE_RESCALINGS * self.system.n
        return (is_idle or restarts >= HOPELESS_RESTARTS) and self._ask().certificate is not None

    def _out_of_precision(self, reason: str) -> Stop:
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
        grace = min(self.budget.max_seconds / 10, 5.0)
        return max(seconds_until(self.budget.deadline), grace, 0.25)
