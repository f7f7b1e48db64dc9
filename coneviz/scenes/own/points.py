"""Two classes of points. Each x = (w, b) is a line between them, or a plane among more features."""

import re
from dataclasses import replace

import numpy as np

from coneviz.basics.arrays import Codes, Matrix, Vector, unit
from coneviz.cones import Orthant
from coneviz.drawing.shapes import Axes, Border, Points
from coneviz.geometry.polar import directions, lengths
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem
from coneviz.problem.problem import named_rows
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.labels import LONGEST, name_of
from coneviz.scenes.own.picture import (
    INSIDE,
    NOWHERE,
    OUTSIDE,
    Picture,
    Track,
    Verdicts,
    bounds_of,
    positive,
    track,
    units_for,
)
from coneviz.trace.reading import Flags

MOST_POINTS = 1500
_MOST_BITS = 6e7
"""Each step has a bit for each point drawn, so a very long run draws fewer."""
_AT_ONCE = 2_000_000
_ON_THE_LINE = 1e-12
_INSEPARABLE = -3
_WEIGHT = re.compile(r"w(?:_?(\d*)|\[(.*)\])", re.DOTALL)


def classifier_rows(problem: Problem) -> Matrix | None:
    """The matrix that takes x to (w, b), if those are the names and every row is ±(p, 1)."""
    terms = problem.terms
    if terms is None or terms.scale is not None or not 1 < len(terms.names) == problem.n:
        return None
    is_linear = all(isinstance(block.cone, Orthant) for block in problem.blocks)
    weights = [index for index, name in enumerate(terms.names) if _WEIGHT.fullmatch(name)]
    if not is_linear or "b" not in terms.names or len(weights) != problem.n - 1:
        return None
    reading = named_rows(terms, problem.n)
    reading = reading[[*weights, terms.names.index("b")]]
    is_reordering = np.array_equal(reading @ reading.T, np.eye(problem.n))
    return reading if is_reordering and (np.abs(problem.A @ reading[-1]) == 1).all() else None


def inseparable(problem: Problem, certificate: Certificate) -> str:
    """What a certificate says of two classes of points."""
    border = {2: "threshold", 3: "line", 4: "plane"}.get(problem.n, "hyperplane")
    return f"No {border} separates the classes" + ", or only barely" * (not certificate.proved)


