"""One server and one browser for all the browser tests, and a watched page for each."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import sync_playwright

from tests.browser import harness
from tests.browser.live.hosting import Host


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = harness.launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """``coneviz serve`` on a copy of the course, to which a test may add notebooks."""
    folder = harness.course_copy(tmp_path_factory.mktemp("course"))
    with harness.serve(folder, "--visitors", 200) as running:
        yield running


@pytest.fixture(scope="session")
def live_folder(tmp_path_factory, worker_id):
    """The whole course as a live site, exported once for all of the run's workers."""
    if given := os.environ.get("CONEVIZ_TEST_SITE"):
        return Path(given)
    shared = tmp_path_factory.getbasetemp()
    shared = shared if worker_id == "master" else shared.parent
    folder, outcome = shared / "live", shared / "live.status"
    try:
        folder.mkdir()
    except FileExistsError:
        harness.wait_until(outcome.exists, "another worker's export", 600)
    else:
        command = [*harness.CONEVIZ, "export", "course", "-o", folder, "--live"]
        try:
            subprocess.run(command, check=True)
        finally:
            outcome.touch()
    return folder


@pytest.fixture(scope="session")
def live(live_folder):
    """The live site's file server. Like `server`, it has a `page_url`."""
    with Host(live_folder) as host:
        yield host


@pytest.fixture(scope="module", params=["server", "live"])
def host(request):
    """For a test that must pass under Voila and on the live site alike."""
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    """``coneviz lab`` on a new folder."""
    folder = tmp_path_factory.mktemp("lab")
    command = [*harness.CONEVIZ, "lab", folder, "--no-browser", "--port", harness.free_port()]
    settings = tmp_path_factory.mktemp("lab-settings")
    environment = {"JUPYTER_TOKEN": "test", "JUPYTERLAB_SETTINGS_DIR": str(settings)}
    with harness.Server(command, folder, environment) as running:
        running.token = "test"
        yield running


def watched_pages(browser):
    visitors = []

    def new_page(**options):
        visitors.append(harness.Visitor(browser, **options))
        return visitors[-1].page

    yield new_page
    problems = [problem for visitor in visitors for problem in visitor.leave()]
    assert not problems, "\n".join(problems)


@pytest.fixture
def new_page(browser):
    """Make a page in a profile of its own, with Playwright's context options.

    The test fails on a console error, a traceback on the page or a request to an outside host,
    unless it matches a pattern given to ``page.allow_errors``.
    """
    yield from watched_pages(browser)


@pytest.fixture(scope="module")
def new_module_page(browser):
    """The same, for a page that the tests of one file share."""
    yield from watched_pages(browser)


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def run_in_lab(lab, page):
    """Open a notebook of ``lab.folder`` in JupyterLab, on ``page``, and run all its cells."""

    def run(name):
        page.goto(f"{lab.url}lab/workspaces/{name}/tree/{name}.ipynb?reset&token={lab.token}")
        page.get_by_text("| Idle").wait_for()
        harness.wait_until(choose_run_all, "the cells to run")
        return page

    def choose_run_all():
        """While it starts, JupyterLab may close its menu again, or let the command pass."""
        started = page.locator(".jp-InputPrompt").filter(has_text=re.compile(r"[\d*]")).first
        if started.count():
            return True
        page.keyboard.press("Escape")
        page.get_by_role("menuitem", name="Run", exact=True).click()
        try:
            page.locator('.lm-Menu [data-command="runmenu:run-all"]').click(timeout=5000)
            started.wait_for(state="attached", timeout=10_000)
        except PlaywrightTimeout:
            return False
        return True

    return run
