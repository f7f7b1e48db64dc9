"""No click, reload, second tab or failing store loses a student's work.

`version_1/stored_work.json` is what a browser held under the one key of an earlier release.
"""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from coneviz.course import links
from coneviz.course.work import read_work
from tests.browser import harness
from tests.browser.course import (
    downloaded,
    drag,
    give,
    load,
    reach,
    reading,
    state_in,
    task,
    visit,
    work_menu,
)

LESSON = "01_cones_and_width"
OLD = (Path(__file__).parents[1] / "course" / "version_1" / "stored_work.json").read_text("utf-8")
OLD_KEY = "coneviz-work-1"

SMALL_PAGE = """
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import NumberTask, OpenTask
page = Page("extend")
about = dict(measure=lambda: 2500, right=2500, wrong=1, hint="Square it.", solution="")
number = NumberTask("predict", "Fifty fifties?", name="number", **about)
words = [OpenTask("Why?", name=name, solution="") for name in ("why", "how")]
display(page.header, page.tasks(number, *words))
"""

REFUSE_WRITES = """() => {
    const usual = Storage.prototype.setItem;
    window.allowWrites = () => { Storage.prototype.setItem = usual };
    Storage.prototype.setItem = () => { throw new DOMException("Full", "QuotaExceededError") };
}"""


@pytest.fixture(scope="module")
def small(server):
    return server.add_notebook("small", SMALL_PAGE)


def box(page, name):
    return task(page, name).get_by_role("textbox")


def reload(page):
    page.reload()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")


def is_at(page, step):
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", step)


def test_start_again_is_undone_after_a_double_click_a_reload_and_new_writing(page, small):
    visit(page, small)
    box(page, "why").fill("A long explanation.")
    give(page, "number", "2500")
    work_menu(page, "Start again", clicks=2)
    expect(box(page, "why")).to_have_value("")
    work_menu(page, "Start again")
    reload(page)
    box(page, "why").fill("Newer.")
    box(page, "how").fill("Only now.")
    work_menu(page, "Undo", clicks=2)
    expect(task(page, "number")).to_have_attribute("data-verdict", "right")
    expect(box(page, "why")).to_have_value("Newer.")
    reload(page)
    work_menu(page, "Use the earlier")
    expect(box(page, "why")).to_have_value("A long explanation.")
    work_menu(page, "Undo")
    expect(box(page, "why")).to_have_value("Newer.")
    work_menu(page, "Erase for good", clicks=2)
    work_menu(page, "Cancel")
    expect(box(page, "how")).to_have_value("Only now.")


def test_a_file_replaces_only_older_answers_and_can_be_taken_out(page, new_page, small, tmp_path):
    elsewhere = visit(new_page(), small)
    visit(page, small)
    box(page, "how").fill("Older here.")
    box(elsewhere, "how").fill("Newer in the file.")
    box(elsewhere, "why").fill("Older in the file.")
    box(elsewhere, "number").fill("7")
    box(page, "why").fill("Newer here.")
    load(page, downloaded(elsewhere, tmp_path / "work.json"))
    expect(box(page, "how")).to_have_value("Newer in the file.")
    expect(box(page, "why")).to_have_value("Newer here.")
    work_menu(page, "Use the file’s instead")
    expect(box(page, "why")).to_have_value("Older in the file.")
    work_menu(page, "Undo", clicks=2)
    expect(box(page, "why")).to_have_value("Newer here.")
    expect(box(page, "how")).to_have_value("Newer in the file.")
    box(page, "number").fill("8")
    reload(page)
    work_menu(page, "Undo")
    expect(box(page, "how")).to_have_value("Older here.")
    expect(box(page, "number")).to_have_value("8")


def test_a_failed_write_costs_neither_tab_its_answers(page, small):
    visit(page, small).evaluate(REFUSE_WRITES)
    other = visit(page.context.new_page(), small)
    box(page, "why").fill("Not stored.")
    expect(page.locator(".coneviz-work summary")).to_have_text("My work (not kept)")
    box(other, "how").fill("Stored.")
    expect(box(page, "how")).to_have_value("Stored.")
    page.evaluate("allowWrites()")
    box(page, "number").fill("1")
    expect(box(other, "why")).to_have_value("Not stored.")
    expect(box(other, "how")).to_have_value("Stored.")

    page.evaluate(REFUSE_WRITES)
    box(page, "why").fill("Not stored either.")
    work_menu(other, "Start again")
    expect(box(page, "why")).to_have_value("")
    work_menu(page, "Undo")
    expect(box(page, "why")).to_have_value("Not stored either.")


def test_unreadable_work_is_left_alone_and_can_be_downloaded(page, small, tmp_path):
    box(visit(page, small), "why").fill("Cut short.")
    ((key, text),) = page.evaluate("Object.entries(localStorage)")
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [key, text[:-9]])
    reload(page)
    notice = page.get_by_role("alert").filter(has_text="cannot be read")
    notice.get_by_role("button", name="Dismiss").click()
    box(page, "why").fill("Written afterwards.")
    work_menu(page, "Start again")
    work_menu(page, "Undo")
    reload(page)
    expect(box(page, "why")).to_have_value("Written afterwards.")
    expect(notice).to_have_count(0)
    assert page.evaluate("key => localStorage.getItem(key)", key) == text[:-9]
    assert downloaded(page, tmp_path / "cut.txt", "Download it").read_text("utf-8") == text[:-9]


