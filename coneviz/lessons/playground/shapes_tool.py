"""Adding and removing parts, and editing their matrices."""

from dataclasses import replace
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, unit
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.formats.constraints import read_number
from coneviz.geometry import width
from coneviz.lessons.playground import parts
from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.reading import Reading
from coneviz.lessons.playground.tool_interface import Bench, why_unread
from coneviz.lessons.playground.writing import Changes, rewritten
from coneviz.problem import Problem
from coneviz.problem.problem import answer_terms
from coneviz.scenes.own.labels import unknown_names
from coneviz.widgets import controls
from coneviz.widgets.editors import Cell, PartList
from coneviz.widgets.layout import column

MOST_ENTRIES = 600
_KINDS = {Orthant: "half-space", SecondOrder: "second-order", Semidefinite: "semidefinite"}


class Shapes:
    """The buttons that the drawing and the matrices share."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._adders = [
            controls.Button("add_half_space", "+ Half-space", partial(self.add, Orthant)),
            controls.Button("add_round_cone", "+ Round cone", partial(self.add, SecondOrder)),
            controls.Button("add_matrix", "+ LMI", partial(self.add, Semidefinite)),
        ]
        self.bar = bench.controls(
            *self._adders,
            controls.Button("new_2d", "New 2D", partial(self.begin, 2)),
            controls.Button("new_3d", "New 3D", partial(self.begin, 3)),
        )

    @property
    def problem(self) -> Problem:
        """The problem as the reader gave it, if its parts can be edited."""
        reading = self._bench.reading
        if (obstacle := _obstacle(reading)) or reading.problem is None:
            raise InputError(obstacle)
        return reading.problem

    def show(self, obstacle: str = "") -> str:
        """Why the parts cannot be edited, if they cannot. A tool may bring a reason of its own."""
        obstacle = _obstacle(self._bench.reading) or obstacle
        for button in self._adders:
            button.enabled = not obstacle
        return obstacle

    def begin(self, n: int) -> None:
        pieces = [parts.rounded(part) for part in parts.split(parts.starter(n))]
        self._bench.edit(Document.of(parts.join(pieces)))

    def add(self, kind: type) -> None:
        problem = self.problem
        count, center = len(parts.split(problem)), width(problem).center
        inside = unit(np.ones(problem.n)) if center is None else center
        part = parts.rounded(parts.new_part(kind, inside, count))
        if count == parts.MOST_PARTS or problem.A.size + part.A.size > MOST_ENTRIES:
            raise InputError("There is no room for more here. Remove one, or type the constraints.")
        self.change({count: part})

    def remove(self, index: int | None) -> None:
        if index is None:
            self.bar.say("The list had changed before that click, so it removed nothing.", True)
        else:
            self.bar.say("")
            self.bar.attempt(lambda: self.change({index: None}))

    def change(self, changes: Changes) -> None:
        self._bench.edit(changed(self._bench.reading, changes))


def changed(reading: Reading, changes: Changes) -> Document:
    """The document with some parts changed. A typed text stays a typed text."""
    if (problem := reading.problem) is None:
        raise InputError(why_unread(reading))
    slots = dict(enumerate(parts.split(problem))) | dict(changes)
    pieces = [part for part in slots.values() if part is not None]
    if not pieces:
        raise InputError("A problem needs one constraint at least. Add another before this goes.")
    if reading.document is not None and reading.is_typed:
        return replace(reading.document, text=rewritten(reading.document.text, problem, changes))
    return Document.of(parts.join(pieces, like=problem))


def _obstacle(reading: Reading) -> str:
    if (problem := reading.problem) is None:
        return why_unread(reading)
    advice = f"Edit its text under {'Type' if reading.is_typed else 'File'}, or begin anew."
    if problem.A.size > MOST_ENTRIES or len(parts.split(problem)) > parts.MOST_PARTS:
        return f"A has {problem.m:,} rows and {problem.n:,} columns, too many for here. {advice}"
    terms = answer_terms(problem)
    if problem.origin.equalities:
        return f"With its equalities eliminated, this problem is not in your variables. {advice}"
    if reading.is_typed and len(terms.names) + (terms.scale is not None) < problem.n:
        return f"A sum of norms gives this problem more unknowns than your variables. {advice}"
    return ""


def described(problem: Problem) -> list[dict[str, Any]]:
    """The entries of a `PartList`."""
    return [
        {**tag._asdict(), "kind": _KINDS.get(type(part.cone), part.cone.name)}
        for part, tag in zip(parts.split(problem), parts.tags(problem), strict=True)
    ]


class MatrixTool:
    """Every entry of every part, in a field of its own."""

    def __init__(self, bench: Bench, shapes: Shapes) -> None:
        self._bench, self._shapes = bench, shapes
        self._shown: Reading | None = None

    @cached_property
    def fields(self) -> PartList:
        fields = PartList(remove=self._shapes.remove, change=self.change)
        fields.observe(lambda _: self._bench.report.mark(stale=bool(fields.error)), "error")
        return fields

    @cached_property
    def view(self) -> Any:
        return column(self._shapes.bar, self.fields)

    def show(self) -> str:
        if self._bench.reading is not self._shown:
            self.forget_refusal()
            self._shown = self._bench.reading
        if obstacle := self._shapes.show():
            self.fields.show([])
            return obstacle
        problem = self._shapes.problem
        entries = [
            {**entry, "matrices": _written(_matrices_of(part))}
            for entry, part in zip(described(problem), parts.split(problem), strict=True)
        ]
        hint = "An entry may be 0.25, -1/3 or sqrt(2). Press Enter to apply it."
        self.fields.show(entries, unknown_names(problem, constant="1"), hint)
        return ""

    def forget_refusal(self) -> None:
        """An entry that was refused leaves the screen, and so the result may come back."""
        if self._shown is not None:
            self.fields.complain(None)

    def change(self, cells: list[Cell]) -> None:
        """Apply edited cells, all or none. An entry of a symmetric matrix sets its mirror too."""
        problem, changes = self._shapes.problem, {}
        pieces = parts.split(problem)
        for index in sorted({cell.part for cell in cells}):
            part = pieces[index]
            matrices = _matrices_of(part).copy()
            for cell in (cell for cell in cells if cell.part == index):
                value = matrices[cell.matrix, cell.row, cell.column] = read_number(cell.text)
                if isinstance(part.cone, Semidefinite):
                    matrices[cell.matrix, cell.column, cell.row] = value
            if not matrices.any():
                name = parts.tags(problem)[index].name
                raise InputError(f"{name} is all zero, which asks for 0 > 0. Change another entry.")
            is_lmi = isinstance(part.cone, Semidefinite)
            changes[index] = (
                Problem.from_matrices(matrices) if is_lmi else Problem(matrices[0], part.cone)
            )
        self._shapes.change(changes)


def _matrices_of(part: Problem) -> Matrix:
    """One matrix for each unknown of a matrix inequality, and otherwise the part's rows of A."""
    return part.cone.unpack(part.A.T) if isinstance(part.cone, Semidefinite) else part.A[None]


def _written(matrices: Matrix) -> list[list[list[str]]]:
    """Entries in full, since a thin cone depends on their last digits."""
    return [[[_entry(value + 0) for value in row] for row in matrix] for matrix in matrices]


def _entry(value: float) -> str:
    """A field may hide the end of its text, so an exponent is avoided."""
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if 1e-12 < abs(value) < 1 else text
