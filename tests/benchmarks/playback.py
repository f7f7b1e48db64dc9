"""The player beside a slider that redraws with matplotlib, and a long run beside a short one."""

import json

import numpy as np

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.formats import loads
from coneviz.scenes import build_scene
from coneviz.scenes.wire import payload_size, to_wire
from tests.benchmarks.measure import report
from tests.benchmarks.stopwatch import bench, in_turns, scattered_steps

SAMPLES = 120
PLAY_SECONDS = 8
LENGTHS = (1_000, 100_000)
LONG_RUN = "cv.solve(cv.example('needle', width=1e-6), 'classical', max_steps={steps})"
OWN_PICTURES = {
    "region": "x + 4y < 8; 2x + y < 5; x > 0; y > 0; 3x + 2y > 8.28",
    "solid": "elliptope",
    "points": "two-classes",
    "motion": "lyapunov",
    "forces": "friction",
}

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
PICTURES_WITH_SLIDER = """async (seconds) => {
    let pictures = 0;
    const began = performance.now();
    while (performance.now() - began < 1000 * seconds) {
        await patiently(showWithSlider(1 + 7 * pictures++ % 700));
    }
    return (performance.now() - began) / pictures;
}"""


def kernel_seconds(server):
    return sum(sum(kernel.cpu_times()[:2]) for kernel in server.kernels())


def report_latencies(what, ours, theirs):
    for name, rank in (("median", 50), ("p95", 95)):
        times = np.percentile(ours, rank), np.percentile(theirs, rank)
        report(f"{what}, {name}", *times, "ms", at_least=8)


def against_matplotlib(pages, rival):
    steps = scattered_steps(len(cv.solve(cv.example("needle")).trace), SAMPLES)
    player, slider = pages.player("player", "cv.solve(cv.example('needle'))"), rival.slider()
    ours, theirs = in_turns((player, "showInPlayer", steps), (slider, "showWithSlider", steps))
    report_latencies("step to picture", ours, theirs)

    player.evaluate("showInPlayer(0)")
    player.get_by_role("button", name="Play", exact=True).click()
    player.wait_for_timeout(500)  # Python is told once that play has begun.
    intervals, work = [], []
    rivals = (player, pages.server, PICTURES_IN_PLAY), (slider, rival.server, PICTURES_WITH_SLIDER)
    for page, server, script in rivals:
        before = kernel_seconds(server)
        intervals.append(page.evaluate(script, PLAY_SECONDS))
        work.append((kernel_seconds(server) - before) * intervals[-1] / PLAY_SECONDS)
        page.leave()
    rates = " against ".join(f"{1000 / interval:.1f}" for interval in intervals)
    report(f"time a picture in play ({rates} a second)", *intervals, "ms", at_least=5)
    report("kernel CPU a picture in play", *work, "ms")


def with_the_own_picture(pages, rival):
    """The rival redraws a needle, with no second picture, so it has the lighter task."""
    slider = rival.slider()
    their_steps = scattered_steps(len(cv.solve(cv.example("needle")).trace), SAMPLES)
    for kind, source in OWN_PICTURES.items():
        problem = cv.example(source) if source in EXAMPLES else loads(source)
        made = f"cv.example({source!r})" if source in EXAMPLES else f"cv.formats.loads({source!r})"
        player = pages.player(kind, f"cv.solve({made})")
        player.locator(f".coneviz-own[data-kind={kind}] [data-draws]").wait_for()
        steps = scattered_steps(len(cv.solve(problem).trace), SAMPLES)
        times = in_turns((player, "showInPlayer", steps), (slider, "showWithSlider", their_steps))
        report_latencies(f"step to picture with the own picture ({kind})", *times)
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


def main():
    with bench() as pages:
        with pages.at_release() as rival:
            against_matplotlib(pages, rival)
            with_the_own_picture(pages, rival)
        long_against_short(pages)


if __name__ == "__main__":
    main()
