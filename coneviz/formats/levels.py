"""An objective as one more constraint: that it be better than a level.

A conic program measures the best value, which only sets the scale of the levels. It solves no run.
"""

import math
from dataclasses import replace

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm
from coneviz.basics.errors import InputError
from coneviz.cones import Cone, Orthant
from coneviz.formats.affine import product_of
from coneviz.formats.constraints import read_constraints
from coneviz.geometry.body import typical_sizes
from coneviz.geometry.polar import simplified
from coneviz.oracles.convex import conic_program, suits_program
from coneviz.problem import Block, Objective, Place, Problem
from coneviz.problem.origin import LEVEL
from coneviz.problem.problem import answer_terms, named_rows

_T = "t_271828"
"""The level's name, while the objective is read as a constraint."""
_SECONDS = 2.0
_ACCURACY = 1e-7
_FAR = 100
"""An objective with no optimum must reach so many times its size, to count as unbounded."""


class Levels:
    """The levels of a problem's objective. Values have the sign that makes larger better.

    `best` is None if no optimum was found. `span` is the objective's range over the region or,
    if that has no end, a number of its size.
    """

    def __init__(self, problem: Problem) -> None:
        objective = problem.origin.objective
        if objective is None:
            raise InputError("This problem has no objective. Type one, such as max 3x + 2y.")
        self.objective, self.sign = objective, 1 if objective.sense == "max" else -1
        self._base = _with_constants(problem)
        sizes = typical_sizes(self._base, self._base.n - 1)
        size = _size_of(*_goal_of(self._base, objective, 1), sizes)
        # The goal's columns are the problem's unknowns but s, its own helpers, s, and the level.
        self._goal, self._cones = _goal_of(self._base, objective, size)
        helpers = np.ones(self._goal.shape[1] - len(sizes) - 1)
        self.best, worst = self._extremes(np.concatenate([sizes[:-1], helpers, [1, size]]))
        self.has_range = self.best is not None and worst is not None
        self.span = 10.0 ** math.ceil(math.log10(max(abs(self.best or worst or 0), size)) - 1e-6)
        if self.best is not None and worst is not None:
            self.span = self.best - worst
            if self.span <= _ACCURACY * size:
                raise InputError("The objective has one value all over the region.")

    def level(self, share: float) -> float:
        """The user's value `share` spans short of the best, or with no best, that many from 0."""
        step = share * self.span
        value = step if self.best is None else self.best - step
        return round(self.sign * value, 2 - math.floor(math.log10(step))) + 0.0

    def text(self, level: float) -> str:
        return f"{self.objective.text} {'>' if self.sign > 0 else '<'} {level:.15g}"

    def problem(self, level: float) -> Problem:
        """The problem of beating `level`. It replaces any level that was set before."""
        base, rows = self._base, self._goal[:, :-1].copy()
        rows[:, -1] += self.sign * level * self._goal[:, -1]
        whole = self._with_goal(rows)
        assert base.terms
        terms = replace(base.terms, scale=np.eye(whole.n)[-1])
        if terms.matrix is not None:
            terms = replace(terms, matrix=_widened(terms.matrix, whole.n - base.n, 0))
        places = (
            *(base.origin.rows or [None] * base.m),
            *[Place(LEVEL, 1, self.text(level))] * len(rows),
        )
        origin = replace(base.origin, rows=places)
        return Problem(
            whole.A, whole.cone, name=base.name, notes=base.notes, terms=terms, origin=origin
        )

    def _with_goal(self, rows: Matrix) -> Problem:
        base = self._base
        helpers = self._goal.shape[1] - 1 - base.n
        A = _widened(base.A, helpers, rows.shape[1] - helpers - base.n)
        return Problem(np.vstack([A, rows]), product_of([*base.cone.factors, *self._cones]))

    def _extremes(self, sizes: Vector) -> tuple[float | None, float | None]:
        """The best value and a linear objective's worst, measured in unknowns of these sizes."""
        goal, shift = self._goal.copy(), self.sign * self.objective.constant
        goal[0, -2] -= shift  # A large constant would cost digits.
        whole = self._with_goal(goal).transformed(np.diag(sizes))
        if not all(suits_program(block.cone) for block in whole.blocks):
            raise InputError("The best value cannot be measured for a cone of this kind or size.")
        parts = [simplified(block) for block in whole.blocks]
        level = np.eye(whole.n - 1)[-1] * sizes[-1]
        if _least(parts, 0 * level) is None:
            raise InputError("No point was found in the region, so there is no level to set.")
        best, worst = _least(parts, -level), None
        far = Block(np.eye(whole.n)[-1:] - _FAR * np.eye(whole.n)[-2], Orthant(1), 0, 0)
        if best is None and _least([*parts, far], 0 * level) is None:
            raise InputError("The best value cannot be measured. No point may attain it.")
        if self.objective.coefficients:
            worst = _least(parts, np.append(goal[0, :-2] * sizes[:-2], 0))
        return (
            None if best is None else shift - best,
            None if worst is None else shift + goal[0, -2] + worst,
        )