class TwoClasses(Picture):
    kind = "points"

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        return classifier_rows(problem) is not None

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, 2)
        reading = classifier_rows(problem)
        assert reading is not None and problem.terms
        rows = problem.A @ reading.T
        data, is_first = rows[:, :-1] * rows[:, -1:], rows[:, -1] > 0
        names = [feature_of(name) for name in problem.terms.names if name != "b"]
        self.title, notes = "The data, and the line of w·p + b = 0", []
        if len(names) == 1:
            flat, names = np.column_stack([data, np.arange(len(data))]), [*names, "row"]
            lifting = np.array([[1.0, 0, 0], [0, 0, 1]])
        elif len(names) == 2:
            flat, lifting = data, np.eye(3)
        else:
            used = run.x[~run.is_zero]
            flat, names[:2], lifting = _projection(data, is_first, used[-1:] @ reading[:-1].T)
            self.title = f"A projection of the data's {data.shape[1]} features"
            notes.append("The line is the best fit in this plane. Rings go by all the features.")
        low, high = flat.min(axis=0), flat.max(axis=0)
        sizes = np.where(high > low, high - low, (high - low).max() or np.abs(flat).max() or 1)
        self.units = units_for(sizes) if data.shape[1] == 2 else sizes / 2
        self.focus, half = (low + high) / 2 / self.units, 0.66 * sizes / self.units
        self.bounds = bounds_of(self.focus - half, self.focus + half)
        self._points = flat / self.units
        self._to_line = reading.T @ lifting * np.append(self.units, 1)

        most = int(min(MOST_POINTS, max(_MOST_BITS / max(len(run.x), 1), 100)))
        self._drawn = np.sort(np.random.default_rng(0).permutation(len(flat))[:most])
        if most < len(flat):
            notes.append(f"{most:,} of the {len(flat):,} points are drawn, and all are counted.")
        self.note, self._size = " ".join(notes), 1.2 if len(flat) <= 60 else 0.75
        first, second = (self._drawn[is_first[self._drawn] == side] for side in (True, False))
        one, other = self._class_name(first, "first"), self._class_name(second, "second")
        self.backdrop = [
            Axes((names[0], names[1]), (self.units[0], self.units[1])),
            Points(self._points[first], role="first", weight=self._size, legend=one, id="first"),
            Points(
                self._points[second],
                "square",
                role="second",
                weight=self._size,
                legend=other,
                id="second",
            ),
        ]

    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        lines = run.x @ self._to_line
        size = positive(lengths(lines[:, :2]))
        has_line, is_zero = size > 1e-12 * np.abs(lines[:, 2]), run.is_zero
        line = track(
            has_line,
            Border((), shade="kept", role="first", weight=0.5),
            Border((), shade="removed", role="second", weight=0.5),
            Border((), role="ink", legend="line", id="x"),
            normal=lines[:, :2] / size[:, None],
            offset=-lines[:, 2] / size,
        )
        before = Border((), role="muted", dashed=True, weight=0.6, legend="before", id="at")
        counts, bits = self._mistakes(run)
        ring = 2 * self._size
        wrong = Points(self._points[self._drawn], "ring", role="bad", weight=ring, id="wrong")
        giver = Points((), "ring", role="cut", weight=1.5 * ring, label="gave the cut", id="cut")
        tracks = [
            replace(line, echoes=(before,)),
            replace(track(~is_zero, replace(wrong, legend="wrong side")), chosen=bits),
            replace(track(run.row >= 0, giver, points=self._points[run.row, None]), flickers=True),
        ]
        if run.certificate is not None:
            weights = run.certificate.multiplier
            blamed = self._points[weights > 1e-12 * weights.max()]
            label = "no line parts these" + ", or barely" * (not run.certificate.proved)
            rings = Points(blamed, "ring", weight=1.7 * ring, label=label, id="blamed")
            tracks.append(track(np.arange(len(lines)) == len(lines) - 1, rings))

        counts = np.where(is_zero, -1, np.where(has_line, counts, -2))
        if run.certificate is not None:
            counts[-1] = _INSEPARABLE
        cases, said = np.unique(counts, return_inverse=True)
        place = np.where(run.inside, INSIDE, np.where(has_line, OUTSIDE, NOWHERE))
        texts = tuple(self._sentence(count, run.certificate) for count in cases.tolist())
        return tracks, Verdicts(place.astype(np.uint8), said.astype(np.int32), texts)

    def _mistakes(self, run: Iterates) -> tuple[Vector, Codes]:
        """For each step, how many points are on the wrong side, and which of those drawn."""
        counts, bits, rows = [], [], directions(self.problem.A)
        batches = 1 + len(run.x) * self.problem.m // _AT_ONCE
        for steps in np.array_split(np.arange(len(run.x)), batches):
            scores = directions(run.x[steps]) @ rows.T
            # Step 4 puts the line right through a point, which is then not on its own side.
            is_wrong = scores <= _ON_THE_LINE * (np.abs(directions(run.x[steps])) @ np.abs(rows).T)
            is_wrong[np.arange(len(steps)), scores.argmin(axis=1)] = True
            is_wrong[run.inside[steps]] = False
            counts.append(is_wrong.sum(axis=1))
            bits.append(np.packbits(is_wrong[:, self._drawn], axis=1, bitorder="little"))
        return np.concatenate(counts), np.vstack(bits)

    def _sentence(self, count: int, certificate: Certificate | None) -> str:
        if count == _INSEPARABLE and certificate is not None:
            return inseparable(self.problem, certificate)
        if count > 0:
            return f"{count:,} of {self.problem.m:,} points on the wrong side"
        special = ("No line here: w is 0 in this plane", "No line yet: the iterate is 0")
        return special[count] if count else "Every point is on its own side"

    def _class_name(self, rows: Vector, ordinal: str) -> str:
        places = self.problem.origin.places(rows[:1].tolist())
        is_class = places and places[0].unit != "constraint" and not set(places[0].text) & set("<>")
        return (places[0].text[:LONGEST] if is_class else "") or f"{ordinal} class"


def feature_of(weight: str) -> str:
    """The name of the feature that a weight multiplies."""
    match = _WEIGHT.fullmatch(weight)
    assert match
    name = match[2] or match[1] or ""
    return name[:LONGEST] if name and not name.isdigit() else name_of(f"p{name}")


def _projection(data: Matrix, is_first: Flags, last: Matrix) -> tuple[Matrix, list[str], Matrix]:
    """Two coordinates for each point, their names, and the matrix that takes (w, b) to its line.

    The first is along the run's last w, so the last line is exact. The second has most of the
    variance that is left, once every feature has the same. Any other line is a least-squares fit.
    """
    spread = data.std(axis=0)
    scaled = (data - data.mean(axis=0)) / np.where(spread > 0, spread, 1)
    along, name = np.where(is_first, 1.0, -1.0) @ scaled, "from one class to the other"
    if len(last) and (last[0] * spread).any():
        along, name = last[0] * spread, "along the run's last w"
    first = scaled @ (unit(along) if along.any() else along)
    rest = scaled - np.outer(first, first @ scaled / (first @ first or 1))
    second = rest @ np.linalg.eigh(rest.T @ rest)[1][:, -1]
    ones = np.ones(len(data))
    fit = np.linalg.lstsq(np.column_stack([first, second, ones]), np.column_stack([data, ones]))
    return np.column_stack([first, second]), [name, "widest spread of the rest"], fit[0].T
