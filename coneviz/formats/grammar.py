"""The grammar of typed constraints, by recursive descent. Nothing is ever evaluated as code.

statement  = sum {"," sum} relation sum {relation sum}
sum        = product {("+" | "-") product}
product    = signed {["*" | "/"] signed}
signed     = {"+" | "-"} atom ["^" signed]
atom       = number | name | function "(" list ")" | "(" list ")" | "|" list "|" | matrix
"""

from collections.abc import Iterator
from typing import NamedTuple

from coneviz.formats import algebra
from coneviz.formats.algebra import Array, Expression, Scalar
from coneviz.formats.lines import on_line
from coneviz.formats.tokens import RELATIONS, Token
from coneviz.limits import MAX_NESTING

FUNCTIONS = ("norm", "norm2", "abs", "sqrt")
_UNSUPPORTED = ("sin", "cos", "tan", "exp", "log", "ln", "max", "min", "det", "norm1", "sum")
_SEPARATORS = ("end", ";", ",")
_BARS = ("|", "||")
_OPENERS = ("name", "(", "[", "√")


class Comparison(NamedTuple):
    left: Expression
    relation: Token
    right: Expression


class Parser:
    """Reads comparisons from tokens."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._place = 0
        self._depth = 0
        self._in_bars = False

    def comparisons(self) -> Iterator[Comparison]:
        """Each comparison in turn. `0 < x < 1` is two of them, and so is `x, y > 0`."""
        while self._place < len(self._tokens) - 1:
            if self._accept(*_SEPARATORS):
                continue
            with on_line(self._next.line):
                yield from self._statement()

    def expression(self) -> Expression:
        """The one expression that the tokens are."""
        value = self._sum()
        self._expect("end")
        return value

    @property
    def _next(self) -> Token:
        return self._tokens[self._place]

    def _accept(self, *kinds: str) -> Token | None:
        token = self._next
        if token.kind not in kinds:
            return None
        self._place += 1
        return token

    def _expect(self, kind: str) -> None:
        if not self._accept(kind):
            raise self._next.error(f"Expected '{kind}', but found {self._next.described}.")

    def _statement(self) -> Iterator[Comparison]:
        lefts = self._list()
        if len(lefts) > MAX_NESTING:
            raise self._next.error(f"A list has more terms than the limit of {MAX_NESTING}.")
        if self._next.kind not in RELATIONS:
            raise self._next.error(
                f"Expected a comparison such as > or <, but found {self._next.described}. "
                "Begin a remark with #."
            )
        while relation := self._accept(*RELATIONS):
            right = self._sum()
            yield from (Comparison(left, relation, right) for left in lefts)
            lefts = [right]
        if self._next.kind not in _SEPARATORS:
            raise self._next.error(f"{self._next.described} cannot follow here. Check the line.")

    def _list(self) -> list[Expression]:
        items = [self._sum()]
        while self._accept(","):
            items.append(self._sum())
        return items

    def _sum(self) -> Expression:
        terms = [self._product()]
        while self._next.kind in ("+", "-"):
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else algebra.add(terms)

    def _product(self) -> Expression:
        value = self._signed()
        for _ in range(MAX_NESTING):
            kind = self._next.kind
            if self._accept("/"):
                value = algebra.divide(value, self._signed())
            elif self._accept("*") or kind in _OPENERS or (kind in _BARS and not self._in_bars):
                value = algebra.multiply(value, self._signed())
            elif kind == "number":
                raise self._next.error(
                    f"A sign or a comma is missing before {self._next.described}."
                )
            else:
                return value
        raise self._next.error(f"A product has more factors than the limit of {MAX_NESTING}.")

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > MAX_NESTING + 1:
            raise self._next.error(f"The expression is nested past the limit of {MAX_NESTING}.")
        negative = False
        while sign := self._accept("+", "-"):
            negative ^= sign.kind == "-"
        value = algebra.square_root(self._signed()) if self._accept("√") else self._atom()
        if self._accept("^"):
            value = algebra.power(value, self._signed())
        self._depth -= 1
        return algebra.times(value, -1.0) if negative else value

    def _atom(self) -> Expression:
        token = self._accept("number", "name", "(", "[", *_BARS)
        if token is None:
            raise self._next.error(
                f"Expected a number, a variable or a bracket, but found {self._next.described}."
            )
        if token.kind == "number":
            return algebra.number(float(token.text))
        if token.kind == "name":
            return self._named(token)
        if token.kind == "[":
            return self._matrix()
        items = self._enclosed(")" if token.kind == "(" else token.kind)
        if token.kind in _BARS:
            if self._next.text in ("2", "_2"):  # ‖x‖₂
                self._place += 1
            return algebra.norm(items)
        return items[0] if len(items) == 1 else [self._entries(items)]

    def _enclosed(self, closing: str) -> list[Expression]:
        outer, self._in_bars = self._in_bars, closing in _BARS
        items = self._list()
        self._expect(closing)
        self._in_bars = outer
        return items

    def _named(self, token: Token) -> Expression:
        function = token.text.lower()
        if function in _UNSUPPORTED and self._next.kind == "(":
            raise token.error(f"{token.described} is not supported. Use norm, abs or sqrt.")
        if function in ("nan", "inf", "infinity"):
            raise token.error(f"{token.described} is not a finite number. Give one in its place.")
        if function not in FUNCTIONS:
            return Scalar({token.text: 1.0})
        self._expect("(")
        arguments = self._enclosed(")")
        if function.startswith("norm"):
            if len(arguments) > 1 and not isinstance(arguments[0], Scalar):
                if arguments[1:] != [algebra.number(2)]:
                    raise token.error("Only the 2-norm is supported. Write it as norm(x, y).")
                arguments.pop()
            return algebra.norm(arguments)
        if len(arguments) > 1 or not isinstance(arguments[0], Scalar):
            raise token.error(f"{token.described} takes one expression. For several, use norm.")
        return algebra.norm(arguments) if function == "abs" else algebra.square_root(arguments[0])

    def _matrix(self) -> Array:
        """[[a, b], [b, c]] or [a, b; b, c], after its first bracket."""
        rows = []
        if self._next.kind == "[":
            while self._accept("["):
                rows.append(self._entries(self._enclosed("]")))
                self._accept(",", ";")
        else:
            rows.append(self._entries(self._list()))
            while self._accept(";"):
                rows.append(self._entries(self._list()))
        if len({len(row) for row in rows}) > 1:
            raise self._next.error("The rows of the matrix differ in length. Fill them all.")
        self._expect("]")
        return rows

    @staticmethod
    def _entries(items: list[Expression]) -> list[algebra.Linear]:
        return [algebra.linear_part(item, "Each entry of a matrix or vector") for item in items]
