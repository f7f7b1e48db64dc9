"""Step to picture, and the time of a GIF, beside the same at the released commit."""

import statistics

import numpy as np

import coneviz as cv
from tests.benchmarks.measure import report
from tests.benchmarks.released import CURRENT, RELEASE
from tests.benchmarks.stopwatch import bench, in_turns, scattered_steps

EXAMPLES = ("needle", "product", "needle-6d")
SAMPLES = 180
GIF_ROUNDS = 3

GIF = """
import time
import coneviz as cv
from coneviz.figures import render

result = cv.solve(cv.example({name!r}))
began = time.process_time()
render(result, "gif")
print(time.process_time() - began)
"""


def step_to_picture(now, then, name):
    steps = scattered_steps(len(cv.solve(cv.example(name)).trace), SAMPLES)
    pages = [each.player(name, f"cv.solve(cv.example({name!r}))") for each in (now, then)]
    ours, theirs = in_turns(*((page, "showInPlayer", steps) for page in pages))
    for what, rank in (("median", 50), ("p95", 95)):
        times = np.percentile(ours, rank), np.percentile(theirs, rank)
        report(f"step to picture, {name}, {what}", *times, "ms", at_most=1)
    for page in pages:
        page.leave()


def gif(trees, name):
    rounds = [
        [float(tree.python(GIF.format(name=name))) for tree in trees] for _ in range(GIF_ROUNDS)
    ]
    report(
        f"CPU for a GIF, {name}", *map(statistics.median, zip(*rounds, strict=True)), "s", at_most=1
    )


def main():
    print(f"The baseline is commit {RELEASE}.")
    with bench() as now, now.at_release() as then:
        for name in EXAMPLES:
            step_to_picture(now, then, name)
        for name in EXAMPLES:
            gif((CURRENT, then.tree), name)


if __name__ == "__main__":
    main()
