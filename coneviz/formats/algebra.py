"""The expressions that a constraint may hold, and the arithmetic that keeps them conic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from coneviz.arrays import EPSILON
from coneviz.errors import InputError
from coneviz.limits import check_size

ONE = ""
"""The name under which a linear form keeps its constant."""

Linear = dict[str, float]
"""The nonzero coefficient of each variable."""


@dataclass(frozen=True)
class Scalar:
    """linear + Σ weight·‖(forms)‖ + Σ weight·form²."""

    linear: Linear = field(default_factory=dict)
    norms: tuple[tuple[float, tuple[Linear, ...]], ...] = ()
    squares: tuple[tuple[float, Linear], ...] = ()

    @property
    def constant(self) -> float | None:
        """The value, if no variable takes part."""
        if self.norms or self.squares or self.linear.keys() - {ONE}:
            return None
        return self.linear.get(ONE, 0.0)


Array = list[list[Linear]]
"""A matrix of linear forms."""

Expression = Scalar | Array


def number(value: float) -> Scalar:
    return Scalar(scaled({ONE: 1.0}, value))


def linear_part(expression: Expression, where: str) -> Linear:
    """The linear form that `expression` is, or an error that names `where` it stands."""
    if not isinstance(expression, Scalar) or expression.norms or expression.squares:
        raise InputError(f"{where} must be linear, like 2x - y + 1.")
    return expression.linear


def scaled(form: Linear, factor: float) -> Linear:
    products = {name: _finite(value * factor) for name, value in form.items()}
    return {name: value for name, value in products.items() if value}


def summed(forms: Sequence[Linear]) -> Linear:
    """The sum, in which 0.1x + 0.2x − 0.3x is exactly nothing."""
    total: Linear = {}
    for form in forms:
        for name, value in form.items():
            new = _finite(total.get(name, 0.0) + value)
            total[name] = new if abs(new) > 2 * EPSILON * abs(value) else 0.0
    return {name: value for name, value in total.items() if value}


def add(terms: Sequence[Expression]) -> Expression:
    """The sum of scalars, or of matrices of one shape. The number 0 fits any shape."""
    scalars = [term for term in terms if isinstance(term, Scalar)]
    arrays = [term for term in terms if not isinstance(term, Scalar)]
    if not arrays:
        return Scalar(
            summed([term.linear for term in scalars]),
            tuple(norm for term in scalars for norm in term.norms),
            tuple(square for term in scalars for square in term.squares),
        )
    if any(term.constant != 0 for term in scalars):
        raise InputError("A matrix goes only with 0 or another matrix. Write that one out in full.")
    if len({(len(array), len(array[0])) for array in arrays}) > 1:
        raise InputError("The matrices differ in size. Give them all the same size.")
    return [
        [summed(entries) for entries in zip(*rows, strict=True)]
        for rows in zip(*arrays, strict=True)
    ]


def times(expression: Expression, factor: float) -> Expression:
    if not isinstance(expression, Scalar):
        return [[scaled(entry, factor) for entry in row] for row in expression]
    if factor == 0:
        return Scalar()
    return Scalar(
        scaled(expression.linear, factor),
        tuple((_finite(weight * factor), forms) for weight, forms in expression.norms),
        tuple((_finite(weight * factor), form) for weight, form in expression.squares),
    )


def multiply(left: Expression, right: Expression) -> Expression:
    """A product with a number, or of a linear form with a matrix of numbers."""
    for first, second in (left, right), (right, left):
        if isinstance(first, Scalar) and first.constant is not None:
            return times(second, first.constant)
    for first, second in (left, right), (right, left):
        if isinstance(second, list) and all(
            entry.keys() <= {ONE} for row in second for entry in row
        ):
            form = linear_part(first, "What multiplies a matrix")
            check_size(unknowns=len(form), rows=len(second) * len(second[0]))
            return [[scaled(form, entry.get(ONE, 0.0)) for entry in row] for row in second]
    raise InputError(
        "A product of variables is not linear. Multiply by numbers only; if two terms were meant, "
        "put a sign or a comma between them."
    )


def divide(left: Expression, right: Expression) -> Expression:
    divisor = right.constant if isinstance(right, Scalar) else None
    if not divisor:
        raise InputError("Divide only by a number other than 0.")
    return times(left, 1 / divisor)


def power(base: Expression, exponent: Expression) -> Expression:
    """A number to any power, or the square of a linear form."""
    degree = exponent.constant if isinstance(exponent, Scalar) else None
    if degree is not None and isinstance(base, Scalar):
        if base.constant is not None:
            try:
                return number(math.pow(base.constant, degree))
            except (OverflowError, ValueError):
                raise InputError("This power is not a finite real number. Change it.") from None
        if degree == 2:
            return Scalar(squares=((1.0, linear_part(base, "What is squared")),))
    raise InputError("The only power of a variable that can be used is its square.")


def norm(arguments: Sequence[Expression]) -> Scalar:
    """The Euclidean norm of the arguments, or of the one vector among them."""
    forms: list[Linear] = []
    for argument in arguments:
        if not isinstance(argument, Scalar) and 1 in (len(argument), len(argument[0])):
            forms += [entry for row in argument for entry in row]
        else:
            forms.append(linear_part(argument, "Each entry of a norm"))
    if all(form.keys() <= {ONE} for form in forms):
        return number(math.hypot(*(form.get(ONE, 0.0) for form in forms)))
    return Scalar(norms=((1.0, tuple(forms)),))


def square_root(expression: Expression) -> Scalar:
    """The root of a sum of squares and a number, which is a norm."""
    if isinstance(expression, Scalar) and not expression.norms:
        constant = Scalar(expression.linear).constant
        if constant is not None and constant >= 0:
            squares = [*expression.squares, *([(constant, {ONE: 1.0})] if constant else [])]
            if all(weight >= 0 for weight, _ in squares):
                return norm([Scalar(scaled(form, math.sqrt(weight))) for weight, form in squares])
    raise InputError("A root must hold a sum of squares, as in sqrt(x^2 + 4y^2), or a number.")


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise InputError(
            "A coefficient is too large for floating point. Scale the constraint down."
        )
    return value
