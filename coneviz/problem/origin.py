"""Where the rows of A came from, so that a verdict can speak of the user's own lines."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal, NamedTuple

from coneviz.basics.errors import InputError

LEVEL = "level"
"""The unit of the place of the rows that ask for a level of the objective."""

_LONGEST_LABEL = 20


class Place(NamedTuple):
    """One constraint of the input, such as line 3 or block 2. `text` is how it was typed."""

    unit: str
    number: int
    text: str = ""

    def __str__(self) -> str:
        return f"{self.unit} {self.number}"


class Objective(NamedTuple):
    """⟨coefficients, answer⟩ + constant, with one coefficient for each named variable.

    An objective that is not linear has only its text, and no coefficients.
    """

    sense: Literal["max", "min"]
    text: str
    coefficients: tuple[float, ...]
    constant: float = 0.0


@dataclass(frozen=True)
class Origin:
    """What the input said beyond A and K.

    `rows` has the place of each row of A, or None for a row that coneviz added; it is empty if no
    place is known. `equalities` were eliminated, so every row may lean on them. `caveat` is a
    sentence that any verdict of infeasibility must carry, such as that a column was left out.
    """

    rows: tuple[Place | None, ...] = ()
    equalities: tuple[Place, ...] = ()
    objective: Objective | None = None
    caveat: str = ""

    def places(self, rows: Iterable[int]) -> list[Place]:
        """The places of some rows of A, each once."""
        found = (self.rows[row] for row in rows) if self.rows else ()
        return list(dict.fromkeys(place for place in found if place is not None))

    def labels(self) -> dict[Place, str]:
        """A short name for each place: "line 3", or its text if it shares the line with others."""
        places = self.places(range(len(self.rows)))
        sharing = Counter(map(str, places))
        return {
            place: place.text
            if sharing[str(place)] > 1 and 0 < len(place.text) <= _LONGEST_LABEL
            else str(place)
            for place in places
        }

    def as_json(self) -> dict[str, Any]:
        """The origin as plain data, with each run of rows written once."""
        return {
            "rows": [[len(list(run)), place] for place, run in groupby(self.rows)],
            "equalities": self.equalities,
            "objective": self.objective,
            "caveat": self.caveat,
        }

    @classmethod
    def from_json(cls, data: Any, m: int) -> "Origin":
        """The inverse of `as_json`, for a problem with m rows."""
        try:
            runs = [(int(count), place and _place(*place)) for count, place in data["rows"]]
            counts = [count for count, _ in runs]
            if runs and (sum(counts) != m or min(counts) < 1):
                raise ValueError(m)
            return cls(
                tuple(place or None for count, place in runs for _ in range(count)),
                tuple(_place(*place) for place in data["equalities"]),
                _objective(*data["objective"]) if data["objective"] else None,
                _text(data["caveat"]),
            )
        except (LookupError, TypeError, ValueError, OverflowError):
            raise InputError('"origin" does not fit this problem. Remove that key.') from None


def _place(unit: str, number: int, text: str) -> Place:
    return Place(_text(unit), int(number), _text(text))


def _objective(sense: Any, text: str, coefficients: Iterable[float], constant: float) -> Objective:
    numbers = [*map(float, coefficients), float(constant)]
    if sense not in ("max", "min") or not all(map(math.isfinite, numbers)):
        raise ValueError(sense)
    return Objective(sense, _text(text), tuple(numbers[:-1]), numbers[-1])


def _text(value: object) -> str:
    """JSON can spell half of a surrogate pair, which no encoding can write."""
    if not isinstance(value, str):
        raise TypeError(value)
    return value.encode(errors="replace").decode()
