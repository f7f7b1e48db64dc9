"""The static site, opened from disk."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import coneviz as cv
from coneviz.formats import loads
from coneviz.server.notebooks import course_folder
from coneviz.site.build import build_site
from tests.browser.course import load, reach, reading, task, work_menu

PAGES = ("01_cones_and_width", "playground")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    notebooks = tmp_path_factory.mktemp("notebooks")
    for name in PAGES:
        shutil.copy(course_folder() / f"{name}.ipynb", notebooks)
    build_site(notebooks, notebooks / "site")
    return notebooks / "site"


def visit(page, site, name):
    page.goto((site / f"{name}.html").as_uri())
    page.locator("body[data-ready]").wait_for()


def test_a_lesson_keeps_its_prose_pictures_and_solutions(site, page):
    visit(page, site, "01_cones_and_width")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Cones")
    expect(page.locator(".coneviz-sketch [data-draws]").first).to_be_visible()
    assert page.locator(".jp-MarkdownCell math").count() > 5
    assert "$" not in page.locator("main").inner_text()

    task = page.locator(".coneviz-task").first
    task.get_by_text("Worked solution").press("Enter")
    expect(task.locator("details .jp-RenderedMarkdown")).to_have_count(2)
    expect(task).to_contain_text("This task needs Python")
    expect(task.get_by_role("button", name="Check")).to_be_hidden()

    reach(page, "dual")
    expect(reading(page, "opening of F*")).to_have_count(0)
    page.locator('[data-name="opening-of-the-dual"]').get_by_text("Worked solution").click()
    expect(reading(page, "opening of F*")).to_have_text("160°")
    page.keyboard.press("PageDown")
    page.keyboard.press("PageDown")
    expect(reading(page, "⟨d, z̄⟩")).to_have_text("0.743")
    page.locator('[data-line="current"] a[href="#centre"]').hover()
    expect(page.get_by_role("tooltip").locator("math")).to_be_visible()

    page.get_by_text("Lessons", exact=True).click()
    page.get_by_role("link", name="Playground").first.click()
    expect(page).to_have_url((site / "playground.html").as_uri())


def test_each_site_has_its_own_work_and_place(site, page, tmp_path):
    header, wrong = page.locator(".coneviz-header"), task(page, "opening-of-the-dual")
    visit(page, site, PAGES[0])
    load(page, Path(__file__).parents[2] / "course" / "version_1" / "work.json")
    expect(wrong).to_have_attribute("data-verdict", "wrong")
    reach(page, "dual")
    work_menu(page, "Start again")
    expect(header).to_have_attribute("data-step", "inequalities")
    work_menu(page, "Undo")
    expect(reading(page, "opening of F*")).to_have_text("160°")
    assert page.locator(".coneviz-toast").inner_text() == ""

    visit(page, shutil.copytree(site, tmp_path / "other"), PAGES[0])
    expect(header).to_have_attribute("data-step", "inequalities")
    expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)
    visit(page, site, PAGES[0])
    expect(header).to_have_attribute("data-step", "dual")
    expect(wrong).to_have_attribute("data-verdict", "wrong")


def test_a_sketch_is_saved_as_png_and_pdf_says_what_it_needs(site, page):
    visit(page, site, "01_cones_and_width")
    sketch = page.locator(".coneviz-sketch").first
    sketch.get_by_label("Save", exact=True).click()
    expect(sketch).to_contain_text("PDF needs an installed coneviz.")
    with page.expect_download() as download:
        sketch.get_by_role("button", name="Save as PNG").click()
    saved = Image.open(download.value.path())
    assert saved.width > 2 * sketch.bounding_box()["width"]
    red, _, blue, alpha = np.asarray(saved).astype(int).T
    assert (alpha == 255).all() and (blue > red + 20).mean() > 0.002


def test_the_recorded_run_plays_and_the_page_says_what_needs_a_kernel(site, page):
    visit(page, site, "playground")
    player = page.locator(".coneviz-player")
    box = page.locator(".coneviz-textbox")
    last = len(cv.solve(loads(box.locator("textarea").input_value())).trace) - 1
    expect(box).to_have_attribute("inert", "")
    player.get_by_role("slider", name="Step").fill(str(last - 1))
    player.get_by_role("button", name="Play", exact=True).click()
    expect(player).to_have_attribute("data-step", str(last))

    expect(page.locator("[data-name=example] select")).to_be_disabled()
    expect(page.locator(".coneviz-recorded")).to_contain_text("need Python")
    expect(page.locator(".coneviz-recorded")).to_contain_text("Example")
    expect(page.locator(".coneviz-lost")).to_be_hidden()
    expect(page.get_by_text("Four things to try")).to_be_hidden()
    player.get_by_text("Export").click()
    expect(player.get_by_role("button", name="GIF")).to_be_disabled()
