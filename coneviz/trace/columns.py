"""The arrays that hold a run's events. Their names and codes are part of the file format."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.errors import InputError
from coneviz.oracles.answers import Eigenvalue, InnerRun, InsideBlock, Presumed, Projection, RowScan
from coneviz.problem import Problem
from coneviz.solvers import events

Columns = Mapping[str, NDArray[Any]]

KINDS = (
    events.Start,
    events.PerceptronStep,
    events.ImprovementStep,
    events.EllipsoidStep,
    events.NearFeasible,
    events.Restart,
    events.Outside,
    events.Inside,
    events.Rescaling,
    events.Stop,
    events.HullStep,
    events.Enclosure,
    events.Carry,
    events.DeepCut,
)
"""Step k is an event of the class KINDS[trace.kind[k]]."""

PHASES = tuple(events.Phase)
"""Step k belongs to PHASES[trace.phase[k]]."""

EVIDENCE_KINDS = (RowScan, InsideBlock, Eigenvalue, Projection, Presumed, InnerRun)


class Column(NamedTuple):
    """The type of an array, and the shape of one entry. "n" stands for the number of unknowns."""

    dtype: str
    entry: tuple[int | str, ...] = ()

    def shape(self, n: int) -> tuple[int, ...]:
        return tuple(size if isinstance(size, int) else n for size in self.entry)


COLUMNS = {
    # One entry for each step:
    "kind": Column("|u1"),
    "x": Column("<f8", ("n",)),
    "d": Column("<f8", ("n",)),  # zero without a cut
    "block": Column("<i4"),  # −1 without a cut
    "first_row": Column("<i4"),
    "weight_count": Column("<i4"),
    # The nonzero part of each λ, end to end:
    "weights": Column("<f8"),
    # One entry for each start, and one for each rescaling:
    "start_phase": Column("|u1"),
    "B": Column("<f8", ("n", "n")),
    # One row (step, kind, block, count of numbers) for each piece of evidence, and the numbers:
    "evidence": Column("<i8", (4,)),
    "evidence_numbers": Column("<f8"),
}
"""The columns of every trace. A method may add some of its own."""


def code(kind: type) -> int:
    """The number that stands for a class of event."""
    return KINDS.index(kind)


def joined(arrays: Iterable[NDArray[Any]]) -> bytes:
    """The bytes of arrays that need not be contiguous."""
    return b"".join(map(np.ndarray.tobytes, arrays))


def require_fit(condition: object, name: str) -> None:
    if not condition:
        raise InputError(f"its array {name!r} does not fit the others")


def check_columns(columns: Columns, problem: Problem, inner_count: int) -> None:
    """Refuse columns that cannot be read as events. Whether these are right is for `verify`."""
    kind, block, counts = columns["kind"], columns["block"], columns["weight_count"]
    for name in ("x", "d", "block", "first_row", "weight_count"):
        require_fit(len(columns[name]) == len(kind), name)
    is_stop = kind == code(events.Stop)
    require_fit(is_stop.sum() == 1 and is_stop[-1] and kind.max() < len(KINDS), "kind")
    takes_cut = np.array(["cut" in event._fields for event in KINDS])[kind]
    fits = ((block >= 0) == takes_cut) | (kind == code(events.Restart))
    require_fit(fits.all() and block.max() < len(problem.blocks), "block")
    require_fit(counts.min() >= 0 and counts.sum() == len(columns["weights"]), "weights")
    starts = columns["start_phase"]
    require_fit(len(starts) == (kind == code(events.Start)).sum(), "start_phase")
    require_fit((starts < len(PHASES)).all(), "start_phase")
    require_fit(len(columns["B"]) == (kind == code(events.Rescaling)).sum(), "B")

    step, sort, owner, count = columns["evidence"].T
    require_fit((columns["evidence"] >= 0).all() and (np.diff(step) >= 0).all(), "evidence")
    require_fit(
        (sort < len(EVIDENCE_KINDS)).all() and (owner < len(problem.blocks)).all(), "evidence"
    )
    require_fit((count == np.array([2, 0, 1, 2 * problem.n + 1, 0, 5])[sort]).all(), "evidence")
    require_fit(count.sum() == len(columns["evidence_numbers"]), "evidence_numbers")
    require_fit(np.isfinite(columns["evidence_numbers"]).all(), "evidence_numbers")
    require_fit((sort == EVIDENCE_KINDS.index(InnerRun)).sum() == inner_count, "evidence")
