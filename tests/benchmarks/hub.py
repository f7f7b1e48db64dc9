"""What a student costs on JupyterHub, with a server of their own and one lesson open.

python -m tests.benchmarks.hub [STUDENTS]
"""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.benchmarks.classroom import LESSONS, usage
from tests.browser import harness
from tests.browser.deployment import visiting
from tests.browser.deployment.hub import log_in, running_hub


def main(students=4):
    """Each student takes another lesson. They log in one after another, and stay."""
    with (
        tempfile.TemporaryDirectory() as folder,
        running_hub(Path(folder)) as hub,
        sync_playwright() as tools,
    ):
        browser = harness.launch_chromium(tools)
        empty, before = usage(hub)
        for number in range(students):
            page = harness.Visitor(browser).page
            log_in(page, hub, f"student{number}")
            visiting.wait_for_landing_page(page)
            visiting.follow_link(page, LESSONS[(3 + number) % len(LESSONS)])
        full, after = usage(hub)
    print(f"JupyterHub: {empty:.0f} MB empty, {full:.0f} MB with {students} students")
    print(f"a student: {(full - empty) / students:.0f} MB")
    print(f"processor time from login to an open lesson: {(after - before) / students:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
