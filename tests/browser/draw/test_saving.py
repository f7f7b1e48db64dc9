"""The save menu of a sketch or a chart gives a file of what is on the screen."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.course import reach, settled, visit
from tests.browser.harness import write_notebook

NOTEBOOK = """
import numpy as np
from coneviz.drawing.marks import *
from coneviz.drawing.shapes import *
from coneviz.widgets.chart import Chart
from coneviz.widgets.sketch import *

handle = Handle("d", [0, 1, 0], label="d")
sketch = Sketch([Globe(), ConeShape(np.eye(3), label="F")], dim=3, handles=[handle], height=300)
display(sketch, Chart([Line([0, 1], [2, 3], label="a $line$")], title="Rising", height=160))
"""


def save_by_keyboard(page, figure, format):
    figure.get_by_label("Save", exact=True).press("Enter")
    for _ in range(1 + ["SVG", "PDF", "PNG"].index(format)):
        page.keyboard.press("Tab")
    expect(figure.get_by_role("button", name=f"Save as {format}")).to_be_focused()
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    expect(figure.get_by_label("Save", exact=True)).to_be_focused()
    assert download.value.suggested_filename.endswith(f".{format.lower()}")
    return download.value.path().read_bytes()


def words_in(svg):
    picture = ElementTree.fromstring(svg)
    assert picture.findall(".//{*}path") and not picture.findall(".//{*}image")
    return " ".join(text.text for text in picture.findall(".//{*}text"))


def test_a_lessons_sketch_and_chart_are_saved_as_svg(server, page):
    reach(visit(page, server.page_url("04_rescaling")), "near-feasible")
    for selector in (".coneviz-sketch .coneviz-stage", ".coneviz-chart-widget .coneviz-chart"):
        figure = page.locator(selector).first
        words = words_in(save_by_keyboard(page, figure, "SVG"))
        shown = figure.evaluate("figure => figure.drawn.labels.map((label) => label.text)")
        shown += figure.locator(".coneviz-title, .coneviz-legend li").all_text_contents()
        assert len(shown) > 2
        assert [text for text in shown if text not in words] == []


@pytest.mark.parametrize("host", ["voila", "lab"])
def test_the_file_has_the_camera_and_the_dragged_point_of_the_screen(host, request, page):
    if host == "lab":
        write_notebook(request.getfixturevalue("lab").folder / "saving.ipynb", NOTEBOOK)
        request.getfixturevalue("run_in_lab")("saving")
    else:
        page.goto(request.getfixturevalue("server").add_notebook("saving", NOTEBOOK))
    stage = page.locator(".coneviz-stage[data-draws]")
    for _ in range(4):
        stage.locator(".coneviz-handle").press("ArrowUp")
        stage.locator("canvas").press("ArrowRight")
        settled(page)
    picture = ElementTree.fromstring(save_by_keyboard(page, stage, "SVG"))

    at, origin, tip = stage.evaluate("""({ drawn }) => {
        const { to } = drawn.shapes.find((shape) => shape.id === "d");
        return [to, drawn.project([0, 0, 0]), drawn.project(to)];
    }""")
    assert abs(at[2]) > 0.02
    shaft = picture.find(".//{*}g[@id='d']/{*}path").get("d")
    start, end = np.array(re.findall(r"-?[\d.]+", shaft), dtype=float).reshape(2, 2)
    printed, seen = end - start, np.subtract(tip, origin)
    assert printed / np.linalg.norm(printed) == pytest.approx(seen / np.linalg.norm(seen), abs=1e-4)

    chart = page.locator(".coneviz-chart")
    assert "a $line$" in words_in(save_by_keyboard(page, chart, "SVG"))
    assert save_by_keyboard(page, chart, "PDF").startswith(b"%PDF")
    assert save_by_keyboard(page, stage, "PNG").startswith(b"\x89PNG")
