"""The numbers that a student's typed answer may mean."""

import math
import re

from coneviz.basics.errors import InputError

LONGEST = 100

_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|sqrt|sin|cos|tan|pi|.", re.ASCII)
_UNIT = re.compile(r"(?<=[\d)])\s*-?(?:x|\*|times|fold|degrees?|deg|steps?|updates?|calls?)\.?$")
_POWER = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_PLAIN = {"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "**": "^", "√": "sqrt", "π": "pi"}
_FRACTIONS = {"½": "(1/2)", "⅓": "(1/3)", "¼": "(1/4)", "¾": "(3/4)", "⅛": "(1/8)"}
_ANGLE_FUNCTIONS = {"sin": math.sin, "cos": math.cos, "tan": math.tan}


def readings(text: str) -> list[float]:
    """The numbers that `text` may mean: 0,25, 1/4, 25 %, 2.5×10^-1, √2/2, sin 30° and 4x all work.

    "2,500" has two readings, since the comma may group thousands or mark the decimals.
    """
    tidy = _tidied(text)
    spellings = [tidy.replace(",", ".")]
    if re.fullmatch(r"(1/|-)?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", tidy):
        spellings.append(tidy.replace(",", ""))
    found = []
    for spelling in spellings if len(text) <= LONGEST else ():
        try:
            found.append(_Arithmetic(spelling).value())
        except (ValueError, ArithmeticError):
            continue
    if not found or not all(map(math.isfinite, found)):
        raise InputError("Type a number, such as 0.25, 1/4, √2/2 or 2.5e-1.")
    return found


def _tidied(text: str) -> str:
    tidy = text[:LONGEST].lower().strip()
    for fancy, plain in (_PLAIN | _FRACTIONS).items():
        tidy = tidy.replace(fancy, plain)
    tidy = _POWER.sub(lambda power: f"^({power[0].translate(_LOWERED)})", tidy)
    tidy = re.sub(r"^(?:about|[≈~=*]|x(?=\s*\d))\s*", "", _UNIT.sub("", tidy))
    tidy = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", tidy)  # 10 000
    return re.sub(r"(?<=\d)\s*x\s*(?=\d)", "*", tidy)


class _Arithmetic:
    """School arithmetic, by recursive descent. Raises ValueError on anything else."""

    def __init__(self, text: str) -> None:
        self.tokens = [token for token in _TOKEN.findall(text) if not token.isspace()]
        self.tokens = ["", *reversed(self.tokens)]

    def value(self) -> float:
        total = self._sum()
        if self.tokens != [""]:
            raise ValueError
        return total

    def _take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def _sum(self) -> float:
        total = self._product()
        while sign := self._take("+", "-"):
            total += self._product() * (1 if sign == "+" else -1)
        return total

    def _product(self) -> float:
        total = self._signed()
        while True:
            if self._take("/"):
                total /= self._signed()
            elif self._take("*") or self.tokens[-1] in ("(", "sqrt", "pi", *_ANGLE_FUNCTIONS):
                total *= self._signed()
            else:
                return total

    def _signed(self) -> float:
        if sign := self._take("+", "-"):
            return self._signed() * (1 if sign == "+" else -1)
        base = self._atom()
        power = math.pow(base, self._signed()) if self._take("^") else base
        return power / 100 if self._take("%", "°") == "%" else power

    def _atom(self) -> float:
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise ValueError
            return inner
        if self._take("sqrt"):
            return math.sqrt(self._atom())
        if name := self._take(*_ANGLE_FUNCTIONS):
            return _ANGLE_FUNCTIONS[name](self._angle())
        if self._take("pi"):
            return math.pi
        return float(self.tokens.pop())

    def _angle(self) -> float:
        """In radians. An angle is read in degrees, unless it is written with π."""
        written = self.tokens.count("pi")
        angle = self._atom()
        self._take("°")
        return angle if self.tokens.count("pi") < written else math.radians(angle)
