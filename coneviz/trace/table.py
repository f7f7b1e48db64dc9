"""A trace as a table, with one row for each step."""

import csv
import io
import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from coneviz.geometry import Survey
from coneviz.trace.columns import KINDS, PHASES
from coneviz.trace.reading import asked_points, calls_so_far, depths

if TYPE_CHECKING:
    from coneviz.trace.trace import Trace

KIND_WORDS = tuple(re.sub(r"\B(?=[A-Z])", " ", kind.__name__).lower() for kind in KINDS)
"""The name of each class of event as words, such as "perceptron step"."""


def table_of(trace: "Trace", width: bool) -> dict[str, Any]:
    """The columns of `Trace.table`. They are copies, which the caller may change."""
    table = {
        "step": np.arange(len(trace)),
        "kind": [KIND_WORDS[kind] for kind in trace.kind.tolist()],
        "phase": [PHASES[phase].value for phase in trace.phase.tolist()],
        **trace.record.table(),
        "calls": calls_so_far(trace),
        "rescalings": trace.frame.copy(),
        "block": [None if block < 0 else block for block in trace.block.tolist()],
        "depth": depths(trace, asked_points(trace)) + 0.0,  # The sum turns −0 into 0.
    }
    if width:
        bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
        widths = Survey(trace.problem, bases, trace.stop.x).widths
        table["width"] = np.array([each.lower for each in widths], dtype=float)[trace.frame]
        table["width_upper"] = np.array([each.upper for each in widths], dtype=float)[trace.frame]
    return table | {f"x{number}": x.copy() for number, x in enumerate(trace.x.T, start=1)}


def as_csv(table: Mapping[str, Any]) -> str:
    """Numbers keep every digit, and a value that does not exist is an empty field."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(table)
    columns = (each.tolist() if isinstance(each, np.ndarray) else each for each in table.values())
    for row in zip(*columns, strict=True):
        writer.writerow(
            None if isinstance(each, float) and math.isnan(each) else each for each in row
        )
    return file.getvalue()
