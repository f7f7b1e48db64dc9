"""Sketches and charts under Voila, worked as a student works them."""

import math
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import color
from tests.browser.harness import wait_until

MARKUP = "<img src=x onerror=alert(1)>"
NOTEBOOK = f"""
import time
import numpy as np
from coneviz.drawing.marks import *
from coneviz.drawing.shapes import *
from coneviz.widgets.chart import Chart
from coneviz.widgets.sketch import *

still = [Globe(), ConeShape([[1, 1], [1, 1 + 1e-8]], label="F", legend={MARKUP!r})]
crowd = [Points([[0, -1]], label=f"point {{i}}") for i in range(6)]
flat = Sketch(still + crowd, handles=[Handle("x", [-1, 0], label="x")], description="A needle")
flat.show(flat.shapes, title="0 False")
heard = []

def echo(drag):
    time.sleep(0.15)
    heard.append(drag)
    flat.show([*still, *crowd, Arrow(drag.at, id="echo")], title=f"{{len(heard)}} {{drag.done}}")

flat.on_drag(echo)
flat.on_click(lambda click: flat.show([*still, *crowd, Arrow(click.at, id="click")]))

octant = ConeShape(np.eye(3))
cap = Region(direction_grid(3) @ [0.8, -0.36, 0.48] - 0.95, role="fooled")
solid = Sketch([octant], backdrop=[cap], dim=3, handles=[Handle("d", [1, 0, 0])])
solid.observe(lambda change: solid.show([octant], description=str(change.new["zoom"])), "camera")

widths = np.logspace(-8, 0, 2000)
chart = Chart([Line(np.arange(2000), widths, label="width")], y=Axis("τ", log=True))
chart.on_click(lambda x, y: chart.show(chart.marks, description=f"{{x}} {{y}}"))
display(flat, solid, chart)
"""


@pytest.fixture(scope="module")
def page(server, new_module_page):
    page = new_module_page(viewport={"width": 700, "height": 1300}, device_scale_factor=2)
    page.goto(server.add_notebook("sketches", NOTEBOOK))
    expect(page.locator(".coneviz-stage[data-draws]")).to_have_count(2)
    expect(page.locator(".coneviz-chart canvas")).to_be_visible()
    return page


@pytest.fixture
def flat(page):
    return page.locator(".coneviz-stage").nth(0)


@pytest.fixture
def solid(page):
    return page.locator(".coneviz-stage").nth(1)


def on_screen(stage, point):
    box = stage.locator("canvas").bounding_box()
    x, y = stage.evaluate("(stage, point) => stage.drawn.project(point)", list(point))
    return box["x"] + x, box["y"] + y


def pixel_at(stage, point):
    """The canvas's red, green, blue and alpha at a point of the world."""
    return stage.evaluate(
        """(stage, point) => {
            const [x, y] = stage.drawn.project(point).map((at) => at * devicePixelRatio);
            const context = stage.querySelector("canvas").getContext("2d");
            return [...context.getImageData(x, y, 1, 1).data];
        }""",
        list(point),
    )


def tip(stage, id):
    return stage.evaluate("(stage, id) => stage.drawn.shapes.find((s) => s.id === id)?.to", id)


def settle(page):
    expect(page.locator(".coneviz-sketch[data-busy=true]")).to_have_count(0)


def ink(role, theme):
    return [*bytes.fromhex(color(role, theme)[1:]), 255]


def test_a_needle_stays_visible_in_both_themes(page, flat):
    assert pixel_at(flat, [0.4, 0.4]) == ink("cone", "light")
    page.emulate_media(color_scheme="dark")
    wait_until(lambda: pixel_at(flat, [0.4, 0.4]) == ink("cone", "dark"), "the dark theme")
    page.emulate_media(color_scheme="light")
    wait_until(lambda: pixel_at(flat, [0.4, 0.4]) == ink("cone", "light"), "the light theme")


def test_crowded_labels_neither_overlap_nor_leave_the_canvas(flat):
    labels = flat.evaluate("(stage) => stage.drawn.labels")
    canvas = flat.locator("canvas").bounding_box()
    assert {"F", "x", *(f"point {i}" for i in range(6))} <= {label["text"] for label in labels}
    corners = [
        np.array([[b["left"], b["top"]], [b["width"], b["height"]]]).cumsum(0) for b in labels
    ]
    for low, high in corners:
        assert (low >= 0).all() and (high <= [canvas["width"], canvas["height"]]).all()
    for first, second in combinations(corners, 2):
        assert (first[1] <= second[0]).any() or (second[1] <= first[0]).any()


def test_text_stays_text(flat):
    expect(flat.get_by_role("listitem")).to_have_text(MARKUP)
    expect(flat.get_by_role("img")).to_have_attribute("aria-label", "A needle")


def test_a_slow_kernel_hears_few_moves_and_always_the_last(page, flat):
    page.mouse.move(*on_screen(flat, [-1, 0]))
    page.mouse.down()
    page.mouse.move(*on_screen(flat, [-0.3, 0.4]), steps=60)
    page.evaluate("new Promise(requestAnimationFrame)")
    assert tip(flat, "x") == pytest.approx([-0.6, 0.8], abs=0.01)
    page.mouse.up()
    settle(page)
    assert tip(flat, "echo") == tip(flat, "x") == pytest.approx([-0.6, 0.8], abs=0.01)
    heard, done = flat.locator(".coneviz-title").inner_text().split()
    assert int(heard) < 60 and done == "True"


def test_keys_move_a_handle_and_clicks_reach_python(page, flat):
    x, y = tip(flat, "x")
    flat.locator(".coneviz-handle").press("ArrowRight")
    settle(page)
    turned = complex(*tip(flat, "echo")) / complex(x, y)
    assert np.angle(turned, deg=True) == pytest.approx(-3)
    page.mouse.click(*on_screen(flat, [0.5, -0.25]))
    settle(page)
    assert tip(flat, "click") == pytest.approx([0.5, -0.25], abs=0.01)


