"""The expressions that a constraint may hold, and the arithmetic that keeps them conic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from coneviz.basics.arrays import EPSILON
from coneviz.basics.errors import InputError
from coneviz.basics.limits import check_size
from coneviz.formats.words import NO_COMPLEX

ONE = ""
"""The name under which a linear form keeps its constant."""

NOT_LINEAR = (
    "This product of variables is not linear. If two terms were meant, put a sign or a comma "
    "between them."
)

Linear = dict[str, float]
"""The nonzero coefficient of each variable."""


@dataclass(frozen=True)
class Scalar:
    """linear + Σ weight·‖(forms)‖ + Σ weight·form² + Σ weight·form·form."""

    linear: Linear = field(default_factory=dict)
    norms: tuple[tuple[float, tuple[Linear, ...]], ...] = ()
    squares: tuple[tuple[float, Linear], ...] = ()
    products: tuple[tuple[float, Linear, Linear], ...] = ()

    @property
    def is_linear(self) -> bool:
        return not (self.norms or self.squares or self.products)

    @property
    def constant(self) -> float | None:
        """The value, if no variable takes part."""
        if not self.is_linear or self.linear.keys() - {ONE}:
            return None
        return self.linear.get(ONE, 0.0)


Array = list[list[Linear]]
"""A matrix of linear forms."""

Expression = Scalar | Array


def number(value: float) -> Scalar:
    return Scalar(scaled({ONE: 1.0}, value))


def linear_part(expression: Expression, where: str) -> Linear:
    """The linear form that `expression` is, or an error that names `where` it stands."""
    if not isinstance(expression, Scalar) or not expression.is_linear:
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
            tuple(product for term in scalars for product in term.products),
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
        tuple((_finite(weight * factor), u, v) for weight, u, v in expression.products),
    )


def multiply(left: Expression, right: Expression) -> Expression:
    """A product with a number, or of a linear form with another or with a matrix of numbers."""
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
    if any(
        isinstance(side, Scalar) and side.linear.keys() in ({"i"}, {"j"}) for side in (left, right)
    ):
        raise InputError(f"i or j as a factor looks imaginary. {NO_COMPLEX}")
    if (
        isinstance(left, Scalar)
        and isinstance(right, Scalar)
        and left.is_linear
        and right.is_linear
    ):
        return Scalar(products=((1.0, left.linear, right.linear),))
    raise InputError(NOT_LINEAR)


def divide(left: Expression, right: Expression) -> Expression:
    divisor = right.constant if isinstance(right, Scalar) else None
    if not divisor:
        raise InputError("Divide only by a number other than 0.")
    return times(left, 1 / divisor)


def power(base: Expression, exponent: Expression) -> Expression:
    """A number to any power, or the square of a linear form or a norm."""
    degree = exponent.constant if isinstance(exponent, Scalar) else None
    if degree is not None and isinstance(base, Scalar):
        if base.constant is not None:
            if base.constant < 0 and not degree.is_integer():
                raise InputError(f"This power of a negative number is not real. {NO_COMPLEX}")
            try:
                return number(math.pow(base.constant, degree))
            except (OverflowError, ValueError):
                raise InputError("This power is not a finite real number. Change it.") from None
        if degree == 2 and len(base.norms) == 1 and base == Scalar(norms=base.norms):
            ((weight, forms),) = base.norms
            return Scalar(squares=tuple((1.0, scaled(form, weight)) for form in forms))
        if degree == 2:
            return Scalar(squares=((1.0, linear_part(base, "What is squared")),))
    if degree is None:
        raise InputError("An exponential such as e^x is not supported. Give a number as the power.")
    raise InputError("The only power of a variable that can be used is its square.")


def norm(arguments: Sequence[Expression], order: int = 2) -> Expression:
    """The 2-norm or 1-norm of the arguments, or of the one vector among them."""
    forms: list[Linear] = []
    for argument in arguments:
        if not isinstance(argument, Scalar) and 1 in (len(argument), len(argument[0])):
            forms += [entry for row in argument for entry in row]
        else:
            forms.append(linear_part(argument, "Each entry of a norm"))
    if order == 1:
        return add([norm([Scalar(form)]) for form in forms])
    if all(form.keys() <= {ONE} for form in forms):
        return number(math.hypot(*(form.get(ONE, 0.0) for form in forms)))
    return Scalar(norms=((1.0, tuple(forms)),))


def square_root(expression: Expression) -> Expression:
    """The root of a sum of squares and a number, which is a norm."""
    if isinstance(expression, Scalar) and not (expression.norms or expression.products):
        constant = Scalar(expression.linear).constant
        if (expression.constant or 0) < 0:
            raise InputError(f"The root of a negative number is not real. {NO_COMPLEX}")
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
