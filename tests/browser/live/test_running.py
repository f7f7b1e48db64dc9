"""A live page whose Python runs: with no server, during long work, and when Python ends."""

from playwright.sync_api import expect

from tests.browser.course import control, drag, reach, reading, settled, slide, task, visit
from tests.browser.live.hosting import Host, python_is

COUNT_LOOK_UPS = """
from coneviz.store.disk_cache import DiskCache

found, read = [], DiskCache.read

def noting(store, key):
    found.append((content := read(store, key)) is not None)
    return content

DiskCache.read = noting
"""


def in_python(page, code):
    run = "code => pyodide.runPython(code, {globals: (self.names ??= pyodide.toPy({}))})"
    return page.workers[-1].evaluate(run, code)


def test_after_one_visit_another_lesson_works_with_the_server_stopped(live_folder, page):
    page.allow_errors("ERR_CONNECTION_REFUSED", "fetching the script")
    with Host(live_folder) as host:
        visit(page, host.page_url("index"))
        box = page.locator(".coneviz-player").bounding_box()
        assert abs(2 * box["x"] + box["width"] - page.viewport_size["width"]) < 20  # It is centred.
        expect(page.locator("html")).to_have_attribute("data-offline", "saved")
    visit(page, host.page_url("03_getting_nearly_feasible"))
    reach(page, "depth")
    drag(page, "probe", [0.208, 0.978])
    expect(task(page, "just-outside")).to_have_attribute("data-verdict", "right")


def test_default_experiments_come_prepared_and_a_long_one_leaves_python_listening(live, page):
    visit(page, live.page_url("07_the_race"))
    assert in_python(page, "import json; json.__file__").endswith(".pyc")
    in_python(page, COUNT_LOOK_UPS)
    reach(page, "stall")
    assert in_python(page, "len(found) > 0 and all(found)")

    reach(page, "papers-sigma")
    control(page, "budget").get_by_role("combobox").select_option(label="500,000")
    progress = page.locator(".coneviz-progress:visible")
    expect(progress).to_contain_text("step")
    card = page.locator('[data-name="papers-sigma"] .coneviz-task').first
    card.get_by_text("Worked solution").click()
    expect(card.locator("details p").first).to_be_visible()
    progress.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    assert not in_python(page, "all(found)")


def test_when_python_ends_the_recording_returns_and_a_new_python_has_the_settings(live, page):
    reach(visit(page, live.page_url("01_cones_and_width")), "least-lean")
    slide(page, "opening", 120)
    width = reading(page, "width τ")
    expect(width).to_have_text("0.866")  # sin 60°
    page.workers[-1].evaluate("void Promise.reject(new Error('out of memory'))")
    python_is(page, "failed")
    expect(page.locator(".coneviz-python")).to_contain_text("out of memory")
    expect(width).to_have_text("0.500")

    page.get_by_role("button", name="Try again").click()
    python_is(page, "ready")
    settled(page)
    expect(width).to_have_text("0.866")
