"""The page kit in a browser, on a small dashboard made for the purpose."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from coneviz.course.contents import Course
from tests.browser import harness
from tests.browser.course import (
    answer,
    choose,
    control,
    copied_link,
    reading,
    slide,
    state_in,
    visit,
)

LABEL = "<img src=x onerror=alert(1)>"

SETUP = f'''
import random, time
from coneviz import InputError
from coneviz.drawing.shapes import Globe
from coneviz.widgets import controls as c
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.tasks import NumberTask

page, readout, drawn = Page("03_getting_nearly_feasible"), Readout(), []
cone, width, seed, sketch = c.cone(), c.width(0.01), c.seed(), Sketch([Globe()], dim=3, height=200)
text = page.remember("text", "", str)

def redraw():
    if seed.value == 13:
        raise InputError("{LABEL} is unlucky.")
    time.sleep(0.02)
    drawn.append(1)
    shown = dict(cone=cone.value, width=width.value, seed=seed.value)
    shown.update(text=len(text.value), draws=len(drawn))
    readout.show({{name: str(value) for name, value in shown.items()}})

def endless(job):
    while True:
        job.progress(1, 4)

def fill():
    text.value = random.Random(0).randbytes(10_000).hex()

bar = page.controls(cone, width, seed)
buttons = page.controls(
    c.Button("run", "Run", lambda: buttons.start(endless, print, "Racing")),
    c.Button("save", "Save", lambda: page.download("σ.txt", "τ = 1/8")),
    c.Button("fill", "Fill", fill),
)
page.watch(redraw, cone, width, seed, text)
page.track("picture", sketch, "camera")
tasks = page.tasks(NumberTask(
    "predict", "What is $1/w$?", measure=lambda: 1 / width.value, right=100, wrong=1,
    hint="Divide by $w$.", solution="A secret.",
))
page.header
'''
CELLS = (SETUP, "column(bar, buttons, readout, sketch, tasks)")


@pytest.fixture(scope="module")
def url(server):
    return server.add_notebook("kit", *CELLS)


def camera(page):
    return page.locator(".coneviz-stage").evaluate("stage => stage.drawn.camera")


def file_after_the_kit(folder):
    """Other tests add notebooks too."""
    course = Course.read(folder)
    return course.neighbours(course.entry("kit"))[1].file


def test_controls_tasks_background_work_and_downloads(page, url, server):
    visit(page, url)
    expect(page).to_have_title("Getting nearly feasible · coneviz")
    expect(page.get_by_role("link", name=re.compile("^Next"))).to_have_attribute(
        "href", file_after_the_kit(server.folder)
    )

    # Sixty moves in one burst are drawn twice: the first, and the newest.
    control(page, "width").get_by_role("slider").evaluate(
        """slider => { for (let place = -79; place <= -20; place++) {
            slider.value = place / 10 + 1; slider.dispatchEvent(new Event("input")) } }"""
    )
    expect(reading(page, "width")).to_have_text("0.1")
    expect(reading(page, "draws")).to_have_text("3")

    seed, message = control(page, "seed"), page.locator(".coneviz-message").first
    for typed, said in (("13", f"{LABEL} is unlucky."), ("-1", "must be a whole number")):
        seed.get_by_role("spinbutton").fill(typed)
        page.keyboard.press("Enter")
        expect(message).to_contain_text(said)
    expect(seed.get_by_role("spinbutton")).to_have_value("13")
    expect(page.locator("img")).to_have_count(0)
    seed.get_by_role("button", name="Next seed").click()
    expect(reading(page, "seed")).to_have_text("14")
    expect(message).to_be_empty()

    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("Racing… 1 of 4")).to_be_visible()
    control(page, "cone").get_by_role("radio", name="Orthant").press("ArrowRight")
    expect(reading(page, "cone")).to_have_text("second_order")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("progressbar")).to_have_count(0)

    task = answer(page, 1, "100")
    expect(task).to_have_attribute("data-verdict", "wrong")
    expect(task).to_contain_text("Divide by")
    expect(task.locator("mjx-container")).to_have_count(2)
    expect(answer(page, 1, "10")).to_have_attribute("data-verdict", "right")
    expect(task).not_to_contain_text("A secret.")
    task.get_by_text("Worked solution").press("Enter")
    expect(task).to_contain_text("A secret.")

    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").click()
    assert saved.value.suggested_filename == "σ.txt"
    assert saved.value.path().read_text(encoding="utf-8") == "τ = 1/8"

    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_class_link_a_long_link_and_a_damaged_link(new_page, url):
    teacher = visit(new_page(), url + "?token=private")
    choose(teacher, "cone", "Semidefinite")
    slide(teacher, "width", -5)
    before = camera(teacher)
    teacher.locator("canvas").press("ArrowLeft")
    harness.wait_until(lambda: camera(teacher) != before, "the camera to turn")
    teacher.get_by_label("Link for a class").click()
    teacher.get_by_role("checkbox", name="Width").check()
    teacher.get_by_role("button", name="Copy class link").click()
    expect(teacher.get_by_text("Copied.")).to_be_visible()
    link = teacher.evaluate("navigator.clipboard.readText()")
    assert "private" not in link
    assert state_in(link).hidden == ("width",)

    student = visit(new_page(), link)
    expect(reading(student, "cone")).to_have_text("semidefinite")
    expect(reading(student, "width")).to_have_text("1e-05")
    expect(control(student, "width")).to_be_hidden()
    harness.wait_until(lambda: camera(student) == camera(teacher), "the teacher's camera")

    student.get_by_role("button", name="Fill").click()
    expect(student).to_have_url(re.compile(r"\.ipynb#state="))
    assert state_in(copied_link(student)).hidden == ("width",)
    student.reload()
    expect(reading(student, "text")).to_have_text("20000")

    visit(teacher, link[:-9])
    expect(teacher.get_by_role("alert")).to_contain_text("This link is damaged")
    expect(reading(teacher, "cone")).to_have_text("orthant")


def test_on_binder_the_link_launches_a_new_server(page, server):
    binder = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_REQUEST": "v2/gh/o/r/main"}
    cells = (f"import os; os.environ.update({binder})", *CELLS)
    visit(page, server.add_notebook("hosted", *cells))
    choose(page, "cone", "Semidefinite")
    link = copied_link(page)
    assert link.startswith("https://binder.example/v2/gh/o/r/main?urlpath=voila%2Frender%2Fhosted")
    (target,) = parse_qs(urlsplit(link).query)["urlpath"]
    assert state_in(target).settings["cone"] == "semidefinite"


def test_in_jupyterlab_the_link_leads_to_the_dashboard(lab, run_in_lab):
    harness.write_notebook(lab.folder / "kit.ipynb", *CELLS)
    page = run_in_lab("kit")
    expect(page.locator(".coneviz-header")).to_have_attribute("data-ready", "true")
    choose(page, "cone", "Second-order")
    expect(reading(page, "cone")).to_have_text("second_order")
    link = copied_link(page)
    assert link.startswith(f"{lab.url}voila/render/kit.ipynb?state=")
    assert state_in(link).settings["cone"] == "second_order"
    assert "state=" not in page.url
    page.get_by_role("link", name=re.compile("^Next")).click()
    expect(page.get_by_role("tab", name=file_after_the_kit(lab.folder))).to_be_visible()
