"""A lecturer's folder as a live site."""

import gzip
import io
import subprocess
from pathlib import Path
from zipfile import ZipFile

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from coneviz.course.contents import course_folder
from tests.browser import harness
from tests.browser.course import control, copied_link, give, reach, slide, state_in, task, visit
from tests.browser.live.hosting import Host, python_is
from tests.teach.courses import own_lesson, stock_lesson

OWN = "09 größe"
SECRET = "The exam asks for 42"
MODULE = """from pathlib import Path
SLOPE = float((Path(__file__).resolve().parent / "my data" / "größe.txt").read_text())"""

CONTROLS = """import ipywidgets as w
from helpers import SLOPE
inputs = dict(
    n=w.IntSlider(1, 0, 9), log=w.FloatLogSlider(1, base=2, min=0, max=9, step=1),
    span=w.IntRangeSlider(value=(2, 4), max=9), box=w.BoundedIntText(1, max=5),
    tick=w.Checkbox(), on=w.ToggleButton(), menu=w.Dropdown(options="abc"),
    radio=w.RadioButtons(options="de"), scale=w.SelectionSlider(options="fgh"),
)
for name, each in inputs.items():
    each.description = name
def values():
    return w.Label(" ".join(str(each.value) for each in inputs.values()))
text, button, out = w.Text(description="text"), w.Button(description="Echo"), w.Output()
button.on_click(out.capture(clear_output=True)(lambda _: print(text.value[::-1])))
rise = Number("Slope times n?", lambda: SLOPE * inputs["n"].value, name="rise")
with out:
    print("Nothing yet")
dot = w.Image(value=b'<svg xmlns="http://www.w3.org/2000/svg" width="7"/>', format="svg+xml")
more = w.VBox([text, button, out, dot, w.ColorPicker()])
lesson.step("controls", *inputs.values(), values, more, rise)"""

PLOT = """size, sums = Slider("size", "Size", 1, 9, 2, step=1), [0]
def line():
    plt.plot([0, 1], [0, size.value])
    plt.title(f"Slope {size.value:g}")
lesson.step(
    "plot", size, line, Try("Make it steep.", lambda: size.value > 5, name="steep"),
    Number("Twice the slope?", lambda: 2 * size.value, name="twice", hint="Double it."),
)"""

# The task on `sums` has the answer 0 at the recorded size, whether or not `add` has run.
STALE = """from scipy.special import comb
def add():
    sums.append(comb(5, 2))
add()
print("The sum is", sum(sums))"""

