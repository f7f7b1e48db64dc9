"""Running a method: with a budget, the hooks and the recorder around it."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics import limits
from coneviz.basics.arrays import Vector, near_one, number_between, whole_number
from coneviz.basics.errors import InputError
from coneviz.oracles.answers import Certificate, Cut, NoDeepCut, OracleError, Projection
from coneviz.oracles.custom import OracleFunction
from coneviz.problem import Problem, require_problem
from coneviz.run.advice import advice
from coneviz.solvers.budget import Budget
from coneviz.solvers.choice import OracleChoice, check_choice
from coneviz.solvers.classical import classical_perceptron, solved
from coneviz.solvers.ellipsoid import ellipsoid_method
from coneviz.solvers.events import Event, Inside, Status, Stop
from coneviz.solvers.multirank import multirank_method
from coneviz.solvers.rescaled import default_sigma, paper_sigma, rescaled_perceptron
from coneviz.solvers.supervisor import Supervisor
from coneviz.solvers.system import System
from coneviz.trace.recorder import Recorder, sealed
from coneviz.trace.settings import METHODS, Settings
from coneviz.trace.trace import Trace

Hook = Callable[[Event], object]
F = TypeVar("F", bound=Callable[..., object])


def trusted(hook: F) -> F:
    """Mark a hook of our own that changes no event. Copying one can cost more than its step."""
    vars(hook)["is_trusted"] = True
    return hook


class StopRun(Exception):
    """Raise this in a hook to end the run as undecided. The trace so far is kept."""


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
    method: str = "rescaled",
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

    `method` is "rescaled" (Table 1), "classical" (§3), "ellipsoid" (Remark 5.1) or "multirank"
    (after the paper). `sigma` is the depth that makes a cut deep: min(1/8, 0.7/√n) by default, and
    1/(32n) for "paper". `oracle` picks the deep oracle. Each hook is called with a read-only copy
    of each event, and may raise `StopRun`. The run is undecided when it has used `max_steps` oracle
    calls or `max_seconds` (None for no limit), when its trace passes `max_bytes`, or on Ctrl-C.
    """
    began = time.perf_counter()
    hooks = _checked_hooks(hooks)
    whole_number(max_bytes, "max_bytes", least=1)
    settings = _settings(problem, method, sigma, seed, oracle)
    supervisor = _start(problem, settings, oracle, _budget(max_steps, max_seconds))
    recorder = Recorder(problem, settings) if record else None
    stop = _follow(supervisor, hooks, recorder, max_bytes)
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
    method: str = "rescaled",
    *,
    sigma: float | Literal["paper"] | None = None,
    seed: int = 0,
    oracle: str | OracleFunction = "auto",
    max_steps: int | None = 1_000_000,
    max_seconds: float | None = None,
) -> Iterator[Event]:
    """The events of the run that `solve` makes, each computed when it is asked for."""
    settings = _settings(problem, method, sigma, seed, oracle)
    supervisor = _start(problem, settings, oracle, _budget(max_steps, max_seconds))
    return (sealed(event) for event in supervisor.events())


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
    scale = np.abs(given).max() / np.abs(point).max()
    evidence = tuple(
        item._replace(y=item.y * scale) if isinstance(item, Projection) else item
        for item in answer.evidence
    )
    return answer._replace(evidence=evidence)


def _follow(
    supervisor: Supervisor, hooks: list[Hook], recorder: Recorder | None, max_bytes: int
) -> Stop:
    """Hand each event to the recorder and the hooks, until something ends the run."""
    event: Event | None = None
    needs_copies = not all(getattr(hook, "is_trusted", False) for hook in hooks)
    try:
        room = batch_size = 0 if recorder is None else recorder.batch_size
        for event in supervisor.events():
            if type(event) is Stop:
                return event
            if recorder is not None:
                recorder.pending.append(event)
            if hooks:
                copy = sealed(event) if needs_copies else event
                for hook in hooks:
                    hook(copy)
            room -= 1
            if room == 0 and recorder is not None:
                recorder.pack()
                room = batch_size
                if recorder.nbytes > max_bytes and type(event) is not Inside:
                    return supervisor.out_of_budget(
                        f"The trace has reached its memory limit of {max_bytes / 2**20:.3g} MB. "
                        "Raise max_bytes, or solve with record=False."
                    )
    except StopRun as request:
        reason = str(request) or "A hook stopped the run."
    except KeyboardInterrupt:
        reason = "Interrupted. The same seed repeats the run and goes on."
    else:
        raise AssertionError("A run always ends in a Stop.")
    if type(event) is Inside and (recorder is None or recorder.ends_inside):
        return solved(supervisor.system, event.x)  # Too late to stop: the answer is there.
    return Stop(Status.UNDECIDED, reason)


def _finish(recorder: Recorder, stop: Stop) -> Trace:
    try:
        return recorder.finish(stop)
    except KeyboardInterrupt:  # The run has stopped already, and its trace is worth a moment more.
        return recorder.finish(stop)


def _start(
    problem: Problem, settings: Settings, oracle: str | OracleFunction, budget: Budget
) -> Supervisor:
    system = System(problem, budget.deadline)
    if settings.method == "classical":
        method = classical_perceptron(system)
    elif settings.method == "ellipsoid":
        method = ellipsoid_method(system)
    elif settings.method == "multirank":
        method = multirank_method(system)
    else:
        random = np.random.default_rng(settings.seed)
        choice = OracleChoice(oracle, settings.sigma, budget, random)
        method = rescaled_perceptron(system, settings.sigma, choice, random)
    return Supervisor(method, system, budget, advice(system, settings))


def _settings(
    problem: Problem,
    method: str,
    sigma: float | str | None,
    seed: int,
    oracle: str | OracleFunction,
) -> Settings:
    require_problem(problem)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"Unknown method {method!r}. Choose one of {', '.join(METHODS)}.")
    check_choice(problem, oracle)
    if sigma is None:
        sigma = default_sigma(problem.n)
    elif isinstance(sigma, str) and sigma == "paper":
        sigma = paper_sigma(problem.n)
    return Settings(
        method,
        number_between(sigma, 'sigma, unless it is "paper",', 1e-9, 1),
        whole_number(seed, "seed", least=0),
        oracle if isinstance(oracle, str) else "custom",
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