def test_a_solid_and_a_region_are_painted_where_they_are(solid):
    red, _, blue, alpha = pixel_at(solid, [0.2, 0.4, 0.3])
    assert blue > red and alpha > 60
    red, _, blue, alpha = pixel_at(solid, [0.8, -0.36, 0.48])
    assert red > blue and alpha > 40
    assert pixel_at(solid, [0, 0, -0.8])[3] == 0


def test_a_handle_in_3d_stays_on_the_sphere_under_the_pointer(page, solid):
    page.mouse.move(*on_screen(solid, [1, 0, 0]))
    page.mouse.down()
    page.mouse.move(*on_screen(solid, [0.48, 0.6, 0.64]), steps=3)
    page.mouse.up()
    settle(page)
    assert tip(solid, "d") == pytest.approx([0.48, 0.6, 0.64], abs=0.02)
    assert math.hypot(*tip(solid, "d")) == pytest.approx(1)


def test_the_camera_orbits_zooms_and_resets(page, solid):
    def camera():
        return Camera(**solid.evaluate("(stage) => stage.drawn.camera"))

    solid.locator("canvas").press("ArrowDown")
    wait_until(lambda: camera().elevation > Camera().elevation, "the key")
    page.mouse.move(*on_screen(solid, [0, 0, -0.8]))
    page.mouse.down()
    page.mouse.move(*on_screen(solid, [0, 0.5, -0.8]), steps=4)
    page.mouse.up()
    solid.get_by_role("button", name="Zoom in").click()
    expect(solid.get_by_role("img")).to_have_attribute("aria-label", "1.25")
    assert camera().azimuth < Camera().azimuth

    # Python's camera, which the figures use, sees what the browser sees.
    seen = np.array([on_screen(solid, axis) for axis in np.eye(3)]) - on_screen(solid, [0, 0, 0])
    expected = camera().frame[:2].T * [1, -1]
    assert seen / np.linalg.norm(seen) == pytest.approx(expected / np.linalg.norm(expected))

    solid.get_by_role("button", name="Reset view").click()
    wait_until(lambda: camera() == Camera(), "the reset")


def test_a_slow_kernel_takes_back_no_turn_of_the_camera(page, flat, solid):
    """The kernel is busy with a move, and so hears of the first turn during the later ones."""
    solid.locator("canvas").press("0")
    page.evaluate(
        """async ([knob, canvas]) => {
            const press = async (target, key, rest) => {
                for (const type of ["keydown", "keyup"]) {
                    target.dispatchEvent(new KeyboardEvent(type, { key, code: key }));
                }
                await new Promise((resolve) => setTimeout(resolve, rest));
            };
            await press(canvas, "ArrowLeft", 100);
            await press(knob, "ArrowLeft", 70);
            for (let turn = 1; turn < 20; turn++) await press(canvas, "ArrowLeft", 30);
        }""",
        [
            flat.locator(".coneviz-handle").element_handle(),
            solid.locator("canvas").element_handle(),
        ],
    )
    settle(page)
    turned = solid.evaluate("(stage) => stage.drawn.camera.azimuth") - Camera().azimuth
    assert turned == pytest.approx(20 * 15 * 0.008)  # keys × pixels × radians
    solid.locator("canvas").press("0")


def test_one_finger_orbits_and_two_zoom(page, solid):
    x, y = on_screen(solid, [0, 0, -0.8])
    session = page.context.new_cdp_session(page)

    def swipe(*places):
        for kind, columns in zip(("Start", "Move", "Move", "End"), (*places, ()), strict=True):
            fingers = [{"x": x + across, "y": y, "id": i} for i, across in enumerate(columns)]
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers}
            )

    swipe([0], [30], [60])
    wait_until(lambda: solid.evaluate("(s) => s.drawn.camera.azimuth") < 0.4, "the orbit")
    swipe([-30, 30], [-50, 50], [-70, 70])
    wait_until(lambda: solid.evaluate("(s) => s.drawn.camera.zoom") > 1.3, "the pinch")


def test_a_click_on_a_chart_is_given_in_the_units_of_its_axes(page):
    chart = page.locator(".coneviz-chart")
    x, y = chart.evaluate("(chart) => chart.drawn.project(1000, 1e-4)")
    painted = chart.locator("canvas").evaluate(
        "(canvas, [x, y]) => [...canvas.getContext('2d').getImageData(2 * x, 2 * y, 1, 1).data]",
        [x, y],
    )
    assert painted == pytest.approx(ink("accent", "light"), abs=12)
    chart.locator("canvas").click(position={"x": x, "y": y})
    spoken = chart.get_by_role("img")
    expect(spoken).not_to_have_attribute("aria-label", "Chart of τ against ")
    step, width = map(float, spoken.get_attribute("aria-label").split())
    assert (step, math.log10(width)) == (pytest.approx(1000, rel=0.01), pytest.approx(-4, abs=0.1))


def test_a_label_too_wide_for_its_chart_takes_two_lines(page, server):
    cell = """
from coneviz.drawing.marks import Rule
from coneviz.widgets.chart import Chart
chart = Chart([Rule(y=1, label="a label that is much too long"), Rule(y=2, label="short")])
chart.layout.width = "200px"
chart"""
    page.goto(server.add_notebook("narrow_chart", cell))
    page.wait_for_function("document.querySelector('.coneviz-chart')?.drawn?.labels.length === 2")
    long, short = page.locator(".coneviz-chart").evaluate("(chart) => chart.drawn.labels")
    assert long["height"] == pytest.approx(2 * short["height"])
