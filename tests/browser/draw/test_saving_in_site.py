"""A site saves figures with no Python. They are compared with matplotlib's."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from coneviz.figures.files import render_plate
from coneviz.site.build import build_site
from tests.browser.harness import write_notebook

NAME = '</text><script>"a" & $b$'
SOURCE = f"""
import numpy as np
import coneviz as cv
from coneviz.drawing.marks import Line
from coneviz.drawing.shapes import ConeShape, Globe
from coneviz.widgets.chart import Chart
from coneviz.widgets.sketch import Sketch

player = cv.Player(cv.solve(cv.example("friction", 0.01)), step=30, space="both", height=500)
partner = cv.Player(cv.solve(cv.example("needle", 1e-3)), compact=True, height=300)
player.keep_in_step(partner, by="steps")
chart = Chart([Line([0, 1, 2], [2, 3, 1], label={NAME!r})], title="Up\\x01down", height=200)
sketch = Sketch([Globe(), ConeShape(np.eye(3), label="F")], dim=3, height=300)
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebooks")
    write_notebook(folder / "index.ipynb", SOURCE + "display(player, partner, chart, sketch)")
    build_site(folder, folder / "site")
    return folder / "site" / "index.html"


@pytest.fixture
def dark_page(site, page):
    page.goto(site.as_uri() + "?theme=dark")
    page.locator("body[data-ready]").wait_for()
    return page


@pytest.fixture
def native():
    names = {}
    exec(SOURCE, names)
    return names


def saved(figure, name):
    figure.locator("summary[aria-label=Save], summary:text-is('Export')").click()
    with figure.page.expect_download() as download:
        figure.get_by_role("button", name=name).click()
    return download.value


def texts_in(svg):
    picture = ElementTree.fromstring(svg)
    assert picture.findall(".//{*}path")
    assert not picture.findall(".//{*}image") and not picture.findall(".//{*}script")
    return [text.text for text in picture.findall(".//{*}text") if not text.get("aria-hidden")]


def words_in(svg):
    """The fonts may differ, and so may the breaks between lines."""
    return sorted(" ".join(texts_in(svg)).split())


def likeness(png, other):
    """The correlation of their colours, coarsely and from the bottom, since headings differ."""
    images = [Image.open(io.BytesIO(each)) for each in (png, other)]
    assert images[0].size == pytest.approx(images[1].size, rel=0.03)
    width, height = np.min([image.size for image in images], axis=0)
    parts = [each.crop((0, each.height - height, width, each.height)) for each in images]
    coarse = [np.asarray(each.convert("RGB").reduce(40), dtype=float).ravel() for each in parts]
    return np.corrcoef(coarse)[0, 1]


def test_the_export_menu_gives_the_kernels_figures(dark_page, native, tmp_path):
    player = dark_page.locator(".coneviz-player").first
    player.get_by_role("slider", name="Step").fill("40")
    native["player"].step = 40
    for name in ("step.svg", "step.png"):
        native["player"].save(tmp_path / name)

    svg = saved(player, "This picture as SVG")
    assert svg.suggested_filename == "coneviz-step-40.svg"
    assert words_in(svg.path().read_bytes()) == words_in((tmp_path / "step.svg").read_bytes())
    png = saved(player, "This picture as PNG").path().read_bytes()
    assert likeness(png, (tmp_path / "step.png").read_bytes()) > 0.9

    width = texts_in(saved(player, "Width chart as SVG").path().read_bytes())
    assert {"friction", "width", "rescalings", "measured"} <= set(width)
    potential = texts_in(saved(player, "Potential chart as SVG").path().read_bytes())
    assert any(text.startswith("Potential") for text in potential)


def test_a_chart_and_a_sketch_are_saved_with_their_text_as_text(dark_page, native):
    chart, sketch = (dark_page.locator(f".coneviz-{name}") for name in ("chart-widget", "sketch"))
    assert {NAME, "Up down"} <= set(texts_in(saved(chart, "Save as SVG").path().read_bytes()))
    assert "F" in texts_in(saved(sketch, "Save as SVG").path().read_bytes())

    canvas = chart.locator("canvas")
    em = canvas.evaluate("canvas => parseFloat(getComputedStyle(canvas).fontSize)")
    size = {"width": canvas.bounding_box()["width"], "height": 200, "em": em}
    plate = {"spec": native["chart"].plot.to_json(), "cursor": [None, None]}
    png = saved(chart, "Save as PNG").path().read_bytes()
    assert likeness(png, render_plate(plate, size, "png")) > 0.9


def test_the_menus_say_beforehand_what_needs_an_installed_coneviz(dark_page):
    sketch, player = (dark_page.locator(f".coneviz-{name}").first for name in ("sketch", "player"))
    sketch.get_by_label("Save", exact=True).click()
    expect(sketch.get_by_text("PDF needs an installed coneviz.")).to_be_visible()
    expect(sketch.get_by_role("button", name="Save as PDF")).to_be_disabled()

    for python, missing in (("ready", "GIF and PDF"), ("failed", "HTML, GIF and PDF")):
        dark_page.evaluate("state => document.documentElement.dataset.python = state", python)
        player.get_by_text("Export", exact=True).click()
        note = player.get_by_text(f"{missing} need an installed coneviz.", exact=True)
        expect(note).to_be_visible()
        greyed = player.locator(".coneviz-player-download :disabled").all_text_contents()
        assert set(greyed) == set(missing.replace(" and", ",").split(", "))
        dark_page.keyboard.press("Escape")
