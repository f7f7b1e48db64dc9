"""Keeping to a deadline, and heeding Ctrl-C, while a compiled routine is at work.

A deadline is a reading of `time.monotonic`. Python hears of neither until such a routine returns,
so a long one runs in a thread, and the caller is free to stop waiting for it. Where there are no
threads, work that has begun is seen to its end.
"""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from threading import Thread
from typing import TypeVar

from coneviz.basics.platform import HAS_THREADS

T = TypeVar("T")

BRIEF = 5e7
"""Fewer arithmetic operations than this are over in hundredths of a second."""


class OutOfTime(Exception):
    """The deadline passed before the work was done."""


def is_late(deadline: float) -> bool:
    return time.monotonic() > deadline


def seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.0)


def before(deadline: float, work: Callable[[], T], arithmetic: float = math.inf) -> T:
    """`work()`, or `OutOfTime` at the deadline. Work of little `arithmetic` is simply done.

    Work that is given up runs on to its end, so it must change nothing that the caller keeps.
    """
    if arithmetic < BRIEF:
        return work()
    if is_late(deadline):
        raise OutOfTime
    if not HAS_THREADS:
        return work()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=copy_context().run, args=(run,), name="coneviz arithmetic").start()
    while not outcome.done():
        if is_late(deadline):
            raise OutOfTime
        wait([outcome], min(seconds_until(deadline), 0.1))  # On Windows, Ctrl-C ends no wait.
    return outcome.result()


def factoring(shape: tuple[int, ...]) -> float:
    """About the arithmetic of a singular value decomposition, or of a least-squares fit."""
    return 4.0 * math.prod(shape) * min(shape)
