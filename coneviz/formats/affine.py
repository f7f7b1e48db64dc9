"""From constraints with constants and equalities to the form Ax ∈ int K.

A constraint Mv + c ∈ int K becomes Mv + sc ∈ int K with one more unknown s > 0, and a solution
(v, s) gives the user's v/s. Equalities Ev + e = 0 are solved first, as v = Nz + v₀ with an
orthonormal basis N of the null space of E, which leaves the unknowns (z, s).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from coneviz.arrays import EPSILON, Matrix, Vector
from coneviz.cones import Cone, Orthant, Product
from coneviz.errors import InputError
from coneviz.limits import check_size
from coneviz.problem import Problem, Terms

_ROUNDING = 64 * EPSILON


class Constraint(NamedTuple):
    """Mv + c ∈ int K, with `rows` = [M | c]. `place` says where the user wrote it."""

    cone: Cone
    rows: Matrix
    place: str


@dataclass
class AffineSystem:
    """Constraints on the user's variables, which are the unknowns v times `units`."""

    names: Sequence[str]
    constraints: list[Constraint] = field(default_factory=list)
    equalities: list[Matrix] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    units: Vector | None = None

    def homogenised(self, *, always: bool = False, caption: str = "") -> Problem:
        """The system as a problem. It gets the unknown s if it has a constant, or `always`."""
        if not self.constraints:
            raise InputError("There is no inequality to satisfy. Give at least one.")
        for constraint in self.constraints:
            _refuse_zero_rows(constraint)
        notes = list(self.notes)
        blocks = [(_simplest(cone), rows) for cone, rows, _ in self.constraints]
        has_s = always or any(rows[:, -1].any() for rows in self._all_rows())
        basis = None
        if self.equalities:
            basis, blocks, possible = self._eliminated(blocks, notes)
            has_s = has_s or not possible
        s = np.zeros(blocks[0][1].shape[1])
        s[-1] = 1.0
        if has_s:
            blocks.append((Orthant(1), s[None]))
            notes.append(
                "Constants are multiplied by one more unknown, the last, which must be positive. "
                "The answer is divided by it."
            )
        kept = slice(None) if has_s else slice(-1)
        matrix = self._reading(basis)
        terms = Terms(
            tuple(self.names),
            matrix=None if matrix is None else matrix[:, kept],
            scale=s if has_s else None,
            caption=caption,
        )
        A = np.vstack([rows[:, kept] for _, rows in blocks])
        cones = _merged([cone for cone, _ in blocks])
        check_size(rows=len(A), blocks=len(cones))
        return Problem(A, product_of(cones), notes=notes, terms=terms)

    def _all_rows(self) -> list[Matrix]:
        return [constraint.rows for constraint in self.constraints] + self.equalities

    def _reading(self, basis: Matrix | None) -> Matrix | None:
        """The matrix that takes (z, s) to s times the user's variables."""
        if self.units is None:
            return None if basis is None else basis[:-1]
        whole = np.eye(len(self.names) + 1) if basis is None else basis
        return self.units[:, None] * whole[:-1]

    def _eliminated(
        self, blocks: list[tuple[Cone, Matrix]], notes: list[str]
    ) -> tuple[Matrix, list[tuple[Cone, Matrix]], bool]:
        """The basis of the equalities' solutions, the blocks in it, and whether hope is left.

        What the equalities rule out is written as −s > 0, so that the run finds it infeasible.
        """
        basis, possible = _solutions(np.vstack(self.equalities))
        notes.append(
            "Equalities are eliminated through their null space, so x has other unknowns "
            "than the answer, in which they hold to rounding."
        )
        minus_s = -np.eye(basis.shape[1])[-1]
        reduced = [(cone, _product(rows, basis)) for cone, rows in blocks]
        if not possible:
            notes.append("The equalities contradict each other, which is written as -1 > 0.")
            reduced.append((Orthant(1), minus_s[None]))
        for (cone, rows), constraint in zip(reduced, self.constraints, strict=False):
            vanished = ~rows.any(axis=1)
            if vanished.all() or (isinstance(cone, Orthant) and vanished.any()):
                notes.append(
                    f"{constraint.place}: the equalities leave 0 > 0, so nothing satisfies it "
                    "strictly. It is written as -1 > 0."
                )
                rows[vanished] = minus_s
                possible = False
        return basis, reduced, possible


def product_of(cones: Sequence[Cone]) -> Cone:
    """The product of the cones, or the only one."""
    return cones[0] if len(cones) == 1 else Product(*cones)


def _solutions(equalities: Matrix) -> tuple[Matrix, bool]:
    """[[N, v₀], [0, 1]], which takes (z, s) to (v, s), and whether Ev₀ + e = 0."""
    lengths = np.abs(equalities[:, :-1]).max(axis=1, keepdims=True)
    scaled = equalities / np.where(lengths > 0, lengths, 1.0)
    if not np.abs(scaled).max() < 1e150:
        raise InputError("An equality's constant is too large for its coefficients. Scale it down.")
    E, e = scaled[:, :-1], scaled[:, -1]
    U, singular, Vt = np.linalg.svd(E, full_matrices=len(E) < E.shape[1])
    rank = int((singular > max(E.shape) * EPSILON * singular[0]).sum())
    particular = -Vt[:rank].T @ ((U[:, :rank].T @ e) / singular[:rank])
    basis = np.zeros((E.shape[1] + 1, E.shape[1] - rank + 1))
    basis[:-1, :-1] = Vt[rank:].T
    basis[:, -1] = [*particular, 1.0]
    allowed = max(E.shape) * _ROUNDING * (np.abs(E).sum(axis=1) * np.abs(particular).max() + abs(e))
    return basis, bool((np.abs(E @ particular + e) <= allowed).all())


def _product(rows: Matrix, basis: Matrix) -> Matrix:
    """rows · basis, with zero where only rounding error is left."""
    product = rows @ basis
    noise = np.outer(np.abs(rows[:, :-1]).sum(axis=1), np.abs(basis[:-1]).max(axis=0))
    return np.where(np.abs(product) <= _ROUNDING * noise, 0.0, product)


def _simplest(cone: Cone) -> Cone:
    """A cone with one entry is a linear inequality, whatever the file calls it."""
    return Orthant(1) if cone.dim == 1 else cone


def _merged(cones: Sequence[Cone]) -> list[Cone]:
    """The cones with neighbouring orthants made one."""
    merged: list[Cone] = []
    for linear, group in groupby(cones, key=lambda cone: isinstance(cone, Orthant)):
        members = list(group)
        merged += [Orthant(sum(cone.dim for cone in members))] if linear else members
    return merged


def _refuse_zero_rows(constraint: Constraint) -> None:
    filled = constraint.rows.any(axis=1)
    if not filled.any() or (isinstance(constraint.cone, Orthant) and not filled.all()):
        row = f"row {int(filled.argmin()) + 1} of {filled.size}" if filled.any() else "it"
        raise InputError(
            f"{constraint.place}: {row} is a zero row, which asks for 0 > 0. "
            "Remove it, or give it a nonzero entry."
        )
