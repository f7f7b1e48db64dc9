"""The arrays that hold a run's events. Their names and codes are part of the file format."""

from collections.abc import Mapping
from typing import Any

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
)
"""Step k is an event of the class KINDS[trace.kind[k]]."""

PHASES = tuple(events.Phase)
"""Step k belongs to PHASES[trace.phase[k]]."""

EVIDENCE_KINDS = (RowScan, InsideBlock, Eigenvalue, Projection, Presumed, InnerRun)

HULL_TYPES = {
    # For each HullStep and Carry, how many cuts it keeps; and their numbers and weights:
    "kept_count": "<i4",
    "kept": "<i4",
    "kept_weights": "<f8",
    # The rows of each Carry's cuts, and (g, gain) for each Enclosure:
    "carried": "<f8",
    "enclosure": "<f8",
}
"""The columns that only the multi-rank method fills. A file may leave them out."""

TYPES = {
    # One entry, or row of n, for each step:
    "kind": "|u1",
    "x": "<f8",
    "d": "<f8",  # zero without a cut
    "block": "<i4",  # −1 without a cut
    "first_row": "<i4",
    "weight_count": "<i4",
    # The nonzero part of each λ, end to end:
    "weights": "<f8",
    # One for each start, and one n × n matrix for each rescaling:
    "start_phase": "|u1",
    "B": "<f8",
    # One row (step, kind, block, count of numbers) for each piece of evidence, and the numbers:
    "evidence": "<i8",
    "evidence_numbers": "<f8",
    **HULL_TYPES,
}


def shapes(n: int) -> dict[str, tuple[int, ...]]:
    """The shape of one entry of each column."""
    rows = dict.fromkeys(("x", "d", "carried"), (n,))
    return dict.fromkeys(TYPES, ()) | rows | {"B": (n, n), "evidence": (4,), "enclosure": (2,)}


def code(kind: type) -> int:
    """The number that stands for a class of event."""
    return KINDS.index(kind)


def check_columns(columns: Columns, problem: Problem, inner_count: int) -> None:
    """Refuse columns that cannot be read as events. Whether these are right is for `verify`."""

    def require(condition: object, name: str) -> None:
        if not condition:
            raise InputError(f"its array {name!r} does not fit the others")

    for name, shape in shapes(problem.n).items():
        array = columns[name]
        require(array.dtype == TYPES[name] and array.ndim and array.shape[1:] == shape, name)
    kind, block, counts = columns["kind"], columns["block"], columns["weight_count"]
    for name in ("x", "d", "block", "first_row", "weight_count"):
        require(len(columns[name]) == len(kind), name)
    is_stop = kind == code(events.Stop)
    require(is_stop.sum() == 1 and is_stop[-1] and kind.max() < len(KINDS), "kind")
    takes_cut = np.array(["cut" in event._fields for event in KINDS])[kind]
    fits = ((block >= 0) == takes_cut) | (kind == code(events.Restart))
    require(fits.all() and block.max() < len(problem.blocks), "block")
    require(counts.min() >= 0 and counts.sum() == len(columns["weights"]), "weights")
    starts = columns["start_phase"]
    require(len(starts) == (kind == code(events.Start)).sum(), "start_phase")
    require((starts < len(PHASES)).all(), "start_phase")
    require(len(columns["B"]) == (kind == code(events.Rescaling)).sum(), "B")

    keeping = kind[(kind == code(events.HullStep)) | (kind == code(events.Carry))]
    sizes = columns["kept_count"]
    require(len(sizes) == len(keeping) and (sizes > 0).all(), "kept_count")
    require(sizes.sum() == len(columns["kept"]) == len(columns["kept_weights"]), "kept")
    require(sizes[keeping == code(events.Carry)].sum() == len(columns["carried"]), "carried")
    require(len(columns["enclosure"]) == (kind == code(events.Enclosure)).sum(), "enclosure")

    step, sort, owner, count = columns["evidence"].T
    require((columns["evidence"] >= 0).all() and (np.diff(step) >= 0).all(), "evidence")
    require((sort < len(EVIDENCE_KINDS)).all() and (owner < len(problem.blocks)).all(), "evidence")
    require((count == np.array([2, 0, 1, 2 * problem.n + 1, 0, 5])[sort]).all(), "evidence")
    require(count.sum() == len(columns["evidence_numbers"]), "evidence_numbers")
    require(np.isfinite(columns["evidence_numbers"]).all(), "evidence_numbers")
    require((sort == EVIDENCE_KINDS.index(InnerRun)).sum() == inner_count, "evidence")
