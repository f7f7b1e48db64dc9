"""Letting a crowd in a few at a time.

Opening a lesson costs as much as several changes of a setting. If a whole class opened theirs side
by side, all would be ready only at the end, and those already inside would wait for the processors.
"""

import asyncio
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

WIDTH = 3 * (os.cpu_count() or 1)

LONGEST_WAIT = 40
"""In seconds. A proxy commonly gives up on a page that has sent nothing for a minute."""


class Door:
    def __init__(self, width: int = WIDTH, longest_wait: float = LONGEST_WAIT) -> None:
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
