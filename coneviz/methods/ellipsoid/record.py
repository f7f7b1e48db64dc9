"""The ellipsoids are not stored. They are rebuilt from the cuts, and some of them remembered."""

from coneviz.basics.arrays import Matrix, frozen
from coneviz.oracles.answers import Cut
from coneviz.solvers.ellipsoid import halved
from coneviz.solvers.events import EllipsoidStep
from coneviz.trace.columns import Columns, code
from coneviz.trace.record import Record
from coneviz.trace.settings import Settings


class EllipsoidRecord(Record):
    EVENTS = (EllipsoidStep,)

    def __init__(self, columns: Columns, settings: Settings) -> None:
        super().__init__(columns, settings)
        self._known = {0: super().axes(0)}
        self._last = (0, self._known[0])

    def event(self, step: int, cut: Cut | None) -> EllipsoidStep:
        assert cut is not None
        x = self.columns["x"]
        return EllipsoidStep(x[step - 1], cut, x[step], self.axes(step))

    def axes(self, step: int) -> Matrix:
        spacing = max(32, self.n)
        known = min(step // spacing, len(self._known) - 1) * spacing
        last, axes = self._last
        if not known <= last <= step:
            last, axes = known, self._known[known]
        for k in range(last + 1, step + 1):
            if self.columns["kind"][k] == code(EllipsoidStep):
                axes = frozen(halved(axes, self.columns["d"][k])[1])
            if k % spacing == 0:
                self._known[k] = axes
        self._last = (step, axes)
        return axes
