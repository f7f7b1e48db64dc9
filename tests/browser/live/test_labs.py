"""A lab on a live site: its editors, Run and Stop, and the code in the student's work."""

import csv
import io
import subprocess

import nbformat
import pytest
from playwright.sync_api import expect

from coneviz.course.work import read_work
from coneviz.site.build import build_site
from tests.browser import harness
from tests.browser.course import PHONE, downloaded, load, task, work_menu
from tests.browser.live.hosting import Host, python_is
from tests.lessons import notebooks
from tests.lessons.labs.working import ONE, cell_of, solved_notebook

EXERCISES = (
    "perceptron",
    "orthant-oracle",
    "second-order-oracle",
    "semidefinite-oracle",
    "von-neumann",
)
RACE = len(EXERCISES)
ENDLESS = "while True:\n    pass"
CRASH = "import os\nos.abort()"
STUBBORN = "while True:\n    try:\n        while True: pass\n    except BaseException: pass"


@pytest.fixture(scope="module")
def solutions():
    solved = solved_notebook(ONE)
    return [cell_of(solved, name).source for name in EXERCISES]


@pytest.fixture(scope="module")
def blanks():
    return [cell_of(notebooks.read(ONE), name).source for name in EXERCISES]


@pytest.fixture
def without_python(live_folder, page):
    """The editors need no Python, so their tests do not wait for one."""
    page.allow_errors("503")
    with Host(live_folder) as host:
        host.refused.append("library-")
        yield host


def visit(page, host):
    page.goto(host.page_url(ONE))
    expect(editor(page, 0)).to_be_visible()
    return page


def cell(page, place):
    return page.locator(".jp-CodeCell[data-state]").nth(place)


def editor(page, place):
    return cell(page, place).get_by_role("textbox", name="Code cell")


def holds(page, place, code):
    expect(editor(page, place).locator(".cm-line")).to_have_text(code.split("\n"))


def press(page, place, label, **options):
    cell(page, place).locator(".coneviz-cell").get_by_role("button", name=label).click(**options)


def is_in(page, place, state):
    expect(cell(page, place)).to_have_attribute("data-state", state)


def run(page, place, code, state):
    editor(page, place).fill(code)
    editor(page, place).press("Shift+Enter")
    is_in(page, place, state)


