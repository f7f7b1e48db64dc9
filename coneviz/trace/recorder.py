"""Turning events into a trace as they come."""

import struct
from typing import Any, NamedTuple

import numpy as np

from coneviz.oracles.answers import Cut, Evidence, InnerRun, Projection, Proof
from coneviz.problem import Problem
from coneviz.solvers.events import Event, Inside, NearFeasible, Rescaling, Start, Stop
from coneviz.solvers.nested import INNER_METHOD, INNER_SIGMA
from coneviz.trace.columns import COLUMNS, EVIDENCE_KINDS, KINDS, PHASES, code, joined
from coneviz.trace.method import Method, method_named
from coneviz.trace.settings import Settings
from coneviz.trace.trace import Trace

_CODES = {kind: code(kind) for kind in KINDS}


class _Batch(NamedTuple):
    """Some consecutive events as the bytes of each column."""

    columns: dict[str, bytes]
    inner: list[Trace]


class Recorder:
    """Collects events in `pending`, and packs them a batch at a time, which is much faster.

    An interrupt at any moment leaves the events so far, each of them once.
    """

    def __init__(self, problem: Problem, settings: Settings, method: Method | None = None) -> None:
        self.pending: list[Event] = []
        self.nbytes = 0
        self._problem = problem
        self._settings = settings
        self._method = method or method_named(settings.method)
        self._batches: dict[int, _Batch] = {}
        self._packed = 0
        self._no_cut = Cut(np.zeros(problem.n), -1, 0, np.zeros(0))

    @property
    def batch_size(self) -> int:
        """How many events may wait: few enough to be packed while they are still in the cache."""
        if self._settings.oracle == "nested":
            return 1
        return max(1, min(128, 2**19 // self._method.numbers_per_event(self._problem.n)))

    @property
    def ends_inside(self) -> bool:
        """Whether the last event that was recorded found a solution."""
        if self.pending:
            return type(self.pending[-1]) is Inside
        kinds = b"".join(batch.columns["kind"] for batch in self._batches.values())
        return kinds[-1:] == bytes([code(Inside)])

    def pack(self) -> None:
        """Move the pending events into arrays."""
        batch = self._batches[self._packed] = self._batch(self.pending)
        self._packed, self.pending = self._packed + len(self.pending), []
        self.nbytes += sum(map(len, batch.columns.values())) + sum(t.nbytes for t in batch.inner)

    def finish(self, stop: Stop) -> Trace:
        """The trace of everything recorded, ending in `stop`."""
        self.pack()
        batches = list(self._batches.values())
        x_size = 8 * self._problem.n
        last_x = next((b.columns["x"][-x_size:] for b in batches[::-1] if b.columns["x"]), None)
        x = self._method.final_point(np.frombuffer(last_x or bytes(x_size)), self._packed)
        batches.append(self._batch([stop._replace(x=x)]))
        columns = {
            name: np.frombuffer(
                b"".join([batch.columns[name] for batch in batches]), column.dtype
            ).reshape(-1, *column.shape(self._problem.n))
            for name, column in {**COLUMNS, **self._method.record.COLUMNS}.items()
        }
        inner = [trace for batch in batches for trace in batch.inner]
        return Trace(self._problem, self._settings, columns, sealed(stop), inner)

    def _batch(self, events: list[Any]) -> _Batch:
        no_cut = self._no_cut
        cuts = [getattr(event, "cut", None) or no_cut for event in events]
        d, block, first_row, weights, evidence = zip(*cuts, strict=True) if cuts else [()] * 5
        rare = [(k, events[k]) for k, cut in enumerate(cuts) if cut is no_cut]
        proofs = [(k, event.evidence) for k, event in rare if type(event) is NearFeasible]
        if any(evidence):
            proofs += [(k, items) for k, items in enumerate(evidence) if items]
            proofs.sort(key=lambda proof: proof[0])
        items = [(self._packed + k, item) for k, proof in proofs for item in proof]
        numbers = [_numbers(item) for _, item in items]
        values = {
            "start_phase": [PHASES.index(e.phase) for _, e in rare if type(e) is Start],
            "evidence": [
                (step, EVIDENCE_KINDS.index(type(item)), item.block, len(its_numbers))
                for (step, item), its_numbers in zip(items, numbers, strict=True)
            ],
            "evidence_numbers": [number for its_numbers in numbers for number in its_numbers],
        }
        columns = {name: np.array(v, COLUMNS[name].dtype).tobytes() for name, v in values.items()}
        integers = struct.Struct(f"<{len(events)}i")
        columns["kind"] = bytes([_CODES[type(event)] for event in events])
        columns["block"] = integers.pack(*block)
        columns["first_row"] = integers.pack(*first_row)
        columns["weight_count"] = integers.pack(*map(len, weights))
        columns["x"] = b"".join([event.x for event in events])
        columns["d"] = b"".join(d)
        columns["weights"] = joined(weights)
        columns["B"] = joined([event.B for _, event in rare if type(event) is Rescaling])
        inner = [self._inner_trace(item) for _, item in items if isinstance(item, InnerRun)]
        return _Batch(columns | self._method.pack(events, self._packed), inner)

    def _inner_trace(self, run: InnerRun) -> Trace:
        recorder = Recorder(
            run.problem, Settings(INNER_METHOD, INNER_SIGMA, self._settings.seed, "auto")
        )
        *recorder.pending, stop = run.events
        return recorder.finish(stop)


def sealed(value: Any) -> Any:
    """A copy of an event in which nothing can be changed, down to its arrays."""
    if isinstance(value, np.ndarray):
        return np.frombuffer(value.tobytes(), value.dtype).reshape(value.shape)
    if isinstance(value, Proof):
        return Proof.of(value.multiplier, value.residual, value.exact)
    if isinstance(value, Problem):
        return Problem(value.A, value.cone, name=value.name)
    if isinstance(value, tuple | list):
        parts = map(sealed, value)
        return value._make(parts) if hasattr(value, "_make") else tuple(parts)
    return value


def _numbers(item: Evidence) -> list[float]:
    """The evidence without its block, as `Trace` reads it back."""
    if isinstance(item, Projection):
        return [*item.y.tolist(), *item.d.tolist(), item.gap]
    if isinstance(item, InnerRun):
        return [item.L, item.delta, item.T_hat, item.allowed, item.spent]
    return list(item[1:])
