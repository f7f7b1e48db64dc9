"""Constraints as people write them: 2x + 3y > z, norm(x, y) < 0.3 z, [[x, y], [y, z]] >> 0."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix
from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_TYPED_LENGTH, check_limit, check_size
from coneviz.cones import Semidefinite
from coneviz.formats import words
from coneviz.formats.affine import AffineSystem, Constraint, Equality
from coneviz.formats.algebra import ONE, Linear, Scalar
from coneviz.formats.branches import choose_branches
from coneviz.formats.conditions import Condition, Helpers, conditions_of
from coneviz.formats.grammar import Comparison, Goal, Parser
from coneviz.formats.lines import LineError, line_list, on_line, quoted
from coneviz.formats.numerals import numeral
from coneviz.problem import Objective, Place, Problem


class _Stated(NamedTuple):
    """A condition, and the comparison that asks for it."""

    condition: Condition
    comparison: Comparison


def read_constraints(text: str) -> Problem:
    """The problem of satisfying every typed constraint, in the variables' alphabetical order."""
    check_limit(len(text), MAX_TYPED_LENGTH, "typed characters")
    parser = Parser(text)
    stated, helpers = _read(parser)
    names = words.in_order(list(parser.variables))
    if not stated or not names:
        raise InputError("There is no constraint with a variable. Type one such as 2x + 3y > z.")
    used = {name for condition, _ in stated for form in condition.forms for name in form}
    notes = [*_notes(stated), *parser.notes, *words.guesses(parser.tokens, parser.variables, used)]
    system = AffineSystem(names, notes=notes)
    if helpers:
        notes.append("Norms in a sum are bounded by unknowns of their own, left out of the answer.")
    if parser.goal is not None:
        system.objective = _objective(parser.goal, names)
        notes.append(
            f"The objective on line {parser.goal.line} is kept, but only feasibility is decided: "
            "the answer satisfies the constraints, and need not be optimal."
        )
    doubles = _fill(system, stated, helpers)
    pieces = choose_branches(system, doubles)
    problem = system.homogenised()
    problem.origin = replace(problem.origin, caveat=f"{problem.origin.caveat} {pieces}".strip())
    return problem


def read_number(text: str) -> float:
    """A number as people type it: 0.25, 0,25, -1/3 or sqrt(2)."""
    written, value = numeral(text.strip()), None
    if written.is_number and not (written.is_ambiguous and "," in text):
        return written.value()
    with suppress(InputError):
        expression = Parser(text).expression()
        value = expression.constant if isinstance(expression, Scalar) else None
    if value is None:
        raise InputError(f"{quoted(text)} is not a number. Write one like 0.25, -1/3 or sqrt(2).")
    return value


def _read(parser: Parser) -> tuple[list[_Stated], list[str]]:
    """Every condition, and the names of the unknowns that were added for them."""
    stated: list[_Stated] = []
    helpers, rows = Helpers(), 0
    for comparison in _comparisons(parser):
        with on_line(comparison.relation.line):
            for condition in conditions_of(comparison, helpers):
                rows += len(condition.forms)
                check_size(unknowns=len(parser.variables) + len(helpers.names), rows=rows)
                stated.append(_Stated(condition, comparison))
    check_size(unknowns=len(parser.variables) + len(helpers.names), rows=rows)
    return stated, helpers.names


def _comparisons(parser: Parser) -> Iterator[Comparison]:
    """The typed ones. The z of "max z = 3x + 2y" is defined too, if a constraint uses it."""
    yield from parser.comparisons()
    goal = parser.goal
    if goal and goal.name and goal.name.text in parser.variables:
        name, equals = goal.name.text, goal.name._replace(kind="=")
        yield Comparison(Scalar({name: 1.0}), equals, goal.value, f"{name} = {goal.text}")


def _fill(
    system: AffineSystem, stated: Sequence[_Stated], helpers: Sequence[str]
) -> dict[int, Place]:
    """Give the system its rows. The result has those of its constraints with a mirror image."""
    columns = {name: index for index, name in enumerate((*system.names, *helpers, ONE))}
    doubles = {}
    for (cone, forms, has_mirror), comparison in stated:
        rows = _coefficients(forms, columns)
        place = Place("line", comparison.relation.line, comparison.text)
        if has_mirror:
            doubles[len(system.constraints)] = place
        if cone is None:
            system.equalities.append(Equality(rows, place))
        else:
            system.constraints.append(Constraint(cone, rows, place))
    return doubles


def _coefficients(forms: Sequence[Linear], columns: dict[str, int]) -> Matrix:
    rows = np.zeros((len(forms), len(columns)))
    for row, form in zip(rows, forms, strict=True):
        row[[columns[name] for name in form]] = list(form.values())
    return rows


def _objective(goal: Goal, names: Sequence[str]) -> Objective:
    if not isinstance(goal.value, Scalar):
        raise LineError(goal.line, "An objective is one expression, as in max 3x + 2y.")
    if not goal.value.is_linear:
        return Objective(goal.sense, goal.text, ())
    form = goal.value.linear
    coefficients = tuple(form.get(name, 0.0) for name in names)
    return Objective(goal.sense, goal.text, coefficients, form.get(ONE, 0.0))


def _notes(stated: Sequence[_Stated]) -> Iterator[str]:
    """How signs were read that could have been meant otherwise."""
    lines: dict[str, set[int]] = {}
    for (cone, _, _), (_, sign, _, _) in stated:
        is_matrix, by_definiteness = isinstance(cone, Semidefinite), sign.kind[:2] in (">>", "<<")
        for applies, note in (
            (cone and sign.kind.endswith("="), "Non-strict signs are read as strict"),
            (
                is_matrix and not by_definiteness,
                "Matrices are compared by definiteness, not entry by entry",
            ),
            (
                by_definiteness and not is_matrix,
                "A variable is one number, not a matrix, so ≻ is read as >",
            ),
        ):
            if applies:
                lines.setdefault(note, set()).add(sign.line)
    return (f"{note}: {line_list(sorted(numbers))}." for note, numbers in lines.items())
