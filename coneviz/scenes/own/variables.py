"""A problem with constants, rewritten in the user's own variables and constraints."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.cones import Orthant
from coneviz.geometry.body import typical_sizes
from coneviz.oracles.convex import suits_program
from coneviz.problem import Block, Place, Problem
from coneviz.problem.origin import LEVEL
from coneviz.problem.problem import named_rows
from coneviz.scenes.own.labels import inequality, name_of, readable

_MOST_UNKNOWNS = 40
_MOST_ROWS_WITH_HELPERS = 300


class Constraint(NamedTuple):
    """The rows that the user wrote as one constraint."""

    text: str
    blocks: list[Block]
    is_level: bool

    @property
    def label(self) -> str:
        return readable(self.text)

    @property
    def row(self) -> Vector | None:
        """Its only row, if it has no more."""
        return self.blocks[0].A[0] if [len(block.A) for block in self.blocks] == [1] else None


class Variables:
    """Unknowns (v, s, helpers), where v/s are the user's variables that the others follow from.

    `reading` takes the problem's x to them. `dim`, the length of v, is 0 if they have no picture.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, terms = problem, problem.terms
        self.dim = self.helpers = 0
        if terms is None or terms.scale is None or problem.n > _MOST_UNKNOWNS:
            return
        self.named = named_rows(terms, problem.n)
        first, *chosen = _independent(np.vstack([terms.scale, self.named])) or [-1]
        self.helpers = problem.n - 1 - len(chosen)
        can_project = problem.m <= _MOST_ROWS_WITH_HELPERS and all(
            suits_program(block.cone) for block in problem.blocks
        )
        if first != 0 or (self.helpers and not can_project):
            return
        self.dim = len(chosen)
        self.all_names = tuple(map(name_of, terms.names))
        self.names = tuple(self.all_names[row - 1] for row in chosen)
        seen = np.vstack([self.named[[row - 1 for row in chosen]], terms.scale])
        rows = np.vstack([seen, np.eye(problem.n)])
        self.reading = rows[_independent(rows)]

    @cached_property
    def rewritten(self) -> Problem:
        return self.problem.transformed(np.linalg.inv(self.reading))

    @property
    def note(self) -> str:
        """What the picture leaves out."""
        rest = [name for name in self.all_names if name not in self.names]
        follows = f"{rest[0]} follows" if len(rest) == 1 else "The other variables follow"
        return f"{follows} from these." if rest else ""

    def points(self, x: Matrix) -> Matrix:
        """Each x as (v, 1, helpers), or NaN where s is not positive."""
        own = x @ self.reading.T
        s = own[:, self.dim, None]
        return np.asarray(own / np.where(s > 1e-100 * np.abs(own).max(axis=1)[:, None], s, np.nan))

    @cached_property
    def sizes(self) -> Vector:
        return typical_sizes(self.rewritten, self.dim)

    def constraints(self, change: Matrix) -> list[Constraint]:
        """The user's constraints, in new unknowns that `change` takes to (v, s, helpers)."""
        found: dict[object, Constraint] = {}
        for key, text, block in self._pieces():
            is_level = isinstance(key, Place) and key.unit == LEVEL
            own = found.setdefault(key, Constraint(text, [], is_level))
            own.blocks.append(block._replace(A=block.A @ change))
        return list(found.values())

    def _pieces(self) -> Iterator[tuple[object, str, Block]]:
        """Each linear row and each other block, with what it belongs to, and that one's name."""
        places = self.problem.origin.rows or (None,) * self.problem.m
        for block in self.rewritten.blocks:
            pieces = [block]
            if isinstance(block.cone, Orthant):
                rows = enumerate(block.A, block.first_row)
                pieces = [Block(row[None], Orthant(1), block.index, first) for first, row in rows]
            for piece in pieces:
                place, row = places[piece.first_row], piece.A[0]
                if place is not None and place.text:
                    yield place, place.text, piece
                elif len(piece.A) > 1 or row[self.dim + 1 :].any():
                    yield piece.first_row, str(place or f"block {block.index}"), piece
                elif row[: self.dim].any():
                    yield piece.first_row, inequality(row, self.names), piece


def _independent(rows: Matrix) -> list[int]:
    """The rows that those before them do not span."""
    scaled = rows / np.maximum(np.abs(rows).max(axis=0), 1e-300)
    basis, found = np.empty((0, rows.shape[1])), []
    for index, row in enumerate(scaled):
        rest = row - row @ basis.T @ basis
        if norm(rest) > 1e-9 * norm(row):
            basis = np.vstack([basis, rest / norm(rest)])
            found.append(index)
    return found
