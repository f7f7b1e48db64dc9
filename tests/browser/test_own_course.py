"""A lecturer's folder, from the first visit to the gradebook and the site."""

import csv
import io
import re
import sys
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.client import get
from tests.browser.course import give, reach, slide, task, visit, work_menu
from tests.teach.courses import own_lesson, stock_lesson

STOCK = "03_getting_nearly_feasible"
PROSE = """## A run

![The set-up](figures/set%20up.png) Here are [the data](data.csv), after [lesson 3](%s.ipynb).
[Lesson 4](04_rescaling.ipynb) comes next week, with [its sheet](sheet.pdf).
<!-- [The answers](answers.txt) -->""".replace("%s", STOCK)
CODE = [
    """result = cv.solve(cv.example("needle"))
count = Number("How many? See [lesson 5](05_deep_against_plain.ipynb).", 10, name="count")
lesson.step("run", cv.Player(result), count)""",
    """import matplotlib.pyplot as plt
size = Slider("size", "Size", 1, 9, 1, step=1)
def line():
    plt.plot([0, 1], [0, size.value])
    plt.title(f"Slope {size.value:g}")
big = Try("Make it steep.", lambda: size.value > 5, name="steep")
lesson.step("line", size, line, big, Explain("Why?", name="why"))""",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mine")
    stock_lesson(folder, STOCK, without=["depth"], as_name="01_start")
    own_lesson(folder, PROSE, CODE[0], "## A line", *CODE[1].split("\n", 1))
    (folder / "figures").mkdir()
    Image.new("RGB", (40, 30), "teal").save(folder / "figures" / "set up.png")
    for name in ("data.csv", "answers.txt"):
        (folder / name).write_text(name)
    return folder


@pytest.fixture(scope="module")
def served(folder):
    with harness.serve(folder) as server:
        yield server


def addresses(page):
    """Those of all links and images on the page, but for the glossary and inlined images."""
    found = page.locator("a[href], img[src]").evaluate_all("all => all.map(e => e.href ?? e.src)")
    return {url for url in found if "#" not in url and not url.startswith("data:")}


def check_own_lesson(page, ending):
    expect(page.locator("h1")).to_have_text("9. My lesson")
    menu = page.get_by_role("navigation", name="Course").locator(".coneviz-menu-panel a")
    expect(menu).to_have_text([re.compile("^1. Getting nearly"), re.compile("^9. My lesson")])
    expect(page.get_by_role("link", name="lesson 1", exact=True)).to_have_attribute(
        "href", f"01_start.{ending}"
    )
    expect(task(page, "count")).to_contain_text("See lesson 5.")
    expect(task(page, "count").get_by_role("link")).to_have_count(0)
    expect(page.get_by_text("Lesson 4 comes next week, with its sheet.")).to_be_visible()
    expect(page.get_by_alt_text("The set-up")).to_have_js_property("naturalWidth", 40)


def test_a_folder_is_served_worked_handed_in_and_marked(served, page, command, tmp_path):
    cells = nbformat.read(served.folder / "09_mine.ipynb", as_version=4).cells
    own = [cell.source for cell in cells[1:-1] if cell.cell_type == "code"]
    assert len("\n".join(own).splitlines()) + 4 < 15  # an import, the lesson, header and footer

    visit(page, served.url)
    expect(page.locator("h1")).to_have_text("1. Getting nearly feasible")
    numbers = page.locator(".coneviz-task > b > span")
    expect(numbers).to_have_text([str(k) for k in range(1, 7)])
    found = addresses(page)
    page.locator(".coneviz-task[data-form=open]").get_by_role("textbox").fill("It is short.")
    page.locator(".coneviz-footer .coneviz-next").click()
    expect(page.locator("h1")).to_have_text("9. My lesson")
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    check_own_lesson(page, "ipynb")
    give(page, "count", "9")
    give(page, "count", "10")
    expect(task(page, "count").get_by_text("Worked solution")).to_be_hidden()
    slide(reach(page, "line"), "size", 7)
    expect(page.get_by_role("heading", name="A line")).to_be_in_viewport()
    expect(page.get_by_alt_text("Slope 7")).to_be_visible()
    expect(task(page, "steep")).to_have_attribute("data-verdict", "right")
    expect(page.locator(".coneviz-meter")).to_have_text(["1 of 6 done", "2 of 3 done"])

    found |= addresses(page)
    assert {unquote(url.rpartition("/")[2]) for url in found} == {
        *("01_start.ipynb", "09_mine.ipynb", "data.csv", "set up.png")
    }
    files = [url for url in found if not url.endswith(".ipynb")]
    assert all(page.request.get(url).ok for url in files)
    assert page.request.get(f"{served.url}voila/render/answers.txt").status == 404

    work_menu(page, "Download my work")
    expect(page.get_by_text("type your name and student number")).to_be_visible()
    page.get_by_label("Your name").fill("Student 1")
    page.get_by_label("Student number").fill("0042")
    with page.expect_download() as download:
        work_menu(page, "Download my work")
    download.value.save_as(path := tmp_path / download.value.suggested_filename)
    status, output, _ = command("marks", path, "--notebooks", served.folder, "--totals")
    (row,) = csv.DictReader(io.StringIO(output))
    assert (status, path.name) == (0, "coneviz-work-Student-1-0042.json")
    assert list(row.values())[:6] == ["Student 1", "0042", "2", "1", "7", "1"]


def test_the_folder_is_exported_with_its_files_and_no_dead_link(folder, page, command, tmp_path):
    site = tmp_path / "site"
    assert command("export", folder, "-o", site)[0] == 0
    written = {path.relative_to(site).as_posix() for path in site.rglob("*.*")}
    pages = {"index.html", "01_start.html", "09_mine.html"}
    assert written == {*pages, "data.csv", "figures/set up.png"}
    found = set()
    for name in ("index", "09_mine"):
        page.goto((site / f"{name}.html").as_uri())
        expect(page.locator("body")).to_have_attribute("data-ready", "true")
        found |= addresses(page)
    check_own_lesson(page, "html")
    expect(reach(page, "line").get_by_alt_text("Slope 1")).to_be_visible()
    assert {unquote(urlsplit(url).path) for url in found} == {
        str(site / name) for name in written - {"index.html"}
    }


def test_a_mistake_is_shown_at_the_top_with_its_cell(served, page):
    steps = [f'lesson.step("{s}", Number("How <b>many</b>?", 1, name="count"))' for s in "ab"]
    own_lesson(served.folder, "## A", steps[0], "## B", steps[1], name="10_wrong")
    page.allow_errors("error when executing cell")
    try:
        page.goto(served.page_url("10_wrong"))
        shown = page.locator(".coneviz-mistake")
        expect(shown).to_contain_text("10_wrong.ipynb has a mistake in cell 5")
        expect(shown).to_contain_text("Two tasks are called 'count'")
        expect(shown).to_be_in_viewport()
        assert "A page stopped with InputError" in served.log() and "Traceback" not in served.log()
    finally:
        (served.folder / "10_wrong.ipynb").unlink()


def test_in_jupyterlab_a_cell_can_be_run_again_and_dead_links_are_text(lab, run_in_lab):
    prose = "## A step\n\n[Gone](77_gone.ipynb) and [here](playground.ipynb)."
    step = 'lesson.step("a", Slider("s", "Size", 1, 9, 1), Number("First?", 1, name="count"))'
    own_lesson(lab.folder, prose, step)
    page = run_in_lab("09_mine")
    expect(task(page, "count")).to_contain_text("First?")
    expect(page.locator(".jp-MarkdownCell p a")).to_have_text(["here"])
    editor = page.locator(".jp-CodeCell .cm-content").nth(1)
    editor.fill(step.replace("First", "Second").replace('"a"', '"b"'))
    editor.press("Control+Enter")
    expect(task(page, "count")).to_contain_text("Second?")
    expect(task(page, "count").locator("b")).to_have_text("1 predict")
    give(page, "count", "1")
    expect(task(page, "count")).to_have_attribute("data-verdict", "right")


@pytest.mark.parametrize("host", ["binder", "hub"])
def test_a_hosted_server_opens_the_folder_with_its_files(folder, page, tmp_path, host):
    (tmp_path / "settings.py").write_text(
        f"from pathlib import Path\nfrom coneviz.server.hosted import configure_{host}\n"
        f"configure_{host}(get_config(), Path({str(folder)!r}))"
    )
    port, environment = harness.free_port(), {"HOME": str(tmp_path), "JUPYTER_TOKEN": "t"}
    options = [f"--config={tmp_path / 'settings.py'}", f"--port={port}", "--ip=127.0.0.1"]
    command = [sys.executable, "-m", "jupyter_server", "--allow-root", *options]
    with harness.Server(command, None, environment, url=f"http://127.0.0.1:{port}/") as server:
        visit(page, f"{server.url}?token=t")
        expect(page.locator("h1")).to_have_text("1. Getting nearly feasible")
        page.locator(".coneviz-footer .coneviz-next").click()
        check_own_lesson(page, "ipynb")
        data = page.get_by_role("link", name="the data").evaluate("link => link.href")
        assert page.request.get(data, headers={"Referer": page.url}).text() == "data.csv"
        assert get(data).text != "data.csv"
        page.leave()
