"""A class on one `coneviz serve`, on loopback: they arrive, change settings, and leave.

Each visitor fetches the page and every file that a browser with an empty cache fetches for it,
connects to its kernel and sends what the page's controls send. Nothing is drawn: that work is
done by the students' own machines. The visitors share the server's processors all the same.

    python -m tests.benchmarks.classroom [VISITORS [ARRIVAL_SECONDS [CHANGES]]]
"""

import math
import random
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from coneviz.contents import PAGES
from tests.browser import course, harness
from tests.browser.client import Tab

LESSONS = [page.name for page in PAGES if page.number]
MOST_VISITORS = 200


@dataclass
class Outcome:
    """Waits in seconds, memory in megabytes and processor time in seconds."""

    openings: list = field(default_factory=list)
    answers: list = field(default_factory=list)
    changes: list = field(default_factory=list)
    failures: list = field(default_factory=list)
    received: list = field(default_factory=list)
    memory_empty: float = 0
    memory_full: float = 0
    processor: float = 0
    kernels_open: int = 0
    kernels_left: int = 0


def files_of_a_page(server, browser):
    """The scripts, styles and fonts that a real browser fetches for a lesson."""
    visitor, files = harness.Visitor(browser), set()
    visitor.page.on("request", lambda request: files.add(request.url))
    course.visit(visitor.page, server.page_url(LESSONS[0]))
    wanted = [url for url in files if url.startswith(server.url) and "/render/" not in url]
    assert not visitor.leave()
    harness.wait_until(lambda: not server.kernels(), "the room to empty")
    return [url for url in wanted if "api/kernels" not in url]


def usage(server):
    """The memory of the server and its kernels, with shared pages counted once, and their time."""
    memory = seconds = 0
    for process in (server.process, *server.process.children(recursive=True)):
        with suppress(psutil.Error):
            sizes = process.memory_full_info()
            memory += getattr(sizes, "pss", sizes.uss) / 1e6
            seconds += sum(process.cpu_times()[:4])  # its own, and its ended children's
    return memory, seconds


def open_lesson(url, files):
    tab = Tab(url)
    for address in files:
        response = tab.session.get(address, timeout=harness.PATIENCE)
        response.raise_for_status()
        tab.received_bytes += len(response.content)
    tab.load_widgets()
    [header] = [name for name, state in tab.widgets.items() if "link_format" in state]
    tab.tell(header, {"open": ""})
    tab.receive_until(lambda: tab.widgets[header]["ready"])
    return tab


def other_values(control):
    """What a student could set a menu, a slider or a seed to."""
    form = control["form"]
    if form["kind"] == "choice":
        values = [value for value, _ in form["options"]]
    elif form["kind"] == "slider":
        spaced = np.geomspace if form["log"] else np.linspace
        values = spaced(form["low"], form["high"], 5).tolist()
    else:
        values = range(5) if form["kind"] == "seed" else []
    usable = control["enabled"] and control["visible"]
    return [value for value in values if usable and value != control["value"]]


def change_a_setting(tab, chance, patience):
    """Change any control to any value. Return the seconds to the answer and to the result.

    Some controls start a whole experiment, with a progress bar. One that outlasts `patience`
    counts as an endless wait, and the visitor goes on to their next change.
    """
    began = time.perf_counter()
    bars = {name: state for name, state in tab.widgets.items() if "answered" in state}
    choices = [
        (name, control)
        for name, bar in bars.items()
        for control in bar["fields"]
        if other_values(control)
    ]
    name, control = chance.choice(choices)
    request = str(chance.random())
    values = {control["name"]: chance.choice(other_values(control))}
    tab.tell(name, {"id": request, "values": values, "pressed": []})
    tab.receive_until(lambda: bars[name]["answered"] == request)
    answered = time.perf_counter() - began

    def is_working():
        return any(bar["progress"] for bar in bars.values())

    while is_working() and tab.has_message(began + patience - time.perf_counter()):
        tab.receive()
    finished = math.inf if is_working() else time.perf_counter() - began
    errors = [bar["message"] for bar in bars.values() if bar["failed"]]
    assert not errors, f"{values}: {errors}"
    return answered, finished


