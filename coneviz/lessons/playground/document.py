"""A problem of the reader's own, in the form that a link carries, and the way back from an edit."""

import json
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from coneviz.basics.errors import InputError
from coneviz.formats import dumps
from coneviz.problem import Problem

TYPED = "Your constraints.constraints"
"""The name under which typed constraints are read."""

MOST_READ_AT_ONCE = 20_000
"""A text of more characters is read in the background."""

MOST_UNDO_STEPS = 100
MOST_UNDO_CHARACTERS = 20_000_000


@dataclass(frozen=True)
class Document:
    """A text in any format, and the choices made in it if it is a table.

    `name` hints at the format and gives the problem its title. No file of that name is opened.
    The text of a workbook's sheet has `hidden` rows, and `is_stale` if its values may be old.
    Until a file has been opened, it has no text but its contents, in `upload`.
    """

    text: str
    name: str = ""
    label: int | None = None
    classes: tuple[str, ...] | None = None
    features: tuple[int, ...] | None = None
    hidden: tuple[int, ...] | None = None
    is_stale: bool | None = None
    upload: bytes | None = field(default=None, repr=False)

    @classmethod
    def of(cls, problem: Problem) -> "Document":
        compact = json.dumps(json.loads(dumps(problem)), separators=(",", ":"))
        return cls(compact)

    @classmethod
    def from_json(cls, value: Any) -> "Document":
        """The document in a link, which anybody may have written."""
        if isinstance(value, str):
            return cls(value)
        if isinstance(value, dict) and "text" in value and value.keys() <= _CHECKS.keys():
            given = {key: item for key, item in value.items() if item is not None}
            if "text" in given and all(_CHECKS[key](item) for key, item in given.items()):
                fields: dict[str, Any] = {
                    key: tuple(item) if isinstance(item, list) else item
                    for key, item in given.items()
                }
                return cls(**fields)
        raise InputError("The problem is not in a form that the playground reads.")

    def to_json(self) -> dict[str, Any]:
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in vars(self).items()
            if value is not None and key in _CHECKS
        }

    @property
    def size(self) -> int:
        return len(self.upload or self.text)

    @property
    def is_short(self) -> bool:
        return self.upload is None and self.size <= MOST_READ_AT_ONCE


def _are_whole(item: Any) -> bool:
    return isinstance(item, list) and all(type(each) is int for each in item)


_CHECKS: dict[str, Callable[[Any], bool]] = {
    "text": lambda item: isinstance(item, str),
    "name": lambda item: isinstance(item, str) and len(item) <= 255,
    "label": lambda item: type(item) is int,
    "classes": lambda item: isinstance(item, list) and all(type(each) is str for each in item),
    "features": _are_whole,
    "hidden": _are_whole,
    "is_stale": lambda item: type(item) is bool,
}


class Source(NamedTuple):
    """Where the problem on the page comes from: a document, or else an example and its width."""

    example: str
    width: float
    document: Document | None


class History:
    """The sources before the present one, and those that Undo has left behind."""

    def __init__(self) -> None:
        self.past: deque[Source] = deque(maxlen=MOST_UNDO_STEPS)
        self.future: list[Source] = []

    def leave(self, present: Source) -> None:
        """Remember `present`, which a new edit replaces."""
        self.past.append(present)
        self.future.clear()
        while sum(old.document.size for old in self.past if old.document) > MOST_UNDO_CHARACTERS:
            self.past.popleft()

    def undo(self, present: Source) -> Source:
        self.future.append(present)
        return self.past.pop()

    def redo(self, present: Source) -> Source:
        self.past.append(present)
        return self.future.pop()
