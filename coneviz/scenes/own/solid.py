"""Three variables with constants: the polytope or spectrahedron, in a room with numbered axes."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, norm
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Border, Points, Room, Shape, Solid
from coneviz.geometry.body import BOX, Body
from coneviz.geometry.polar import dots
from coneviz.problem import Problem
from coneviz.scenes.own.affine import AffinePicture
from coneviz.scenes.own.framing import MOST_NAMED, faces_of
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.picture import units_for
from coneviz.scenes.own.solids import SHARP
from coneviz.scenes.own.variables import Constraint, Variables

_TOLERANCE = 0.012
_SHADOW_TOLERANCE = 0.03
"""Each face of a shadow costs a conic program."""
_MOST_GHOSTS = 3
_CAMERAS = [Camera(math.radians(turn), 0.4) for turn in (-60, -30, 30, 60, -120, 120, -150, 150)]


class SolidRegion(AffinePicture):
    kind = "solid"
    reach = 1

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        return Variables(problem).dim == 3

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, run, deadline)
        names, sizes = self.variables.names, self.high - self.low
        self.title = f"The problem in the space of {names[0]}, {names[1]} and {names[2]}"
        self.origin = (self.low + self.high) / 2
        self.units = units_for(sizes) * norm(sizes / units_for(sizes)) / 2
        self.bounds, self.camera = (-1.08, 1.0, -1.08, 0.98), _CAMERAS[0]
        self._box = self.placed(np.full((2, 3), [[-1], [1]]))
        tolerance = _SHADOW_TOLERANCE if self.variables.helpers else _TOLERANCE
        self.region = region = self.body_of(self.constraints, 1, tolerance)

        shapes: list[Shape] = [Room(self._box, [self.low, self.high], names)]
        named = self.named()
        curved = [each for each in named if not _is_polyhedral(each)]
        ghosts = curved if len(curved) <= _MOST_GHOSTS and len(self.constraints) > 1 else []
        for each in ghosts:
            if allowed := self.body_of([each], 1, tolerance):
                role = "target" if each.is_level else "muted"
                shapes.append(self._solid(allowed, role=role, opacity=0.4, label=each.label))
        flat = [each for each in named if not any(each is ghost for ghost in ghosts)]
        if region is None:
            shapes += [
                shape for each in flat if _is_polyhedral(each) for shape in self._planes(each)
            ]
        else:
            self.focus = self.placed(region.corners.mean(axis=0))
            solid = self._solid(region, legend="region", id="region")
            self.camera = _best_view(np.asarray(solid.points), region, np.asarray(solid.normals))
            shapes.append(solid)
            shapes += [shape for each in flat for shape in self._name(each, region)]
        self.backdrop = shapes
        idle = [each.label for each in flat if region and not faces_of(each, region)]
        self.note = self.notes(
            "The region goes on beyond the box." * bool(region and BOX in region.sources),
            f"No face in view: {'; '.join(idle[:3])}." * bool(idle),
        )

    def cut_shape(self) -> Shape:
        return Border((), box=self._box, dashed=True, legend="cut", id="cut")

    def _solid(self, found: Body, **style: Any) -> Solid:
        normals, _ = self.wall(np.column_stack([found.normals, found.offsets]))
        edges = found.edges()
        first, second = found.sources[edges[:, 2]], found.sources[edges[:, 3]]
        is_sharp = first != second
        if self.variables.helpers:  # The faces of a shadow do not go by rows.
            is_sharp = dots(normals[edges[:, 2]], normals[edges[:, 3]]) < SHARP
        is_sharp &= (first != BOX) | (second != BOX)
        faces = np.concatenate([np.append(face, -1) for face in found.faces])
        edges = np.column_stack([edges, is_sharp])
        return Solid(self.placed(found.corners), faces, normals, edges, **style)

    def _planes(self, constraint: Constraint) -> Iterator[Shape]:
        for index, block in enumerate(constraint.blocks[:MOST_NAMED]):
            normal, offset = self.wall(block.A[0])
            label = "" if index else constraint.label
            yield Border(
                normal, float(offset), box=self._box, role="muted", label=label, weight=0.7
            )

    def _name(self, constraint: Constraint, region: Body) -> list[Shape]:
        """A constraint's label, on a small dot in the middle of its face."""
        faces = faces_of(constraint, region)
        if not faces:
            return []
        middles = np.array([region.corners[region.faces[face]].mean(axis=0) for face in faces])
        spot = self.placed(middles[middles[:, 2].argmax()])
        role: Any = "target" if constraint.is_level else "muted"
        return [Points([spot], role=role, weight=0.5, label=constraint.label)]


def _is_polyhedral(constraint: Constraint) -> bool:
    """Whether it is made of planes in the three variables, with no helper."""
    return all(len(block.A) == 1 and not block.A[0, 4:].any() for block in constraint.blocks)


def _best_view(corners: Matrix, region: Body, normals: Matrix) -> Camera:
    """The first camera, or near enough, that sees the large faces neither edge on nor head on."""
    fans = [corners[face] - corners[face[0]] for face in region.faces]
    areas = np.array([norm(np.cross(fan[:-1], fan[1:]).sum(axis=0)) for fan in fans])
    slants = np.abs(normals @ np.array([camera.frame[2] for camera in _CAMERAS]).T)
    scores = areas @ np.minimum(np.minimum(slants, 0.5), 1.3 - slants)
    return _CAMERAS[int((scores >= 0.95 * scores.max()).argmax())]