def _size_of(goal: Matrix, cones: list[Cone], sizes: Vector) -> float:
    """A power of ten near the objective's values, at unknowns of these sizes."""
    has_level = goal[:, -1] != 0
    if has_level.all():
        size = np.abs(goal[:, : len(sizes) - 1] * sizes[:-1]).max(initial=0)
    else:
        rows = np.column_stack([goal[:, : len(sizes) - 1], goal[:, -2]])[~has_level]
        size = np.abs(rows * sizes).max()
        if has_level[-2:].all() and not isinstance(cones[-1], Orthant):  # ‖(2u, t − 1)‖ < t + 1
            size = size**2 / 4
    return 10.0 ** round(math.log10(size)) if 1e-100 < size < 1e100 else 1.0


def _least(parts: list[Block], cost: Vector) -> float | None:
    """The least ⟨cost, v⟩ at s = 1, if the program's point and multiplier bear each other out."""
    A, cone = np.vstack([part.A for part in parts]), product_of([part.cone for part in parts])
    G, offset, size = np.delete(A, -2, axis=1), A[:, -2], norm(cost) or 1.0
    program = conic_program(0 * cost, G, offset, cone.factors, 1e-10)
    if (found := program.solve(cost / size, _SECONDS)) is None:
        return None
    v, multiplier = found
    value = float(cost @ v) / size
    error = max(
        -cone.margin(G @ v + offset) / max(norm(v), 1),
        norm(G.T @ multiplier - cost / size) * max(norm(v) / max(abs(value), 1), 1),
        abs(value + float(offset @ multiplier)) / max(abs(value), 1),
    )
    return value * size if error < _ACCURACY else None


def _widened(rows: Matrix, before_s: int, after_s: int) -> Matrix:
    zeros = np.zeros((len(rows), before_s + after_s))
    return np.hstack([rows[:, :-1], zeros[:, :before_s], rows[:, -1:], zeros[:, before_s:]])


def _with_constants(problem: Problem) -> Problem:
    """The problem without any earlier level, and with s as its last unknown."""
    terms = answer_terms(problem)
    places = problem.origin.rows or (None,) * problem.m
    blocks = [
        block
        for block in problem.blocks
        if not all(place and place.unit == LEVEL for place in places[block.rows])
    ] or list(problem.blocks)
    A, cones = np.vstack([block.A for block in blocks]), [block.cone for block in blocks]
    kept = [place for block in blocks for place in places[block.rows]]
    if terms.scale is None:
        A = np.block([[A, np.zeros((len(A), 1))], [np.zeros(problem.n), 1]])
        matrix = None if terms.matrix is None else np.pad(terms.matrix, ((0, 0), (0, 1)))
        terms, cones, kept = replace(terms, matrix=matrix), [*cones, Orthant(1)], [*kept, None]
    elif not np.array_equal(terms.scale, np.eye(problem.n)[-1]):
        raise InputError("A level needs the answer to be divided by the last unknown.")
    is_used = A.any(axis=0) | named_rows(terms, A.shape[1]).any(axis=0)
    matrix = None if terms.matrix is None else terms.matrix[:, is_used]
    terms = replace(terms, matrix=matrix, scale=np.eye(A.shape[1])[-1, is_used])
    origin = replace(problem.origin, rows=tuple(kept))
    return Problem(
        A[:, is_used],
        product_of(cones),
        name=problem.name,
        notes=problem.notes,
        terms=terms,
        origin=origin,
    )


def _goal_of(base: Problem, objective: Objective, size: float) -> tuple[Matrix, list[Cone]]:
    """Rows and cones which say that the objective, with the sign of its sense, exceeds a level."""
    assert base.terms
    named, sign = named_rows(base.terms, base.n), 1 if objective.sense == "max" else -1
    if objective.coefficients:
        row = sign * np.array(objective.coefficients) @ named
        row[np.abs(row) < 1e-13 * (np.abs(objective.coefficients) @ np.abs(named))] = 0
        row[-1] += sign * objective.constant
        return np.append(row, -1)[None], [Orthant(1)]
    try:
        goal = read_constraints(f"({objective.text})/{size:g} {'> ' if sign > 0 else '< -'}{_T}")
    except InputError:
        shape = "concave" if sign > 0 else "convex"
        raise InputError(
            f"A level of {objective.text} is no constraint that coneviz can use. "
            f"That needs a {shape} objective, made of linear terms, norms and squares."
        ) from None
    assert goal.terms
    names, has_s = goal.terms.names, goal.terms.scale is not None
    if not set(names) <= {*base.terms.names, _T}:
        raise InputError("The objective has a variable that the constraints lack. Constrain it.")
    helpers = goal.n - len(names) - has_s
    wide, own = _widened(named, helpers, 1), np.eye(base.n + helpers + 1)
    meaning = dict(zip(base.terms.names, wide, strict=True)) | {_T: own[-1] / size}
    columns = np.array([*(meaning[name] for name in names), *own[base.n - 1 :][: helpers + has_s]])
    cones = list(goal.cone.factors)
    if has_s:  # Its last row is s > 0, which the problem has already.
        cones[-1:] = [Orthant(cones[-1].size - 1)] if cones[-1].size > 1 else []
    return goal.A[: goal.m - has_s] @ columns, cones
