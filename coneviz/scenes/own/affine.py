"""What the pictures of a problem with constants share: the region, the iterate and the cut."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.drawing.shapes import Arrow, Border, Points, Shape
from coneviz.geometry.body import Body, body
from coneviz.geometry.polar import directions, dots, lengths
from coneviz.oracles.as_written import Standing, standing
from coneviz.problem import Problem
from coneviz.scenes.own.framing import MOST_NAMED, frame, touches
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.picture import (
    INSIDE,
    NOWHERE,
    OUTSIDE,
    Picture,
    Track,
    Verdicts,
    judge,
    track,
)
from coneviz.scenes.own.variables import Constraint, Variables
from coneviz.trace.reading import Flags

_WHY_MISSING: dict[Standing | None, str] = {
    Standing.CONTRADICTION: "The region is empty: no point satisfies every constraint.",
    Standing.NOT_STRICTLY: "The region has no interior: the constraints cannot all hold strictly.",
}


class AffinePicture(Picture):
    """Bodies are found in coordinates that run from −1 to 1 across the frame."""

    reach: ClassVar[float]
    """How far out, in half frames, the region and the iterate are drawn."""
    region: Body | None

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        self.variables = variables = Variables(problem)
        super().__init__(problem, variables.dim)
        dim, self._deadline = self.dim, deadline
        points = variables.points(run.x)
        solution = points[run.inside][-1] if run.inside.any() else None
        self.low, self.high = frame(variables, solution, deadline)
        self._middle, self._half = (self.low + self.high) / 2, (self.high - self.low) / 2
        self._change = np.diag(variables.sizes)
        self._change[:dim, : dim + 1] = np.column_stack([np.diag(self._half), self._middle])
        self.constraints = variables.constraints(self._change)
        self._inside = None if solution is None else np.linalg.solve(self._change, solution)
        outside = self._framed(points[~run.inside])
        self._outside = outside[(np.abs(outside) <= self.reach).all(axis=1)]
        self._standing = run.certificate and standing(problem, run.certificate, seconds=1.0)

    def body_of(self, chosen: Sequence[Constraint], reach: float, tolerance: float) -> Body | None:
        """What some constraints allow. If they are all, no iterate outside F is inside it."""
        blocks = [block for each in chosen for block in each.blocks]
        is_whole = len(chosen) == len(self.constraints)
        outside = self._outside if is_whole else None
        if not blocks:
            return None
        options = {"inside": self._inside, "outside": outside}
        return body(blocks, self.dim, reach, tolerance, deadline=self._deadline, **options)

    def named(self) -> list[Constraint]:
        """The constraints that get a label."""
        chosen = self.constraints
        if len(chosen) > MOST_NAMED and (region := self.region):
            chosen = [each for each in chosen if touches(each, region)]
        return chosen if len(chosen) <= MOST_NAMED else [each for each in chosen if each.is_level]

    def notes(self, *more: str) -> str:
        missing = ""
        if self.region is None:
            missing = _WHY_MISSING.get(self._standing, "The region is empty, or too thin to draw.")
        return " ".join(filter(None, [missing, self.variables.note, *more]))

    def placed(self, framed: Matrix) -> Matrix:
        """Points of the frame's coordinates, in the picture's."""
        return np.asarray((self._middle + self._half * framed - self.origin) / self.units)

    def wall(self, rows: Matrix) -> tuple[Matrix, Vector]:
        """Rows ⟨row, (u, 1)⟩ > 0 of the frame's coordinates, as normals and offsets here."""
        normals = rows[..., : self.dim] * self.units / self._half
        size = np.maximum(lengths(normals), 1e-300)
        offsets = normals @ self.placed(np.zeros(self.dim)) - rows[..., self.dim]
        return normals / size[..., None], offsets / size

    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        framed = self._framed(self.variables.points(run.x))
        far = np.abs(framed).max(axis=1)
        is_seen, is_beyond = far <= self.reach, far > 1
        point = Points((), role="x", weight=1.5, legend="iterate", id="x")
        before = Points((), "ring", role="x", legend="before", id="at")
        here = track(is_seen, point, points=self.placed(framed)[:, None])
        edge = 0.9 * framed / np.maximum(far, 1)[:, None]
        pointer = Arrow((), label="iterate, further out", dashed=True, weight=0.8, id="beyond")
        start, to = self.placed(edge - 0.24 * directions(edge)), self.placed(edge)
        tracks = [
            self._cuts(run),
            replace(here, echoes=(before,)),
            track(is_beyond, pointer, start=start, to=to),
        ]
        is_covered = np.zeros(len(framed), dtype=bool)
        if self.variables.helpers and self.region is not None:
            is_covered[self.region.holds(framed)] = True
        return tracks, verdicts_on(run, np.isnan(far), is_covered)

    def cut_shape(self) -> Shape:
        return Border((), shade="kept", dashed=True, weight=1.2, legend="cut", id="cut")

    def _framed(self, points: Matrix) -> Matrix:
        return np.asarray((points[:, : self.dim] - self._middle) / self._half)

    def _cuts(self, run: Iterates) -> Track:
        """A cut that leans on helpers is drawn with their values at the point that it cut off."""
        dim, variables = self.dim, self.variables
        cuts = run.cut @ np.linalg.inv(variables.reading)
        if variables.helpers:
            cuts[:, dim] += dots(cuts[:, dim + 1 :], variables.points(run.at)[:, dim + 1 :])
        rows = cuts[:, : dim + 1] @ self._change[: dim + 1, : dim + 1]
        is_near = lengths(rows[:, :dim]) > 1e-6 * np.abs(rows[:, dim])
        normal, offset = self.wall(np.where(is_near[:, None], rows, 0))
        return replace(
            track(is_near, self.cut_shape(), normal=normal, offset=offset), flickers=True
        )


def verdicts_on(run: Iterates, is_nowhere: Flags, is_covered: Flags | bool = False) -> Verdicts:
    return judge(
        (run.is_zero, NOWHERE, "No point yet: the iterate is 0"),
        (is_nowhere, NOWHERE, "No place here: the iterate has height s ≤ 0"),
        (run.inside, INSIDE, "Inside the region"),
        (is_covered, OUTSIDE, "In the region, but a helper unknown is still wrong"),
        (True, OUTSIDE, "Outside the region"),
    )
