"""Running a user's function: the `system` that it is given, and the check of what it returns."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, near_one, norm
from coneviz.basics.errors import InputError
from coneviz.methods.function import mistakes
from coneviz.methods.function.mistakes import Mistake
from coneviz.methods.function.record import CallLog
from coneviz.methods.function.source import Source
from coneviz.oracles.answers import Cut
from coneviz.oracles.deep import DeepOracle
from coneviz.solvers.budget import StopRun
from coneviz.solvers.choice import scaled_back
from coneviz.solvers.classical import solved
from coneviz.solvers.events import (
    DeepCut,
    Event,
    Inside,
    NearFeasible,
    Outside,
    Phase,
    Rescaling,
    Start,
    Status,
    Stop,
)
from coneviz.solvers.supervisor import ENDINGS, Supervisor
from coneviz.trace.method import Setup

_FLOAT = np.dtype(np.float64)


class _Ended(BaseException):
    """Leaves the user's function. It is no `Exception`, so `except Exception` there lets it by."""


class System:
    """What a method of your own is given. Vectors are in the rescaled space of the moment.

    `n` is the number of unknowns, and `random` is a NumPy generator that starts from the seed.
    """

    def __init__(self, caller: "Caller", n: int, random: np.random.Generator) -> None:
        self.n = n
        self.random = random
        self._caller = caller

    def cut(self, x: ArrayLike) -> Vector | None:
        """The plain oracle: a unit d with ⟨d, x⟩ ≤ 0 and F on its other side, or None inside F."""
        return self._caller.serve(self._caller.cut, x)

    def deep_cut(self, x: ArrayLike, t: float) -> Vector | None:
        """The deep oracle: a unit d of depth t or more, or None for Condition I.

        On a curved block the oracle is half-deep, and its d may be only t/2 deep.
        """
        return self._caller.serve(self._caller.deep_cut, x, t)

    def rescale(self, M: ArrayLike) -> None:
        """Replace A by AM and B by BM. What was the point p is now the point M⁻¹p."""
        self._caller.serve(self._caller.rescale, M)

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(
            f"system has no {name!r}. It has n, random, cut(x), deep_cut(x, t) and rescale(M)"
        )

    def __repr__(self) -> str:
        return f"<System of {self.n} unknowns>"


class Caller:
    """Calls the function once, and turns each of its calls of `system` into an event."""

    def __init__(
        self,
        source: Source,
        log: CallLog,
        setup: Setup,
        supervisor: Supervisor,
        report: Callable[[Event], None],
    ) -> None:
        self._source, self._log, self._setup = source, log, setup
        self._supervisor, self._report, self._system = supervisor, report, setup.system
        self._shape = (setup.system.n,)
        self._x: Vector = np.zeros(self._shape)
        self._oracle: DeepOracle | None = None
        self._frame: FrameType | None = None
        self._ending: BaseException | None = None
        self._must_check_budget = self._is_over = False

    def run(self) -> Stop:
        try:
            self._log.place = self._source.start
            self._pass_on(Start(self._x, Phase.FUNCTION), is_call=False)
            return self._checked(self._call())
        except Mistake as mistake:
            line = self._source.in_words(self._log.place)
            if stop := self._supervisor.refutation():  # That may be the cause, so give no advice.
                fact = str(mistake).partition(". ")[0].rstrip(".")
                return stop._replace(message=f"{stop.message} {line} {fact}.")
            return Stop(Status.UNDECIDED, f"{line} {mistake}")
        except ENDINGS as error:
            return self._supervisor.ending(error)
        finally:
            self._is_over, self._frame = True, None

    def _call(self) -> object:
        """What the function returns. Once the run has ended, nothing that it does counts."""
        try:
            returned = self._source.method(System(self, self._system.n, self._setup.random))
        except (_Ended, StopRun, KeyboardInterrupt) as error:
            if self._ending is None:
                self._log.place = self._source.place_of_error(error, self._frame)
                self._ending = error
        except Mistake as mistake:  # A lab's check has refused what the function returned.
            self._log.place, self._ending = self._source.place_of_return(self._frame), mistake
        except (Exception, SystemExit) as error:
            if self._ending is None:
                self._log.place = self._source.place_of_error(error, self._frame)
                self._ending = Mistake(mistakes.on_error(error))
        if self._ending is not None:
            raise self._ending
        self._log.place = self._source.place_of_return(self._frame)
        return returned

    def _checked(self, returned: object) -> Stop:
        """This is no oracle call of the method's, and is not counted as one."""
        system = self._system
        x = self._log.returned = mistakes.checked_point(returned, system.n, "returns")
        if system.problem.contains(system.B @ x):
            return solved(system, x)
        _, cut = system.cutter(near_one(x))
        raise Mistake(mistakes.on_outside(cut.depth(x), system.rescalings))

    def serve(self, work: Callable[..., Vector | None], *given: object) -> Vector | None:
        """Do one call of `system`. Whatever goes wrong in it, or in a hook, ends the run."""
        if self._is_over:
            raise InputError("This `system` belongs to a run that has ended. Call solve again.")
        if self._ending is None:
            try:
                frame = sys._getframe(2)
                self._frame = self._frame or self._source.main_frame(frame)
                self._log.place = self._source.place_of(frame)
                if self._must_check_budget:
                    self._supervisor.budget.check()
                return work(*given)
            except BaseException as error:
                self._ending = error
        raise _Ended

    def cut(self, given: Any) -> Vector | None:
        is_array = type(given) is np.ndarray and given.dtype is _FLOAT
        # Nearly every x is such an array, of moderate length, and needs no further check.
        if is_array and given.shape == self._shape and 1e-4 < norm(given) < 1e4:
            x = scaled = given.copy()
        else:
            x = mistakes.checked_point(given, self._system.n, "gives system.cut")
            scaled = near_one(x)
        cut = self._system.separate(scaled)
        self._pass_on(Inside(x) if cut is None else Outside(x, cut))
        return None if cut is None else cut.d.copy()

    def deep_cut(self, given: object, threshold: object) -> Vector | None:
        x = mistakes.checked_point(given, self._system.n, "gives system.deep_cut")
        t = mistakes.checked_threshold(threshold, x)
        if self._oracle is None or self._oracle.t != t:
            self._oracle = self._setup.deep_oracle(t)(self._system)
        size = float(np.abs(x).max())
        if 1e-8 < size < 1e8:
            answer = self._oracle(x.copy())
        else:
            answer = scaled_back(self._oracle(near_one(x)), size / np.abs(near_one(x)).max())
        if isinstance(answer, Cut):
            self._pass_on(DeepCut(x, answer), t)
            return answer.d.copy()
        self._pass_on(NearFeasible(x, answer.evidence), t)
        return None

    def rescale(self, given: object) -> None:
        M = mistakes.checked_matrix(given, self._system.n)
        self._system.multiply(M)
        self._pass_on(Rescaling(self._x, self._system.B), M, is_call=False)
        self._oracle, self._x = None, np.zeros(self._shape)

    def _pass_on(
        self, event: Any, argument: float | Matrix | None = None, is_call: bool = True
    ) -> None:
        self._x = event.x
        self._log.note_step(argument)
        self._supervisor.steps += is_call
        self._report(event)
        self._supervisor.review(event, is_call)
        # These two are let through whatever is left, but must not be a way to loop for ever.
        self._must_check_budget = type(event) is Inside or type(event) is Rescaling
