"""The course where QuickJS cannot be imported, as on an Intel Mac."""

import os
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser import course, harness
from tests.browser.deployment import visiting

ADVICE = "pip install quickjs-ng"


@pytest.fixture
def no_engine(tmp_path):
    """An environment in which the import fails, in every Python that is started."""
    (tmp_path / "quickjs.py").write_text("raise ModuleNotFoundError('quickjs')")
    return {"PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ["PYTHONPATH"]])}


def test_the_menus_say_what_is_missing_and_save_what_they_can(no_engine, tmp_path, page):
    with harness.serve(harness.course_copy(tmp_path / "course"), environment=no_engine) as server:
        course.reach(course.visit(page, server.page_url(visiting.LESSON)), "near-feasible")
        sketch = page.locator(".coneviz-sketch .coneviz-stage").first
        sketch.get_by_label("Save", exact=True).press("Enter")
        sketch.get_by_role("button", name="Save as PDF").click()
        expect(sketch.get_by_text(ADVICE)).to_be_in_viewport(ratio=1)
        with page.expect_download() as download:
            sketch.get_by_role("button", name="Save as PNG").click()
        assert download.value.path().read_bytes().startswith(b"\x89PNG")

        player = course.visit(page, server.page_url("playground", course.NEEDLE)).locator(
            ".coneviz-player"
        )
        player.get_by_text("Export", exact=True).click()
        player.get_by_role("button", name="Width chart as SVG").click()
        expect(player.get_by_text(ADVICE)).to_be_in_viewport(ratio=1)
        player.get_by_text("Export", exact=True).click()
        with page.expect_download() as download:
            player.get_by_role("button", name="The whole run as HTML").click()
        assert b"coneviz-run" in download.value.path().read_bytes()
        page.leave()


def test_a_static_site_is_written_and_plays(no_engine, tmp_path, page):
    source = "import coneviz as cv; cv.Player(cv.solve(cv.example('wedge')))"
    harness.write_notebook(tmp_path / "index.ipynb", source)
    command = [*harness.CONEVIZ, "export", tmp_path, "-o", tmp_path / "site"]
    subprocess.run(command, env=os.environ | no_engine, check=True)
    page.goto((tmp_path / "site" / "index.html").as_uri())
    visiting.step_through(page)
