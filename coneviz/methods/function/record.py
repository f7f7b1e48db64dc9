"""A function's columns of a trace: the line of each step, each threshold t, and each matrix M."""

from array import array
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.solvers.events import DeepCut, NearFeasible, Rescaling, Stop
from coneviz.trace.columns import Column, code, joined, require_fit
from coneviz.trace.record import Record

DEEP_CALLS = (DeepCut, NearFeasible)


class CallLog:
    """What the events of a run do not say themselves, kept until the recorder packs them.

    `place` and `threshold` are those of the call under way. The last `place` is that of the `Stop`.
    """

    def __init__(self, is_recorded: bool) -> None:
        self.place = (0, 0)
        self.threshold = 0.0
        self.returned: Vector | None = None
        self._is_recorded = is_recorded
        self._places, self._thresholds = array("i"), array("d")
        self._matrices: dict[int, Matrix] = {}

    def note_step(self) -> None:
        if self._is_recorded:
            self._places.extend(self.place)
            self._thresholds.append(self.threshold)

    def note_rescaling(self, M: Matrix) -> None:
        """The matrix of the step that is noted next."""
        if self._is_recorded:
            self._matrices[len(self._thresholds)] = M

    def packed(self, events: Sequence[Any], first: int) -> dict[str, bytes]:
        kinds = list(enumerate(map(type, events), start=first))
        places = self._places[2 * first : 2 * (first + len(events))]
        if events and type(events[0]) is Stop:
            places = array("i", self.place)
        thresholds = [self._thresholds[step] for step, kind in kinds if kind in DEEP_CALLS]
        return {
            "place": np.array(places, "<i4").tobytes(),
            "threshold": np.array(thresholds, "<f8").tobytes(),
            "M": joined([self._matrices[step] for step, kind in kinds if kind is Rescaling]),
        }

    def final_point(self, x: Vector, step: int) -> Vector:
        """What was returned. Otherwise the last x, unless a rescaling has left its space behind."""
        if self.returned is not None:
            return self.returned
        return np.zeros(len(x)) if step - 1 in self._matrices else x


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
