"""Typed constraints as a list of numbers, names and signs, each with its line."""

import math
import re
import unicodedata
from typing import NamedTuple

from coneviz.formats.lines import LineError, quoted
from coneviz.limits import MAX_NESTING

_SPELLINGS = {
    ">=": ("≥", "⩾", "≧", "=>", r"\geq", r"\ge"),
    "<=": ("≤", "⩽", "≦", "=<", r"\leq", r"\le"),
    ">>": ("≻", "≫", r"\succ"),
    "<<": ("≺", "≪", r"\prec"),
    ">>=": ("⪰", "≽", r"\succeq"),
    "<<=": ("⪯", "≼", r"\preceq"),
    "=": ("==",),
    "!=": ("≠", "<>"),
    "-": ("–", "—", "‐"),
    "*": ("·", "⋅", "×", "∗", r"\cdot"),
    "/": ("÷", "⁄", "∕"),
    "^": ("**",),
    "||": ("‖", "∥", r"\|"),
}
_SIGNS = {
    **{sign: sign for sign in (*_SPELLINGS, *"<>+|()[],;√")},
    **{spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings},
}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?)"
    r"|(?P<name>[^\W\d]\w*+'*+)"
    rf"|(?P<sign>{'|'.join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))})"
    r"|(?P<other>\S)"
)
_FRACTION = re.compile("([0-9]*+)([¼-¾⅐-⅞])|[0-9]++")
_POWER = re.compile("[⁻⁰¹²³⁴-⁹]+")
_CLOSING = {"(": ")", "[": "]"}
RELATIONS = (">", ">=", "<", "<=", ">>", ">>=", "<<", "<<=", "=", "!=")


class Token(NamedTuple):
    """`kind` is "number", "name", "end", or the sign itself in its plainest spelling."""

    kind: str
    text: str
    line: int

    def error(self, message: str) -> LineError:
        return LineError(self.line, message)

    @property
    def described(self) -> str:
        return "the end of the line" if self.kind == "end" else quoted(self.text)


def tokenise(text: str) -> list[Token]:
    """The tokens of `text`. A line ends a constraint unless a bracket is open."""
    tokens: list[Token] = []
    opened: list[Token] = []
    for number, line in enumerate(text.split("\n"), start=1):
        content = _plain(line.partition("#")[0])
        for match in _TOKEN.finditer(content):
            kind = _SIGNS[match[0]] if match.lastgroup == "sign" else str(match.lastgroup)
            token = Token(kind, match[0], number)
            _check(token, opened, around=content[max(0, match.start() - 1) : match.end() + 1])
            tokens.append(token)
        if not opened and not (tokens and tokens[-1].kind in ("+", "-")):
            tokens.append(Token("end", "", number))
    if opened:
        raise opened[-1].error(f"{opened[-1].described} is never closed. Add its partner.")
    return [*tokens, Token("end", "", tokens[-1].line if tokens else 1)]


def _plain(line: str) -> str:
    """x₁ as x1, x² as x^(2), and 1½ as (1+1/2)."""
    line = _FRACTION.sub(lambda part: f"({part[1] or 0}+{part[2]})" if part[2] else part[0], line)
    return unicodedata.normalize("NFKC", _POWER.sub(r"^(\g<0>)", line)).replace("−", "-")


def _check(token: Token, opened: list[Token], around: str) -> None:
    """Refuse what cannot be part of a constraint, and keep track of the brackets."""
    if token.kind == "other":
        raise token.error(
            f"{token.described} has no meaning in a constraint. Write one like 2x + 3y > z."
        )
    if token.kind == "number" and not math.isfinite(float(token.text)):
        raise token.error(f"{token.described} is too large for floating point. Scale it down.")
    if token.kind == "," and not opened and re.fullmatch("[0-9],[0-9]", around):
        raise token.error(
            "A comma between digits may be a decimal mark or may separate two constraints. "
            "Write 0.5 for a half, or put a space after the comma."
        )
    if token.kind in _CLOSING:
        opened.append(token)
        if len(opened) > MAX_NESTING:
            raise token.error(f"Brackets are nested past the limit of {MAX_NESTING}. Remove some.")
    elif token.kind in ")]" and not (opened and _CLOSING[opened.pop().kind] == token.kind):
        raise token.error(f"{token.described} closes no bracket of its kind. Check the pairs.")
