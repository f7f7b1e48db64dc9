"""A user's perceptron beside the built-in one: the cost of a call, and from step to picture."""

from functools import partial

import numpy as np

import coneviz as cv
from tests.benchmarks.measure import interleaved, report
from tests.benchmarks.stopwatch import bench, in_turns, scattered_steps
from tests.methods.functions import perceptron

CALLS = 5_000
SAMPLES = 240
FUNCTIONS = "__import__('tests.methods.functions').methods.functions"
PLAYED = {
    "perceptron": (f"{FUNCTIONS}.perceptron", "'classical'", 0.02),
    "Table 1": (f"{FUNCTIONS}.table_one", "'rescaled'", 1e-4),
}


def cost_of_a_call():
    for name in ("needle", "second-order", "semidefinite", "product", "needle-6d"):
        run = partial(cv.solve, cv.example(name, width=1e-5), max_steps=CALLS)
        assert run(perceptron).steps == run("classical").steps == CALLS
        times = interleaved(partial(run, perceptron), partial(run, "classical"))
        report(f"a recorded call ({name})", *(1e6 * t / CALLS for t in times), "µs", at_most=2)


def step_to_picture(pages):
    for number, (name, (*methods, width)) in enumerate(PLAYED.items()):
        runs = [f"cv.solve(cv.example('needle', width={width}), {method})" for method in methods]
        players = [pages.player(f"run_{number}_{i}", run) for i, run in enumerate(runs)]
        last = min(
            int(page.get_by_role("slider", name="Step").get_attribute("max")) for page in players
        )
        times = in_turns(
            *((page, "showInPlayer", scattered_steps(last, SAMPLES)) for page in players)
        )
        for what, rank in (("median", 50), ("p95", 95)):
            both = (np.percentile(each, rank) for each in times)
            report(f"step to picture ({name}), {what}", *both, "ms", at_most=1)
        for page in players:
            page.leave()


if __name__ == "__main__":
    cost_of_a_call()
    with bench() as pages:
        step_to_picture(pages)
