"""The problem's own picture in an exported player: what is drawn, against the trace."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from coneviz.scenes import build_scene
from coneviz.scenes.page import player_page
from tests.browser.course import LAPTOP, drag
from tests.browser.player.looking import at_step
from tests.scenes.own import KINDS, check_own, telling_steps, traced

# For each step: its place, its shapes and its labels. The backdrop is sent only once.
VISIT = """(root, [steps, fixed]) => steps.map((step, i) => {
    const slider = root.querySelector("input[aria-label=Step]");
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    const own = root.querySelector(".coneviz-own");
    const { shapes, labels } = own.querySelector(".coneviz-stage").drawn;
    return [Number(root.dataset.step), own.dataset.place, shapes.slice(i ? fixed : 0), labels];
})"""
DRAWN = "own => own.querySelector('.coneviz-stage').drawn"


@pytest.fixture(scope="module")
def laptop(new_module_page):
    return new_module_page(offline=True, viewport=LAPTOP)


@pytest.fixture
def opened(laptop, tmp_path):
    def open_file(name, **view):
        scene, path = build_scene(traced(name)), tmp_path / "run.html"
        path.write_text(player_page(scene, **view), encoding="utf-8")
        laptop.goto(path.as_uri())
        at_step(laptop.locator(".coneviz-player"), 0)
        return laptop.locator(".coneviz-player"), scene

    return open_file


def overlap(a, b):
    return all(
        a[start] < b[start] + b[size] and b[start] < a[start] + a[size]
        for start, size in (("left", "width"), ("top", "height"))
    )


@pytest.mark.parametrize("name", KINDS)
def test_the_iterate_is_inside_the_drawn_region_exactly_when_the_step_says_so(opened, name):
    (player, scene), trace = opened(name), traced(name)
    expect(player.locator(".coneviz-own")).to_have_attribute("data-kind", KINDS[name])
    steps, fixed = telling_steps(trace, 24), len(scene.own.backdrop)
    seen = player.evaluate(VISIT, [steps, fixed])
    assert [step for step, *_ in seen] == steps
    for step, place, shapes, labels in seen:
        whole = seen[0][2][:fixed] + shapes if step else shapes
        check_own(trace, step, scene.own, whole, place)
        assert not any(overlap(*pair) for pair in combinations(labels, 2))
    places = {place for _, place, *_ in seen}
    assert places == {"outside", "nowhere"} | ({"inside"} if name != "empty" else set())


@pytest.mark.parametrize(
    ("name", "view"),
    [("program", {"space": "both"}), ("elliptope", {}), ("two-classes", {"simple": True})],
)
def test_the_player_still_fits_a_laptop(opened, name, view):
    player, _ = opened(name, **view)
    assert player.evaluate("() => document.documentElement.scrollHeight") <= LAPTOP["height"]
    assert player.evaluate("() => document.documentElement.scrollWidth") <= LAPTOP["width"]
    own, cone = (
        player.locator(f"{part} canvas").bounding_box()
        for part in (".coneviz-own", "[data-space=rescaled]")
    )
    assert min(own["width"], own["height"]) > 340
    assert own["x"] + own["width"] <= cone["x"]
    assert min(cone["width"], cone["height"]) > 240


def test_a_solid_turns_by_itself_and_can_be_put_away(opened):
    player, scene = opened("elliptope")
    own, cone = player.locator(".coneviz-own"), player.locator("[data-space=rescaled]")
    before = cone.evaluate(DRAWN)["camera"]
    own.locator("canvas").press("ArrowLeft")
    assert own.evaluate(DRAWN)["camera"]["azimuth"] > scene.own.camera["azimuth"]
    assert cone.evaluate(DRAWN)["camera"] == before
    player.get_by_text("Show", exact=True).click()
    player.get_by_label("The problem’s own picture").uncheck()
    expect(own).to_have_count(0)


def test_the_lift_plays_and_ends_in_a_cone(opened):
    player, _ = opened("program", own="alone")
    own = player.locator(".coneviz-own")
    expect(player.locator("[data-space=rescaled]")).to_be_hidden()
    own.get_by_role("button", name="Lift to a cone").click()
    expect(own).to_contain_text("Lift the region to height")
    own.get_by_role("slider", name="Lift").press("End")
    ids = [shape.get("id") for shape in own.evaluate(DRAWN)["shapes"]]
    assert (ids.count("ray"), ids.count("cone")) == (3, 1)
    own.get_by_role("button", name="Back to the plane").click()
    expect(own).to_contain_text("The problem in the plane of x and y")


def test_a_lesson_can_show_the_lift_and_drag_a_point_over_the_region(server, page):
    code = """
from coneviz.formats import loads
from coneviz.widgets.layout import row
from coneviz.widgets.own import LiftFigure, OwnSketch
from coneviz.widgets.sketch import Handle
triangle = loads("x > 1; y > 1; x + y < 4")
sketch = OwnSketch(triangle, [2, 3, 1], handles=[Handle("p", [2, 3], on="free", shows="point")])
sketch.on_drag(lambda drag: sketch.show_x([*drag.at, 1]))
row(sketch, LiftFigure(triangle, progress=1))
"""
    page.goto(server.add_notebook("own", code))
    expect(page.locator(".coneviz-own")).to_contain_text("The rays fill a cone")
    expect(page.locator(".coneviz-sketch")).to_contain_text("Outside the region")
    drag(page, "p", [1.5, 1.5])
    expect(page.locator(".coneviz-sketch")).to_contain_text("Inside the region")
