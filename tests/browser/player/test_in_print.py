"""The same step on the screen and in print has the same shapes, labels and words."""

from xml.etree import ElementTree

import pytest

import coneviz as cv
from coneviz.examples import example_for
from coneviz.figures import export, render
from coneviz.figures.engine import Engine
from coneviz.scenes import build_scene
from coneviz.scenes.view import LAYERS
from tests.browser.player.looking import go, landmarks
from tests.random_problems import KINDS, thin_problem

VIEW = {"space": "both", "camera": {"azimuth": 0.9}, "layers": LAYERS}

ON_SCREEN = """root => Object.fromEntries(Object.entries({
    original: "[data-space=original] .coneviz-stage",
    rescaled: "[data-space=rescaled] .coneviz-stage",
    section: ".coneviz-player-section .coneviz-stage",
    width: ".coneviz-player-width .coneviz-chart",
}).map(([name, selector]) => {
    const { shapes, marks, labels, camera } = root.querySelector(selector).drawn;
    const texts = labels.map((label) => label.text);
    return [name, JSON.parse(JSON.stringify({ parts: shapes ?? marks, texts, camera }))];
}))"""
#: The names of the axes give way where there is no room, and the fonts differ in width.
OPTIONAL = {"x₁", "x₂", "x₃", "towards x", "towards d"}


def leaves(value, path=""):
    """Every number by its path. Any other value becomes part of the path."""
    if not isinstance(value, dict | list):
        return {path: value} if type(value) in (int, float) else {f"{path}={value}": 0}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, f"{path}/{key}").items()}


def problem_of(cone, n):
    if n == 6:
        return thin_problem(cone, n, 0.01, seed=0)
    return cv.example(example_for(cone, n), width=0.004)


@pytest.mark.parametrize("n", [2, 3, 6])
@pytest.mark.parametrize("cone", KINDS)
def test_print_shows_what_the_screen_shows(cone, n, page, tmp_path):
    trace = cv.solve(problem_of(cone, n)).trace
    scene = build_scene(trace)
    export(scene, tmp_path / "run.html", **VIEW)
    page.set_viewport_size({"width": 1700, "height": 950})
    page.goto((tmp_path / "run.html").as_uri())
    player, engine = page.locator(".coneviz-player"), Engine(scene, **VIEW)

    def compared(step):
        """The labels on the screen at this step, once print has been found to agree."""
        sentence, printed = go(player, step)["sentence"], engine.describe(step)
        assert printed["sentence"] == sentence
        screen = player.evaluate(ON_SCREEN)
        for part, seen in screen.items():
            picture = printed["pictures"][part]
            parts = picture["spec"]["marks"] if part == "width" else picture["shapes"]
            assert leaves(parts) == pytest.approx(leaves(seen["parts"]), rel=1e-6, abs=1e-7)
            assert picture.get("camera") == seen.get("camera")
            texts = {label["text"] for label in picture["labels"]}
            assert texts - OPTIONAL == set(seen["texts"]) - OPTIONAL != set(), (step, part)
        return {text for part in screen.keys() - {"width"} for text in screen[part]["texts"]}

    labels = {step: compared(step) for step in landmarks(trace)[1::2]}
    step = max(labels, key=lambda step: len(labels[step]))
    file = ElementTree.fromstring(render(scene, "svg", step=step, **VIEW))
    assert labels[step] - OPTIONAL <= {text.text for text in file.findall(".//{*}text")}
    compared(len(trace) - 1)
