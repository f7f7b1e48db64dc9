"""A class on one `coneviz serve`, on loopback: they arrive, read on, change settings, and leave.

Each visitor fetches the page and every file that a browser with an empty cache fetches for it,
connects to its kernel and sends what the page's controls send. Nothing is drawn: that work is
done by the students' own machines. The visitors share the server's processors all the same.

The room's store is empty at the start. The class ends at the stated time, whatever is unfinished.

    python -m tests.benchmarks.classroom [VISITORS [ARRIVAL_SECONDS [SECONDS]]]
"""

import math
import random
import sys
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from coneviz.store.cpu_queue import usable_cores
from tests.benchmarks.measure import PROJECT
from tests.benchmarks.student import Student
from tests.browser import harness

MOST_VISITORS = 200
MOST_SECONDS = 1800
LEAVING_SECONDS = 30
NOTEBOOKS = PROJECT / "notebooks"
LESSONS = sorted(path.stem for path in NOTEBOOKS.glob("[0-9]*.ipynb"))


@dataclass
class Outcome:
    """Waits in seconds, memory in megabytes and processor time in seconds."""

    openings: list = field(default_factory=list)
    steps: list = field(default_factory=list)
    answers: list = field(default_factory=list)
    changes: list = field(default_factory=list)
    by_lesson: dict = field(default_factory=lambda: defaultdict(list))
    failures: list = field(default_factory=list)
    received: list = field(default_factory=list)
    all_steps: set = field(default_factory=set)
    visited: set = field(default_factory=set)
    memory_empty: float = 0
    memory_full: float = 0
    processor: float = 0
    processor_server: float = 0
    processor_seated: float = 0
    """From when the last visitor is due."""
    changes_seated: int = 0
    kernels_open: int = 0
    kernels_left: int = 0


def files_of_a_page(server, browser, lesson):
    """The scripts, styles and fonts that a real browser fetches for a lesson."""
    visitor, files = harness.Visitor(browser), set()
    visitor.page.on("request", lambda request: files.add(request.url))
    visitor.page.goto(server.page_url(lesson))
    visitor.page.wait_for_selector(".coneviz-header[data-ready=true]", state="attached")
    visitor.page.wait_for_load_state("networkidle")
    wanted = [url for url in files if url.startswith(server.url) and "/render/" not in url]
    assert not visitor.leave()
    return [url.removeprefix(server.url) for url in wanted if "api/kernels" not in url]


def usage(server):
    """The memory of the server and its kernels, with shared pages counted once, and their time."""
    memory = 0
    for process in _family(server):
        with suppress(psutil.Error):
            sizes = process.memory_full_info()
            memory += getattr(sizes, "pss", sizes.uss) / 1e6
    return memory, processor_seconds(server)


def processor_seconds(server):
    seconds = 0
    for process in _family(server):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])  # its own, and its ended children's
    return seconds


def _family(server):
    return [server.process, *server.process.children(recursive=True)]


def hold_class(server, files, visitors, arrival_seconds, seconds, pause_seconds=10, turns=None):
    """Visitors arrive at random times. In each pause they read on, and then change a setting.

    Those who share a lesson begin at steps spread through it. With `turns`, the class ends early
    once each has made that many changes.
    """
    assert 0 < visitors <= MOST_VISITORS and 0 <= arrival_seconds < seconds <= MOST_SECONDS
    outcome, students, times = Outcome(), {}, []
    outcome.memory_empty, processor_before = usage(server)
    server_before = sum(server.process.cpu_times()[:2])
    seated, end = time.monotonic() + arrival_seconds, time.monotonic() + seconds

    def attend(number):
        chance, lesson = random.Random(number), LESSONS[number % len(LESSONS)]
        time.sleep(chance.uniform(0, arrival_seconds))
        began = time.monotonic()
        student = Student(server.page_url(lesson), [server.url + path for path in files], chance)
        students[number], due = student, time.monotonic() + pause_seconds
        if time.monotonic() > end:
            student.close()  # The others have left, and this one already counts as a failure.
        outcome.openings.append(time.monotonic() - began)
        outcome.received.append(student.received_bytes / 1e6)
        outcome.all_steps |= {(lesson, step["name"]) for step in student.steps}
        for _ in range(turns or math.ceil(seconds / pause_seconds)):
            if due > end - pause_seconds:
                break
            student.listen(due - pause_seconds / 2)
            outcome.steps += student.read_on(number / visitors, end)
            outcome.visited |= {(lesson, name) for name in student.visited}
            student.listen(due)
            if time.monotonic() >= end:
                break
            times.append(time.monotonic())
            due = time.monotonic() + pause_seconds
            answered, finished = student.change_a_setting(pause_seconds, end)
            outcome.answers.append(answered)
            outcome.changes.append(finished)
            outcome.by_lesson[lesson].append(finished)
        if not turns:
            student.listen(end - pause_seconds / 2)

    def attend_or_fail(number):
        try:
            attend(number)
        except Exception as error:
            failures[number] = f"{error!r:.200}"

    failures = {}
    threads = _start(attend_or_fail, range(visitors))
    time.sleep(max(seated - time.monotonic(), 0))
    processor_seated = processor_seconds(server)
    _join(threads, end + 1)
    for number, thread in enumerate(threads):
        if reason := failures.get(number, thread.is_alive() and "no answer by the end"):
            outcome.failures.append(
                f"visitor {number} in {LESSONS[number % len(LESSONS)]}: {reason}"
            )
    outcome.kernels_open = len(server.kernels())
    outcome.memory_full, processor_after = usage(server)
    outcome.processor = processor_after - processor_before
    outcome.processor_server = sum(server.process.cpu_times()[:2]) - server_before
    outcome.processor_seated = processor_after - processor_seated
    outcome.changes_seated = sum(moment >= seated for moment in times)
    outcome.kernels_left = _dismiss(server, list(students.values()))
    return outcome


