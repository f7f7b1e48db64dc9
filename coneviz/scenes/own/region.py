"""Two variables with constants: the plane, each constraint, and the region that they leave."""

from itertools import groupby
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix
from coneviz.drawing.shapes import Axes, Border, Label, Points, Polygon, Polyline, Shape
from coneviz.geometry.body import BOX, Body
from coneviz.problem import Problem
from coneviz.scenes.own.affine import AffinePicture
from coneviz.scenes.own.framing import is_flat
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.lift import lift_of
from coneviz.scenes.own.picture import Lift, bounds_of, units_for
from coneviz.scenes.own.variables import Constraint, Variables

_TOLERANCE = 5e-4
_MOST_UNNAMED = 60
_ROOMY = 0.17
"""The least distance from its middle to its edge at which a region can hold its name."""


class PlaneRegion(AffinePicture):
    kind = "region"
    reach = 16  # A wide window, zoomed out, shows about this much.

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        return Variables(problem).dim == 2

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, run, deadline)
        first, second = self.variables.names
        self.title = f"The problem in the plane of {first} and {second}"
        self.units = units_for(self.high - self.low)
        self.bounds = bounds_of(self.low / self.units, self.high / self.units)
        self.focus = self.placed(np.zeros(2))
        self.region = self.body_of(self.constraints, self.reach, _TOLERANCE)
        self._seen = self.region
        if self.region and np.abs(self.region.corners).max() > 1:
            self._seen = self.body_of(self.constraints, 1, 4 * _TOLERANCE)

        named, unseen = self.named(), []
        shapes = [Axes((first, second), (self.units[0], self.units[1])), *self._region_shapes()]
        for each in named:
            shapes += (outline := self._outline(each, each.label))
            unseen += [] if any(shape.label for shape in outline) else [each.label]
        others = [each for each in self.constraints if not any(each is one for one in named)]
        if len(others) <= _MOST_UNNAMED:
            shapes += [shape for each in others for shape in self._outline(each, "")]
        self.backdrop = shapes
        self.note = self.notes(
            "The region goes on beyond the picture." * (self._seen is not self.region),
            f"No edge in view: {'; '.join(unseen[:3])}." * bool(unseen),
            f"{len(others):,} constraints are not named." * (len(others) > 1),
        )

    def lift(self, run: Iterates) -> Lift | None:
        if self._seen is None:
            return None
        corners = self.placed(self._seen.corners)
        directions = (run.x @ self.variables.reading.T)[:, :3] / np.append(self.units, 1)
        is_part = self._seen is not self.region
        return lift_of(corners, self.units, self.variables.names, directions, is_part)

    def _region_shapes(self) -> list[Shape]:
        if self.region is None:
            return []
        shapes: list[Shape] = [
            Polygon(self.placed(self.region.corners), legend="region", id="region")
        ]
        if self._seen is not None:
            middle = _centroid(self._seen.corners)
            self.focus = self.placed(middle)
            if (self._seen.offsets - self._seen.normals @ middle).min() > _ROOMY:
                shapes.append(Label(self.focus, label="region", role="cone"))
            else:
                shapes.append(Points([self.focus], role="cone", weight=0.5, label="region"))
        return shapes

    def _outline(self, constraint: Constraint, label: str) -> list[Shape]:
        """A constraint's edge. It has its label only if some of it is inside the frame."""
        style: dict[str, Any] = {"role": "muted", "weight": 0.7, "opacity": 1 if label else 0.35}
        if constraint.is_level:
            style = {"role": "target"}
        style["id"] = f"constraint {constraint.blocks[0].first_row}"
        if (row := constraint.row) is not None and is_flat(constraint, 2):
            normal, offset = self.wall(row)
            is_seen = abs(row[2]) < np.abs(row[:2]).sum()
            shade: Any = "ticks" if label else "none"
            return [Border(normal, float(offset), shade, label=label * bool(is_seen), **style)]
        allowed = self.body_of([constraint], self.reach, 2 * _TOLERANCE)
        if allowed is None:
            return []
        lines = _edge_of(allowed)
        shapes: list[Shape] = [Polyline(self.placed(line), **style) for line in lines]
        if lines and label and (spot := self._spot_on(lines)) is not None:
            shapes.append(Label(self.placed(spot), label=label, role=style["role"]))
        return shapes

    def _spot_on(self, lines: list[Matrix]) -> Matrix | None:
        """A place for a label: on the lines, within the frame, and far from the region's middle."""
        shares = np.linspace(0, 1, 40)[:, None, None]
        spots = np.vstack(
            [(ends[:-1] + shares * np.diff(ends, axis=0)).reshape(-1, 2) for ends in lines]
        )
        far = np.abs(spots).max(axis=1)
        spots = spots[far < max(0.8, min(far.min() + 0.05, 1))]
        if not len(spots):
            return None
        away = self.placed(spots) - self.focus
        return np.asarray(spots[(np.hypot(*away.T) + np.abs(away[:, 1])).argmax()])


def _edge_of(allowed: Body) -> list[Matrix]:
    """The stretches of a polygon's edge that are not the box's."""
    count = len(allowed.corners)
    order = np.roll(np.arange(count), -int(allowed.sources.argmin())).tolist()
    runs = groupby(order, key=lambda face: allowed.sources[face] != BOX)
    stretches = [list(faces) for is_own, faces in runs if is_own]
    return [allowed.corners[[*faces, (faces[-1] + 1) % count]] for faces in stretches]


def _centroid(corners: Matrix) -> Matrix:
    here = corners - corners[0]
    after = np.roll(here, -1, axis=0)
    areas = np.abs(here[:, 0] * after[:, 1] - here[:, 1] * after[:, 0]) + 1e-300
    return np.asarray(corners[0] + areas @ (here + after) / (3 * areas.sum()))
