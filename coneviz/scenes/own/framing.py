"""Which part of the plane, or of space, is worth showing."""

from itertools import combinations

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.geometry.body import BOX, Body, body
from coneviz.geometry.polar import lengths
from coneviz.scenes.own.variables import Constraint, Variables

MOST_NAMED = 12
"""Beyond so many constraints, only those that touch the region are named, and framed."""

_HORIZON = 1e4
"""In typical sizes. A region that reaches this far is framed as if it had no end."""
_ROUGH = {2: 0.04, 3: 0.1}


def frame(variables: Variables, solution: Vector | None, deadline: float) -> tuple[Vector, Vector]:
    """The lowest and highest corner of a box round the region and whatever shapes it.

    The objective's level is left out, so that the frame holds still while the level moves.
    """
    dim, sizes = variables.dim, variables.sizes
    constraints = [each for each in variables.constraints(np.diag(sizes)) if not each.is_level]
    inside = None if solution is None else solution / sizes

    def rough(chosen: list[Constraint]) -> Body | None:
        blocks = [block for each in chosen for block in each.blocks]
        if not blocks:
            return None
        return body(blocks, dim, _HORIZON, _ROUGH[dim], inside=inside, deadline=deadline)

    whole = rough(constraints)
    shaping = [each for each in constraints if whole is None or touches(each, whole)][:MOST_NAMED]
    curved = [found for each in shaping if not is_flat(each, dim) and (found := rough([each]))]
    marks = [found.corners for found in curved if BOX not in found.sources]
    named = constraints if len(constraints) <= MOST_NAMED else shaping
    rows = [each.row[: dim + 1] for each in named if each.row is not None and is_flat(each, dim)]
    lines = np.array(rows).reshape(-1, dim + 1)
    if whole is None:
        marks += [*map(_landmarks, curved), _crossings(lines)]
        marks.append(_feet(lines, _middle(np.vstack(marks))))
    else:
        marks.append(_landmarks(whole))
    points = np.vstack(marks)
    middle, size = _middle(points), np.ptp(points, axis=0) if len(points) else np.zeros(dim)
    size = np.where(size > 1e-12, size, size.max() if size.max() > 1e-12 else 1)
    extras = [np.zeros((1, dim)), *([] if inside is None else [inside[None, :dim]])]
    in_frame = np.column_stack([lines[:, :dim] * size, lines[:, :dim] @ middle + lines[:, dim]])
    near = np.vstack([*((each - middle) / size for each in extras), _feet(in_frame, np.zeros(dim))])
    near = np.vstack([near[np.abs(near).max(axis=1) < 2.5], np.full((2, dim), [[-0.5], [0.5]])])
    low, high = near.min(axis=0), near.max(axis=0)
    margin = (0.22 if dim == 2 else 0.06) * (high - low)
    low, high = middle + size * (low - margin), middle + size * (high + margin)
    return low * sizes[:dim], high * sizes[:dim]


def is_flat(constraint: Constraint, dim: int) -> bool:
    """Whether it is one row in the variables that are drawn, and in no others."""
    row = constraint.row
    return row is not None and bool(row[:dim].any()) and not row[dim + 1 :].any()


def faces_of(constraint: Constraint, found: Body) -> list[int]:
    """The faces of a body that a constraint makes."""
    rows = [row for block in constraint.blocks for row in range(block.rows.start, block.rows.stop)]
    return list(np.flatnonzero((found.sources[:, None] == rows).any(axis=1)).tolist())


def touches(constraint: Constraint, found: Body) -> bool:
    return bool(faces_of(constraint, found))


def _landmarks(found: Body) -> Matrix:
    """A bounded body's corners. Of another, where its sides meet, and a stretch of it beyond."""
    if BOX not in found.sources:
        return found.corners
    meeting: list[set[int]] = [set() for _ in found.corners]
    for source, corners in zip(found.sources.tolist(), found.faces, strict=True):
        for corner in corners:
            meeting[corner].add(source)
    is_kink = [len(sources) > 1 and BOX not in sources for sources in meeting]
    kinks = found.corners[is_kink & (lengths(found.corners) < _HORIZON / 100)]
    walls = np.column_stack([-found.normals, found.offsets])[found.sources != BOX]
    feet = _feet(walls, found.center)
    nearest = feet[np.argsort(lengths(feet - found.center))[:1]]
    points = np.vstack([kinks, nearest, found.center])
    spread = max(0.25 * np.ptp(points, axis=0).max(), 0.5)
    return np.vstack([points, found.center - spread, found.center + spread])


def _middle(points: Matrix) -> Vector:
    if not len(points):
        return np.zeros(points.shape[1])
    return np.asarray((points.min(axis=0) + points.max(axis=0)) / 2)


def _feet(lines: Matrix, point: Vector) -> Matrix:
    """The point of each line or plane ⟨row, (u, 1)⟩ = 0 that is nearest to `point`."""
    normals = lines[:, :-1]
    heights = (normals @ point + lines[:, -1]) / lengths(normals) ** 2
    return np.asarray(point - heights[:, None] * normals)


def _crossings(lines: Matrix) -> Matrix:
    """Where lines or planes meet, unless they are nearly parallel."""
    dim = lines.shape[1] - 1
    scaled = lines / lengths(lines[:, :-1])[:, None]
    systems = [np.array(rows) for rows in combinations(scaled, dim)]
    crossing = [rows for rows in systems if abs(np.linalg.det(rows[:, :-1])) > 0.1]
    points = [np.linalg.solve(rows[:, :-1], -rows[:, -1]) for rows in crossing]
    return np.array(points).reshape(-1, dim)
