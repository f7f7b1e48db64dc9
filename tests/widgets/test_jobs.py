import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import coneviz as cv
from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.store.cpu_queue import waiter
from coneviz.widgets import controls
from coneviz.widgets.page import Page
from coneviz.widgets.sketch import Sketch


def open_bar():
    page = Page("07_the_race")
    bar = page.controls(controls.seed())
    page.is_open = True
    return bar


def play(scenario):
    """Run it on a loop in a thread of its own, since Playwright keeps one in this thread."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, scenario()).result()


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.005)


def endless(ended):
    def work(job):
        try:
            while True:
                job.progress(1, 4)
        finally:
            ended.set()

    return work


def test_without_a_browser_work_is_done_at_once():
    results = []
    Page("07_the_race").controls().start(lambda job: 7, results.append)
    assert results == [7]


def test_newer_work_replaces_older_and_results_arrive_in_order_on_the_loop():
    async def scenario():
        bar, ended, seen = open_bar(), threading.Event(), []

        def note(value):
            seen.append((value, threading.current_thread()))

        def newer(job):
            job.post(note, "part")
            return "whole"

        bar.start(endless(ended), note, label="Racing")
        await until(lambda: bar.progress["share"] is not None)
        assert bar.progress == {"label": "Racing", "share": 0.25, "text": "1 of 4"}
        bar.start(newer, note)
        await until(lambda: ended.is_set() and not bar.working)
        here = threading.current_thread()
        assert seen == [("part", here), ("whole", here)]
        assert bar.progress is None

    play(scenario)


def test_cancel_ends_a_solve_that_would_never_finish():
    async def scenario():
        bar, ended, seen = open_bar(), threading.Event(), []

        def work(job):
            try:
                problem = cv.example("wedge", width=1e-7)
                cv.solve(problem, "classical", hooks=[job.hook], max_steps=None, record=False)
            finally:
                ended.set()

        bar.start(work, seen.append, cancelled=lambda: seen.append("cancelled"))
        await until(lambda: bar.progress["text"].startswith("step"))
        bar._receive(bar, {"cancel": True}, [])
        await until(ended.is_set)
        assert seen == ["cancelled"]
        assert bar.progress is None and bar.message.startswith("Cancelled")

    play(scenario)


def test_an_error_in_the_work_is_shown():
    def work(job):
        raise InputError("Row 3 is zero.")

    async def scenario():
        bar = open_bar()
        bar.start(work, print)
        await until(lambda: not bar.working)
        assert (bar.message, bar.failed) == ("Row 3 is zero.", True)

    play(scenario)


def test_what_follows_a_job_is_no_part_of_it():
    """Otherwise a shared experiment there would bring the progress bar back, and hold a turn."""

    async def scenario():
        bar, seen, go = open_bar(), [], threading.Event()
        bar.start(lambda job: go.wait(60), lambda _: seen.append(waiter.get()))
        go.set()
        await until(lambda: not bar.working)
        assert seen == [None]

    play(scenario)


def test_a_links_view_waits_for_the_work_that_would_overwrite_it():
    async def scenario():
        page, seed, sketch, go = Page("07_the_race"), controls.seed(), Sketch(), threading.Event()
        bar, home = page.controls(seed), sketch.camera

        def look_home(_):
            sketch.camera = home

        page.track("picture", sketch, "camera")
        page.watch(lambda: bar.start(lambda job: seed.value and go.wait(60), look_home), seed)
        camera = {**home, "zoom": 3.0}
        page.is_open = True
        page.open(links.encode(links.State({"seed": 1}, {"picture": {"camera": camera}})))
        go.set()
        await until(lambda: not bar.working)
        assert sketch.camera == camera

    play(scenario)
