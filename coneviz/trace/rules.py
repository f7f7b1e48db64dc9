"""The rules that `verify` applies to every method. Each method adds its own, in a subclass."""

import re
from collections.abc import Callable, Mapping
from typing import ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.cones import Orthant
from coneviz.oracles.answers import Cut, Evidence, InnerRun, Presumed
from coneviz.solvers.events import (
    REJECTED,
    Event,
    Inside,
    Outside,
    Phase,
    Rescaling,
    Start,
    Status,
    Stop,
)
from coneviz.trace.claims import SLACK, Claims, length, require
from coneviz.trace.gordan import check_certificate
from coneviz.trace.trace import Trace

Followers = Mapping[type, tuple[type, ...]]
"""For each class of event, those that may come directly after it."""


class Rules:
    """Follows a trace one step at a time. `x` is the iterate before the step that is checked."""

    FIRST_PHASE: ClassVar[Phase]
    FOLLOWERS: ClassVar[Followers]

    def __init__(self, trace: Trace, check_inner_run: Callable[[Trace], None]) -> None:
        self.trace = trace
        self.n = trace.problem.n
        self.blocks = trace.problem.blocks
        self.claims = Claims(trace.problem, np.eye(self.n))
        self.previous: Event | None = None
        self.x: Vector = np.zeros(self.n)
        self.presumed: list[int] = []
        self._check_inner_run = check_inner_run
        self.begin()

    def begin(self) -> None:
        """Set up whatever else the method's rules must remember."""

    def may_come_next(self, event: Event) -> bool:
        """The order of the method's steps. A `Stop` may come anywhere."""
        if self.previous is None:
            return isinstance(event, Start) and event.phase is self.FIRST_PHASE
        return isinstance(event, self.FOLLOWERS.get(type(self.previous), ()))

    def check(self, step: int) -> None:
        event, x = self.trace[step], self.trace.x[step]
        require(np.isfinite(x).all(), "the iterate is not finite")
        require(self.trace.block[step] >= 0 or not self.trace.d[step].any(), "there is a stray cut")
        if not isinstance(event, Stop):
            require(self.may_come_next(event), f"{type(event).__name__} cannot come here")
        self.check_event(step, event, x)
        self.previous, self.x = event, x

    def check_event(self, step: int, event: Event, x: Vector) -> None:
        """A subclass checks its own events, and leaves the others to this."""
        if isinstance(event, Start):
            require(not x.any(), "‖x‖ should be 0")
            return
        self.stays(x)
        match event:
            case Outside():
                self.claims.plain_cut(event.cut, x)
            case Inside():
                require(self.claims.is_solution(self.claims.B @ x), "x is not inside")
            case Stop():
                self.check_status(event)
                self._outcome(event)
            case _:
                require(False, f"{type(event).__name__} is no step of this method")

    def check_status(self, stop: Stop) -> None:
        """The status is the one that the steps lead to."""
        if isinstance(self.previous, Inside):
            due = Status.UNDECIDED if stop.message.startswith(REJECTED) else Status.SOLVED
            require(stop.status is due, f"a solution was found, yet the outcome is {stop.status}")
        else:
            require(stop.status is not Status.SOLVED, "no point was found inside")

    def stays(self, x: Vector) -> None:
        require(np.array_equal(x, self.x), "the iterate has moved without an update")

    def moves(self, x: Vector, change: Vector) -> None:
        error = 1e-12 * (length(self.x) + length(change))
        require(length(x - self.x - change) <= error, "the iterate is not what the update gives")

    def rescales(self, event: Rescaling, change: Matrix, name: str, share: float) -> None:
        """B has been multiplied by `change`, up to a positive factor and that `share` of error."""
        self.stays(event.x)
        wanted = self.claims.B @ change
        factor = length(event.B) / length(wanted)
        errors = np.abs(event.B - factor * wanted).max(axis=1)
        is_right = factor > 0 and (errors <= share * np.abs(event.B).max(axis=1)).all()
        require(is_right, f"B is not the last B times {name}")
        self.claims = Claims(self.trace.problem, event.B)

    def least_depth(self, block: int, t: float) -> float:
        """t for a deep oracle, and t/2 where the block's oracle may be half-deep."""
        oracle = self.trace.settings.oracle
        is_scan = isinstance(self.blocks[block].cone, Orthant) and oracle != "custom"
        return t if is_scan or oracle == "plain" else t / 2

    def deep_cut(self, cut: Cut, t: float) -> None:
        self.claims.cut(cut)
        least = (self.least_depth(cut.block, t) - SLACK) * length(self.x)
        depth = -(cut.d @ self.x)
        require(depth > 0 and depth >= least, "the cut is not deep enough for Condition II")
        for item in cut.evidence:
            self._evidence(item, t)

    def condition_one(self, step: int, evidence: tuple[Evidence, ...], t: float) -> None:
        settled = set()
        for item in evidence:
            depth = self._evidence(item, t)
            if depth is not None:
                require(depth <= t + SLACK, f"block {item.block} may have a deep cut")
            if not isinstance(item, InnerRun):
                settled.add(item.block)
        require(len(settled) == len(self.blocks), "a block gives no evidence for Condition I")
        if any(isinstance(item, Presumed) for item in evidence):
            self.presumed.append(step)

    def _evidence(self, item: Evidence, t: float) -> float | None:
        if not isinstance(item, InnerRun):
            return self.claims.evidence(item, self.x)
        self.claims.inner_system(item, self.x, t / 2)
        if isinstance(item.events, Trace):
            self._check_inner_run(item.events)
            require(item.events.steps == item.spent, "the inner run's length is misstated")
        return None

    def _outcome(self, stop: Stop) -> None:
        """The status comes with its own evidence, and no other."""
        status, message, x, certificate = stop
        message = re.sub("“.*?”", "", message)  # A quotation from the user claims nothing.
        require((x is None) != (status is Status.SOLVED), f"the answer does not fit {status}")
        if certificate is None:
            require(status is not Status.INFEASIBLE, "there is no certificate")
        else:
            require(status is Status.INFEASIBLE, f"a run that is {status} has no certificate")
            check_certificate(self.trace.problem, certificate)
        if x is not None:
            B = self.claims.B
            error = SLACK * length(np.abs(B) @ np.abs(self.x))
            require(length(x - B @ self.x) <= error, "the answer is not Bx")
            require(self.claims.is_solution(x), "the answer is not inside")
        is_proved = certificate is not None and certificate.proved
        if certificate is not None and not is_proved:
            is_met = self.claims.is_solution(self.claims.B @ self.x, by_roundings=1.0)
            require(not is_met, "the last iterate is a solution, yet the outcome is infeasible")
        require(is_proved or "No x has Ax" not in message, "the message claims a proof")
        require(x is not None or "Found x with" not in message, "the message claims a solution")
        is_bounded = certificate is not None and not is_proved
        require(is_bounded or "cannot tell which" not in message, "the message is another run's")