def _dismiss(server, students):
    """Close every tab, and count the kernels that stay."""

    def leave(student):
        with suppress(OSError):
            student.close()

    _start(leave, students)
    with suppress(AssertionError):
        harness.wait_until(lambda: not server.kernels(), "the room to empty", LEAVING_SECONDS)
    return len(server.kernels())


def _start(function, arguments):
    threads = [threading.Thread(target=function, args=[each], daemon=True) for each in arguments]
    for thread in threads:
        thread.start()
    return threads


def _join(threads, deadline):
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))


def print_waits(what, waits):
    median, slow = np.percentile(waits or [math.nan], [50, 95], method="higher")
    print(f"{what}, {len(waits)} times: median {median:.3f} s, p95 {slow:.2f} s")


def print_outcome(outcome):
    print_waits("a lesson opened", outcome.openings)
    print_waits("a step reached", outcome.steps)
    print_waits("a change answered", outcome.answers)
    print_waits("a change fully computed", outcome.changes)
    for lesson, waits in sorted(outcome.by_lesson.items()):
        print_waits(f"  in {lesson}", waits)
    print(f"experiments still running at the next change: {outcome.changes.count(math.inf)}")
    print(f"steps visited: {len(outcome.visited)} of {len(outcome.all_steps)}")
    each = (outcome.memory_full - outcome.memory_empty) / max(outcome.kernels_open, 1)
    sent = np.mean(outcome.received or [math.nan])
    print(f"memory: {outcome.memory_empty:.0f} MB empty, {outcome.memory_full:.0f} MB full")
    print(f"a visitor: {each:.0f} MB, and {sent:.1f} MB sent on a first visit")
    print(
        f"processor time: {outcome.processor:.0f} s, {outcome.processor_server:.0f} s the server's"
    )
    whole = outcome.processor / max(len(outcome.changes), 1)
    seated = outcome.processor_seated / max(outcome.changes_seated, 1)
    print(f"  for a change, with its steps and its share of the openings: {whole:.3f} s")
    print(f"  the same once everyone is due, over {outcome.changes_seated} changes: {seated:.3f} s")
    print(f"failures: {len(outcome.failures)}", *outcome.failures[:20], sep="\n  ")
    print(f"kernels: {outcome.kernels_open} in the lesson, {outcome.kernels_left} left afterwards")


def main(visitors=100, arrival_seconds=60, seconds=200):
    with tempfile.TemporaryDirectory() as nothing:
        environment = {"PYTHONPATH": str(PROJECT), "CONEVIZ_PREPARED": nothing}

        def room():
            options = ("--visitors", visitors)
            return harness.serve(NOTEBOOKS, *options, environment=environment, cwd=PROJECT)

        with room() as server, sync_playwright() as tools:
            files = files_of_a_page(server, harness.launch_chromium(tools), LESSONS[0])
        print(f"{visitors} visitors within {arrival_seconds} s, on {usable_cores()} cores.")
        print(f"The class ends after {seconds} s.", flush=True)
        with room() as server:
            harness.wait_until(lambda: _is_idle(server), "the server's imports")
            others_before = _others_seconds(server)
            outcome = hold_class(server, files, visitors, arrival_seconds, seconds)
            others = _others_seconds(server) - others_before
    print_outcome(outcome)
    print(f"other programs took {others:.0f} s of processor time meanwhile")
    if outcome.failures or outcome.kernels_left:
        sys.exit(1)


def _is_idle(server):
    before = processor_seconds(server)
    time.sleep(0.5)
    return processor_seconds(server) - before < 0.02


def _others_seconds(server):
    """The machine's processor time, less the server's and this test's."""
    machine = psutil.cpu_times()
    return (
        machine.user
        + machine.nice
        + machine.system
        - processor_seconds(server)
        - time.process_time()
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
