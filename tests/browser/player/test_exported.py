"""The one-file export, opened from disk with the network off. It needs no server, so the
controls, the layout and the odd runs are tested here too."""

import numpy as np
import pytest
from playwright.sync_api import expect

import coneviz as cv
from coneviz.problem import Terms
from coneviz.scenes import build_scene
from coneviz.scenes.page import player_page
from tests.browser.player.looking import at_step, drawn, go, step_through, unit
from tests.random_problems import Box
from tests.scenes.runs import margin, played, steps_of

EVERY_LAYER = ["ball", "trail", "grid", "blocks", "dual", "margin"]

# Visits some steps of every kind, and returns all that was said or drawn wrongly.
SURVEY = """(root, steps) => steps.flatMap((step) => {
    const slider = root.querySelector("input[aria-label=Step]");
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    const stages = [...root.querySelectorAll(".coneviz-stage")].map((stage) => stage.drawn?.shapes);
    const numbers = JSON.stringify(stages, (_, v) => (v !== v || v === 1 / 0 ? "NaN" : v));
    const faults = (root.innerText + numbers).match(/.{0,60}(NaN|undefined|unknown\\b|✗).{0,20}/g);
    const late = root.dataset.step === String(step) ? [] : ["not drawn"];
    return [...late, ...(faults ?? [])]
        .filter((fault) => !fault.includes("last unknown")).map((fault) => `${step}: ${fault}`);
})"""

# Plays a rescaling, and returns the radius of the ball in each picture.
MORPH = """root => new Promise((resolve) => {
    const radii = [];
    const stage = root.querySelector("[data-space=rescaled] .coneviz-stage");
    const look = () => {
        radii.push(stage.drawn.shapes.find((shape) => shape.id === "ball").radius);
        if (root.dataset.morph === "1") resolve(radii);
        else requestAnimationFrame(look);
    };
    root.querySelector("[aria-label='Next rescaling']").click();
    look();
})"""


@pytest.fixture(scope="module")
def shared_page(new_module_page):
    return new_module_page(offline=True)


@pytest.fixture
def opened(shared_page, tmp_path):
    def open_file(trace, scene=None, page=shared_page, **view):
        path = tmp_path / "run.html"
        path.write_text(player_page(scene or build_scene(trace), trace, **view), encoding="utf-8")
        page.goto(path.as_uri())
        player = page.locator(".coneviz-player")
        at_step(player, view.get("step", 0))
        return player

    return open_file


def test_the_file_draws_the_trace_at_width_1e_8(opened):
    trace, scene = played("product", 1e-8)
    step_through(opened(trace, scene, space="both"), trace)


def test_keys_buttons_and_the_chart_reach_their_steps(opened):
    trace, scene = played("needle")
    rescalings, starts = steps_of(trace, cv.events.Rescaling), steps_of(trace, cv.events.Start)
    player = opened(trace, scene)
    page = player.page
    for key, step in [
        ("ArrowRight", 1),
        ("Shift+ArrowRight", starts[1]),
        ("PageDown", rescalings[0]),
        ("PageDown", rescalings[1]),
        ("ArrowLeft", rescalings[1] - 1),
        ("PageUp", rescalings[0]),
        ("End", len(trace) - 1),
        ("Shift+ArrowLeft", starts[-1]),
        ("Home", 0),
    ]:
        page.keyboard.press(key)
        at_step(player, step)
    player.get_by_label("Go to").fill("123")
    page.keyboard.press("Enter")
    at_step(player, 123)
    expect(player.get_by_role("status").filter(has_text="‖x‖")).to_have_attribute(
        "aria-live", "polite"
    )

    chart = player.locator(".coneviz-player-width .coneviz-chart")
    x, y = chart.evaluate("chart => chart.drawn.project(4, 1e-3)")
    chart.locator("canvas").click(position={"x": x, "y": y})
    at_step(player, rescalings[3])
    marks = {mark["label"]: mark["y"] for mark in chart.evaluate("chart => chart.drawn.marks")}
    assert marks["measured"] == pytest.approx(scene.frames.lower)
    assert marks["× Lemma 4.1"][1:] == pytest.approx(scene.frames.bound[1:])
    assert marks["search must succeed"] == 1 / 8

    go(player, rescalings[-1])
    player.get_by_label("Speed").select_option("4")
    player.get_by_role("slider", name="Step").press("Space")
    at_step(player, len(trace) - 1)
    expect(player.get_by_role("button", name="Play")).to_be_visible()


