"""The entry of multi-rank rescaling, which comes after the paper."""

from collections.abc import Iterator, Sequence
from typing import Any

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.methods.multirank.record import HullRecord, packed
from coneviz.methods.multirank.rules import HullRules
from coneviz.methods.multirank.scene import follow_hull, hull_clock
from coneviz.solvers.events import Enclosure, Event
from coneviz.solvers.multirank import multirank_method
from coneviz.trace.method import Method, SceneData, Setup
from coneviz.trace.trace import Trace


class Multirank(Method):
    name = "multirank"
    rescales = True
    record = HullRecord
    rules = HullRules
    origin_within = 1e-14
    alternative, quicker = "rescaled", ""

    def generate(self, setup: Setup) -> Iterator[Event]:
        return multirank_method(setup.system)

    def pack(self, events: Sequence[Any], first: int) -> dict[str, bytes]:
        return packed(events)

    def scene_data(self, trace: Trace, centers: Matrix, widths: Vector) -> SceneData:
        hulls, towards = follow_hull(trace, centers)
        return SceneData({"hulls": hulls}, towards, hull_clock(trace))

    def patience(self, n: int) -> int:
        """There is no hurry, since the method notices for itself when its cuts add up to zero."""
        return max(super().patience(n), n**2)

    def casts_doubt(self, event: Event) -> bool:
        return isinstance(event, Enclosure) and norm(event.x) < 1e-13
