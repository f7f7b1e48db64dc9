"""A function's columns of a trace: the line of each step, each threshold t, and each matrix M."""

import struct
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.methods.function.source import Place
from coneviz.solvers.events import DeepCut, NearFeasible, Stop
from coneviz.trace.columns import Column, code, joined, require_fit
from coneviz.trace.record import Record

DEEP_CALLS = (DeepCut, NearFeasible)


class CallLog:
    """What the events of a run do not say themselves, kept until the recorder packs them.

    `place` is that of the call under way, and in the end that of the `Stop`.
    """

    def __init__(self, is_recorded: bool) -> None:
        self.place = (0, 0)
        self.returned: Vector | None = None
        self._is_recorded = is_recorded
        self._places: list[Place] = []
        self._arguments: dict[int, Any] = {}

    def note_step(self, argument: float | Matrix | None = None) -> None:
        """The argument is the t of a deep call, or the M of a rescaling."""
        if self._is_recorded:
            if argument is not None:
                self._arguments[len(self._places)] = argument
            self._places.append(self.place)

    def packed(self, events: Sequence[Any], first: int) -> dict[str, bytes]:
        steps = range(first, first + len(events))
        if events and type(events[0]) is Stop:
            return {"place": struct.pack("<2i", *self.place), "threshold": b"", "M": b""}
        places = chain.from_iterable(self._places[steps.start : steps.stop])
        arguments = [self._arguments[step] for step in steps if step in self._arguments]
        return {
            "place": struct.pack(f"<{2 * len(events)}i", *places),
            "threshold": np.array([t for t in arguments if type(t) is float], "<f8").tobytes(),
            "M": joined([M for M in arguments if type(M) is not float]),
        }

    def final_point(self, x: Vector, step: int) -> Vector:
        """What was returned. Otherwise the last x, unless a rescaling has left its space behind."""
        if self.returned is not None:
            return self.returned
        return np.zeros(len(x)) if isinstance(self._arguments.get(step - 1), np.ndarray) else x


class CallRecord(Record):
    COLUMNS: ClassVar[Mapping[str, Column]] = {
        "place": Column("<i4", (2,)),  # For each step: the index of a listing, and a line's number.
        "threshold": Column("<f8"),  # For each call of the deep oracle.
        "M": Column("<f8", ("n", "n")),  # For each rescaling.
    }

    def check(self) -> None:
        super().check()
        columns, listings = self.columns, self.columns["place"][:, 0]
        require_fit(len(listings) == len(columns["kind"]), "place")
        require_fit(0 <= listings.min() <= listings.max() < len(self.settings.source), "place")
        require_fit(len(columns["threshold"]) == self._is_deep.sum(), "threshold")
        require_fit(len(columns["M"]) == len(columns["B"]), "M")
        require_fit(np.isfinite(columns["M"]).all(), "M")
        require_fit(np.linalg.slogdet(columns["M"])[0].all(), "M")

    @cached_property
    def thresholds(self) -> Vector:
        """For each step, the t that it asked the deep oracle with, or NaN."""
        thresholds = np.full(len(self._is_deep), np.nan)
        thresholds[self._is_deep] = self.columns["threshold"]
        return thresholds

    def table(self) -> dict[str, Any]:
        listings, lines = self.columns["place"].T
        names = [self.settings.source[listing].name for listing in listings.tolist()]
        return {"function": names, "line": lines.copy(), "t": self.thresholds.copy()}

    @cached_property
    def _is_deep(self) -> Any:
        return np.isin(self.columns["kind"], [code(kind) for kind in DEEP_CALLS])
