"""From a move of x in lesson 5 to its cuts drawn, beside the same move in an empty sketch."""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser import harness
from tests.browser.course import choose, reach, visit

EMPTY = """
from coneviz.widgets.sketch import Handle, Sketch
Sketch(handles=[Handle("x", [1, 0])])
"""

MOVES = """async (sketch) => {
    const times = [];
    for (let move = 0; move < 40; move++) {
        const began = performance.now();
        const key = move % 2 ? "ArrowUp" : "ArrowDown";
        sketch.querySelector(".coneviz-handle").dispatchEvent(new KeyboardEvent("keydown", {key}));
        do await new Promise((resume) => setTimeout(resume));
        while (sketch.dataset.busy === "true");
        times.push(performance.now() - began);
        await new Promise((resume) => setTimeout(resume, 30));
    }
    return times;
}"""


def milliseconds(page, picture):
    sketch = page.locator(".coneviz-sketch").nth(picture)
    sketch.locator(".coneviz-handle").wait_for()
    return statistics.median(sketch.evaluate(MOVES))


def main():
    expect.set_options(timeout=harness.PATIENCE * 1000)
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(harness.course_copy(Path(folder))) as server,
        sync_playwright() as playwright,
    ):
        page = harness.Visitor(harness.launch_chromium(playwright)).page
        page.goto(server.add_notebook("empty", EMPTY))
        baseline = milliseconds(page, 0)
        print(f"{'an empty sketch':32}{baseline:6.1f} ms")
        visit(page, server.page_url("05_deep_against_plain"))
        reach(page, "map")
        choose(page, "cone", "Product")
        for space in ("2D", "3D"):
            choose(page, "dimension", space)
            for picture, name in ((0, "the plain cut"), (1, "the map")):
                taken = milliseconds(page, picture)
                print(f"{f'{space}, dragging on {name}':32}{taken:6.1f} ms{taken / baseline:6.1f}×")


if __name__ == "__main__":
    main()
