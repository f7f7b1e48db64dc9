"""From a changed setting in the playground to the new run drawn.

python -m tests.benchmarks.new_run [EXAMPLE ...]
"""

import sys
from statistics import median

from coneviz.examples import EXAMPLES
from tests.benchmarks.measure import report_alone
from tests.benchmarks.stopwatch import bench
from tests.browser.course import NEEDLE

CHANGES = 9

NEW_SEED = """(seed) => timed(() => {
    const [bar, stage] = [".coneviz-bar", ".coneviz-player .coneviz-stage[data-draws]"].map(
        (selector) => document.querySelector(selector));
    const before = stage.dataset.draws;
    enter(bar.querySelector("[data-name=seed] input"), seed);
    return until(() => bar.dataset.busy === "false" && stage.dataset.draws !== before);
}, 200)"""


def main(names=tuple(EXAMPLES)):
    with bench() as pages:
        url = pages.server.page_url("playground", NEEDLE)
        playground = pages.open(url, ".coneviz-header[data-ready=true]")
        for name in names:
            playground.locator("[data-name=example] select").select_option(
                label=EXAMPLES[name].title
            )
            playground.locator(".coneviz-bar[data-busy=false]").first.wait_for()
            times = [playground.evaluate(NEW_SEED, seed) for seed in range(1, CHANGES + 1)]
            report_alone(f"new seed to the run drawn, {name}", median(times), "ms")


if __name__ == "__main__":
    main(sys.argv[1:] or EXAMPLES)
