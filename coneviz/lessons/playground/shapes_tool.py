"""Adding and removing parts, and editing their matrices."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, unit
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry import width
from coneviz.lessons.playground import parts
from coneviz.lessons.playground.bench import Bench
from coneviz.lessons.playground.document import Document
from coneviz.problem import Problem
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

    def is_small(self) -> bool:
        """Whether the problem has few enough parts and entries to be edited by hand."""
        problem = self._bench.problem
        return problem.A.size <= MOST_ENTRIES and len(parts.tags(problem)) <= parts.MOST_PARTS

    def show(self, editable: bool) -> None:
        for button in self._adders:
            button.enabled = editable

    def begin(self, n: int) -> None:
        self._bench.edit(Document.of(parts.starter(n)))

    def add(self, kind: type) -> None:
        problem = self._bench.problem
        pieces = parts.split(problem)
        center = width(problem).center
        inside = unit(np.ones(problem.n)) if center is None else center
        pieces.append(parts.new_part(kind, inside, len(pieces)))
        larger = parts.join(pieces, like=problem)
        if len(pieces) > parts.MOST_PARTS or larger.A.size > MOST_ENTRIES:
            raise InputError("There is no room for more here. Remove one, or type the constraints.")
        self._bench.edit(Document.of(larger))

    def remove(self, index: int) -> None:
        pieces = parts.split(self._bench.problem)
        self.replace([piece for place, piece in enumerate(pieces) if place != index])

    def replace(self, pieces: list[Problem], *, done: bool = True) -> None:
        self._bench.edit(Document.of(parts.join(pieces, like=self._bench.problem)), done=done)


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

    @cached_property
    def fields(self) -> PartList:
        return PartList(remove=self._shapes.remove, change=self.change)

    @cached_property
    def view(self) -> Any:
        return column(self._shapes.bar, self.fields)

    def show(self) -> None:
        problem = self._bench.problem
        self._shapes.show(editable=self._shapes.is_small())
        if not self._shapes.is_small():
            self.fields.show(
                [],
                hint=f"A has {problem.m:,} rows and {problem.n:,} columns, too many to edit here. "
                "Edit its text under File, or begin anew.",
            )
            return
        entries = [
            {**entry, "matrices": _written(_matrices_of(part))}
            for entry, part in zip(described(problem), parts.split(problem), strict=True)
        ]
        hint = "An entry may be 0.25, -1/3 or sqrt(2). Press Enter to apply it."
        self.fields.show(entries, parts.unknown_names(problem), hint)

    def change(self, cells: list[Cell]) -> None:
        """Apply edited cells, all or none. An entry of a symmetric matrix sets its mirror too."""
        from coneviz.formats.constraints import read_number

        pieces = parts.split(self._bench.problem)
        for index in sorted({cell.part for cell in cells}):
            part = pieces[index]
            matrices = _matrices_of(part).copy()
            for cell in (cell for cell in cells if cell.part == index):
                value = matrices[cell.matrix, cell.row, cell.column] = read_number(cell.text)
                if isinstance(part.cone, Semidefinite):
                    matrices[cell.matrix, cell.column, cell.row] = value
            if not matrices.any():
                name = parts.tags(self._bench.problem)[index].name
                raise InputError(f"{name} is all zero, which asks for 0 > 0. Change another entry.")
            is_lmi = isinstance(part.cone, Semidefinite)
            pieces[index] = (
                Problem.from_matrices(matrices) if is_lmi else Problem(matrices[0], part.cone)
            )
        self._shapes.replace(pieces)
        self.show()


def _matrices_of(part: Problem) -> Matrix:
    """One matrix for each unknown of a matrix inequality, and otherwise the part's rows of A."""
    return part.cone.unpack(part.A.T) if isinstance(part.cone, Semidefinite) else part.A[None]


def _written(matrices: Matrix) -> list[list[list[str]]]:
    """Entries to four digits. Those that are not edited keep all of theirs."""
    noise = 1e-15 * np.abs(matrices).max()
    shown = np.where(np.abs(matrices) < noise, 0.0, matrices)
    return [[[f"{value:.4g}" for value in row] for row in matrix] for matrix in shown]
