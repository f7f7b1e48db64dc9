"""Letting a crowd in a few at a time.

Opening a lesson costs as much as several changes of a setting. If a whole class opened theirs side
by side, all would be ready only at the end, and those already inside would wait for the processors.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from coneviz.store.cpu_queue import usable_cores

VISITORS_PER_CORE = 3

LONGEST_WAIT = 40
"""In seconds. A proxy commonly gives up on a page that has sent nothing for a minute."""


class Admission:
    def __init__(self, width: int | None = None, longest_wait: float = LONGEST_WAIT) -> None:
        width = width or VISITORS_PER_CORE * usable_cores()
        self._turns, self._longest_wait = asyncio.Semaphore(width), longest_wait

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait for a turn, in the order of arrival. After too long a wait, go in without one."""
        has_turn = False
        with suppress(TimeoutError):
            async with asyncio.timeout(self._longest_wait):
                has_turn = await self._turns.acquire()
        try:
            yield
        finally:
            if has_turn:
                self._turns.release()
