"""A student's visit to lesson 1: the steps, the symbols, the hall, and the work that is kept."""

import csv
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from coneviz.course import links
from tests.browser import harness
from tests.browser.course import (
    PHONE,
    control,
    drag,
    give,
    load,
    reach,
    reading,
    settled,
    state_in,
    task,
    visit,
    work_menu,
)

LESSON = "01_cones_and_width"
VERSION_1 = Path(__file__).parents[1] / "course" / "version_1" / "work.json"
WORDS = '=SUM(A1) is no formula, and <b>τ</b> is "small"'


def has_the_work(page):
    expect(task(page, "obey-all")).to_have_attribute("data-verdict", "right")
    expect(task(page, "width-of-a-wedge")).to_have_attribute("data-verdict", "right")
    expect(task(page, "width-of-a-wedge").get_by_role("textbox")).to_have_value("√1/2")
    expect(task(page, "opening-of-the-dual")).to_have_attribute("data-verdict", "wrong")
    expect(task(page, "why-cuts-say-little").get_by_role("textbox")).to_have_value(WORDS)
    expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(4)


@pytest.fixture
def own_server(tmp_path_factory):
    """A server whose kernels may be killed."""
    with harness.serve(harness.course_copy(tmp_path_factory.mktemp("course"))) as running:
        yield running


def test_work_survives_a_lost_kernel_and_travels_in_a_file_that_is_marked(
    own_server, new_page, tmp_path
):
    server = own_server
    page = visit(new_page(), server.page_url(LESSON))
    page.allow_errors("WebSocket", "404", "Kernel|kernel|Cannot send")
    drag(page, "point", [0, 0])
    expect(task(page, "obey-all")).to_have_attribute("data-verdict", "right")
    give(page, "width-of-a-wedge", "√1/2")
    reach(page, "dual")
    expect(reading(page, "opening of F*")).to_have_count(0)
    give(page, "opening-of-the-dual", "70°")
    expect(reading(page, "opening of F*")).to_have_text("160°")

    for kernel in server.kernels():
        kernel.kill()
    expect(page.locator(".coneviz-lost")).to_be_visible()
    task(page, "why-cuts-say-little").get_by_role("textbox").fill(WORDS)
    with page.expect_event("load"):
        page.get_by_role("button", name="Reload and keep my place").click()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", "least-lean")
    expect(task(page, "why-cuts-say-little")).to_be_in_viewport(ratio=1)
    has_the_work(page)
    reach(page, "dual")
    expect(reading(page, "opening of F*")).to_have_text("160°")

    page.get_by_text("My work", exact=True).click()
    page.get_by_label("Your name").fill("Student 7")
    page.get_by_label("Student number").fill("007")
    with page.expect_download() as download:
        work_menu(page, "Download my work")
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    visit(page, server.page_url("index"))
    expect(page.locator(".coneviz-cards a").first).to_contain_text("3 of 17 done")
    work_menu(page, "Start again")
    expect(page.locator(".coneviz-cards")).not_to_contain_text("done")
    work_menu(page, "Undo")
    expect(page.locator(".coneviz-titlebar nav")).to_contain_text("3 of 17 done")
    work_menu(page, "Start again")
    work_menu(page, "Erase for good")
    work_menu(page, "Yes, erase it")
    assert "√" not in page.evaluate("JSON.stringify(localStorage)")
    expect(page.get_by_role("button", name="Undo")).to_have_count(0)

    elsewhere = visit(new_page(), server.page_url(LESSON))
    (tmp_path / "cut.json").write_bytes(saved.read_bytes()[:200])
    load(elsewhere, tmp_path / "cut.json")
    expect(elsewhere.locator(".coneviz-work")).to_contain_text("not a whole file")
    load(elsewhere, saved)
    has_the_work(elsewhere)
    load(elsewhere, VERSION_1)
    expect(task(elsewhere, "doubled").get_by_role("radio", name="always")).to_be_checked()

    printed = subprocess.run([*harness.CONEVIZ, "marks", saved], capture_output=True, check=True)
    rows = {row["task"]: row for row in csv.DictReader(printed.stdout.decode().splitlines())}
    assert {name: row["mark"] for name, row in rows.items() if row["mark"] != "not done"} == {
        "obey-all": "ticked",
        "width-of-a-wedge": "right",
        "opening-of-the-dual": "wrong",
        "why-cuts-say-little": "written",
    }
    assert rows["why-cuts-say-little"]["answer"] == f"'{WORDS}"
    assert rows["obey-all"]["student"] == "Student 7"


@pytest.fixture(scope="module")
def lesson(new_module_page, server):
    return visit(new_module_page(has_touch=True), server.page_url(LESSON))


