"""Completing the squares of a quadratic, which shows whether it bounds a convex set."""

from collections import defaultdict
from fractions import Fraction
from itertools import product

from coneviz.basics.errors import InputError
from coneviz.basics.limits import check_limit
from coneviz.formats.algebra import ONE, Linear, Scalar

MOST_VARIABLES = 40

_Exact = dict[str, Fraction]


def completed(quadratic: Scalar) -> Scalar:
    """The same function as Σ weight·form² + linear, with independent forms (Lagrange's method).

    The arithmetic is exact, on the decimals as typed, so x² + 0.2xy + 0.01y² is one square.
    """
    terms = [(weight, form, form) for weight, form in quadratic.squares] + [*quadratic.products]
    names = sorted({name for _, u, v in terms for name in (*u, *v)} - {ONE})
    check_limit(len(names), MOST_VARIABLES, "variables in the products of one constraint")
    Q: dict[str, _Exact] = defaultdict(dict)
    for factor, u, v in (*terms, (1.0, quadratic.linear, {ONE: 1.0})):
        _add(Q, Fraction(repr(factor)), _exact(u), _exact(v))
    squares = []
    while pairs := [(i, j) for i in names for j in Q[i] if j != ONE]:
        i, j = max(pairs, key=lambda pair: (pair[0] == pair[1], abs(Q[pair[0]][pair[1]])))
        for weight, form in _squares_at(Q[i], Q[j], Q[i][j], is_diagonal=i == j):
            _add(Q, -weight, form, form)
            squares.append((weight, form))
    linear = {name: value * (1 if name == ONE else 2) for name, value in Q[ONE].items()}
    try:
        rounded = tuple((float(weight), _rounded(form)) for weight, form in squares)
        return Scalar(_rounded(linear), quadratic.norms, rounded)
    except OverflowError:
        raise InputError("A product is too large for floating point. Scale it down.") from None


def _squares_at(
    u: _Exact, v: _Exact, pivot: Fraction, is_diagonal: bool
) -> list[tuple[Fraction, _Exact]]:
    """The squares that clear the rows u and v of Q. Without a diagonal, 4uv = (u+v)² − (u−v)²."""
    if is_diagonal:
        return [(pivot, {name: value / pivot for name, value in u.items()})]
    return [
        (sign * pivot / 2, {n: (u.get(n, 0) + sign * v.get(n, 0)) / pivot for n in {**u, **v}})
        for sign in (1, -1)
    ]


def _add(Q: dict[str, _Exact], weight: Fraction, u: _Exact, v: _Exact) -> None:
    """Add weight·u·v to the symmetric matrix Q, which keeps no zeros."""
    for (i, a), (j, b) in product(u.items(), v.items()):
        half = weight * a * b / 2
        for row, column in (i, j), (j, i):
            Q[row][column] = Q[row].get(column, 0) + half
            if not Q[row][column]:
                del Q[row][column]


def _exact(form: Linear) -> _Exact:
    return {name: Fraction(repr(value)) for name, value in form.items()}


def _rounded(form: _Exact) -> Linear:
    return {name: float(value) for name, value in form.items() if value}
