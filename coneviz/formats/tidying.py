"""A typed constraint written out again, so that its author can see how it was read."""

from collections.abc import Iterable
from decimal import Context, Inexact
from fractions import Fraction

from coneviz.formats import words
from coneviz.formats.algebra import ONE, Expression, Linear, Scalar
from coneviz.formats.grammar import Comparison
from coneviz.formats.rationals import Rough

_SIGNS = {">=": "≥", "<=": "≤", ">>": "≻", "<<": "≺", ">>=": "⪰", "<<=": "⪯"}
_LONGEST = 400
_MOST_DIGITS = 30


def tidied(comparison: Comparison) -> str:
    """Each side with its like terms collected, such as 2x + 3y ≤ 12."""
    left, relation, right = comparison[:3]
    return f"{_side(left)} {_SIGNS.get(relation.kind, relation.kind)} {_side(right)}"


def number(value: Fraction) -> str:
    """Exactly, as 0.25 or 1/3, or else cut off with three dots, as 3.14159…"""
    if not isinstance(value, Rough):
        context = Context(_MOST_DIGITS)
        decimal = context.divide(value.numerator, value.denominator).normalize(context)
        if not context.flags[Inexact]:
            return f"{decimal:{'f' if -7 < decimal.adjusted() < 20 else 'e'}}".replace("e+", "e")
        if max(value.numerator, value.denominator) < 10**_MOST_DIGITS:
            return str(value)
    digits = Context(6, "ROUND_DOWN").divide(value.numerator, value.denominator)
    mantissa, e, exponent = f"{digits:g}".replace("e+", "e").partition("e")
    return f"{mantissa}…{e}{exponent}"


def _side(expression: Expression) -> str:
    if not isinstance(expression, Scalar):
        text = f"[{'; '.join(', '.join(map(linear, row)) for row in expression)}]"
    else:
        text = _sum(
            [
                *((weight, f"{_factor(form)}²") for weight, form in expression.squares),
                *((weight, f"{_factor(u)}·{_factor(v)}") for weight, u, v in expression.products),
                *((weight, _norm(forms)) for weight, forms in expression.norms),
                *_terms(expression.linear),
            ]
        )
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST].rpartition(' ')[0]} …"


def _norm(forms: tuple[Linear, ...]) -> str:
    entries = ", ".join(map(linear, forms))
    return f"|{entries}|" if len(forms) == 1 else f"‖({entries})‖"


def _factor(form: Linear) -> str:
    return linear(form) if list(form.values()) == [1] else f"({linear(form)})"


def linear(form: Linear) -> str:
    """Such as 2x − y + 1."""
    return _sum(_terms(form))


def _terms(form: Linear) -> list[tuple[Fraction, str]]:
    """In the order of the unknowns, with the constant last."""
    names = words.in_order([name for name in form if name != ONE])
    return [(form[name], name) for name in (*names, ONE) if name in form]


def _sum(terms: Iterable[tuple[Fraction, str]]) -> str:
    pieces = []
    for weight, factor in terms:
        size = "" if abs(weight) == 1 and factor else number(abs(weight))
        is_plain = size.replace(".", "").isdigit() and not words.is_word(factor[:2])
        needs_dot = size and factor and not (is_plain and factor[0] not in "eE")
        pieces.append(f"{'+' if weight >= 0 else '−'} {size}{'·' if needs_dot else ''}{factor}")
    text = " ".join(pieces) or "+ 0"
    return text[2:] if text[0] == "+" else f"−{text[2:]}"