def downloaded_lab(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the lab with my code").click()
    notebook = nbformat.read(download.value.path(), as_version=4)
    nbformat.validate(notebook)
    return [each.source for each in notebook.cells]


def test_a_lab_is_solved_a_loop_is_stopped_and_the_work_is_marked(page, live, solutions, tmp_path):
    visit(page, live)
    run(page, 0, solutions[0].replace("x + d", "x - d"), "done")
    expect(task(page, "perceptron")).to_contain_text("The sign is wrong")
    # The check cannot count the lines of other code, so only Stop ends this. It is no try.
    loop = f"try: exec({ENDLESS!r}, {{}})\n        except: return x"
    run(page, 0, solutions[0].replace("x = x + d", loop), "running")
    press(page, 0, "Stop")
    is_in(page, 0, "stopped")
    run(page, 0, solutions[0], "done")
    expect(cell(page, 0).locator(".coneviz-player")).to_contain_text("x = x + d")

    for place in (2, 3, 4):
        editor(page, place).fill(solutions[place])
    run(page, 1, STUBBORN, "running")
    press(page, RACE, "Run")
    is_in(page, RACE, "waiting")
    press(page, RACE, "Stop")
    is_in(page, 1, "stopped")
    holds(page, 1, STUBBORN)
    holds(page, 4, solutions[4])

    press(page, RACE, "Run", click_count=2)
    expect(cell(page, RACE)).to_contain_text("Your von Neumann")
    expect(cell(page, RACE)).to_contain_text("A cell above was stopped")
    press(page, RACE, "Show it")
    expect(editor(page, 1)).to_be_focused()
    run(page, 1, "def f(:", "error")
    expect(cell(page, 1)).to_contain_text("SyntaxError")
    run(page, 1, solutions[1], "done")
    expect(page.locator('.coneviz-task[data-verdict="right"]')).to_have_count(5)

    page.reload()
    python_is(page, "ready")
    for place, code in enumerate(solutions):
        holds(page, place, code)
        is_in(page, place, "new")
    expect(page.locator(".coneviz-player")).to_have_count(0)
    expect(page.get_by_text("not filled in").locator("visible=true")).to_have_count(0)
    expect(page.get_by_text("You passed this check").locator("visible=true")).to_have_count(5)

    work = downloaded(page, tmp_path / "work.json")
    assert [read_work(work).pages[ONE][name].tries for name in EXERCISES] == [2, 1, 1, 1, 1]
    command = [*harness.CONEVIZ, "marks", work]
    table = subprocess.run(command, capture_output=True, check=True, encoding="utf-8-sig").stdout
    rows = {row["task"]: row for row in csv.DictReader(io.StringIO(table))}
    assert [rows[name]["mark"] for name in EXERCISES] == ["ticked"] * 5
    assert "x = x + d" in rows["perceptron"]["answer"]


def test_code_outlasts_reset_a_second_tab_and_start_again(page, without_python, blanks, tmp_path):
    mine = "# <b>é</b>\nx = 1"
    other = visit(page.context.new_page(), without_python)
    editor(visit(page, without_python), 0).fill(mine)
    holds(other, 0, mine)
    other.close()
    python_is(page, "failed")
    expect(cell(page, 0).get_by_role("button", name="Run")).to_be_disabled()
    expect(page.locator(".coneviz-instructions")).to_contain_text("Python is not running")

    editor(page, 0).fill("#" * 100_001)
    expect(cell(page, 0).get_by_role("alert")).to_contain_text("That was not put in")
    press(page, 0, "Reset", click_count=2)
    holds(page, 0, blanks[0])
    page.reload()
    press(page, 0, "Bring back my code")
    holds(page, 0, mine)

    work = downloaded(page, tmp_path / "work.json")
    work_menu(page, "Start again")
    holds(page, 0, blanks[0])
    work_menu(page, "Undo")
    holds(page, 0, mine)
    editor(page, 0).fill("newer = 1")
    load(page, work)
    expect(page.locator(".coneviz-work")).to_contain_text("kept the code of 1 cell")
    holds(page, 0, "newer = 1")
    work_menu(page, "Use the file’s instead")
    holds(page, 0, mine)


def test_the_editor_indents_and_is_no_trap_for_the_keyboard(page, without_python, blanks):
    visit(page, without_python).set_viewport_size(PHONE)
    editor(page, 0).focus()
    page.keyboard.press("Tab")
    expect(editor(page, 0)).not_to_be_focused()
    holds(page, 0, blanks[0])

    editor(page, 0).click()
    page.keyboard.press("Control+a")
    page.keyboard.type("if x:\ny")
    page.keyboard.press("Tab")
    assert editor(page, 0).inner_text() == "if x:\n        y"
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(editor(page, 0)).not_to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_code_finds_its_cell_in_a_lecturers_copy_whose_answers_earn_nothing(
    page, without_python, solutions, tmp_path
):
    visit(page, without_python)
    long = "print('ran')\n#" + "long " * 1200
    for place, code in enumerate([long, "second = 2"]):
        editor(page, place).fill(code)
    work = downloaded(page, tmp_path / "work.json")

    copy = solved_notebook(ONE)
    added = nbformat.v4.new_code_cell("def perceptron(): pass", metadata={"tags": ["show-code"]})
    copy.cells.remove(cell_of(copy, "orthant-oracle"))
    copy.cells.insert(3, added)
    for number, each in enumerate(copy.cells, 1):
        each.id = each.id if each is added else f"cell-{number}"
    (tmp_path / "course").mkdir()
    nbformat.write(copy, tmp_path / "course" / f"{ONE}.ipynb")
    build_site(tmp_path / "course", tmp_path / "site", live=True)
    with Host(tmp_path / "site") as host:
        load(visit(page, host), work)
        expect(editor(page, 1)).to_contain_text("print('ran')")
        expect(page.locator(".coneviz-instructions")).to_contain_text("no longer has")
        run(page, 0, "print(6 * 7)", "done")
        expect(page.locator(".coneviz-outputs > pre")).to_have_text(["42"])
        expect(page.locator('.coneviz-task[data-outcome="right"]')).to_have_count(4)
        expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)

        page.allow_errors("fatal error", "unreachable", "Abort")
        run(page, 0, CRASH, "error")
        expect(cell(page, 0)).to_contain_text("Python had to be started again")
        sources = downloaded_lab(page)
        page.leave()
    expected = {added.source: CRASH, solutions[0]: long}
    assert sources[:-2] == [expected.get(each.source, each.source) for each in copy.cells]
    assert sources[-1] == "second = 2"
