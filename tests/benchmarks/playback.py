"""The player: from a step to its picture, its rate in play, and a long run beside a short one."""

import json
import statistics
import subprocess
import sys

import numpy as np

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.formats import loads
from coneviz.scenes import build_scene
from coneviz.scenes.wire import payload_size, to_wire
from tests.benchmarks.measure import PROJECT, report, report_alone
from tests.benchmarks.stopwatch import bench, in_turns, latencies, scattered_steps

SAMPLES = 120
PLAY_SECONDS = 8
GIF_ROUNDS = 3
PLAYED = ("needle", "product", "needle-6d")
LENGTHS = (1_000, 100_000)
LONG_RUN = "cv.solve(cv.example('needle', width=1e-6), 'classical', max_steps={steps})"
OWN_PICTURES = {
    "region": "x + 4y < 8; 2x + y < 5; x > 0; y > 0; 3x + 2y > 8.28",
    "solid": "elliptope",
    "points": "two-classes",
    "motion": "lyapunov",
    "forces": "friction",
}

GIF = """
import time
import coneviz as cv
from coneviz.figures import render

result = cv.solve(cv.example({name!r}))
began = time.process_time()
render(result, "gif")
print(time.process_time() - began)
"""

PICTURES_IN_PLAY = """async (seconds) => {
    const stage = document.querySelector(".coneviz-stage[data-draws]");
    let [pictures, seen] = [0, stage.dataset.draws];
    const began = performance.now();
    while (performance.now() - began < 1000 * seconds) {
        await new Promise(requestAnimationFrame);
        pictures += stage.dataset.draws !== seen;
        seen = stage.dataset.draws;
    }
    return (performance.now() - began) / pictures;
}"""


def kernel_seconds(server):
    return sum(sum(kernel.cpu_times()[:2]) for kernel in server.kernels())


def report_latencies(what, player, steps):
    times = latencies(player, "showInPlayer", steps)
    for name, rank in (("median", 50), ("p95", 95)):
        report_alone(f"{what}, {name}", np.percentile(times, rank), "ms")


def step_to_picture(pages):
    for name in PLAYED:
        steps = scattered_steps(len(cv.solve(cv.example(name)).trace), SAMPLES)
        player = pages.player(name, f"cv.solve(cv.example({name!r}))")
        report_latencies(f"step to picture, {name}", player, steps)
        player.leave()


def in_play(pages):
    player = pages.player("in_play", "cv.solve(cv.example('needle'))")
    player.get_by_role("button", name="Play", exact=True).click()
    player.wait_for_timeout(500)  # Python is told once that play has begun.
    before = kernel_seconds(pages.server)
    interval = player.evaluate(PICTURES_IN_PLAY, PLAY_SECONDS)
    work = (kernel_seconds(pages.server) - before) * interval / PLAY_SECONDS
    player.leave()
    report_alone("pictures in play", 1000 / interval, "a second")
    report_alone("kernel CPU a picture in play", work, "ms")


def with_the_own_picture(pages):
    for kind, source in OWN_PICTURES.items():
        problem = cv.example(source) if source in EXAMPLES else loads(source)
        made = f"cv.example({source!r})" if source in EXAMPLES else f"cv.formats.loads({source!r})"
        player = pages.player(kind, f"cv.solve({made})")
        player.locator(f".coneviz-own[data-kind={kind}] [data-draws]").wait_for()
        steps = scattered_steps(len(cv.solve(problem).trace), SAMPLES)
        report_latencies(f"step to picture with the own picture ({kind})", player, steps)
        player.leave()


def long_against_short(pages):
    rivals, sizes = [], []
    for steps in LENGTHS:
        run = cv.solve(cv.example("needle", width=1e-6), "classical", max_steps=steps)
        assert run.steps == steps
        scene = build_scene(run)
        sizes.append(payload_size(scene) + len(json.dumps(to_wire(scene, lambda data: 0))))
        page = pages.player(f"steps_{steps}", LONG_RUN.format(steps=steps))
        rivals.append((page, "showInPlayer", scattered_steps(steps, SAMPLES)))
    short, long = in_turns(*rivals)
    for name, rank in (("median", 50), ("p95", 95)):
        times = np.percentile(long, rank), np.percentile(short, rank)
        report(f"scrubbing 100,000 steps against 1,000, {name}", *times, "ms", at_most=1.5)
    growth = LENGTHS[1] // LENGTHS[0]
    what = "payload of 100,000 steps against 1,000"
    report(what, sizes[1] / 1e6, sizes[0] / 1e6, "MB", at_most=growth)


def gif(name):
    """Each round has a new Python, as `coneviz export` does."""
    command = [sys.executable, "-c", GIF.format(name=name)]
    times = [float(subprocess.check_output(command, cwd=PROJECT)) for _ in range(GIF_ROUNDS)]
    report_alone(f"CPU for a GIF, {name}", statistics.median(times), "s")


def main():
    with bench() as pages:
        step_to_picture(pages)
        in_play(pages)
        with_the_own_picture(pages)
        long_against_short(pages)
    for name in PLAYED:
        gif(name)


if __name__ == "__main__":
    main()
