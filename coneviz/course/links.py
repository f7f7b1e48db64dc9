"""The state of a dashboard as one short word, for the `state` parameter of a link.

The word is VERSION.DATA, where DATA is JSON, compressed with zlib and written in URL-safe base64.
zlib's checksum exposes a link that was cut short or mistyped. The browser writes the same format
(frontend/page/address.ts), so that the address stays current without a kernel.
"""

import base64
import json
import math
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_LINK_LENGTH

PARAMETER = "state"
VERSION = 1

MAX_LENGTH = 6000
"""Characters of a state in a query. Common proxies refuse an address of more than 8,000.

The browser puts a longer state, up to `limits.MAX_LINK_LENGTH`, after `#`, where no server sees it.
"""

MAX_BYTES = 2**20
"""Bytes of JSON in a state, after decompression."""

MAX_DEPTH = 16
"""Levels of lists and objects in a state."""

View = Mapping[str, Any]
"""How one picture is looked at: its camera, its step and so on, by name."""

_DAMAGED = "This link is damaged: it may have been cut short. Ask for it again."


@dataclass(frozen=True)
class State:
    """What a link restores.

    `settings` holds the controls' values by name, `views` the step and camera of each picture,
    and `hidden` the names of the controls that a teacher has put away.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    views: Mapping[str, View] = field(default_factory=dict)
    hidden: tuple[str, ...] = ()


def as_json(value: object) -> Any:
    """`value` as a link gives it back, with lists in place of tuples and arrays."""
    return json.loads(json.dumps(value, default=lambda array: array.tolist()))


def encode(state: State) -> str:
    """The word that stands for `state` in a link."""
    content = {
        "settings": dict(state.settings),
        "views": {name: dict(view) for name, view in state.views.items()},
        "hidden": list(state.hidden),
    }
    try:
        text = json.dumps(content, separators=(",", ":"), allow_nan=False).encode()
    except (TypeError, ValueError):
        raise InputError("A link holds only text, finite numbers, lists and objects.") from None
    data = base64.urlsafe_b64encode(zlib.compress(text, level=9)).rstrip(b"=")
    word = f"{VERSION}.{data.decode()}"
    if len(text) > MAX_BYTES or len(word) > MAX_LENGTH:
        raise InputError(
            f"This is too much for a link, whose limit is {MAX_LENGTH:,} characters. "
            "Share the problem as a file instead."
        )
    return word


def decode(word: str) -> State:
    """The state that `word` stands for. Each page checks the values against its own controls."""
    if len(word) > MAX_LINK_LENGTH:
        raise InputError(
            f"This link is longer than the limit of {MAX_LINK_LENGTH:,} characters. "
            "Ask for the problem as a file."
        )
    parts = re.fullmatch(r"([0-9]{1,4})\.([A-Za-z0-9_-]+)", word)
    if parts is None:
        raise InputError(_DAMAGED)
    if int(parts[1]) != VERSION:
        raise InputError(
            f"This link has version {int(parts[1])}, but this coneviz reads version {VERSION}. "
            "Update coneviz, or ask for a new link."
        )
    content = _unpack(parts[2])
    if not isinstance(content, dict) or not _is_plain(content, MAX_DEPTH):
        raise InputError(_DAMAGED)
    match {"settings": {}, "views": {}, "hidden": [], **content}:
        case {"settings": dict(settings), "views": dict(views), "hidden": list(hidden), **rest} if (
            not rest
            and all(isinstance(view, dict) for view in views.values())
            and all(isinstance(name, str) for name in hidden)
        ):
            return State(settings, views, tuple(hidden))
    raise InputError(_DAMAGED)


def _unpack(data: str) -> object:
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(data + "=="), MAX_BYTES + 1)
        whole = inflater.eof and not inflater.unused_data and len(text) <= MAX_BYTES
        return json.loads(text.decode()) if whole else None
    except (ValueError, zlib.error, RecursionError):
        return None


def _is_plain(value: object, depth: int) -> bool:
    """Whether the numbers in `value` fit a float, its text can be sent, and it is shallow."""
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return depth > 0 and all(_is_plain(item, depth - 1) for item in value)
    if isinstance(value, str):
        return re.search("[\ud800-\udfff]", value) is None
    if isinstance(value, float):
        return math.isfinite(value)
    return not isinstance(value, int) or value.bit_length() < 1024
