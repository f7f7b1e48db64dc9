"""Two variables and an equality between them: the region is a stretch of a line."""

from dataclasses import replace

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.cones import Orthant
from coneviz.drawing.shapes import Arrow, Axes, Border, Points, Polyline, Shape
from coneviz.geometry import Survey
from coneviz.problem import Block, Problem
from coneviz.scenes.own.affine import verdicts_on
from coneviz.scenes.own.framing import MOST_NAMED
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.labels import readable
from coneviz.scenes.own.picture import Picture, Track, Verdicts, bounds_of, track, units_for
from coneviz.scenes.own.variables import Variables

_FAR = 1e6


class Segment(Picture):
    """A point of the line is known by t, the first variable that the equality leaves free."""

    kind = "region"

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        variables = Variables(problem)
        return problem.n == 2 and variables.dim == 1 and len(variables.all_names) == 2

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, 2)
        self._variables = variables = Variables(problem)
        first, second = variables.all_names
        self.title = f"The problem in the plane of {first} and {second}"
        self._line = variables.named @ np.linalg.inv(variables.reading)
        self._size = variables.sizes[0]
        constraints = variables.constraints(np.diag([self._size, 1]))[:MOST_NAMED]
        ends = [(each.label, self._ends(each.blocks)) for each in constraints]
        marks = [(label, t) for label, both in ends for t in both if abs(t) < _FAR * self._size]
        stops = [t for _, t in marks] or [0.0]
        margin = 0.4 * np.ptp(stops) or self._size
        self._range = min(stops) - margin, max(stops) + margin
        corners = self._placed(np.array(self._range))
        sizes = np.ptp(corners, axis=0)
        sizes = np.where(sizes > 0, sizes, sizes.max())
        self.units = units_for(sizes)
        self.focus, half = corners.mean(axis=0) / self.units, 0.58 * sizes / self.units
        self.bounds = bounds_of(self.focus - half, self.focus + half)

        along = unit(self._line[:, 0] / self.units)
        normal = np.array([-along[1], along[0]])
        label = "; ".join(readable(place.text) for place in problem.origin.equalities[:1])
        self.backdrop = [
            Axes((first, second), (self.units[0], self.units[1])),
            Border(normal, float(normal @ self.focus), role="muted", weight=0.7, label=label),
            *self._region(),
            *(Points([self._placed(t)], "ring", role="muted", label=text) for text, t in marks),
        ]

    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        t = self._variables.points(run.x)[:, 0]
        edge = np.clip(t, *self._range)
        is_beyond = np.abs(t - edge) > 0
        cuts = run.cut @ np.linalg.inv(self._variables.reading)
        is_near = np.abs(cuts[:, 0]) * _FAR * self._size > np.abs(cuts[:, 1])
        crossing = self._placed(-cuts[:, 1] / np.where(is_near, cuts[:, 0], np.nan))
        cut = Points((), "cross", role="cut", weight=1.6, legend="cut", id="cut")
        point = Points((), role="x", weight=1.5, legend="iterate", id="x")
        pointer = Arrow((), label="iterate, further out", dashed=True, weight=0.8, id="beyond")
        to = self._placed(edge)
        tracks = [
            replace(track(is_near, cut, points=crossing[:, None]), flickers=True),
            track(np.abs(t) < _FAR * self._size, point, points=self._placed(t)[:, None]),
            track(is_beyond, pointer, start=0.75 * to + 0.25 * self.focus, to=to),
        ]
        return tracks, verdicts_on(run, np.isnan(t))

    def _placed(self, t: Vector | float) -> Matrix:
        return np.asarray((np.multiply.outer(t, self._line[:, 0]) + self._line[:, 1]) / self.units)

    def _ends(self, blocks: list[Block]) -> Vector:
        """The two values of t between which the blocks hold, or none."""
        parts = [Problem(block.A, block.cone) for block in blocks]
        above = Problem([[0, 1]], Orthant(1))
        outline = Survey(Problem.intersection(*parts, above)).boundary
        if outline is None:
            return np.empty(0)
        across, up = outline.rays[0].T
        return np.asarray(self._size * across / np.maximum(up, 1 / _FAR**2))

    def _region(self) -> list[Shape]:
        whole = self._variables.rewritten.transformed(np.diag([self._size, 1]))
        ends = self._ends(list(whole.blocks))
        if not len(ends):
            self.note = "The region is empty, or too thin to draw."
            return []
        reach = 16 * np.ptp(self._range)
        ends = ends.clip(self._range[0] - reach, self._range[1] + reach)
        return [Polyline(self._placed(ends), role="cone", weight=3, legend="region", id="region")]