def test_the_first_answer_the_tries_and_the_hint_outlast_a_reload(page, small, tmp_path):
    card = task(visit(page, small), "number")
    box(page, "number").fill("many")
    card.get_by_role("button", name="Check").click()
    expect(card).to_contain_text("Type a number")
    give(page, "number", "100")
    card.get_by_role("button", name="Check").dblclick()
    expect(card).to_contain_text("Square it.")
    reload(page)
    expect(card).to_contain_text("Square it.")
    give(page, "number", "2,500")
    expect(card).to_contain_text("Your answer was read as 2500.")
    attempt = read_work(downloaded(page, tmp_path / "work.json")).pages["extend"]["number"]
    assert (attempt.answer, attempt.verdict, attempt.tries) == ("2,500", "right", 2)
    assert (attempt.first_answer, attempt.first_verdict) == ("100", "wrong")


def test_work_of_the_earlier_release_opens_whole_and_gets_no_tries(page, server, small, tmp_path):
    visit(page, small).evaluate("([key, text]) => localStorage.setItem(key, text)", [OLD_KEY, OLD])
    visit(page, server.page_url(LESSON))
    whole = json.loads(downloaded(page, tmp_path / "work.json").read_text("utf-8"))
    assert whole["student"] == "Student 2"
    for name, old in json.loads(OLD)["pages"].items():
        assert whole["pages"][name]["tasks"] == old["tasks"]
    give(page, "opening-of-the-dual", "160")
    attempts = read_work(downloaded(page, tmp_path / "work.json")).pages[LESSON]
    attempt = attempts["opening-of-the-dual"]
    assert (attempt.verdict, attempt.tries, attempt.first_verdict) == ("right", None, "")

    work_menu(page, "Start again")
    visit(page, small)
    expect(page.get_by_label("Your name")).to_have_value("")
    work_menu(page, "Erase for good")
    work_menu(page, "Yes, erase it")
    assert "Student 2" not in page.evaluate("JSON.stringify(localStorage)")


def test_start_again_resets_figure_and_place_in_every_tab_and_undo_restores_them(page, server):
    thin, width = task(page, "make-it-thin"), reading(page, "width τ of F")
    reach(visit(page, server.page_url(LESSON)), "width")
    usual = width.inner_text()
    drag(page, "a₁", [0.9, 0.05])
    drag(page, "a₂", [-0.9, 0.05])
    expect(thin).to_have_attribute("data-verdict", "right")
    solved = width.inner_text()

    other = visit(page.context.new_page(), server.page_url("index"))
    work_menu(other, "Start again")
    is_at(page, "inequalities")
    reach(page, "width")
    thin.get_by_role("button", name="Check").click()
    expect(thin).to_have_attribute("data-verdict", "wrong")
    expect(width).to_have_text(usual)
    reach(page, "dual")
    reload(page)
    work_menu(page, "Undo")
    is_at(page, "width")
    expect(width).to_have_text(solved)
    expect(thin).to_have_attribute("data-verdict", "right")

    def first_row():
        return state_in(page.evaluate("location.href")).settings.get("rows", [None])[0]

    harness.wait_until(lambda: first_row() == pytest.approx([0.9, 0.05], abs=0.01), "the drags")
    page.goto("about:blank")
    work_menu(other, "Start again")
    page.go_back()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    is_at(page, "inequalities")


def test_a_lesson_opens_where_it_was_left_unless_the_link_says_otherwise(page, server):
    def link(**state):
        return server.page_url(LESSON, f"state={links.encode(links.State(**state))}")

    reach(visit(page, server.page_url(LESSON)), "leaning")
    page.keyboard.press("PageDown")
    visit(page, server.page_url("index")).locator(".coneviz-cards a").first.click()
    is_at(page, "leaning")
    expect(page.get_by_text("Line 2 of 4")).to_be_in_viewport()
    is_at(visit(page, link(hidden=("solutions",))), "leaning")
    is_at(visit(page, link(views={"lesson": {"step": "inequalities", "line": 0}})), "inequalities")
    is_at(visit(page, server.page_url(LESSON)), "inequalities")


def test_a_tick_is_not_contradicted_when_the_figure_has_moved_on(page, server):
    card = task(visit(page, server.page_url("03_getting_nearly_feasible")), "just-outside")
    verdict = card.locator(".coneviz-feedback strong")
    for early in ("✗ Not yet.", "✓ Done earlier. The figure has changed since."):
        drag(page, "probe", [0.87, 0.5])
        card.get_by_role("button", name="Check").click()
        expect(verdict).to_have_text(early)
        expect(card).to_contain_text("close to the boundary")
        drag(page, "probe", [0.2, 0.98])
        expect(verdict).to_have_text("✓ Done.")
        expect(card).not_to_contain_text("close to the boundary")


def test_work_follows_a_folder_through_binders_launches_and_no_other_folder(page, tmp_path):
    port = harness.free_port()
    binder = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_REQUEST": "v2/gh/o/r/main"}
    for folder, launch, found in (("a", "x1", ""), ("a", "y2", "a x1"), ("b", "y2", "")):
        notebooks = harness.course_copy(tmp_path / folder)
        options = ["--port", port, "--base-url", f"/user/o-r-{launch}/"]
        with harness.serve(notebooks, *options, environment=binder) as server:
            visit(page, server.add_notebook("small", SMALL_PAGE))
            expect(box(page, "why")).to_have_value(found)
            box(page, "why").fill(f"{folder} {launch}")
            page.leave()