def hold_class(server, files, visitors, arrival_seconds, changes, pause_seconds=10):
    """Visitors arrive at random times, and go on until the last has made `changes` changes."""
    assert 0 < visitors <= MOST_VISITORS
    outcome, tabs = Outcome(), []
    outcome.memory_empty, processor_before = usage(server)
    through, everyone_finished = set(), threading.Event()
    most_turns = changes + int((arrival_seconds + 60) / pause_seconds)

    def attend(number):
        chance, lesson = random.Random(number), LESSONS[number % len(LESSONS)]
        time.sleep(chance.uniform(0, arrival_seconds))
        try:
            began = time.perf_counter()
            tabs.append(tab := open_lesson(server.page_url(lesson), files))
            outcome.openings.append(time.perf_counter() - began)
            outcome.received.append(tab.received_bytes / 1e6)
            began = time.perf_counter()
            for turn in range(1, most_turns + 1):
                if everyone_finished.wait(began + pause_seconds - time.perf_counter()):
                    break
                began = time.perf_counter()
                answered, finished = change_a_setting(tab, chance, pause_seconds)
                outcome.answers.append(answered)
                outcome.changes.append(finished)
                if turn == changes:
                    finish(number)
        except Exception as error:
            outcome.failures.append(f"visitor {number} in {lesson}: {error!r}")
            finish(number)

    def finish(number):
        through.add(number)
        if len(through) == visitors:
            everyone_finished.set()

    with ThreadPoolExecutor(visitors) as pool:
        list(pool.map(attend, range(visitors)))
        outcome.kernels_open = len(server.kernels())
        outcome.memory_full, processor_after = usage(server)
        outcome.processor = processor_after - processor_before
        list(pool.map(Tab.close, tabs))
    with suppress(AssertionError):
        harness.wait_until(lambda: not server.kernels(), "the room to empty", seconds=30)
    outcome.kernels_left = len(server.kernels())
    return outcome


def print_waits(what, waits):
    median, slow = np.percentile(waits or [math.nan], [50, 95], method="higher")
    print(f"{what}, {len(waits)} times: median {median:.2f} s, p95 {slow:.2f} s")


def main(visitors=30, arrival_seconds=60, changes=6):
    with tempfile.TemporaryDirectory() as temporary:
        folder = harness.course_copy(Path(temporary))
        with harness.serve(folder, "--visitors", visitors) as server:
            with sync_playwright() as tools:
                files = files_of_a_page(server, harness.launch_chromium(tools))
            outcome = hold_class(server, files, visitors, arrival_seconds, changes)
    print(f"{visitors} visitors within {arrival_seconds} s, on {psutil.cpu_count()} cores")
    print_waits("a lesson opened", outcome.openings)
    print_waits("a change answered", outcome.answers)
    print_waits("a change fully computed", outcome.changes)
    print(f"experiments still running at the next change: {outcome.changes.count(math.inf)}")
    each = (outcome.memory_full - outcome.memory_empty) / visitors
    print(f"memory: {outcome.memory_empty:.0f} MB empty, {outcome.memory_full:.0f} MB full")
    print(f"a visitor: {each:.0f} MB, and {np.mean(outcome.received):.1f} MB sent on a first visit")
    requests = len(outcome.openings) + len(outcome.changes)
    print(f"processor time for an opening or a change: {outcome.processor / requests:.2f} s")
    print(f"failures: {len(outcome.failures)}", *outcome.failures, sep="\n  ")
    print(f"kernels: {outcome.kernels_open} in the lesson, {outcome.kernels_left} left afterwards")
    if outcome.failures or outcome.kernels_left:
        sys.exit(1)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
