"""Work that runs in a thread while the page goes on answering."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from functools import partial
from threading import Thread
from typing import Any

from coneviz.basics.platform import HAS_THREADS
from coneviz.run.solving import trusted
from coneviz.store.cpu_queue import Ticket, Waiter, waiter
from coneviz.store.disk_cache import room_folder
from coneviz.widgets.turns import Background

PATIENCE_SECONDS = 0.1
"""Work that ends this soon is shown at once, with no progress bar."""

REPORT_SECONDS = 0.15
"""The time between two reports of progress."""

LONG_RUN = 5000
"""One run of an experiment shows its own count past this many events."""

BREATH_SECONDS = 0.002
"""The longest that a job keeps the interpreter from the kernel's own threads."""


class Cancelled(BaseException):
    """Unwinds a job that is no longer wanted. Like Ctrl-C, it passes `except Exception`."""


class Job(Waiter):
    """What a piece of work uses to report progress, and to learn that it should stop.

    The work must not touch widgets. What it hands to `post` is called in order on the kernel's
    event loop, through `deliver`, and dropped once the job is cancelled. In a room, a long job
    takes turns with those of other kernels, and waits for its turn inside `check`.
    """

    def __init__(
        self,
        report: Callable[[float | None, str], None] = lambda share, text: None,
        deliver: Callable[[Callable[[], object]], object] = lambda call: call(),
    ) -> None:
        self.cancelled = False
        self._report = report
        self._deliver = deliver
        self._loop: asyncio.AbstractEventLoop | None = None
        self._posted: deque[Callable[[], object]] = deque()
        self._ticket: Ticket | None = None
        self._reason = ""
        self._is_taking_turn = False
        self._events = 0
        self._share: float | None = None
        self._text = ""
        self._reported = self._breathed = time.monotonic()

    def progress(self, done: float, total: float | None = None, text: str = "") -> None:
        """Say how far the work has come. Raises `Cancelled` if it should stop."""
        self._events = 0
        self._share = done / total if total else None
        self._text = text or (f"{done:,} of {total:,}" if total else f"{done:,}")
        self.check()

    @trusted
    def hook(self, event: object) -> None:
        """A hook for `solve`, which makes the run cancellable and counts its events."""
        self._events += 1
        self.check()

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self.cancelled:
            raise Cancelled
        now = time.monotonic()
        if self._loop is None or now - self._breathed < BREATH_SECONDS:
            return
        if HAS_THREADS:
            time.sleep(0)
        if self._ticket is not None:
            self._is_taking_turn = True
            self._ticket.take_turn(self)
            self._is_taking_turn = False
        self._breathed = time.monotonic()
        if now - self._reported > REPORT_SECONDS:
            self._reported, self._reason = now, ""
            long_run = self._events > LONG_RUN or not self._text
            parts = (self._text, f"step {self._events:,}" if long_run and self._events else "")
            self.post(self._report, self._share, ", ".join(filter(None, parts)))

    def wait(self, seconds: float, reason: str) -> None:
        if self._ticket is not None and not self._is_taking_turn:
            self._ticket.leave()  # Whoever this waits for may be behind it in the queue.
        now = time.monotonic()
        if reason != self._reason and now - self._reported > (
            1 if self._reason else REPORT_SECONDS
        ):
            self._reported, self._reason = now, reason
            self.post(self._report, self._share, reason)
        time.sleep(seconds)
        if self.cancelled:
            raise Cancelled

    def post(self, function: Callable[..., object], *arguments: Any) -> None:
        """Have `function(*arguments)` called where it may touch widgets."""
        self._posted.append(partial(function, *arguments))
        if self._loop is None:
            self._drain()
        else:
            # Outside this thread's context, the call is no part of the job, and never queues.
            with suppress(RuntimeError):  # The loop closes when the kernel shuts down.
                self._loop.call_soon_threadsafe(self._drain, context=Context())

    def run_in_thread(
        self, task: Callable[[], None], loop: asyncio.AbstractEventLoop, wait: float
    ) -> None:
        """Start `task`. If it ends within `wait` seconds, its posts are delivered at once."""

        def work() -> None:
            waiter.set(self)
            self._ticket = Ticket(room) if (room := room_folder()) else None
            try:
                task()
            finally:
                if self._ticket is not None:
                    self._ticket.leave()

        self._loop = loop
        if not HAS_THREADS:  # In a browser, the kernel does the waiting.
            Background(work)
            return
        thread = Thread(target=work, name="coneviz job", daemon=True)
        thread.start()
        thread.join(wait)
        self._drain()

    def _drain(self) -> None:
        while self._posted and not self.cancelled:
            self._deliver(self._posted.popleft())