def test_scrolling_sets_the_figure_up_and_keeps_what_was_dragged(lesson):
    header = lesson.locator(".coneviz-header")
    reach(lesson, "width")
    drag(lesson, "a₁", [0.9, 0.05])
    drag(lesson, "a₂", [-0.9, 0.05])
    expect(task(lesson, "make-it-thin")).to_have_attribute("data-verdict", "right")
    thin = reading(lesson, "width τ of F").inner_text()
    task(lesson, "widen-the-pyramid").scroll_into_view_if_needed()
    expect(header).to_have_attribute("data-step", "space")
    expect(lesson.locator(".coneviz-stage")).to_have_attribute("data-dim", "3")
    task(lesson, "make-it-thin").scroll_into_view_if_needed()
    expect(reading(lesson, "width τ of F")).to_have_text(thin)
    harness.wait_until(
        lambda: state_in(lesson.evaluate("location.href")).views["lesson"]["step"] == "width",
        "the address to name the step",
    )


@pytest.mark.parametrize("way", ["hover", "tap", "focus"])
def test_a_symbol_lights_its_object_and_opens_its_definition(lesson, way):
    reach(lesson, "width")
    picture, definition = lesson.locator(".coneviz-stage"), lesson.get_by_role("tooltip")
    getattr(lesson.locator('a[href="#centre"]').first, way)()
    expect(definition).to_contain_text("deepest inside")
    expect(definition).to_be_in_viewport(ratio=1)
    expect(picture).to_have_attribute("data-lit", "1")
    lesson.keyboard.press("Escape")
    expect(definition).to_have_count(0)
    expect(picture).to_have_attribute("data-lit", "0")


def test_a_clicker_moves_through_a_proof_in_full_screen(lesson):
    def type_size():
        return reading(lesson, "width τ").evaluate("e => parseFloat(getComputedStyle(e).fontSize)")

    reach(lesson, "leaning")
    usual = type_size()
    lesson.get_by_role("button", name="Full screen").click()
    assert type_size() > 1.3 * usual
    assert lesson.locator(".coneviz-figure").bounding_box()["width"] > 1300
    lesson.get_by_role("button", name="Show the text").click()
    expect(lesson.locator("li[data-line]:visible")).to_have_count(1)
    expect(reading(lesson, "⟨d, z̄⟩")).to_have_count(0)
    lesson.keyboard.press("PageDown")
    expect(lesson.locator("li[data-line]:visible")).to_have_count(2)
    expect(reading(lesson, "⟨d, z̄⟩")).to_be_in_viewport()
    # All within one frame, before any of the new lines has been scrolled into view.
    lesson.evaluate(
        """keys => keys.forEach(key => document.body.dispatchEvent(
            new KeyboardEvent("keydown", {key, bubbles: true})))""",
        ["ArrowRight", "PageDown", "PageDown"],
    )
    expect(control(lesson, "opening")).to_be_in_viewport()
    lesson.keyboard.press("PageUp")
    expect(lesson.locator("li[data-line]:visible")).to_have_count(4)
    lesson.get_by_role("button", name="Leave full screen").click()
    assert type_size() == usual


def test_an_old_class_link_opens_the_released_figure_and_can_hide_the_solutions(new_page, server):
    state = links.State({"cone": "semidefinite", "dimension": 3}, {}, ("cone", "solutions"))
    page = visit(new_page(viewport=PHONE), f"{server.page_url(LESSON)}?state={links.encode(state)}")
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", "weights")
    expect(task(page, "row-as-a-cut")).to_be_in_viewport(ratio=1)
    expect(control(page, "dimension").get_by_role("radio", name="3D")).to_be_checked()
    expect(control(page, "cone")).to_be_hidden()
    expect(page.locator(".coneviz-task summary:visible")).to_have_count(0)
    settled(page)
    drag(page, "x", [0, 0, 1])
    expect(page.get_by_text("it is a solution")).to_be_in_viewport(ratio=1)


def test_in_jupyterlab_each_step_has_its_figure_and_voila_has_the_same_work(lab, run_in_lab):
    page = run_in_lab(LESSON)
    step = page.locator('.coneviz-step[data-name="inequalities"]')
    expect(page.locator(".jp-InputPrompt").filter(has_text="*")).to_have_count(0)
    page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollTo(0, 0)")
    step.scroll_into_view_if_needed()
    drag(page, "point", [0, 0])
    expect(task(page, "obey-all")).to_have_attribute("data-verdict", "right")
    step = page.locator('.coneviz-step[data-name="one-wall"]')
    page.locator(".jp-WindowedPanel-outer").hover()
    harness.wait_until(lambda: step.is_visible() or page.mouse.wheel(0, 200), "the third step")
    step.locator(".coneviz-step-figure").scroll_into_view_if_needed()
    expect(step).to_contain_text("⟨a₁, x⟩")

    page.evaluate("delete Element.prototype.requestFullscreen")  # As on an iPhone.
    figure = step.locator(".coneviz-step-figure")
    figure.get_by_role("button", name="Full screen").click()
    assert figure.bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
    figure.get_by_role("button", name="Full screen").click()
    assert figure.bounding_box()["x"] > 0

    dashboard = visit(page.context.new_page(), lab.page_url("index"))
    expect(dashboard.locator(".coneviz-cards a").first).to_contain_text("1 of 17 done")
