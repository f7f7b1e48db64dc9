"""From a changed setting in the playground to the new run drawn, beside one matplotlib redraw."""

import sys
from statistics import median

from coneviz.examples import EXAMPLES
from tests.benchmarks.measure import report
from tests.benchmarks.stopwatch import bench, latencies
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
    with bench() as pages, pages.at_release() as rival:
        url = pages.server.page_url("playground", NEEDLE)
        playground = pages.open(url, ".coneviz-header[data-ready=true]")
        slider = rival.slider()
        offered = slider.locator("option").all_inner_texts()
        for name in names:
            if name not in offered:
                print(f"{name} is left out: the baseline has no such example.")
                continue
            playground.locator("[data-name=example] select").select_option(
                label=EXAMPLES[name].title
            )
            playground.locator(".coneviz-bar[data-busy=false]").first.wait_for()
            slider.locator("select").select_option(label=name)
            slider.locator(f".shows-{name}").wait_for()
            ours, theirs = [], []
            for change in range(1, CHANGES + 1):
                ours.append(playground.evaluate(NEW_SEED, change))
                theirs += latencies(slider, "showWithSlider", [37 * change])
            report(
                f"new seed to the run drawn, {name}", median(ours), median(theirs), "ms", at_most=2
            )


if __name__ == "__main__":
    main(sys.argv[1:] or EXAMPLES)
