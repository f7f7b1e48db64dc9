"""A run of a student's method in which a referee sees each call of `system` as it is made."""

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.basics.errors import InputError
from coneviz.lessons.labs.faults import Fault, same_direction
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.methods.function.mistakes import Mistake
from coneviz.problem import Problem
from coneviz.run import Result, StopRun, solve
from coneviz.run.solving import INTERRUPTED

MOST_CALLS = 5000
MOST_REPEATS = 20

T = TypeVar("T")
Kind = Literal["cut", "deep_cut", "rescale", "return"]


class Call(NamedTuple):
    """One thing that the method does. `given` is its x, its M or what it returns."""

    kind: Kind
    given: Any
    answer: Vector | None = None
    t: float = 0.0

    def expect(self, kind: Kind, when: str) -> None:
        if self.kind != kind:
            does = "returns" if self.kind == "return" else f"calls `system.{self.kind}`"
            should = "return" if kind == "return" else f"call `system.{kind}`"
            raise Fault(f"{when}, your code should {should}, but it {does}.")


Following = Generator[None, Call, T]
"""A referee, or a part of one. Each `yield` gives it the next call, and it may raise a `Fault`."""


def uninterrupted(run: Result) -> Result:
    """`solve` ends quietly on an interrupt. A check must pass it on, and give no verdict."""
    if run.message == INTERRUPTED:
        raise KeyboardInterrupt
    return run


class Watch:
    """Turns a fault within a run into the end of that run, so that its trace is kept."""

    def __init__(self) -> None:
        self.fault: Fault | None = None

    @contextmanager
    def stopping(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            self.fault = fault
            raise StopRun("The check ended the run here.") from None

    def finish(self, run: Result, step: int = -1) -> Result:
        uninterrupted(run)
        if self.fault is not None:
            self.fault.run, self.fault.step = run, step
            raise self.fault
        return run


class _WatchedSystem:
    """Stands in for `system`. Asking the same question again at once is allowed, and not told."""

    def __init__(self, system: Any, referee: Following[object]) -> None:
        self._system, self._referee = system, referee
        self.last = Call("return", None)
        self.fault: Fault | None = None
        self._calls = self._repeats = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self._system, name)

    def cut(self, x: Any) -> Any:
        return self._told("cut", x, self._system.cut(x))

    def deep_cut(self, x: Any, t: Any) -> Any:
        return self._told("deep_cut", x, self._system.deep_cut(x, t), t)

    def rescale(self, M: Any) -> None:
        self._told("rescale", M, self._system.rescale(M))

    def _told(self, kind: Kind, given: Any, answer: Vector | None, t: float = 0.0) -> Vector | None:
        if self.fault:
            raise self.fault
        call, last = Call(kind, np.array(given, dtype=np.float64), answer, float(t)), self.last
        is_alike = kind != "rescale" and (kind, call.t) == (last.kind, last.t)
        self._repeats = (self._repeats + 1) * (is_alike and same_direction(call.given, last.given))
        self.last, self._calls = call, self._calls + 1
        try:
            if self._repeats >= MOST_REPEATS:
                raise Fault(
                    f"Your loop asks the oracle about the same x {MOST_REPEATS} times in a row, so "
                    "it would never end. Does it assign the new point to `x`, and does it stop "
                    "when the answer is `None`?",
                    {"x": call.given, "the answer": answer},
                )
            if self._calls >= MOST_CALLS:
                raise Fault(f"Your loop seems endless: it has made {MOST_CALLS:,} calls.")
            if not self._repeats:
                self._referee.send(call)
        except Fault as fault:
            self.fault = fault
            raise
        return None if answer is None else answer.copy()


def watched_run(
    code: StudentCode,
    problem: Problem,
    referee: Following[object],
    action: Callable[[Any], object] | None = None,
    seed: int = 0,
) -> Result:
    """Run `code(system)`, or else `action(system)`, which calls it. A fault holds the run so far.

    The player shows the student's function as the method. The run is solved if the last call has
    found a point inside.
    """
    watch, step, has_passed = Watch(), -1, False
    next(referee)

    @wraps(code.function)
    def method(system: Any) -> Any:
        nonlocal step, has_passed
        watched = _WatchedSystem(system, referee)
        with watch.stopping():
            try:
                returned = code.call(action or code.code, watched)
                if watched.fault:  # A bare `except` has swallowed it.
                    raise watched.fault
            finally:
                step = -2 if watched.fault else -1  # The last step only says how the run ended.
        try:
            referee.send(Call("return", returned))
        except StopIteration:
            has_passed = True
        except Fault as fault:
            watch.fault = fault
            raise Mistake("does not return what the check wants.") from None
        if watched.last.kind == "cut" and watched.last.answer is None:
            return watched.last.given
        raise StopRun("Your function has returned. It is only one phase, so the run ends here.")

    try:
        run = solve(problem, method, seed=seed)
    except InputError as error:
        raise Fault(str(error)) from None
    if not has_passed:  # With no fault of ours, `system` has refused a call.
        watch.fault = watch.fault or Fault(run.message)
    return watch.finish(run, step)
