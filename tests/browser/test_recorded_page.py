"""A lecturer's own lesson as a recording: what it checks, and what it no longer asks for."""

import nbformat
import pytest
from playwright.sync_api import expect

from coneviz.course.contents import Course
from coneviz.course.work import read_work
from coneviz.site.build import build_site
from coneviz.teach.marking import Marker
from coneviz.teach.running import inside
from tests.browser.course import control, give, reach, task, work_menu
from tests.browser.harness import write_notebook

FIRST = """
import coneviz as cv
from coneviz.teach import Choice, Lesson, Number, Slider, Try
lesson = Lesson("mine", title="Mine")
lesson.header
"""
PROSE = """## Runs

Press **Play**. Move **Width** to $0.5$, and watch. Change the variables. Drag the background.
Drag $x$. <span class="needs-python">Make it thin.</span> That is all.
"""
STEP = """
width = Slider("width", "Width", 1, 9, 3)
player = cv.Player(cv.solve(cv.example("needle", width=1e-2)))
lesson.step(
    "runs",
    player,
    width,
    Number("What is a ninth of it?", lambda: width.value / 9, name="ninth", hint="Divide."),
    Number("What is twice it?", lambda: 2 * width.value, name="twice", hint="Multiply."),
    Number("Set **Width** to 9. What is it?", lambda: width.value, name="other"),
    Try("Raise the width to 5.", lambda: width.value == 5, name="raise", solution="Slide it."),
    Try("Go to step 3.", lambda: player.step == 3, name="third", hint="Further."),
)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recorded")
    prose = nbformat.v4.new_markdown_cell(PROSE)
    write_notebook(folder / "mine.ipynb", FIRST, prose, STEP, "lesson.footer")
    build_site(folder, folder / "site")
    return folder


@pytest.fixture
def lesson(folder, page):
    page.goto((folder / "site" / "mine.html").as_uri())
    page.locator("body[data-ready]").wait_for()
    return reach(page, "runs")


def test_answers_are_checked_kept_and_marked(lesson, folder):
    give(lesson, "ninth", "0,33")
    expect(task(lesson, "ninth")).to_contain_text("Right.More exactly, it is 0.333.")
    give(lesson, "twice", "7")
    lesson.reload()
    expect(task(lesson, "twice")).to_contain_text("Not yet.Multiply.")
    expect(task(lesson, "other")).to_contain_text("Checking this answer needs Python")
    expect(task(lesson, "other").get_by_role("button")).to_be_hidden()

    task(lesson, "third").get_by_role("button", name="Check").click()
    expect(task(lesson, "third")).to_contain_text("Further.")
    lesson.get_by_role("slider", name="Step").fill("3")
    expect(task(lesson, "third")).to_contain_text("Done.")
    expect(lesson.locator(".coneviz-work")).to_contain_text("2 of 3 tasks done")

    lesson.locator(".coneviz-work summary").click()
    lesson.get_by_label("Your name").fill("Ada")
    lesson.get_by_label("Student number").fill("7")
    with lesson.expect_download() as download:
        work_menu(lesson, "Download my work")
    work, course = read_work(download.value.path()), Course.named(folder)
    assert work.pages["mine"]["ninth"].settings == {"width": 3}
    with inside(course):
        marks = [mark.mark for mark in Marker(course).marks(work, "mine")]
    assert marks == ["right", "wrong", "not done", "not done", "ticked"]


def set_python(page, state):
    page.evaluate(
        """state => {
            document.documentElement.dataset.python = state;
            document.dispatchEvent(new Event("coneviz-python")) }""",
        state,
    )


def test_instructions_go_and_come_back_with_the_state_of_python(lesson):
    marked, card = lesson.locator(".jp-MarkdownCell .needs-python"), task(lesson, "raise")
    for state in ("failed", "starting", "failed"):
        set_python(lesson, state)
        has_python = state == "starting"
        expect(marked).to_have_text(["Move Width to 0.5, and watch.", "Drag x.", "Make it thin."])
        label = marked.first.evaluate("mark => getComputedStyle(mark, '::after').content")
        assert (label == "none") == has_python
        expect(control(lesson, "width").get_by_role("slider")).to_be_enabled(enabled=has_python)
        for words in ("Raise the width", "It ticks itself"):
            expect(card.get_by_text(words)).to_be_visible(visible=has_python)
        expect(card.get_by_text("This task needs Python")).to_be_visible(visible=not has_python)
        total = 5 if has_python else 3
        expect(lesson.locator(".coneviz-work")).to_contain_text(f"0 of {total} tasks done")
    card.get_by_text("Worked solution").click()
    expect(card.get_by_text("Slide it.")).to_be_visible()
