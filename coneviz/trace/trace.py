"""A whole run, kept in arrays and read as a sequence of events."""

import io
import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from coneviz.basics import limits
from coneviz.basics.arrays import Matrix, Vector, frozen
from coneviz.basics.files import replacing
from coneviz.oracles.answers import Cut, Eigenvalue, Evidence, InnerRun, Projection, RowScan
from coneviz.problem import Problem
from coneviz.solvers import events
from coneviz.solvers.events import Event, Phase
from coneviz.trace import storage
from coneviz.trace.columns import EVIDENCE_KINDS, KINDS, PHASES, Columns, code
from coneviz.trace.method import method_named
from coneviz.trace.reading import calls_so_far
from coneviz.trace.record import Record
from coneviz.trace.settings import Settings
from coneviz.trace.table import table_of


class Trace(Sequence[Event]):
    """Every event of a run. `trace[k]` is step k, and the last step is a `Stop`.

    The same steps can be read as read-only arrays: `x` is the iterate after each step, in the
    space of its `frame`; `d` is the cut and `block` its block, or 0 and −1 where there is none.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        columns: Columns,
        stop: events.Stop,
        inner: Sequence["Trace"] = (),
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.stop = stop
        self._columns = columns
        self._inner = tuple(inner)
        self.kind: NDArray[np.uint8] = columns["kind"]
        self.x: Matrix = columns["x"]
        self.d: Matrix = columns["d"]
        self.block: NDArray[np.int32] = columns["block"]
        self.first_row: NDArray[np.int32] = columns["first_row"]
        self.weights: Vector = columns["weights"]
        self.method = method_named(settings.method)

    @cached_property
    def record(self) -> Record:
        """The part of the trace that only its method can read."""
        return self.method.record(self._columns, self.settings)

    @cached_property
    def frame(self) -> NDArray[np.int64]:
        """The number of rescalings before each step."""
        is_rescaling = self.kind == code(events.Rescaling)
        return _read_only(np.cumsum(is_rescaling) - is_rescaling)

    @cached_property
    def phase(self) -> NDArray[np.uint8]:
        """The phase of each step, as an index into `PHASES`."""
        starts = np.cumsum(self.kind == code(events.Start))
        phase = np.append(np.uint8(0), self._columns["start_phase"])[starts]
        phase[self.kind == code(events.Rescaling)] = PHASES.index(Phase.RESCALING)
        phase[-1] = PHASES.index(Phase.STOP)
        return _read_only(phase)

    @property
    def rescalings(self) -> int:
        return len(self._columns["B"])

    @property
    def steps(self) -> int:
        """The number of oracle calls, inner runs left out."""
        return int(calls_so_far(self)[-1])

    @property
    def nbytes(self) -> int:
        """The memory that the arrays take, those of inner runs included."""
        own = sum(column.nbytes for column in self._columns.values())
        return own + sum(inner.nbytes for inner in self._inner)

    def basis(self, frame: int) -> Matrix:
        """B after that many rescalings, up to a positive factor."""
        if not -self.rescalings - 1 <= frame <= self.rescalings:
            raise IndexError(f"There is no frame {frame}: the frames are 0 to {self.rescalings}.")
        frame %= self.rescalings + 1
        return self._columns["B"][frame - 1] if frame else frozen(np.eye(self.problem.n))

    def problem_at(self, frame: int) -> Problem:
        """The problem after that many rescalings."""
        return self.problem.transformed(self.basis(frame))

    def axes(self, step: int) -> Matrix:
        """The ellipsoid after this step is {x + axes·u : ‖u‖ ≤ 1}. It is rebuilt from the cuts."""
        return self.record.axes(range(len(self))[step])

    def kept_cuts(self, step: int) -> tuple[Matrix, Vector]:
        """The cuts that the multi-rank method holds after this step, as rows, and their weights."""
        return self.record.kept_cuts(range(len(self))[step])

    def evidence(self, step: int) -> tuple[Evidence, ...]:
        """What came with the oracle's answer at this step, beyond a cut's certificate."""
        return tuple(map(self._evidence_row, self._evidence_rows.get(range(len(self))[step], ())))

    def inner_runs(self, step: int) -> list["Trace"]:
        """The runs that the nested oracle made at this step."""
        runs = (item.events for item in self.evidence(step) if isinstance(item, InnerRun))
        return [run for run in runs if isinstance(run, Trace)]

    def table(self, *, width: bool = False) -> dict[str, Any]:
        """A dict of columns with one entry for each step, which `pandas.DataFrame` takes.

        With `width`, it has the measured bounds on the width of F too.
        """
        return table_of(self, width)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the trace to a file. If that fails, an older file of that name is untouched."""
        with replacing(path) as file:
            storage.write(self._stored(), file)

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        file = io.BytesIO()
        storage.write(self._stored(), file)
        return file.getvalue()

    @staticmethod
    def load(
        source: str | os.PathLike[str] | bytes, *, max_bytes: int = limits.MAX_TRACE_BYTES
    ) -> "Trace":
        """Read a saved trace from its path, or from the bytes of the file."""
        run = storage.read(source, max_bytes)
        return Trace(*run[:4], [Trace(*inner[:4]) for inner in run.inner])

    def __len__(self) -> int:
        return len(self.kind)

    @overload
    def __getitem__(self, index: int) -> Event: ...
    @overload
    def __getitem__(self, index: slice) -> list[Event]: ...
    def __getitem__(self, index: int | slice) -> Event | list[Event]:
        if isinstance(index, slice):
            return [self._event(step) for step in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError(f"There is no step {index}: the steps are 0 to {len(self) - 1}.")
        return self._event(int(index) % len(self))

    def __repr__(self) -> str:
        return f"<Trace of {len(self):,} steps, {self.rescalings} rescalings, {self.stop.status}>"

    def _stored(self) -> storage.Run:
        inner = [trace._stored() for trace in self._inner]
        return storage.Run(self.problem, self.settings, self._columns, self.stop, inner)

    def _event(self, step: int) -> Event:
        kind: Any = KINDS[self.kind[step]]
        x = self.x[step]
        event: Event
        if kind is events.Stop:
            event = self.stop
        elif kind is events.Start:
            event = events.Start(x, PHASES[self.phase[step]])
        elif kind is events.NearFeasible:
            event = events.NearFeasible(x, self.evidence(step))
        elif kind is events.Inside:
            event = events.Inside(x)
        elif kind is events.Rescaling:
            event = events.Rescaling(x, self._columns["B"][self.frame[step]])
        elif kind in self.record.EVENTS:
            event = self.record.event(step, self._cut(step))
        elif kind not in events.UPDATES:
            event = kind(x, self._cut(step))
        else:
            event = kind(self.x[step - 1], self._cut(step), x)
        return event

    def _cut(self, step: int) -> Cut | None:
        if self.block[step] < 0:
            return None
        start, end = self.weight_offsets[step : step + 2]
        weights, first_row = self.weights[start:end], int(self.first_row[step])
        return Cut(self.d[step], int(self.block[step]), first_row, weights, self.evidence(step))

    @cached_property
    def weight_offsets(self) -> NDArray[np.int64]:
        """Step k's certificate is weights[offsets[k]:offsets[k + 1]], from row first_row[k]."""
        return np.append(0, np.cumsum(self._columns["weight_count"]))

    @cached_property
    def _evidence_rows(self) -> dict[int, list[tuple[int, int, slice, int]]]:
        """For each step, its evidence as (kind, block, place of its numbers, inner run)."""
        rows: dict[int, list[tuple[int, int, slice, int]]] = {}
        start = inner = 0
        for step, kind, block, count in self._columns["evidence"].tolist():
            rows.setdefault(step, []).append((kind, block, slice(start, start + count), inner))
            start += count
            inner += EVIDENCE_KINDS[kind] is InnerRun
        return rows

    def _evidence_row(self, row: tuple[int, int, slice, int]) -> Evidence:
        kind: Any = EVIDENCE_KINDS[row[0]]
        block, numbers, n = row[1], self._columns["evidence_numbers"][row[2]], self.problem.n
        if kind is RowScan:
            return RowScan(block, int(numbers[0]), float(numbers[1]))
        if kind is Eigenvalue:
            return Eigenvalue(block, float(numbers[0]))
        if kind is Projection:
            return Projection(block, numbers[:n], numbers[n:-1], float(numbers[-1]))
        if kind is InnerRun:
            L, delta, T_hat, allowed, spent = numbers.tolist()
            run = self._inner[row[3]]
            return InnerRun(block, L, delta, int(T_hat), int(allowed), int(spent), run.problem, run)
        bare: Evidence = kind(block)
        return bare


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
