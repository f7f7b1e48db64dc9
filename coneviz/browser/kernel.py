"""Runs one notebook, takes over its recorded widgets, and then obeys the page."""

import asyncio
import json
import logging
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import comm

from coneviz.basics.errors import InputError
from coneviz.browser import ipython
from coneviz.browser.cells import Cells
from coneviz.browser.outbox import Outbox, Post
from coneviz.store.sharing import preparing
from coneviz.widgets import turns
from coneviz.widgets.jobs import PATIENCE_SECONDS

CATCHING_UP_SECONDS = 2.0
"""How long to wait for background work while the page still has the recording to show."""


class Kernel:
    """`frontend/entries/worker.ts` makes it, and `frontend/site/messages.ts` lists what it hears.

    `start` tells the Pythons of one page apart, since a lab may stop one and begin another.
    There is no `pause` in a browser that cannot suspend Python.
    """

    def __init__(
        self, post: Post, start: int, known_sources: Sequence[str], pause: turns.Pause | None
    ) -> None:
        self._outbox = Outbox(post, known_sources)
        self._start = start
        # Work that cannot be suspended must not begin before its progress bar has been sent.
        self._patience = PATIENCE_SECONDS if pause else 0.0
        self._cells = Cells()
        self._inbox: asyncio.Queue[tuple[dict[str, Any], list[memoryview]]] = asyncio.Queue()
        self._running_cell: turns.Background | None = None
        ipython.install(self._cells)
        comm.create_comm = self._outbox.create_comm
        if pause:
            turns.take_turns(pause)

    async def serve(self, notebook: str, on_loaded: Callable[[], object]) -> str:
        """Returns only if the notebook cannot run here, with the reason."""
        from coneviz.browser.notebook import run_notebook  # It needs the stand-in for IPython.

        try:
            with self._outbox.held():
                beginning = run_notebook(Path(notebook), self._cells, self._start)
                on_loaded()
                # First comes all that the reader has done while waiting.
                while "caught_up" not in await self._obey_next(CATCHING_UP_SECONDS):
                    pass
                self._outbox.add({"beginning": beginning})
        except InputError as error:
            return str(error)
        with preparing():  # New results join the prepared ones, so none is computed twice.
            while True:
                waiting = await self._inbox.get()
                with self._outbox.held():
                    await self._obey(*waiting, self._patience)

    def receive(self, text: str, buffers: Sequence[Any]) -> None:
        message = json.loads(text)
        if "stop" not in message:
            self._inbox.put_nowait((message, [buffer.to_memoryview() for buffer in buffers]))
        elif self._running_cell is not None:
            self._running_cell.is_interrupted = True

    async def _obey_next(self, patience: float) -> dict[str, Any]:
        message, buffers = await self._inbox.get()
        await self._obey(message, buffers, patience)
        return message

    async def _obey(self, message: dict[str, Any], buffers: list[Any], patience: float) -> None:
        earlier, deadline = set(turns.running), time.monotonic() + patience
        self._outbox.seen = message["number"]
        if "source" in message:
            self._running_cell = turns.Background(lambda: self._run_cell(message["source"]))
        elif receiver := comm.get_comm_manager().comms.get(message.get("id", "")):
            self._outbox.withdraw(message["id"], message["data"].get("state", ()))
            try:
                receiver.handle_msg({"content": {"data": message["data"]}, "buffers": buffers})
            except Exception:
                logging.getLogger("coneviz").exception("A widget failed.")
        # Work that ends may start more.
        while (begun := turns.running - earlier) and time.monotonic() < deadline:
            await asyncio.wait([work.ended for work in begun], timeout=deadline - time.monotonic())

    def _run_cell(self, source: str) -> None:
        error = self._cells.run(source)
        self._running_cell = None
        ending = "stopped" if isinstance(error, KeyboardInterrupt) else "error" if error else "done"
        self._outbox.add({"ending": ending, "outputs": self._cells.outputs})
