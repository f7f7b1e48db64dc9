"""Running a method: with a budget, the hooks and the recorder around it."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics import limits
from coneviz.basics.arrays import Vector, near_one, number_between, whole_number
from coneviz.basics.errors import InputError
from coneviz.methods import chosen
from coneviz.oracles.answers import Certificate, Cut, NoDeepCut, OracleError
from coneviz.oracles.custom import OracleFunction
from coneviz.problem import Problem, require_problem
from coneviz.run.advice import advice
from coneviz.solvers.budget import Budget, OutOfBudget, StopRun
from coneviz.solvers.choice import OracleChoice, check_choice, scaled_back
from coneviz.solvers.classical import solved
from coneviz.solvers.events import Event, Inside, Status, Stop
from coneviz.solvers.rescaled import default_sigma, paper_sigma
from coneviz.solvers.supervisor import Supervisor
from coneviz.solvers.system import System
from coneviz.trace.method import Method, Setup
from coneviz.trace.recorder import Recorder, sealed
from coneviz.trace.settings import Settings
from coneviz.trace.trace import Trace

Hook = Callable[[Event], object]
MethodFunction = Callable[[Any], ArrayLike]
F = TypeVar("F", bound=Callable[..., object])

INTERRUPTED = "Interrupted. The same seed repeats the run and goes on."


def trusted(hook: F) -> F:
    """Mark a hook of our own that changes no event. Copying one can cost more than its step."""
    vars(hook)["is_trusted"] = True
    return hook


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """How a run ended. `x` is set when it is solved, and `certificate` when it is infeasible.

    `steps` counts oracle calls, and `inner_steps` those that the nested oracle made on top.
    """

    problem: Problem
    status: Status
    message: str
    x: Vector | None
    certificate: Certificate | None
    steps: int
    inner_steps: int
    rescalings: int
    seconds: float
    _trace: Trace | None

    @property
    def trace(self) -> Trace:
        if self._trace is None:
            raise InputError("This run has no trace. Solve again without record=False.")
        return self._trace

    @property
    def answer(self) -> dict[str, float] | None:
        """x in the variables that the problem was stated in."""
        return None if self.x is None else self.problem.answer(self.x)

    def __repr__(self) -> str:
        counts = f"{self.steps:,} oracle calls and {self.rescalings} rescalings"
        return f"<Result: {self.status} after {counts}. {self.message}>"


def solve(
    problem: Problem,
    method: str | MethodFunction | Method = "rescaled",
    *,
    sigma: float | Literal["paper"] | None = None,
    seed: int = 0,
    hooks: Iterable[Hook] = (),
    oracle: str | OracleFunction = "auto",
    max_steps: int | None = 1_000_000,
    max_seconds: float | None = 120.0,
    max_bytes: int = limits.MAX_TRACE_BYTES,
    record: bool = True,
) -> Result:
    """Look for x with Ax strictly inside K.

    `method` is "rescaled" (Table 1), "classical" (§3), "ellipsoid" (Remark 5.1), "multirank"
    (after the paper), or a function of your own. That is given a `system` with `n`, `random`,
    `cut(x)`, `deep_cut(x, t)` and `rescale(M)`, and returns x.

    `sigma` is the depth that makes a cut deep: min(1/8, 0.7/√n) by default, and 1/(32n) for
    "paper". `oracle` picks the deep oracle. Each hook is called with a read-only copy of each
    event, and may raise `StopRun`. The run is undecided when it has used `max_steps` oracle calls
    or `max_seconds` (None for no limit), when its trace passes `max_bytes`, or on Ctrl-C.
    """
    began = time.perf_counter()
    hooks = _checked_hooks(hooks)
    whole_number(max_bytes, "max_bytes", least=1)
    entry = method if isinstance(method, Method) else chosen(method, is_recorded=record)
    settings = _settings(problem, entry, sigma, seed, oracle)
    setup, supervisor = _start(problem, entry, settings, oracle, _budget(max_steps, max_seconds))
    recorder = Recorder(problem, settings, entry) if record else None
    stop = _follow(entry, setup, supervisor, hooks, recorder, max_bytes)
    trace = None if recorder is None else _finish(recorder, stop)
    for hook in hooks:
        with suppress(StopRun, KeyboardInterrupt):  # The run is over already.
            hook(sealed(stop))
    calls = supervisor.steps if trace is None else trace.steps
    return Result(
        problem,
        stop.status,
        stop.message,
        stop.x,
        stop.certificate,
        steps=calls,
        inner_steps=supervisor.inner_steps,
        rescalings=supervisor.system.rescalings if trace is None else trace.rescalings,
        seconds=time.perf_counter() - began,
        _trace=trace,
    )


def steps(
    problem: Problem,
    method: str | MethodFunction = "rescaled",
    *,
    sigma: float | Literal["paper"] | None = None,
    seed: int = 0,
    oracle: str | OracleFunction = "auto",
    max_steps: int | None = 1_000_000,
    max_seconds: float | None = None,
) -> Iterator[Event]:
    """The events of the run that `solve` makes, each computed when it is asked for."""
    entry = chosen(method, is_recorded=False)
    settings = _settings(problem, entry, sigma, seed, oracle)
    setup, supervisor = _start(problem, entry, settings, oracle, _budget(max_steps, max_seconds))
    return (sealed(event) for event in entry.steps(setup, supervisor))


def deep_separate(
    problem: Problem,
    x: ArrayLike,
    t: float,
    *,
    oracle: str | OracleFunction = "auto",
    seed: int = 0,
) -> Cut | NoDeepCut:
    """The deep oracle's answer at x, with its `evidence`.

    `condition` "I": no extreme ray of F* is deeper than t, and `d` is None. "II": `d` is the
    deepest cut of any one block. It is at least t deep, or t/2 from a half-deep oracle.
    """
    given = require_problem(problem).point(x)
    if not given.any():
        raise InputError("x is zero, and has no direction. The deep oracle needs a nonzero x.")
    check_choice(problem, oracle)
    random = np.random.default_rng(whole_number(seed, "seed", least=0))
    choice = OracleChoice(oracle, number_between(t, "t", 0, math.inf), Budget(), random)
    point = near_one(given)
    try:
        answer = choice(System(problem), plain_first=False)(point)
    except OracleError as error:
        raise InputError(f"{error} Use solve to get a certificate of that.") from None
    return scaled_back(answer, np.abs(given).max() / np.abs(point).max())


def _follow(
    method: Method,
    setup: Setup,
    supervisor: Supervisor,
    hooks: list[Hook],
    recorder: Recorder | None,
    max_bytes: int,
) -> Stop:
    """Hand each event to the recorder and the hooks, until something ends the run."""
    last: Event | None = None
    needs_copies = not all(getattr(hook, "is_trusted", False) for hook in hooks)
    batch_size = 0 if recorder is None else recorder.batch_size

    def report(event: Event) -> None:
        nonlocal last
        last = event
        if recorder is not None:
            recorder.pending.append(event)
        if hooks:
            copy = sealed(event) if needs_copies else event
            for hook in hooks:
                hook(copy)
        if recorder is not None and len(recorder.pending) == batch_size:
            recorder.pack()
            if recorder.nbytes > max_bytes and type(event) is not Inside:
                raise OutOfBudget(
                    f"The trace has reached its memory limit of {max_bytes / 2**20:.3g} MB. "
                    "Raise max_bytes, or solve with record=False."
                )

    try:
        try:
            return method.run(setup, supervisor, report)
        except OutOfBudget as error:
            return supervisor.ending(error)
    except StopRun as request:
        reason = str(request) or "A hook stopped the run."
    except KeyboardInterrupt:
        reason = INTERRUPTED
    system, is_recorded = setup.system, recorder is None or recorder.ends_inside
    # A function may go on after it has found x, and be interrupted in the middle of a rescaling.
    if type(last) is Inside and is_recorded and system.problem.contains(system.B @ last.x):
        return solved(system, last.x)  # Too late to stop: the answer is there.
    return Stop(Status.UNDECIDED, reason)


def _finish(recorder: Recorder, stop: Stop) -> Trace:
    try:
        return recorder.finish(stop)
    except KeyboardInterrupt:  # The run has stopped already, and its trace is worth a moment more.
        return recorder.finish(stop)


def _start(
    problem: Problem,
    method: Method,
    settings: Settings,
    oracle: str | OracleFunction,
    budget: Budget,
) -> tuple[Setup, Supervisor]:
    system, random = System(problem, budget.deadline), np.random.default_rng(settings.seed)
    setup = Setup(system, settings, random, lambda t: OracleChoice(oracle, t, budget, random))
    return setup, Supervisor(system, budget, advice(method, system, settings))


def _settings(
    problem: Problem,
    method: Method,
    sigma: float | str | None,
    seed: int,
    oracle: str | OracleFunction,
) -> Settings:
    require_problem(problem)
    check_choice(problem, oracle)
    if sigma is None:
        sigma = default_sigma(problem.n)
    elif isinstance(sigma, str) and sigma == "paper":
        sigma = paper_sigma(problem.n)
    return Settings(
        method.name,
        number_between(sigma, 'sigma, unless it is "paper",', 1e-9, 1),
        whole_number(seed, "seed", least=0),
        oracle if isinstance(oracle, str) else "custom",
        method.source,
    )


def _budget(max_steps: float | None, max_seconds: float | None) -> Budget:
    calls = seconds = math.inf
    if not _is_unlimited(max_steps):
        is_whole = isinstance(max_steps, float) and max_steps.is_integer()  # As in 1e6
        calls = whole_number(int(max_steps or 0) if is_whole else max_steps, "max_steps", least=1)
    if not _is_unlimited(max_seconds):
        seconds = number_between(max_seconds, "max_seconds", 0, math.inf)
    return Budget(calls, seconds)


def _is_unlimited(limit: float | None) -> bool:
    return limit is None or (isinstance(limit, float) and limit == math.inf)


def _checked_hooks(hooks: Iterable[Hook]) -> list[Hook]:
    listed = list(hooks) if isinstance(hooks, Iterable) else None
    if listed is None or not all(map(callable, listed)):
        raise InputError("hooks must be a list of functions of one event, as in hooks=[print].")
    return listed
