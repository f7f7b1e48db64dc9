"""A lab in JupyterLab, where it is worked, and in a room and on the site, where it is read."""

import nbformat
import pytest
from playwright.sync_api import expect

from coneviz.course import links
from coneviz.course.work import read_work
from coneviz.site.build import build_site
from tests.browser import harness
from tests.browser.course import PHONE, task, visit, work_menu
from tests.lessons import notebooks
from tests.lessons.labs.working import ONE, TWO, cell_of, solved_notebook


def unfold(card, label):
    card.get_by_text(label, exact=True).press("Enter")


def test_a_lab_is_worked_in_jupyterlab_and_a_pass_stays(lab, page, run_in_lab, tmp_path):
    notebook, solved = notebooks.read(ONE), solved_notebook(ONE)
    cell_of(notebook, "von-neumann").source = cell_of(solved, "von-neumann").source
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    nbformat.write(notebook, lab.folder / "worked.ipynb")
    run_in_lab("worked")
    card, right = task(page, "perceptron"), cell_of(solved, "perceptron").source
    cell = page.locator(".jp-CodeCell", has=page.get_by_text('"perceptron"'))

    def run(code, outcome):
        cell.locator(".cm-content").fill(code)
        cell.locator(".cm-content").press("Control+Enter")
        expect(card).to_contain_text(outcome)

    expect(page.locator(".coneviz-footer")).to_be_visible()
    page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollTo(0, 0)")
    expect(card).to_contain_text("Not filled in yet")
    assert card.get_attribute("data-verdict") is None
    unfold(card, "Solution")
    expect(card).to_contain_text("x = x + d")

    run(right.replace("x + d", "x - d"), "The sign is wrong")
    expect(card).to_have_attribute("data-verdict", "wrong")
    expect(cell.locator(".coneviz-player")).to_have_attribute("data-step", "2")
    run(right.replace("x + d", "int('<img src=x> **a**')"), "<img src=x> **a**")
    run(right, "Passed")
    expect(cell.locator(".coneviz-player")).to_contain_text("x = x + d")
    run(right.replace("x + d", "d"), "that still counts")
    expect(card).to_have_attribute("data-verdict", "right")
    expect(card).to_have_count(1)

    page.keyboard.press("Control+s")
    expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
    page.reload()
    page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollTo(0, 0)")
    expect(card).to_have_attribute("data-verdict", "right")
    work_menu(page, "Download my work")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download anyway").click()
    download.value.save_as(tmp_path / "work.json")
    attempts = read_work(tmp_path / "work.json").pages[ONE]
    assert {name: (a.verdict, a.tries) for name, a in attempts.items()} == {
        "perceptron": ("right", 3),
        "von-neumann": ("right", 1),
    }
    assert "x = x + d" in attempts["perceptron"].answer


def expect_to_read_and_download(page):
    expect(page.get_by_text("def aim_from").first).to_be_visible()
    expect(page.locator('.coneviz-task[data-outcome="blank"]')).to_have_count(5)
    expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)
    card = task(page, "rescale")
    unfold(card, "Hint 1")
    expect(card.locator("code", has_text="np.outer")).to_be_visible()
    unfold(card, "Solution")
    expect(card.locator("pre")).to_contain_text("return B @ M")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the blank lab").click()
    assert download.value.suggested_filename == f"{TWO}.ipynb"
    assert download.value.path().read_text("utf-8") == stock_text()


def stock_text():
    return (notebooks.FOLDER / f"{TWO}.ipynb").read_text("utf-8")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "course").mkdir()
    (tmp_path / "course" / f"{TWO}.ipynb").write_text(stock_text(), "utf-8")
    return tmp_path / "course"


def test_a_room_shows_a_lab_and_offers_its_notebook(new_page, folder):
    page = new_page(viewport=PHONE)
    with harness.serve(folder, "--room", "--host", "127.0.0.1") as room:
        visit(page, room.page_url(TWO, f"token={room.token}"))
        expect_to_read_and_download(page)
        hiding = links.encode(links.State(hidden=("solutions",)))
        page.leave()
        visit(page, room.page_url(TWO, f"{links.PARAMETER}={hiding}"))
        expect(task(page, "rescale")).to_contain_text("Not filled in yet")
        expect(page.locator(".coneviz-task summary:visible")).to_have_count(0)
        page.leave()


def test_the_static_site_does_so_too(page, folder, tmp_path):
    (path,) = build_site(folder, tmp_path / "site")
    page.goto(path.as_uri())
    expect_to_read_and_download(page)
