"""The multi-rank method's columns of a trace: its kept cuts, their weights, g and det R."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.oracles.answers import Cut
from coneviz.solvers.events import Carry, Enclosure, HullStep
from coneviz.trace.columns import Column, Columns, code, joined, require_fit
from coneviz.trace.record import Record
from coneviz.trace.settings import Settings


def packed(events: Sequence[Any]) -> dict[str, bytes]:
    keeping = [event for event in events if type(event) in (HullStep, Carry)]
    proved = [(event.g, event.gain) for event in events if type(event) is Enclosure]
    return {
        "kept_count": np.array([len(event.kept) for event in keeping], "<i4").tobytes(),
        "kept": joined([event.kept for event in keeping]),
        "kept_weights": joined([event.weights for event in keeping]),
        "carried": joined([event.cuts for event in keeping if type(event) is Carry]),
        "enclosure": np.array(proved, "<f8").tobytes(),
    }


class HullRecord(Record):
    """Finds each step's place in the columns that only some steps have an entry in."""

    COLUMNS: ClassVar[Mapping[str, Column]] = {
        # For each HullStep and Carry, how many cuts it keeps; and their numbers and weights:
        "kept_count": Column("<i4"),
        "kept": Column("<i4"),
        "kept_weights": Column("<f8"),
        # The rows of each Carry's cuts, and (g, gain) for each Enclosure:
        "carried": Column("<f8", ("n",)),
        "enclosure": Column("<f8", (2,)),
    }
    EVENTS = (HullStep, Carry, Enclosure)

    def __init__(self, columns: Columns, settings: Settings) -> None:
        super().__init__(columns, settings)
        self._calls, self._carries, self._enclosures = (
            np.flatnonzero(columns["kind"] == code(kind)) for kind in (HullStep, Carry, Enclosure)
        )
        self._keeping = np.union1d(self._calls, self._carries)
        self._starts = np.append(0, np.cumsum(columns["kept_count"]))

    def check(self) -> None:
        super().check()
        columns, counts = self.columns, self.columns["kept_count"]
        require_fit(len(counts) == len(self._keeping) and (counts > 0).all(), "kept_count")
        require_fit(counts.sum() == len(columns["kept"]) == len(columns["kept_weights"]), "kept")
        require_fit(self._carried[-1] == len(columns["carried"]), "carried")
        require_fit(len(columns["enclosure"]) == len(self._enclosures), "enclosure")

    def event(self, step: int, cut: Cut | None) -> HullStep | Carry | Enclosure:
        x = self.columns["x"]
        if self.columns["kind"][step] == code(Enclosure):
            g, gain = self.columns["enclosure"][self._enclosures.searchsorted(step)].tolist()
            return Enclosure(x[step], g, gain)
        part = self._part(step)
        kept, weights = self.columns["kept"][part], self.columns["kept_weights"][part]
        if cut is not None:
            return HullStep(x[step - 1], cut, x[step], kept, weights)
        index = self._carries.searchsorted(step)
        cuts = self.columns["carried"][self._carried[index] : self._carried[index + 1]]
        return Carry(x[step], kept, weights, cuts)

    def kept_cuts(self, step: int) -> tuple[Matrix, Vector]:
        """A cut is as it was found, unless a rescaling has carried it since."""
        part = self._part(step)
        kept = self.columns["kept"][part]
        cuts = self.columns["d"][self._calls[kept]]
        earlier = self._carries[self._carries <= step]
        if len(earlier) and isinstance(carry := self.event(earlier[-1], None), Carry):
            is_old = self._calls[kept] < earlier[-1]
            cuts[is_old] = carry.cuts[carry.kept.searchsorted(kept[is_old])]
        return cuts, self.columns["kept_weights"][part]

    @cached_property
    def _carried(self) -> Any:
        """Where the rows of each Carry begin."""
        counts = self.columns["kept_count"][np.isin(self._keeping, self._carries)]
        return np.append(0, np.cumsum(counts))

    def _part(self, step: int) -> slice:
        """Where the numbers and weights stand that were last set by this step."""
        index = int(self._keeping.searchsorted(step, side="right"))
        return slice(self._starts[max(index - 1, 0)], self._starts[index])
