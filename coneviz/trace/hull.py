"""Reading the multi-rank method's steps from a trace's columns."""

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.oracles.answers import Cut
from coneviz.solvers.events import Carry, Enclosure, HullStep
from coneviz.trace.columns import Columns, code


class HullRecord:
    """Finds each step's place in the columns that only some steps have an entry in."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._calls, self._carries, self._enclosures = (
            np.flatnonzero(columns["kind"] == code(kind)) for kind in (HullStep, Carry, Enclosure)
        )
        self._keeping = np.union1d(self._calls, self._carries)
        counts = columns["kept_count"]
        self._starts = np.append(0, np.cumsum(counts))
        self._carried = np.append(0, np.cumsum(counts[np.isin(self._keeping, self._carries)]))

    def event(self, step: int, cut: Cut | None) -> HullStep | Carry | Enclosure:
        x = self._columns["x"]
        if self._columns["kind"][step] == code(Enclosure):
            g, gain = self._columns["enclosure"][self._enclosures.searchsorted(step)].tolist()
            return Enclosure(x[step], g, gain)
        part = self._part(step)
        kept, weights = self._columns["kept"][part], self._columns["kept_weights"][part]
        if cut is not None:
            return HullStep(x[step - 1], cut, x[step], kept, weights)
        index = self._carries.searchsorted(step)
        cuts = self._columns["carried"][self._carried[index] : self._carried[index + 1]]
        return Carry(x[step], kept, weights, cuts)

    def kept_cuts(self, step: int) -> tuple[Matrix, Vector]:
        """A cut is as it was found, unless a rescaling has carried it since."""
        part = self._part(step)
        kept = self._columns["kept"][part]
        cuts = self._columns["d"][self._calls[kept]]
        earlier = self._carries[self._carries <= step]
        if len(earlier) and isinstance(carry := self.event(earlier[-1], None), Carry):
            is_old = self._calls[kept] < earlier[-1]
            cuts[is_old] = carry.cuts[carry.kept.searchsorted(kept[is_old])]
        return cuts, self._columns["kept_weights"][part]

    def _part(self, step: int) -> slice:
        """Where the numbers and weights stand that were last set by this step."""
        index = int(self._keeping.searchsorted(step, side="right"))
        return slice(self._starts[max(index - 1, 0)], self._starts[index])
