"""Who may compute now. Kernels agree on it through files whose names or contents are process ids.

So nothing is held for good by a kernel that dies.
"""

import math
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

QUICK_SECONDS = 0.15
"""Work that takes less processor time than this never joins the queue."""

LOOK_SECONDS = 0.03
"""The time between two looks at the queue, for each experiment that is ahead."""


class Waiter(ABC):
    """Background work, which can be kept waiting without freezing its page."""

    @abstractmethod
    def check(self) -> None:
        """Wait for the work's turn. Raises if it is no longer wanted."""

    @abstractmethod
    def wait(self, seconds: float, reason: str) -> None:
        """Sleep, and tell the reader why. Raises if the work is no longer wanted."""


waiter: ContextVar[Waiter | None] = ContextVar("waiter", default=None)
"""The work that this thread is doing."""


class Ticket:
    """One experiment's place in the room's queue. Use it in the experiment's own thread.

    Those that have had the least processor time go first, so that a short one overtakes a long one.
    """

    def __init__(self, room: Path) -> None:
        self._folder = room / "queue"
        self._began, self._arrived = time.thread_time(), time.time_ns()
        self._name = ""
        self._next_look = 0.0

    def take_turn(self, work: Waiter) -> None:
        """Return once the work may go on. It is cheap enough to call very often."""
        if time.monotonic() < self._next_look:
            return
        spent = time.thread_time() - self._began
        if spent > QUICK_SECONDS:
            with suppress(OSError):  # Without its folder, a room has no queue.
                self._join(int(math.log2(spent / QUICK_SECONDS)))
                while (ahead := self._ahead()) >= (lanes := _lanes()):
                    pause = min(LOOK_SECONDS * (1 + ahead - lanes), 0.5)
                    work.wait(pause, f"waiting, the room is busy ({ahead} ahead)")
        self._next_look = time.monotonic() + LOOK_SECONDS

    def leave(self) -> None:
        if self._name:
            with suppress(OSError):
                (self._folder / self._name).unlink()
        self._name = ""

    def _join(self, rank: int) -> None:
        name = f"{rank:02}-{self._arrived}-{os.getpid()}"
        if name != self._name:
            self._folder.mkdir(exist_ok=True)
            (self._folder / name).touch()
            self.leave()
            self._name = name

    def _ahead(self) -> int:
        """How many other kernels come first."""
        ahead: set[int] = set()
        for name in sorted(entry.name for entry in os.scandir(self._folder)):
            process = int(name.rpartition("-")[2])
            if name >= self._name:
                break
            if len(ahead) < _lanes() and not _is_alive(process):
                (self._folder / name).unlink(missing_ok=True)
            elif process != os.getpid():
                ahead.add(process)
        return len(ahead)


@contextmanager
def claim(room: Path, key: str) -> Iterator[bool]:
    """Whether no other living kernel is computing `key`. If so, others now see that this one is."""
    path, is_mine = room / f"{key}.claim", False
    with suppress(OSError), path.open("x") as file:
        is_mine = True
        file.write(str(os.getpid()))
    try:
        yield is_mine or not _is_held(path)
    finally:
        if is_mine:
            with suppress(OSError):
                path.unlink()


def _is_held(path: Path) -> bool:
    try:
        holder = path.read_text()
        # A claim is empty for a moment after it is made.
        if _is_alive(int(holder)) if holder else time.time() < path.stat().st_mtime + 1:
            return True
        path.unlink()
    except OSError:
        pass
    return False


def _is_alive(process: int) -> bool:
    import psutil  # Only a room needs it, and a browser has none.

    return psutil.pid_exists(process)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


def _lanes() -> int:
    """How many long experiments run at once. One core is left to the server and quick changes."""
    return max(usable_cores() - 1, 1)
