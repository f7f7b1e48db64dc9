"""How long a page takes to be usable, and what its kernel weighs, beside one bare slider.

The baseline is stock Voila, less its two requests for icons, which would need the internet.
Each visit is by a new browser profile with an empty cache, and the pages take turns.

    python -m tests.benchmarks.opening [ROUNDS [PAGE ...]]
"""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import sync_playwright

from coneviz.store import disk_cache
from tests.benchmarks.classroom import LESSONS
from tests.benchmarks.measure import report
from tests.browser import harness

BARE = "bare"
OWN, BINDER, STOCK = "coneviz serve", "Jupyter with Binder's settings", "stock Voila"
DASHBOARDS = ["index", *LESSONS, "playground"]

# The kernel has answered the page, nothing is being computed, and every player has drawn.
USABLE = """() => document.querySelector('.coneviz-header[data-ready=true]')
    && document.querySelector('canvas')
    && !document.querySelector('[data-busy=true], .coneviz-player:not([data-step])')"""
BARE_USABLE = "() => document.querySelector('.noUi-handle')?.offsetWidth"


def prepared(folder):
    """The environment in which the experiments are prepared, as they are in Binder's image."""
    environment = {
        disk_cache.PREPARED: os.environ.get(disk_cache.PREPARED, str(folder / "prepared"))
    }
    if not Path(environment[disk_cache.PREPARED]).exists():
        subprocess.run([*harness.CONEVIZ, "prepare"], env=os.environ | environment, check=True)
    return environment


def stock_voila(folder):
    """Voila with its default settings, which starts a new Python for each visit."""
    port = harness.free_port()
    command = [sys.executable, "-m", "voila", folder, "--no-browser", f"--port={port}"]
    url = f"http://127.0.0.1:{port}/"
    return harness.Server([*command, "--Voila.ip=127.0.0.1"], environment=prepared(folder), url=url)


def as_on_binder(folder):
    """Voila in a Jupyter server. It too starts a new Python, but has the course's page template."""
    settings = Path(__file__).parents[2] / "binder" / "jupyter_server_config.py"
    port = harness.free_port()
    command = [sys.executable, "-m", "jupyter_server", "--allow-root", f"--config={settings}"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token="]
    environment = {**prepared(folder), "REPO_DIR": str(folder.parent)}
    return harness.Server(command, environment=environment, url=f"http://127.0.0.1:{port}/")


def visit(browser, server, name):
    """The seconds until the page is usable, and its kernel's resident and private megabytes."""
    context = browser.new_context(viewport=harness.WINDOW)
    context.route(re.compile("^https://"), lambda route: route.fulfill(body=""))
    page = context.new_page()
    earlier = server.kernels()
    began = time.perf_counter()
    page.goto(server.page_url(name), wait_until="commit")
    page.wait_for_function(BARE_USABLE if name == BARE else USABLE, polling=20, timeout=120_000)
    seconds = time.perf_counter() - began
    [kernel] = [each for each in server.kernels() if each not in earlier]
    memory = kernel.memory_full_info()
    page.goto("about:blank")
    context.close()
    return seconds, memory.rss / 1e6, memory.uss / 1e6


def measure(rounds, names):
    """The medians of `visit`, for each server and page."""
    samples = defaultdict(list)
    with tempfile.TemporaryDirectory() as temporary:
        folder = harness.course_copy(Path(temporary) / "notebooks")
        harness.write_notebook(
            folder / f"{BARE}.ipynb", "import ipywidgets; ipywidgets.IntSlider()"
        )
        with (
            harness.serve(folder) as own,
            as_on_binder(folder) as binder,
            stock_voila(folder) as stock,
            sync_playwright() as tools,
        ):
            browser = harness.launch_chromium(tools)
            servers = {OWN: own, BINDER: binder, STOCK: stock}
            for server in servers.values():
                visit(browser, server, BARE)  # The first visit fills the system's caches.
            for _ in range(rounds):
                for name in (BARE, *names):
                    for label, server in servers.items():
                        samples[label, name].append(visit(browser, server, name))
    return {
        key: [*map(statistics.median, zip(*rows, strict=True))] for key, rows in samples.items()
    }


def main(rounds=3, names=DASHBOARDS):
    medians = measure(rounds, names)
    seconds, resident, private = medians[STOCK, BARE]
    for label in (OWN, BINDER, STOCK):
        print(f"Served by {label}, against a bare slider under {STOCK}:")
        shown = names if label == STOCK else [BARE, *names]
        for name in shown:
            report(f"{name} usable", medians[label, name][0], seconds, "s", at_most=1.3)
        for name in shown:
            report(f"{name} kernel, resident", medians[label, name][1], resident, "MB", at_most=2)
        heaviest = max(medians[label, name][2] for name in names)
        report("the heaviest kernel, not counting shared memory", heaviest, private, "MB")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), names=sys.argv[2:] or DASHBOARDS)