def test_a_rescaling_morphs_unless_motion_is_reduced(opened, new_page):
    trace, scene = played("needle")
    radii = opened(trace, scene).evaluate(MORPH)
    assert radii == sorted(radii)
    assert len(set(radii)) > 3
    assert [radii[0], radii[-1]] == pytest.approx(scene.frames.lower[:2])
    calm = opened(trace, scene, page=new_page(reduced_motion="reduce"))
    assert calm.evaluate(MORPH) == pytest.approx([scene.frames.lower[1]])


def test_the_dual_cone_and_the_margin_can_be_switched_on(opened):
    trace, scene = played("needle", 1e-2)
    player = opened(trace, scene, step=3)
    assert not {"dual", "margin 0"} & set(drawn(player)["rescaled"])
    player.get_by_text("Show").click()
    player.get_by_label("Dual cone").check()
    player.get_by_label("σ-margin", exact=True).check()
    shapes = drawn(player)["rescaled"]
    products = np.array(shapes["dual"]["rays"]) @ np.array(shapes["F"]["rays"]).T
    assert products.min(axis=1) == pytest.approx(0, abs=1e-12)
    for point in shapes["margin 0"]["points"]:
        assert margin(trace.problem, np.array(point)) == pytest.approx(-1 / 8)


def test_the_camera_orbits_stays_put_on_a_step_and_resets(opened):
    player = opened(*played("second-order"))
    home = drawn(player)["camera"]
    canvas = player.locator("[data-space=rescaled] canvas")
    canvas.drag_to(
        canvas, source_position={"x": 200, "y": 200}, target_position={"x": 260, "y": 220}
    )
    turned = go(player, 1)["camera"]
    assert home != turned == go(player, 300)["camera"]
    player.get_by_role("button", name="Reset view").click()
    assert go(player, 2)["camera"] == home


def odd_runs():
    thin = np.diag([1, 1, 0.02]) @ np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    rows = np.random.default_rng(0).normal(size=(40, 5))
    return {
        "classical": lambda: played("wedge", 1e-2, method="classical")[0],
        "ellipsoid in 2D": lambda: played("product-2d", method="ellipsoid")[0],
        "ellipsoid in 6D": lambda: played("needle-6d", method="ellipsoid")[0],
        "slices": lambda: played("needle-6d")[0],
        "eigenvalue test": lambda: played("isometric", oracle="eigenvalue")[0],
        "undecided": lambda: played("needle", max_steps=70)[0],
        "infeasible": lambda: played("infeasible")[0],
        "infeasible in 5D": lambda: cv.solve(cv.Problem(rows, cv.Orthant(40))).trace,
        "infeasible in 1D": lambda: cv.solve(cv.Problem([[1], [-1]], cv.Orthant(2))).trace,
        "one unknown": lambda: cv.solve(cv.Problem([[-3]], cv.Orthant(1))).trace,
        "half-space": lambda: cv.solve(cv.Problem([[1, 2, 3]], cv.Orthant(1))).trace,
        "own cone": lambda: cv.solve(cv.Problem(thin, Box(3))).trace,
    }


@pytest.mark.parametrize("name", odd_runs())
def test_every_kind_of_run_plays_with_nothing_missing(opened, name):
    trace = odd_runs()[name]()
    kinds = [np.flatnonzero(trace.kind == kind) for kind in np.unique(trace.kind)]
    steps = sorted({int(step) for found in kinds for step in (found[0], found[-1])})
    player = opened(trace, layers=EVERY_LAYER, space="both")
    assert player.evaluate(SURVEY, steps) == []
    expect(player.locator(".coneviz-player-headline")).to_contain_text(trace.stop.status.title())
    if trace.stop.certificate:
        shapes = drawn(player)["rescaled"]
        parts = [shape["to"] for name, shape in shapes.items() if name.startswith("part")]
        assert len(parts) > 1
        assert np.sum(parts, axis=0) == pytest.approx(0, abs=1e-5)


