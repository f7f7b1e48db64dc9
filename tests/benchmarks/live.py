"""The live site: how soon it shows and answers, how fast it computes, and what it weighs.

Each visit is by a new browser profile with an empty cache, and the rivals take turns.

    python -m tests.benchmarks.live [opening] [changes] [waiting] [weight]
"""

import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import expect, sync_playwright

from coneviz.course.contents import course_folder
from coneviz.site import downloads
from coneviz.site.build import build_site
from coneviz.widgets.controls import Choice, Seed, Slider, Toggle
from tests.benchmarks.classroom import LESSONS
from tests.benchmarks.measure import report, report_alone
from tests.browser import harness
from tests.browser.course import control, knob, pixel_of, reach, visit
from tests.browser.live.hosting import Host
from tests.lessons import student

ROUNDS = 7

BARE_PAGE = """<!doctype html><link rel="icon" href="data:,"><script>
new Worker("worker.js", { type: "module" }).onmessage = () => (document.body.id = "done");
</script><body></body>"""
BARE_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: [new URL("%s", location.href).href] });
pyodide.runPython("import numpy");
postMessage("done");"""

# The page notes when a selector first matches, counted from the start of its navigation.
NOTE_TIME = """selector => { window.seenAt = new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
        if (document.querySelector(selector)) resolve(performance.now() / 1000);
    });
    watcher.observe(document, { subtree: true, attributes: true, childList: true }) }) }"""
PICTURE, TICK = "[data-draws]", '[data-name="obey-all"][data-verdict="right"]'

# From the reader's next input until nothing on the page is being computed or drawn.
TIME_CHANGE = """() => { window.took = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The change has not ended.")), 120000);
    const listening = new AbortController();
    const begin = () => {
        listening.abort();
        const began = performance.now();
        let wasBusy = false;
        const look = () => {
            const isBusy = document.querySelector('[data-busy="true"]') !== null;
            if (!(wasBusy ||= isBusy) || isBusy) return;
            watcher.disconnect();
            resolve(performance.now() - began);
        };
        const watcher = new MutationObserver(look);
        watcher.observe(document, { subtree: true, attributeFilter: ["data-busy"] });
    };
    for (const type of ["input", "change", "keydown"]) {
        addEventListener(type, begin, { capture: true, signal: listening.signal });
    } }) }"""
# A worked solution comes from Python each time that it is unfolded.
ROUND_TRIPS = """async (solution) => {
    const [times, end] = [[], performance.now() + 2000];
    while (performance.now() < end) {
        const began = performance.now();
        await new Promise((resolve) => {
            new MutationObserver(resolve).observe(solution.lastChild, { childList: true });
            solution.open = false;
            solution.open = true;
        });
        times.push(performance.now() - began);
    }
    return times }"""
MEMORY = "pyodide._module.HEAP8.length / 1e6"


def seconds_until(browser, url, selector, then=lambda page: None):
    with browser.new_context(viewport=harness.WINDOW) as context:
        context.add_init_script(f"({NOTE_TIME})({selector!r})")
        page = context.new_page()
        page.goto(url, wait_until="commit")
        then(page)
        return page.evaluate("seenAt")


def drag_at_once(page):
    """The drag waits for Python, which answers it by ticking the first task."""
    knob(page, "point").hover()
    page.mouse.down()
    page.mouse.move(*pixel_of(page, "point", [0.1, -0.2]))
    page.mouse.up()


def opening(browser, live, scratch):
    build_site(course_folder(), scratch / "recorded")
    shutil.copytree(downloads.pyodide_folder(print), scratch / "bare")
    wheel = Path(shutil.copy(downloads.wheels(print)["numpy"], scratch / "bare"))
    (scratch / "bare" / "bare.html").write_text(BARE_PAGE)
    (scratch / "bare" / "worker.js").write_text(BARE_WORKER % wheel.name)
    with Host(scratch / "recorded", True) as recorded, Host(scratch / "bare", True) as bare:
        first = LESSONS[0]
        rivals = [
            (live.page_url(first), PICTURE),
            (recorded.page_url(first), PICTURE),
            (live.page_url(first), TICK, drag_at_once),
            (bare.page_url("bare"), "#done"),
        ]
        rounds = [[seconds_until(browser, *rival) for rival in rivals] for _ in range(ROUNDS + 1)]
    picture, recorded_picture, answer, numpy = map(statistics.median, zip(*rounds[1:], strict=True))
    report("lesson 1's first picture", picture, recorded_picture, "s", at_most=1.2)
    report("lesson 1 answers a drag", answer, numpy, "s", at_most=1.3)


def changes_in(twin, random):
    """For each handle and control of the step, a function that changes it on a page.

    The twin, the same lesson in this process, follows the menus, which may take others away.
    """
    for name in dict.fromkeys(handle.id for _, handle in student.handles(twin)):
        yield name, lambda page, name=name: knob(page, name).press("ArrowLeft")
    for each in reversed(student.usable(twin)):
        if each in student.usable(twin) and (change := change_of(each, random)):
            yield each.name, lambda page, name=each.name, do=change: do(control(page, name))


def change_of(setting, random):
    match setting:
        case Choice() if others := [v for v in student.options(setting) if v != setting.value]:
            setting.value = student.pick(random, others)
            label = setting.options[setting.value]
            return lambda box: (
                box.get_by_role("combobox").select_option(label=label)
                if box.get_by_role("combobox").count()
                else box.get_by_role("radio", name=label, exact=True).check()
            )
        case Slider():
            key = "ArrowLeft" if setting.value > (setting.low + setting.high) / 2 else "ArrowRight"
            return lambda box: box.get_by_role("slider").press(key)
        case Seed():
            return lambda box: box.get_by_role("spinbutton").press("ArrowUp")
        case Toggle():
            return lambda box: box.get_by_role("checkbox").click()
    return None


def timed(page, change):
    page.evaluate(TIME_CHANGE)
    change(page)
    return page.evaluate("took")


def changes(browser, live, scratch):
    """The same change is made on both pages in turn. Each keeps the results that it computes."""
    times, random = {}, np.random.default_rng(0)
    with harness.serve(harness.course_copy(scratch / "course")) as server:
        for name in LESSONS:
            twin = student.opened(name)
            contexts = [browser.new_context(viewport=harness.WINDOW) for _ in range(2)]
            pages = [
                visit(context.new_page(), host.page_url(name))
                for context, host in zip(contexts, (live, server), strict=True)
            ]
            expect(pages[0].locator("html")).to_have_attribute("data-offline", "saved")
            for step in (outline["name"] for outline in twin.header.steps):
                twin.reach(step)
                for page in pages:
                    reach(page, step)
                for what, change in changes_in(twin, random):
                    times[name, step, what] = [timed(page, change) for page in pages]
            memory = pages[0].workers[0].evaluate(MEMORY)
            report_alone(f"Python's memory after {name} (at most 300)", memory, "MB")
            for page in pages:
                page.goto("about:blank")
                page.context.close()
    ours, served = np.array([*times.values()]).T
    print(f"{len(ours)} changes in {len({key[:2] for key in times})} steps")
    report("a change, median", np.median(ours), np.median(served), "ms", at_most=2)
    report("a change, p95", np.percentile(ours, 95), np.percentile(served, 95), "ms", at_most=5)
    for key in sorted(times, key=times.get)[-5:]:
        report(" ".join([key[0][:2], *key[1:]]), *times[key], "ms")


def waiting(browser, live, _scratch):
    """How long Python takes to answer the page, during the longest experiment of lesson 7."""
    with browser.new_context(viewport=harness.WINDOW) as context:
        page = reach(visit(context.new_page(), live.page_url(LESSONS[6])), "papers-sigma")
        control(page, "budget").get_by_role("combobox").select_option(label="500,000")
        times = page.locator(".coneviz-task details").first.evaluate(ROUND_TRIPS)
        assert page.locator(".coneviz-progress:visible").count(), "the experiment has ended"
    report_alone("an answer during an experiment, median", np.median(times), "ms")
    report_alone("the longest", max(times), "ms")


def weight(browser, live, _scratch):
    def megabytes(page, name, until):
        live.sent.clear()
        visit(page, live.page_url(name))
        expect(page.locator("html")).to_have_attribute(*until)
        return sum(size for _, size in live.sent) / 1e6

    saved, ready = ("data-offline", "saved"), ("data-python", "ready")
    with browser.new_context() as context:
        page = context.new_page()
        first = megabytes(page, LESSONS[0], saved)
        report_alone("a first visit, with the offline copy (at most 18)", first, "MB")
        heaviest = max(megabytes(page, name, saved) for name in LESSONS[1:])
        report_alone("the heaviest next lesson (at most 1)", heaviest, "MB")
    with browser.new_context(service_workers="block") as context:
        page = context.new_page()
        for name in LESSONS:
            report_alone(f"with no offline copy: {name}", megabytes(page, name, ready), "MB")


def main(parts):
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as tools:
        scratch, browser = Path(temporary), harness.launch_chromium(tools)
        folder = Path(os.environ.get("CONEVIZ_TEST_SITE", scratch / "live"))
        if not folder.exists():
            build_site(course_folder(), folder, live=True)
        with Host(folder, compresses=True) as live:
            for part in (opening, changes, waiting, weight):
                if part.__name__ in parts or not parts:
                    part(browser, live, scratch)


if __name__ == "__main__":
    main(sys.argv[1:])
