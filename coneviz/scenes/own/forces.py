"""One force at several contacts. It slips at none if it lies inside every friction cone."""

import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, near_one, norm, unit
from coneviz.cones import SecondOrder
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import Arrow, Label, Points, Shape
from coneviz.geometry import tangent_axes
from coneviz.geometry.polar import directions, lengths
from coneviz.problem import Block, Problem
from coneviz.problem.problem import named_rows
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.labels import name_of
from coneviz.scenes.own.picture import (
    INSIDE,
    NOWHERE,
    OUTSIDE,
    Picture,
    Track,
    Verdicts,
    bounds_of,
    track,
)
from coneviz.scenes.own.solids import solid_cone

_MOST_CONTACTS = 4
_COMPONENT = re.compile(r"(?:f|force)(?:_?[xyz0-3]|\[[0-2]\])", re.IGNORECASE)
_SLANT, _FORCE = 0.8, 1.0


class _Contact(NamedTuple):
    normal: Vector
    friction: float


def _contact(block: Block, reading: Matrix) -> _Contact | None:
    """A block is a friction cone if it is round: ‖f‖ across a normal < μ times f along it."""
    if type(block.cone) is not SecondOrder or block.cone.dim < 3:
        return None
    A = near_one(block.A @ np.linalg.inv(reading))
    across, along = A[:-1], A[-1]
    if not along.any() or not across.any():
        return None
    normal, size = unit(along), norm(across.ravel()) / math.sqrt(2)
    is_round = np.allclose(across.T @ across / size**2, np.eye(3) - np.outer(normal, normal))
    return _Contact(normal, norm(along) / size) if is_round else None


def _reading(problem: Problem) -> Matrix | None:
    """The matrix that takes x to the force, if the variables are named like its components."""
    terms = problem.terms
    if terms is None or terms.scale is not None or not len(terms.names) == problem.n == 3:
        return None
    reading = named_rows(terms, problem.n)
    is_named = all(map(_COMPONENT.fullmatch, terms.names))
    return reading if is_named and np.linalg.cond(reading) < 1e8 else None


class Forces(Picture):
    kind = "forces"
    title = "One force, and each contact’s friction cone"

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        reading = _reading(problem)
        if reading is None or len(problem.blocks) > _MOST_CONTACTS:
            return False
        return all(_contact(block, reading) for block in problem.blocks)

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, 3)
        reading = _reading(problem)
        assert reading is not None and problem.terms
        self._reading = reading
        self._contacts = [found for block in problem.blocks if (found := _contact(block, reading))]
        normals = np.array([contact.normal for contact in self._contacts])
        self.camera = _side_view(normals)
        right, up, _ = self.camera.frame
        self._rims = [_rim(contact) for contact in self._contacts]
        # The cones share their tip, so that the forces that hold everywhere are where they overlap.
        seen = np.vstack([np.zeros(3), _FORCE * normals, *self._rims]) @ np.array([right, up]).T
        low, high = seen.min(axis=0) - [0.6, 0.2], seen.max(axis=0) + np.array([0.3, 0.25])
        self.bounds, self.focus = bounds_of(low, high), normals.mean(axis=0) / 2
        corner = (low[0] + 0.25) * right + (low[1] + 0.2) * up
        self.backdrop = [
            *(Arrow(corner + 0.15 * axis, corner, role="muted", weight=0.4) for axis in np.eye(3)),
            *(
                Label(corner + 0.23 * axis, role="muted", label=name_of(name))
                for axis, name in zip(np.eye(3), problem.terms.names, strict=True)
            ),
            *map(self._cone, range(len(normals))),
        ]

    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        force, is_zero = directions(run.x @ self._reading.T), run.is_zero
        spare = np.column_stack(
            [
                friction * (force @ normal) - lengths(force - np.outer(force @ normal, normal))
                for normal, friction in self._contacts
            ]
        )
        # The verdict is the run's, which takes a force within rounding of the cone as slipping.
        slips = (spare <= np.maximum(spare.min(axis=1), 0)[:, None]) & ~run.inside[:, None]
        arrow = Arrow((), legend="force", id="x")
        before = Arrow((), weight=0.6, opacity=0.35, id="at")
        tracks = [replace(track(~is_zero, arrow, to=_FORCE * force), echoes=(before,))]
        for index, block in enumerate(self.problem.blocks):
            mouth = self._rims[index].mean(axis=0)
            for has_slipped, word, role in ((True, "slips", "bad"), (False, "holds", "good")):
                style: dict[str, Any] = {"role": role, "id": f"{word} {index}"}
                label = Label(1.25 * mouth, label=f"contact {index} {word}", **style)
                tracks.append(track((slips[:, index] == has_slipped) & ~is_zero, label))
            ring = Points([mouth], "ring", role="cut", weight=2, legend="gave the cut", id="cut")
            gave_cut = (block.rows.start <= run.row) & (run.row < block.rows.stop)
            tracks.append(replace(track(gave_cut, ring), flickers=True))
        count = len(self._contacts)
        said = np.where(is_zero, 2**count, slips @ 2 ** np.arange(count))
        place = np.where(is_zero, NOWHERE, np.where(run.inside, INSIDE, OUTSIDE))
        texts = (*map(_sentence, range(2**count)), "No force yet: the iterate is 0")
        return tracks, Verdicts(place.astype(np.uint8), said.astype(np.int32), texts)

    def _cone(self, index: int) -> Shape:
        legend = f"contact {index}: μ = {self._contacts[index].friction:.3g}"
        style: dict[str, Any] = {"role": block_role(index), "legend": legend, "id": f"cone {index}"}
        return solid_cone(np.zeros(3), self._rims[index], opacity=0.8, **style)


def _rim(contact: _Contact) -> Matrix:
    half_angle, angles = math.atan(contact.friction), np.linspace(0, 2 * np.pi, 72, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]) @ tangent_axes(contact.normal)
    rim = math.cos(half_angle) * contact.normal + math.sin(half_angle) * circle
    return np.asarray(_SLANT * rim)


def _side_view(normals: Matrix) -> Camera:
    """Look across the first two cones, a little from above, so that their nearest edges show."""
    towards = np.cross(normals[0], normals[-1])
    if norm(towards) < 1e-6:
        towards = tangent_axes(normals[0])[0]
    lean = normals.mean(axis=0)
    x, y, z = unit(unit(towards) * (1 if towards[2] >= 0 else -1) + 0.2 * lean)
    return Camera(math.atan2(y, x), math.asin(z))


def _sentence(slipping: int) -> str:
    """`slipping` has a bit for each contact."""
    numbers = [str(index) for index in range(_MOST_CONTACTS) if slipping >> index & 1]
    if not numbers:
        return "The force holds at every contact"
    return f"The force slips at contact{'s' * (len(numbers) > 1)} {' and '.join(numbers)}"
