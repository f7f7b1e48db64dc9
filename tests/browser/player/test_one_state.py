"""What a reader changes with the pointer is in a link, in a reload and in every export."""

import json
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.course import settled, visit
from tests.browser.harness import wait_until
from tests.browser.player.looking import at_step

NOTEBOOK = """
import ipywidgets as widgets
import coneviz as cv
from coneviz.drawing.shapes import Globe
from coneviz.formats import loads
from coneviz.widgets.own import LiftFigure
from coneviz.widgets.page import Page
from coneviz.widgets.sketch import Handle, Sketch

triangle = loads("x > 1; y > 1; x + y < 2.1")
nested = cv.solve(cv.example("semidefinite-2d", 0.03), oracle="nested").trace
call = next(k for k in range(len(nested)) if sum(map(len, nested.inner_runs(k))) > 4)
pictures = {
    "region": cv.Player(cv.solve(triangle), height=640),
    "nested": cv.Player(nested, step=call, height=640),
    "lift": LiftFigure(triangle),
    "sketch": Sketch([Globe()], handles=[Handle("x", [1, 0])]),
}
region, sketch = pictures["region"], pictures["sketch"]
page, heard = Page("playground"), widgets.Label().add_class("heard")
for name, picture in pictures.items():
    page.track(name, picture.add_class(name))

def tell(*_):
    heard.value = f"{region.is_moving} {region.step} {sketch.is_moving}"

def reset(_):
    for picture in pictures.values():
        for name, value in picture.first_view.items():
            setattr(picture, name, value)

region.observe(tell)
sketch.on_drag(tell)
back, away = widgets.Button(description="First view"), widgets.Button(description="Remove")
shown = widgets.VBox(list(pictures.values()))
back.on_click(reset)
away.on_click(lambda _: setattr(shown, "children", ()))
display(page.header, heard, back, away, shown)
"""

SEEN = """() => JSON.stringify([
    [...document.querySelectorAll(".coneviz-player")].map((root) => ({ ...root.dataset })),
    [...document.querySelectorAll(".coneviz-stage")]
        .filter((stage) => stage.checkVisibility())
        .map(({ drawn }) => [drawn?.camera, drawn?.shapes]),
])"""
DRAWN = "part => part.querySelector('.coneviz-stage').drawn"


@pytest.fixture(scope="module")
def url(server):
    return server.add_notebook("one_state", NOTEBOOK)


def opened(page, url):
    visit(page, url)
    expect(page.locator(".coneviz-player[data-step]")).to_have_count(2)
    return page


def seen(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return json.loads(page.evaluate(SEEN))


def shows(page, picture, what):
    wait_until(lambda: seen(page) == picture, what, seconds=30)


def press(part, name):
    part.get_by_role("button", name=name, exact=True).click()


def hold(target, *places):
    """Press the pointer at the first share of the target's width, and move it to the others."""
    target.scroll_into_view_if_needed()
    box, mouse = target.bounding_box(), target.page.mouse
    for number, share in enumerate(places):
        mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=3)
        if number == 0:
            mouse.down()


def slide(target, *places):
    hold(target, *places)
    target.page.mouse.up()


def exported(player, name):
    player.get_by_text("Export", exact=True).click()
    with player.page.expect_download() as download:
        press(player, name)
    return download.value


def words_in(download):
    return " ".join("".join(ElementTree.parse(download.path()).getroot().itertext()).split())


def change_everything(page):
    region, nested = (page.locator(f".{name} .coneviz-player") for name in ("region", "nested"))
    own = region.locator(".coneviz-own")
    press(region, "Both")
    region.get_by_text("Show", exact=True).click()
    region.get_by_label("Dual cone").check()
    region.get_by_label("Cross-section").uncheck()
    slide(region.locator("[data-space=rescaled] canvas"), 0.3, 0.5)
    press(own, "Zoom in")
    for lifted, goal in ((own, 0.9), (page.locator(".lift"), 0.6)):
        press(lifted, "Lift to a cone")
        slide(lifted.get_by_role("slider", name="Lift"), 0.3, goal)
        slide(lifted.locator("canvas"), 0.3, 0.4)
    press(page.locator(".sketch"), "Zoom out")

    press(region, "Next rescaling")
    expect(region).to_have_attribute("data-morph", "1")
    press(region, "Back one")
    press(region, "Play")
    region.evaluate(
        """root => new Promise((done) => {
            const look = () => Number(root.dataset.morph) > 0.1
                ? done(root.querySelector("[aria-label=Pause]").click())
                : requestAnimationFrame(look);
            look();
        })"""
    )
    assert 0 < float(region.get_attribute("data-morph")) < 1

    call = nested.get_attribute("data-step")
    press(nested, "Open inner run")
    expect(nested).to_have_attribute("data-inner", call)
    slide(nested.get_by_role("slider", name="Step"), 0.1, 0.5)
    press(nested, "Simple view")
    return region, nested