TOUCHES = """import os
os.listdir()
open("marks.csv", "a").close()"""


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    folder, site = tmp_path_factory.mktemp("my course"), tmp_path_factory.mktemp("site")
    added = 'from scipy.special import comb\nextra = Number("C(5, 2)?", comb(5, 2), name="extra")\n'
    changed = {"wedge": added + 'lesson.step("wedge", extra, question="How wide, then?")'}
    stock_lesson(folder, "01_cones_and_width", as_name="02_cones", changed=changed)
    own_lesson(
        folder,
        *("import matplotlib.pyplot as plt", "## A plot", PLOT),
        *("## Again", 'lesson.step("again", Try("Once more.", lambda: size.value > 6))'),
        *("## Controls", CONTROLS),
        *("## Sums", STALE, 'slid = lambda: w.Label(f"size {size.value:g}")'),
        'lesson.step("live", size, slid, Try("Enlarge.", lambda: size.value > 5, name="large"))',
        "## Stale",
        'lesson.step("stale", Number("?", lambda: sum(sums) * (size.value - 2), name="stale"))',
        as_name=OWN,
    )
    own_lesson(
        folder,
        "## Luck",
        """import random, ipywidgets as w
drawn, dial = random.randrange(10**12), w.IntSlider(description="dial")
lesson.step("luck", dial, w.Label(str(drawn)), Number("Which number?", drawn, name="luck"))""",
        name="10_luck",
    )
    (folder / "helpers.py").write_text(MODULE, encoding="utf-8")
    for name in ("my data", "later", "__pycache__"):
        (folder / name).mkdir()
    (folder / "my data" / "größe.txt").write_text("2.5")
    for name in ("marks.csv", "my data/exam.txt", "unused.py", ".hidden", "later/11_exam.ipynb"):
        (folder / name).write_text(SECRET)
    notebook = nbformat.read(folder / "10_luck.ipynb", as_version=4)
    notebook.cells[0].outputs = [nbformat.v4.new_output("stream", text=SECRET)]
    notebook.cells.append(new_code_cell(TOUCHES))
    nbformat.write(notebook, folder / "10_luck.ipynb")
    command = [*harness.CONEVIZ, "export", folder, "-o", site, "--live"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return site, done.stdout + done.stderr


@pytest.fixture(scope="module")
def host(export):
    with Host(export[0]) as host:
        yield host


@pytest.fixture(scope="module")
def own(host, new_module_page):
    page = visit(new_module_page(), host.page_url(OWN))
    python_is(page, "ready")
    return page


def stage(page):
    return page.locator(".coneviz-deck-stage")


def test_the_export_names_each_cell_that_needs_a_missing_package(export):
    stock = nbformat.read(course_folder() / "01_cones_and_width.ipynb", as_version=4)
    wedge = 1 + [cell.source for cell in stock.cells].index('lesson.step("wedge")')
    warnings = [line.split(",")[0] for line in export[1].splitlines() if "Warning" in line]
    assert warnings == [
        f"Warning: cell {wedge} of 02_cones.ipynb imports scipy",
        f"Warning: cell 2 of {OWN}.ipynb imports matplotlib",
        f"Warning: cell 10 of {OWN}.ipynb imports scipy",
    ]


def test_only_the_files_that_were_read_are_published(export):
    names = []
    for path in filter(Path.is_file, export[0].rglob("*")):
        content = path.read_bytes()
        if path.suffix == ".pack":
            content = gzip.decompress(content)
            names += ZipFile(io.BytesIO(content)).namelist()
        assert SECRET.encode() not in content, path
    assert {name.removeprefix("course/") for name in names if name.startswith("course/")} == {
        *("02_cones.ipynb", f"{OWN}.ipynb", "10_luck.ipynb", "helpers.py", "my data/größe.txt")
    }


def test_the_controls_of_ipywidgets_work(own):
    figure = stage(reach(own, "controls"))
    for name, place in {"n": 4, "log": 7, "span, to": 8, "scale": 2}.items():
        figure.get_by_role("slider", name=name, exact=True).fill(str(place))
    figure.get_by_label("box").fill("77")
    figure.get_by_label("tick").check()
    figure.get_by_role("button", name="on", exact=True).click()
    figure.get_by_label("menu").select_option("b")
    figure.get_by_role("radio", name="e").check()
    expect(figure).to_contain_text("4 128.0 (2, 8) 5 True True b e h")
    expect(figure.get_by_label("box")).to_have_value("5")
    expect(figure.locator("pre")).to_have_text("Nothing yet")
    figure.get_by_label("text").fill("<b>x")
    figure.get_by_role("button", name="Echo").click(click_count=2)
    expect(figure.locator("pre")).to_have_text("x>b<")
    expect(figure).to_contain_text("This widget needs Jupyter or Voila.")
    expect(figure.locator("img")).to_have_js_property("naturalWidth", 7)
    give(own, "rise", "10")
    expect(task(own, "rise")).to_have_attribute("data-verdict", "right")


def test_a_matplotlib_step_stays_as_recorded_beside_a_live_one(own):
    slide(reach(own, "live"), "size", 7)
    expect(stage(own)).to_contain_text("size 7")
    expect(task(own, "large")).to_have_attribute("data-verdict", "right")
    for step, action in (("again", "again-1"), ("plot", "steep")):
        expect(stage(reach(own, step))).to_contain_text("This figure needs matplotlib")
        expect(own.get_by_alt_text("Slope 2")).to_be_visible()
        expect(control(own, "size").get_by_role("slider")).to_be_disabled()
        expect(task(own, action)).to_contain_text("This task needs matplotlib")
        expect(task(own, action).get_by_role("button", name="Check")).to_be_hidden()
    give(own, "twice", "14")
    expect(task(own, "twice")).to_contain_text("Double it.")
    give(own, "twice", "8/2")
    expect(task(own, "twice")).to_have_attribute("data-verdict", "right")


def test_no_task_is_judged_by_what_a_failed_statement_left_unfinished(own):
    expect(task(reach(own, "stale"), "stale")).to_contain_text("This task needs scipy")
    expect(task(own, "stale").get_by_role("button", name="Check")).to_be_hidden()
    cell = own.locator(".coneviz-outputs", has_text="The sum is 10")
    expect(cell).to_contain_text("This needs scipy")


def test_a_stock_lesson_with_a_task_that_needs_scipy_is_live(host, page):
    python_is(visit(page, host.page_url("02_cones")), "ready")
    expect(task(reach(page, "wedge"), "width-of-a-wedge")).to_contain_text("How wide, then?")
    for name, text in (("width-of-a-wedge", "sin 30°"), ("extra", "10")):
        give(page, name, text)
        expect(task(page, name)).to_have_attribute("data-verdict", "right")
    slide(reach(page, "dual"), "opening", 74)
    assert state_in(copied_link(page)).settings["opening"] == 74


def test_a_page_with_unseeded_numbers_stays_a_recording_and_says_why(host, page):
    page.goto(host.page_url("10_luck"))
    python_is(page, "failed")
    expect(page.locator(".coneviz-python")).to_contain_text("random numbers that have no seed")
    expect(page.get_by_role("slider", name="dial")).to_be_disabled()
    give(page, "luck", stage(page).locator(".coneviz-input").last.inner_text())
    expect(task(page, "luck")).to_have_attribute("data-verdict", "right")
