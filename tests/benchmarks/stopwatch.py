"""Pages for the benchmarks of drawing, and a stopwatch that runs inside them.

A time runs from the input event until the browser has rendered the frame that holds the new
picture. It includes the wait for that frame, which no page can avoid.
"""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from tests.benchmarks.measure import PROJECT
from tests.browser import harness

TURNS = 6

STOPWATCH = """
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const rendered = () => new Promise((resolve) => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(0);
}));
window.until = (condition) => new Promise((resolve) => {
    if (condition()) return resolve();
    const observer = new MutationObserver(() => condition() && resolve(observer.disconnect()));
    observer.observe(document.body, { attributes: true, subtree: true });
});
window.enter = (input, value) => {
    input.value = value;
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
};
window.patiently = (promise) => new Promise((resolve, reject) => {
    promise.then(resolve, reject);
    setTimeout(() => reject(new Error("No picture came.")), 30000);
});
window.timed = async (action, rest = 30) => {
    await pause(rest + 17 * Math.random());  // An input may come at any time between two frames.
    const began = performance.now();
    await patiently(action());
    await rendered();
    return performance.now() - began;
};
window.showInPlayer = (step) => {
    const player = document.querySelector(".coneviz-player");
    enter(player.querySelector("input[type=range][aria-label=Step]"), step);
    return until(() => player.dataset.step === String(step));
};
"""


class Bench:
    def __init__(self, server, browser):
        self.server, self.browser = server, browser

    def open(self, url, ready):
        page = harness.Visitor(self.browser).page
        page.add_init_script(STOPWATCH)
        page.goto(url)
        page.locator(ready).first.wait_for()
        return page

    def player(self, name, run):
        url = self.server.add_notebook(
            name, f"import coneviz as cv, coneviz.formats\ncv.Player({run})"
        )
        return self.open(url, ".coneviz-player[data-step]")


@contextmanager
def bench():
    with tempfile.TemporaryDirectory() as name:
        folder = shutil.copytree(PROJECT / "notebooks", Path(name) / "course")
        with (
            harness.serve(folder, environment={"PYTHONPATH": str(PROJECT)}, cwd=PROJECT) as server,
            sync_playwright() as playwright,
        ):
            yield Bench(server, harness.launch_chromium(playwright))


def latencies(page, show, steps):
    """Milliseconds from asking for each step to its picture. `show` names a function above."""
    script = f"""async (steps) => {{
        const times = [];
        for (const step of steps) times.push(await timed(() => {show}(step)));
        return times;
    }}"""
    return page.evaluate(script, [int(step) for step in steps])


def in_turns(*rivals):
    """The latencies of each (page, function, steps). They take turns, so noise hits all alike."""
    times = [[] for _ in rivals]
    for turn in range(TURNS):
        for (page, show, steps), its_times in zip(rivals, times, strict=True):
            its_times += latencies(page, show, steps[turn::TURNS])
    return times


def scattered_steps(count, how_many):
    """Different steps from all over a run of `count` steps, never the first."""
    return np.random.default_rng(0).choice(np.arange(1, count), how_many, replace=False)
