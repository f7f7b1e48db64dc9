"""What a method adds to a trace, beyond the iterates, cuts and rescalings that every run has."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, frozen
from coneviz.oracles.answers import Cut
from coneviz.solvers import events
from coneviz.solvers.events import Event
from coneviz.trace.columns import Column, Columns, code, require_fit
from coneviz.trace.settings import Settings

_SHARED_EVENTS = (
    *(events.Start, events.PerceptronStep, events.ImprovementStep, events.DeepCut, events.Restart),
    *(events.NearFeasible, events.Outside, events.Inside, events.Rescaling, events.Stop),
)
"""The events that are read from the columns of every trace."""


class Record:
    """A method's part of one trace. This class adds nothing, which suits most methods."""

    COLUMNS: ClassVar[Mapping[str, Column]] = {}
    """The method's own columns. A file leaves out those that are empty."""

    EVENTS: ClassVar[tuple[type, ...]] = ()
    """The events that only `event` can read."""

    def __init__(self, columns: Columns, settings: Settings) -> None:
        self.columns = columns
        self.settings = settings
        self.n: int = columns["x"].shape[1]

    def check(self) -> None:
        """Refuse the columns of a file if they cannot be read as this method's events."""
        readable = [code(kind) for kind in (*_SHARED_EVENTS, *self.EVENTS)]
        require_fit(np.isin(self.columns["kind"], readable).all(), "kind")

    def event(self, step: int, cut: Cut | None) -> Event:
        raise NotImplementedError

    def table(self) -> dict[str, Any]:
        """Further columns for `Trace.table`."""
        return {}

    def axes(self, step: int) -> Matrix:
        """The axes of the method's ellipsoid. Without one, those of the unit ball."""
        return frozen(np.eye(self.n))

    def kept_cuts(self, step: int) -> tuple[Matrix, Vector]:
        """The cuts that the method holds, and their weights."""
        return np.empty((0, self.n)), np.empty(0)
