"""Why a region is a cone: put it at height 1, and draw the rays from the origin through it."""

from collections.abc import Sequence

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.drawing.shapes import Room
from coneviz.geometry.polar import directions, dots, lengths
from coneviz.scenes.own.picture import Lift
from coneviz.scenes.own.solids import SHARP, solid_cone

_TOP = 1.5
"""The height at which the rays end."""
_RAYS = 12
_SIDES = np.array([1.35, 1.35, 1.15])
"""The most that the room may measure in the picture."""


def lift_of(
    corners: Matrix, units: Vector, names: Sequence[str], iterates: Matrix, is_part: bool
) -> Lift:
    """The lift of a polygon, whose point p stands for units·p. `iterates` are rows (p, s)."""
    raised = np.column_stack([corners, np.ones(len(corners))])
    extent = np.vstack([_TOP * raised, np.zeros(3)])
    low, high = extent.min(axis=0), extent.max(axis=0)
    margin = np.array([0.08, 0.08, 0]) * (high - low)[:2].max()
    low, high = low - margin, high + margin
    scale = _SIDES / np.append([(high - low)[:2].max()] * 2, _TOP)
    apex = -scale * (low + high) / 2
    room = Room(
        [apex + scale * low, apex + scale * high],
        np.array([low, high]) * np.append(units, 1),
        (*names, "s"),
    )
    # An iterate ends on its point at height 1, unless that is far away or does not exist.
    arrows = scale * iterates
    reach = np.maximum(iterates[:, 2], lengths(arrows) / np.where(iterates[:, 2] > 0, 1.3, 0.4))
    return Lift(
        room=room,
        apex=apex,
        floor=apex + scale * raised * [1, 1, 0],
        raised=apex + scale * raised,
        tips=apex + _TOP * scale * raised[_spread(corners)],
        cone=solid_cone(apex, apex + _TOP * scale * raised, opacity=0.55, weight=0.7, id="cone"),
        iterate=apex + arrows / np.maximum(reach, 1e-300)[:, None],
        point=", ".join(names),
        note="Only the part of the region that is in view is lifted." * is_part,
    )


def _spread(corners: Matrix) -> list[int]:
    """The sharp corners, and on a curved edge a few more at even distances."""
    sides = np.roll(corners, -1, axis=0) - corners
    if len(corners) <= _RAYS:
        return list(range(len(corners)))
    headings = directions(sides)
    is_sharp = dots(headings, np.roll(headings, 1, axis=0)) < SHARP
    stretch = np.floor(_RAYS * (np.cumsum(lengths(sides)) - lengths(sides)) / lengths(sides).sum())
    return list(np.flatnonzero(is_sharp | (stretch != np.roll(stretch, 1))).tolist())
