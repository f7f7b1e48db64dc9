"""What the widgets have to tell the page. `frontend/site/messages.ts` describes a batch."""

import asyncio
import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import Context
from functools import cache
from numbers import Integral, Real
from typing import Any

from comm.base_comm import BaseComm

Post = Callable[[str, list[Any]], object]
"""Sends the page a batch as JSON, with the binary buffers that it refers to by index."""

SOURCES = ("_esm", "_css")
"""The traits that hold a widget's script and style sheet. The page gets each text only once."""


@cache
def source_name(text: str) -> str:
    return f"{len(text)}-{zlib.crc32(text.encode()):x}"


class Outbox:
    """Collects messages into batches, which hold only the latest value of each trait."""

    def __init__(self, post: Post, known_sources: Sequence[str]) -> None:
        self.seen = 0
        """The number of the last message from the page that has been obeyed."""
        self._post = post
        self._known_sources = set(known_sources)
        self._traits: dict[str, dict[str, tuple[Any, list[tuple[Any, Any]]]]] = {}
        self._messages: list[tuple[dict[str, Any], Sequence[Any]]] = []
        self._holds = 0
        self._is_due = False

    def create_comm(self, **arguments: Any) -> BaseComm:
        return _Comm(self, **arguments)

    def note_state(self, id: str, data: dict[str, Any], buffers: Sequence[Any]) -> None:
        placed = list(zip(data.get("buffer_paths", ()), buffers, strict=True))
        for name, value in data["state"].items():
            its_own = [(path, buffer) for path, buffer in placed if path[0] == name]
            self._traits.setdefault(id, {})[name] = value, its_own
        self._send_soon()

    def withdraw(self, id: str, names: Iterable[str]) -> None:
        """The page has changed these traits, so older values that wait must not reach it."""
        for name in names:
            self._traits.get(id, {}).pop(name, None)

    def add(self, message: dict[str, Any], buffers: Sequence[Any] = ()) -> None:
        self._messages.append((message, buffers))
        self._send_soon()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Whatever happens meanwhile goes as one batch. After an error nothing goes any more."""
        self._holds += 1
        yield
        self._holds -= 1
        self._send()

    def _send_soon(self) -> None:
        if not (self._is_due or self._holds):
            self._is_due = True
            asyncio.get_running_loop().call_soon(self._send, context=Context())

    def _send(self) -> None:
        self._is_due = False
        if self._holds or not (self._traits or self._messages):
            return
        changed, messages, self._traits, self._messages = self._traits, self._messages, {}, []
        buffers: list[Any] = []
        sources: dict[str, str] = {}

        def index(buffer: Any) -> int:
            buffers.append(memoryview(buffer).tobytes())
            return len(buffers) - 1

        states = {}
        for id, traits in changed.items():
            state = {name: value for name, (value, _) in traits.items()}
            for key in filter(state.__contains__, SOURCES):
                text, state[key] = state[key], source_name(state[key])
                if state[key] not in self._known_sources:
                    self._known_sources.add(state[key])
                    sources[state[key]] = text
            placed = [each for _, places in traits.values() for each in places]
            places = [{"path": path, "index": index(buffer)} for path, buffer in placed]
            states[id] = {"state": state, "buffers": places}
        told = [{**message, "buffers": [*map(index, attached)]} for message, attached in messages]
        batch = {"seen": self.seen, "sources": sources, "states": states, "messages": told}
        self._post(_as_json(batch), buffers)


class _Comm(BaseComm):
    def __init__(self, outbox: Outbox, **arguments: Any) -> None:
        self._outbox = outbox
        super().__init__(**arguments)

    def publish_msg(
        self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **_: Any
    ) -> None:
        if msg_type == "comm_close":
            self._outbox.add({"closed": self.comm_id})
        elif data.get("method") == "echo_update":
            pass  # It is for a kernel's other pages, and this one has none.
        elif "state" in data:
            self._outbox.note_state(self.comm_id, data, buffers or ())
        else:
            self._outbox.add({"id": self.comm_id, "content": data["content"]}, buffers or ())


def _as_json(value: object) -> str:
    """As a Jupyter kernel writes it: a number that JSON lacks becomes a string, such as "inf"."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except ValueError:
        text = json.dumps(value, default=_plain)
        return json.dumps(json.loads(text, parse_constant=lambda word: repr(float(word))))


def _plain(value: Any) -> object:
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return list(value)
