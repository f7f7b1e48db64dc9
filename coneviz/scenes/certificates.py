"""Each oracle answer's certificate, in the terms of its cone, and its check.

In a frame with basis B, A stands for the rescaled matrix AB. `asked` holds the point that the
oracle was asked about at each step.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import Matrix, Vector, near_one, norm, unit_rows
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.oracles.answers import Eigenvalue, Evidence, InnerRun, Projection, RowScan
from coneviz.problem import Block
from coneviz.scenes.scene import CutTable, EvidenceTable
from coneviz.solvers.events import DeepCut, ImprovementStep, NearFeasible, Restart
from coneviz.trace.columns import EVIDENCE_KINDS
from coneviz.trace.reading import frame_spans, is_kind
from coneviz.trace.trace import Trace

SHOWN_ENTRIES = 4
"""Of a long vector, only this many entries are kept."""

_EVIDENCE_NUMBERS = 5

Columns = dict[str, NDArray[Any]]
Selection = NDArray[np.intp]


def cut_tables(trace: Trace, asked: Matrix) -> tuple[CutTable | None, ...]:
    """For each block, the certificates of its cuts, or None if it made none."""
    return tuple(_cut_table(trace, block, asked) for block in trace.problem.blocks)


def evidence_table(trace: Trace, asked: Matrix) -> EvidenceTable:
    """The evidence of every deep oracle call, without the row scans that only repeat a cut."""
    is_deep = is_kind(trace, ImprovementStep, DeepCut, NearFeasible, Restart)
    rows = [
        (step, item)
        for step in np.flatnonzero(is_deep).tolist()
        for item in trace.evidence(step)
        if not (isinstance(item, RowScan) and trace.block[step] >= 0)
    ]
    numbers = np.full((len(rows), _EVIDENCE_NUMBERS), np.nan)
    for place, (step, item) in enumerate(rows):
        values = _evidence_numbers(item, asked[step])
        numbers[place, : len(values)] = values
    return EvidenceTable(
        step=np.array([step for step, _ in rows], dtype=np.int32),
        kind=np.array([EVIDENCE_KINDS.index(type(item)) for _, item in rows], dtype=np.uint8),
        block=np.array([item.block for _, item in rows], dtype=np.int32),
        numbers=numbers,
    )


def _evidence_numbers(item: Evidence, x: Vector) -> list[float]:
    if isinstance(item, RowScan):
        return [item.row, item.cosine]
    if isinstance(item, Eigenvalue):
        return [item.value]
    if isinstance(item, Projection):
        return [norm(item.y - x) / norm(x), item.gap, *item.y[:3].tolist()]
    if isinstance(item, InnerRun):
        return [item.L, item.delta, item.T_hat, item.allowed, item.spent]
    return []


def _cut_table(trace: Trace, block: Block, asked: Matrix) -> CutTable | None:
    steps = np.flatnonzero(trace.block == block.index)
    if not len(steps):
        return None
    counts = np.diff(trace.weight_offsets)[steps]
    by_row = isinstance(block.cone, Orthant) and bool((counts == 1).all())
    rows = trace.first_row[steps] - block.first_row
    multipliers = np.empty((0, 0)) if by_row else _multipliers(trace, block, steps)

    images, normals = [], []
    edges = np.searchsorted(steps, [span.stop for span in frame_spans(trace)])
    for frame, part in enumerate(np.split(np.arange(len(steps)), edges[:-1])):
        if not len(part):
            continue
        if by_row:
            normals.append((block.A @ trace.basis(frame))[rows[part]])
        else:
            A = block.A @ trace.basis(frame)
            images.append(asked[steps[part]] @ A.T)
            normals.append(multipliers[part] @ near_one(A))
    residual = np.linalg.norm(unit_rows(np.concatenate(normals)) - trace.d[steps], axis=1)

    if by_row:
        terms, columns = "row", {"row": trace.first_row[steps]}
    else:
        terms, columns = _in_own_terms(block.cone, np.concatenate(images), multipliers)
    return CutTable(terms, steps.astype(np.int32), {**columns, "residual": residual})


def _multipliers(trace: Trace, block: Block, steps: Selection) -> Matrix:
    """The block's part of each step's λ, scaled to length 1."""
    starts = trace.weight_offsets[steps]
    counts = trace.weight_offsets[steps + 1] - starts
    places = np.arange(len(block.A)) - (trace.first_row[steps] - block.first_row)[:, None]
    stored = (places >= 0) & (places < counts[:, None])
    weights = trace.weights[np.where(stored, starts[:, None] + places, 0)]
    return unit_rows(np.where(stored, weights, 0.0))


def _in_own_terms(cone: Cone, images: Matrix, multipliers: Matrix) -> tuple[str, Columns]:
    """Why Ax is not inside K, and why λ is in K*. `margin` is that of λ in K*."""
    if isinstance(cone, Semidefinite):
        weights, vectors = np.linalg.eigh(cone.unpack(multipliers))
        return "semidefinite", {
            "eigenvalues": np.linalg.eigvalsh(cone.unpack(images))[:, : SHOWN_ENTRIES + 1],
            "v": vectors[:, : SHOWN_ENTRIES + 1, -1],
            "rank": (weights > 1e-9).sum(axis=1).astype(np.int32),
            "margin": weights[:, 0],
        }
    shown = multipliers[:, : SHOWN_ENTRIES + 1]
    if isinstance(cone, SecondOrder):
        norms = _norm_and_bound(multipliers)
        return "second_order", {
            "multiplier": shown,
            "multiplier_norms": norms,
            "image_norms": _norm_and_bound(images),
            "margin": norms[:, 1] - norms[:, 0],
        }
    dual = cone.dual
    return "general", {
        "multiplier": shown,
        "product": (multipliers * images).sum(axis=1),
        "margin": np.array([dual.margin(multiplier) for multiplier in multipliers]),
    }


def _norm_and_bound(vectors: Matrix) -> Matrix:
    """(‖ȳ‖, y_last) for each row y."""
    return np.column_stack([np.hypot.reduce(vectors[:, :-1], axis=1, initial=0), vectors[:, -1]])
