"""What each patch that exists for speed gains: a room with it, beside a copy without it.

The rooms take turns on every lesson, in a shuffled order. A first round fills their caches and
their stores of experiments, and is not counted.

    python -m tests.benchmarks.patches [ROUNDS]
"""

import random
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.benchmarks.classroom import LESSONS, files_of_a_page, processor_seconds
from tests.benchmarks.measure import PROJECT, report
from tests.benchmarks.student import Student
from tests.browser import harness

# The edit that takes each patch out: in which file, what, and what for.
PATCHES = {
    "forking": ("server/app.py", 'sys.platform == "linux"', "False"),
    "templates": ("server/app.py", "    cache_templates()\n", ""),
    "quiet": ("server/kernel_main.py", "    keep_widgets_quiet(kernel.shell)\n", ""),
}


def room_without(patch, folder):
    """Serve a copy of coneviz that lacks `patch`, or with None a whole one."""
    package = shutil.copytree(PROJECT / "coneviz", folder / "coneviz")
    if patch:
        file, old, new = PATCHES[patch]
        source = (package / file).read_text(encoding="utf-8")
        assert source.count(old) == 1, f"{file} has changed"
        (package / file).write_text(source.replace(old, new), encoding="utf-8")
    environment = {"PYTHONPATH": str(folder)}
    return harness.serve(PROJECT / "notebooks", environment=environment, cwd=folder)


def cost_of_opening(room, lesson, files):
    """The processor time of the server and the kernel, until a tab has the lesson and its files."""
    before = processor_seconds(room)
    student = Student(room.page_url(lesson), [room.url + path for path in files], chance=None)
    seconds = processor_seconds(room) - before
    student.close()
    harness.wait_until(lambda: not room.kernels(), "the kernel to stop")
    return seconds


def main(rounds=4):
    with tempfile.TemporaryDirectory() as temporary, ExitStack() as running:
        rooms = {
            patch: running.enter_context(room_without(patch, Path(temporary) / str(patch)))
            for patch in (None, *PATCHES)
        }
        with sync_playwright() as tools:
            files = files_of_a_page(rooms[None], harness.launch_chromium(tools), LESSONS[0])
        means = {patch: [0.0] * (rounds + 1) for patch in rooms}
        for turn in range(rounds + 1):
            for lesson in LESSONS:
                for patch in random.sample(list(rooms), len(rooms)):
                    seconds = cost_of_opening(rooms[patch], lesson, files)
                    means[patch][turn] += seconds / len(LESSONS)
    ours = means.pop(None)[1:]
    for patch, (_, *without) in means.items():
        report(f"with {patch}", sum(ours) / rounds, sum(without) / rounds, "s", at_most=0.9)
        print("  by round:", *(f"{a / b:.2f}" for a, b in zip(ours, without, strict=True)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
