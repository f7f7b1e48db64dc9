"""Background work in a browser, where Python has no threads.

The worker raises `TICK` a hundred times a second. If background work is running, the handler of
that signal suspends it until the page's waiting messages have been dealt with. So the work is
interrupted much as a thread is, and needs to know nothing of it. Suspending takes WebAssembly's
JSPI. In a browser without that, the work runs to its end.
"""

import asyncio
import signal
from collections.abc import Awaitable, Callable
from contextvars import Context, ContextVar
from functools import partial
from types import FrameType

Pause = Callable[[], Awaitable[object]]

TICK = 10
"""The number of SIGUSR1 in Pyodide. `frontend/entries/worker.ts` raises it."""


class Background:
    """Work that starts as soon as the event loop is free. `ended` tells when it is over."""

    def __init__(self, work: Callable[[], object]) -> None:
        loop = asyncio.get_running_loop()
        self.ended: asyncio.Future[None] = loop.create_future()
        self.is_interrupted = False
        """Set this, and `KeyboardInterrupt` is raised in the work, at the next tick."""
        self.was_interrupted = False
        running.add(self)
        loop.call_soon(self._run, work, context=Context())

    def _run(self, work: Callable[[], object]) -> None:
        _current.set(self)
        try:
            work()
        finally:
            running.remove(self)
            self.ended.set_result(None)


running: set[Background] = set()
_current: ContextVar[Background | None] = ContextVar("background", default=None)


def take_turns(pause: Pause) -> None:
    """From now on, background work gives way at each tick, until `pause()` is over."""
    signal.signal(TICK, partial(_give_way, pause))


def repeat_interrupt() -> None:
    """If this work was interrupted, raise `KeyboardInterrupt` again: something has caught it."""
    if (work := _current.get()) is not None and work.was_interrupted:
        raise KeyboardInterrupt


def _give_way(pause: Pause, _number: int, frame: FrameType | None) -> None:
    from pyodide.ffi import can_run_sync, run_sync

    if (work := _current.get()) is None or not can_run_sync() or _is_importing(frame):
        return
    _current.set(None)  # This handler is not itself to be suspended.
    try:
        run_sync(pause())
    finally:
        _current.set(work)
    if work.is_interrupted:
        work.is_interrupted, work.was_interrupted = False, True
        raise KeyboardInterrupt


def _is_importing(frame: FrameType | None) -> bool:
    """Other code would find the module half made."""
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
