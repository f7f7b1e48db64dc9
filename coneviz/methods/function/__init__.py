"""The entry of a user's own function, as in `solve(problem, my_function)`.

Our methods are generators, which the run asks for one event after another. A function has no
yields: it calls `system`, and each of those calls reports its event to the run.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, near_one
from coneviz.methods.function.record import CallLog, CallRecord
from coneviz.methods.function.rules import CallRules
from coneviz.methods.function.running import Caller
from coneviz.methods.function.scene import follow_calls, phase_starts, scales
from coneviz.methods.function.source import Source
from coneviz.methods.function.stepping import one_at_a_time
from coneviz.solvers.events import Event, Stop
from coneviz.solvers.supervisor import Supervisor
from coneviz.trace.method import Method, SceneData, Setup
from coneviz.trace.reading import Flags
from coneviz.trace.trace import Trace


class Function(Method):
    """All that is done with the trace of a function, which needs only the function's text."""

    name = "function"
    record = CallRecord
    rules = CallRules
    quicker = ""

    def scene_data(self, trace: Trace, centers: Matrix, widths: Vector) -> SceneData:
        calls, towards = follow_calls(trace, centers)
        return SceneData({"calls": calls}, towards, scale=scales(trace))

    def phases(self, trace: Trace) -> tuple[Flags, Flags]:
        return phase_starts(trace), trace.block >= 0

    def carried(self, trace: Trace, frame: int, x: Vector, axis: Vector) -> Vector:
        M = trace.record.columns["M"][frame]
        return near_one(np.asarray(np.linalg.solve(near_one(M), axis), dtype=np.float64))


class FunctionRun(Function):
    """The same, for one run of the function itself."""

    def __init__(self, function: Callable[..., object], is_recorded: bool) -> None:
        self._source = Source(function)
        self._log = CallLog(is_recorded)
        self.source = self._source.listings

    def run(self, setup: Setup, supervisor: Supervisor, report: Callable[[Event], None]) -> Stop:
        return Caller(self._source, self._log, setup, supervisor, report).run()

    def steps(self, setup: Setup, supervisor: Supervisor) -> Iterator[Event]:
        return one_at_a_time(lambda report: self.run(setup, supervisor, report))

    def pack(self, events: Sequence[Any], first: int) -> dict[str, bytes]:
        return self._log.packed(events, first)

    def final_point(self, x: Vector, step: int) -> Vector:
        return self._log.final_point(x, step)