def test_a_link_a_reload_and_the_exports_show_what_the_reader_made(url, new_page, tmp_path):
    page = opened(new_page(), url)
    first = seen(page)
    region, nested = change_everything(page)
    made = seen(page)

    press(page, "Copy link")
    link = wait_until(lambda: page.evaluate("navigator.clipboard.readText()"), "the link")
    fresh = opened(new_page(), link)
    shows(fresh, made, "the link's pictures")
    fresh.leave()

    words = words_in(exported(region, "This picture as SVG"))
    assert "The rays fill a cone" in words and "F*" in words and "section" not in words.lower()
    figure = exported(nested, "This picture as SVG")
    inner, step = (nested.get_attribute(name) for name in ("data-inner", "data-step"))
    assert figure.suggested_filename == f"coneviz-step-{inner}-inner-step-{step}.svg"
    assert f"Step {int(step):,}:" in words_in(figure) and "Width of W" in words_in(figure)
    for player, part in ((region, ".coneviz-own"), (nested, "[data-space=rescaled]")):
        exported(player, "The whole run as HTML").save_as(tmp_path / "run.html")
        fresh.goto((tmp_path / "run.html").as_uri())
        copy = fresh.locator(".coneviz-player")
        at_step(copy, player.get_attribute("data-step"))
        for name in ("data-inner", "data-morph", "data-simple"):
            assert copy.get_attribute(name) == player.get_attribute(name)
        ours, theirs = (each.locator(part).evaluate(DRAWN) for each in (player, copy))
        assert (ours["camera"], ours["shapes"]) == (theirs["camera"], theirs["shapes"])

    wait_until(lambda: page.evaluate("location.href") == link, "the address")
    page.reload()
    shows(page, made, "the same pictures after a reload")
    press(page, "First view")
    shows(page, first, "the first view")


def test_python_knows_whether_a_step_or_a_handle_is_only_passing(url, page):
    opened(page, url)
    heard, player = page.locator(".heard"), page.locator(".region .coneviz-player")

    def hears(moving, dragged=False):
        expect(heard).to_have_text(f"{moving} {player.get_attribute('data-step')} {dragged}")

    hold(player.get_by_role("slider", name="Step"), 0.1, 0.5)
    hears(True)
    page.mouse.up()
    hears(False)
    page.keyboard.down("ArrowLeft")
    page.keyboard.down("ArrowLeft")
    hears(True)
    page.keyboard.up("ArrowLeft")
    hears(False)

    knob = page.locator(".coneviz-handle")
    knob.focus()
    page.keyboard.down("ArrowUp")
    page.keyboard.down("ArrowUp")
    settled(page)
    hears(False, dragged=True)
    page.keyboard.up("ArrowUp")
    hears(False)
    for interrupt in (
        lambda: knob.dispatch_event("pointercancel", {"pointerId": 1}),
        lambda: knob.evaluate("knob => knob.releasePointerCapture(1)") or page.mouse.move(9, 9),
        lambda: page.evaluate("dispatchEvent(new Event('blur'))"),
    ):
        hold(knob, 0.5, -1)
        hears(False, dragged=True)
        interrupt()
        hears(False)
        page.mouse.up()
    hold(knob, 0.5, -1)
    hears(False, dragged=True)
    before = heard.inner_text()
    page.get_by_role("button", name="Remove").dispatch_event("click")
    expect(heard).to_have_text(before.replace("True", "False"))