def test_the_ellipsoid_and_the_slice_are_those_of_the_trace(opened):
    trace, scene = played("needle", method="ellipsoid")
    ellipsoid = drawn(opened(trace, scene, step=6))["rescaled"]["ellipsoid"]
    assert ellipsoid["matrix"] == pytest.approx(trace[6].axes)
    assert ellipsoid["center"] == pytest.approx(trace[6].x)

    trace, scene = played("needle-6d")
    player = opened(trace, scene, step=9)
    shapes, event = drawn(player)["rescaled"], trace[9]
    cosine = unit(shapes["at"]["to"], 3) @ shapes["cut"]["normal"]
    assert cosine == pytest.approx(-event.cut.depth(event.at))
    expect(player.locator(".coneviz-player-slacks")).to_contain_text("slice of 6 dimensions")
    expect(player.locator(".coneviz-player-slacks li")).to_have_count(3)


def test_the_plain_experiment_is_marked(opened):
    player = opened(*played("second-order", oracle="plain"))
    expect(player.locator(".coneviz-player-badge")).to_contain_text("no guarantee")


def test_the_file_holds_some_inner_runs(opened):
    trace, scene = played("semidefinite-2d", 0.03, oracle="nested")
    step = next(step for step in range(len(trace)) if trace.inner_runs(step))
    player = opened(trace, scene, step=step)
    player.get_by_role("button", name="Open inner run").click()
    expect(player.get_by_role("slider")).to_have_attribute(
        "max", str(len(trace.inner_runs(step)[0]) - 1)
    )


def test_the_users_text_stays_text(opened):
    text = "</script><!--<img src=x onerror=alert(1)> $\\bad{"
    problem = cv.Problem(np.eye(2), cv.Orthant(2), name=text, terms=Terms((text, "dtype")))
    trace = cv.solve(problem).trace
    player = opened(trace, step=len(trace) - 1)
    expect(player.locator(".coneviz-player-title")).to_have_text(text)
    assert text in drawn(player)["certificate"]
    assert text in player.page.title()
    assert player.page.locator("img").count() == 0


def test_it_fits_a_laptop_and_a_projector(opened):
    trace, scene = played("product")
    player = opened(trace, scene, step=steps_of(trace, cv.events.NearFeasible)[0])
    page = player.page
    page.evaluate("document.body.style.paddingTop = '130px'; dispatchEvent(new Event('resize'))")
    page.wait_for_function("document.documentElement.scrollHeight <= innerHeight")
    for name in ("section", "algorithm", "certificate", "width", "potential", "transport"):
        expect(player.locator(f".coneviz-player-{name}")).to_be_in_viewport(ratio=1)
    player.get_by_role("button", name="Full screen").click()
    assert player.evaluate("root => parseFloat(getComputedStyle(root).fontSize)") >= 20
    expect(player.locator(".coneviz-player-transport")).to_be_in_viewport(ratio=1)
    page.keyboard.press("f")
    expect(player).not_to_have_attribute("data-projector", "true")


def test_it_stacks_on_a_dark_phone_and_takes_taps(opened, new_page):
    page = new_page(viewport={"width": 375, "height": 740}, has_touch=True, color_scheme="dark")
    player = opened(*played("needle"), page=page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    view, section = (
        player.locator(f".coneviz-player-{name}").bounding_box() for name in ("spaces", "section")
    )
    assert section["y"] >= view["y"] + view["height"]
    expect(player).to_have_css("background-color", "rgb(18, 22, 30)")
    expect(player.get_by_role("button", name="Play")).to_be_in_viewport(ratio=1)
    player.get_by_role("button", name="Forward one").tap()
    at_step(player, 1)
    player.get_by_role("slider", name="Step").tap()
    assert 300 < int(player.get_attribute("data-step")) < 470
