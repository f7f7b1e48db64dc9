import asyncio
import os
from concurrent.futures import ThreadPoolExecutor

from coneviz.server.admission import Admission


def crowd(door, count, seconds):
    """Each visitor's number and company, in the order in which they went in."""
    inside, entries = set(), []

    async def visit(number):
        async with door.turn():
            inside.add(number)
            entries.append((number, len(inside)))
            await asyncio.sleep(seconds)
            inside.remove(number)
            if number == 0:
                raise OSError("This page fails, and must give its turn back.")

    async def everyone():
        await asyncio.gather(*map(visit, range(count)), return_exceptions=True)

    with ThreadPoolExecutor(1) as pool:  # Playwright may keep a loop in this thread.
        pool.submit(asyncio.run, everyone()).result()
    return entries


def test_a_crowd_goes_in_by_turns_and_in_order():
    assert crowd(Admission(width=1), 4, 0.01) == [(0, 1), (1, 1), (2, 1), (3, 1)]


def test_nobody_waits_long_behind_a_slow_page():
    assert crowd(Admission(width=1, longest_wait=0.01), 2, 0.5) == [(0, 1), (1, 2)]


def test_the_width_follows_the_cores_that_the_server_may_use(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {5}, raising=False)
    assert max(company for _, company in crowd(Admission(), 8, 0.01)) == 3
