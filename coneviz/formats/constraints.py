"""Constraints as people write them: 2x + 3y > z, norm(x, y) < 0.3 z, [[x, y], [y, z]] >> 0."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from coneviz.arrays import Matrix
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.errors import InputError
from coneviz.formats import algebra
from coneviz.formats.affine import AffineSystem, Constraint
from coneviz.formats.algebra import ONE, Array, Linear, Scalar
from coneviz.formats.grammar import FUNCTIONS, Comparison, Parser
from coneviz.formats.lines import line_list, listed, on_line, quoted
from coneviz.formats.numerals import numeral
from coneviz.formats.tokens import Token, tokenise
from coneviz.limits import MAX_TYPED_LENGTH, check_limit, check_size
from coneviz.problem import Problem


def read_constraints(text: str) -> Problem:
    """The problem of satisfying every typed constraint, in the variables' alphabetical order."""
    check_limit(len(text), MAX_TYPED_LENGTH, "typed characters")
    tokens = tokenise(text)
    names, count = _variables(tokens), 0
    check_size(unknowns=len(names))
    conditions: list[tuple[Cone | None, list[Linear], Token]] = []
    for comparison in Parser(tokens).comparisons():
        with on_line(comparison.relation.line):
            cone, forms = _condition(comparison)
            count += len(forms)
            check_size(unknowns=len(names), rows=count)
            conditions.append((cone, forms, comparison.relation))
    if not conditions or not names:
        raise InputError("There is no constraint with a variable. Type one such as 2x + 3y > z.")
    system = AffineSystem(names, notes=_notes(names, conditions))
    columns = {name: index for index, name in enumerate((*names, ONE))}
    for cone, forms, relation in conditions:
        rows = _coefficients(forms, columns)
        if cone is None:
            system.equalities.append(rows)
        else:
            system.constraints.append(Constraint(cone, rows, f"Line {relation.line}"))
    return system.homogenised()


def read_number(text: str) -> float:
    """A number as people type it: 0.25, 0,25, -1/3 or sqrt(2)."""
    written, value = numeral(text.strip()), None
    if written.is_number and not (written.is_ambiguous and "," in text):
        return written.value()
    with suppress(InputError):
        expression = Parser(tokenise(text)).expression()
        value = expression.constant if isinstance(expression, Scalar) else None
    if value is None:
        raise InputError(f"{quoted(text)} is not a number. Write one like 0.25, -1/3 or sqrt(2).")
    return value


def _condition(comparison: Comparison) -> tuple[Cone | None, list[Linear]]:
    """The forms that must lie inside a cone, or be zero if the cone is None."""
    left, relation, right = comparison
    if relation.kind == "!=":
        raise InputError("'Not equal' is not a convex constraint. Choose > or <.")
    if relation.kind.startswith("<"):
        left, right = right, left
    excess = algebra.add([left, algebra.times(right, -1.0)])
    if not isinstance(excess, Scalar):
        entries = [entry for row in excess for entry in row]
        if relation.kind == "=":
            return None, entries
        if 1 in (len(excess), len(excess[0])) and relation.kind[:2] not in (">>", "<<"):
            return Orthant(len(entries)), entries
        return _matrix_condition(excess)
    if relation.kind == "=":
        return None, [algebra.linear_part(excess, "An equality")]
    if excess.constant is not None:
        raise InputError("No variable is left in this constraint. Remove it, or add a variable.")
    if excess.norms or excess.squares:
        forms = _round_condition(excess)
        return SecondOrder(len(forms)), forms
    return Orthant(1), [excess.linear]


def _round_condition(excess: Scalar) -> list[Linear]:
    """ℓ − w‖u‖ > 0 is ‖wu‖ < ℓ, and ℓ − ‖u‖² > 0 is ‖(2u, ℓ − 1)‖ < ℓ + 1."""
    if any(weight > 0 for weight, _ in (*excess.norms, *excess.squares)):
        raise InputError(
            "A norm or a square on the larger side does not give a convex set. "
            "Keep them on the smaller side, as in norm(x, y) < z."
        )
    if excess.norms:
        if len(excess.norms) > 1 or excess.squares:
            raise InputError(
                "A constraint can hold one norm. Give each its own bound, as in "
                "|x| < u, |y| < v, u + v < 1."
            )
        ((weight, forms),) = excess.norms
        return [*(algebra.scaled(form, -weight) for form in forms), excess.linear]
    roots = [algebra.scaled(form, math.sqrt(-weight)) for weight, form in excess.squares]
    bound = Scalar(excess.linear).constant
    if bound is not None and bound > 0:
        return [*roots, {ONE: math.sqrt(bound)}]
    shifted = [algebra.summed([excess.linear, {ONE: shift}]) for shift in (-1.0, 1.0)]
    return [*(algebra.scaled(root, 2.0) for root in roots), *shifted]


def _matrix_condition(array: Array) -> tuple[Cone, list[Linear]]:
    if len(array) != len(array[0]):
        raise InputError(f"The matrix is {len(array)}×{len(array[0])}. Make it square.")
    cone = Semidefinite(len(array))
    forms = []
    for i, j, factor in zip(*cone.layout[:3], strict=True):
        if algebra.summed([array[i][j], algebra.scaled(array[j][i], -1.0)]):
            raise InputError(
                f"The matrix is not symmetric: row {i + 1}, column {j + 1} differs from "
                f"row {j + 1}, column {i + 1}. Make the two equal."
            )
        forms.append(algebra.scaled(array[i][j], float(factor)))
    return cone, forms


def _variables(tokens: Sequence[Token]) -> list[str]:
    """Every name that was typed, with x2 before x10. One with coefficient 0 counts too."""
    typed = {
        token.text: token
        for token in reversed(tokens)
        if token.kind == "name" and token.text.lower() not in (*FUNCTIONS, "_2")
    }
    for name, token in typed.items():
        if len(name) == 2 and name[0] != name[1] and all(letter in typed for letter in name):
            raise token.error(
                f"{quoted(name)} looks like a product of variables, which is not linear. "
                "If it is a variable of its own, give it another name."
            )
    return sorted(typed, key=lambda name: (re.sub(r"\d+", _padded, name.casefold()), name))


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(12)


def _coefficients(forms: Sequence[Linear], columns: dict[str, int]) -> Matrix:
    rows = np.zeros((len(forms), len(columns)))
    for row, form in zip(rows, forms, strict=True):
        row[[columns[name] for name in form]] = list(form.values())
    return rows


def _notes(
    names: Sequence[str], conditions: Sequence[tuple[Cone | None, list[Linear], Token]]
) -> list[str]:
    notes = []
    weak = {sign.line for cone, _, sign in conditions if cone and sign.kind.endswith("=")}
    if weak:
        notes.append(f"Non-strict signs are read as strict: {line_list(sorted(weak))}.")
    entrywise_looking = {
        sign.line
        for cone, _, sign in conditions
        if isinstance(cone, Semidefinite) and sign.kind[:2] not in (">>", "<<")
    }
    if entrywise_looking:
        notes.append(
            "Matrices are compared by definiteness, not entry by entry: "
            f"{line_list(sorted(entrywise_looking))}."
        )
    known = set(names)
    if twins := [name for name in names if name != name.lower() and name.lower() in known]:
        notes.append(f"Capitals make a different variable: {listed([quoted(n) for n in twins])}.")
    return notes
