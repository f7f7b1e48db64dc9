"""Reading what a player has drawn, and comparing it with the trace."""

import numpy as np
import pytest
from playwright.sync_api import expect

import coneviz as cv
from tests.scenes.runs import margin, steps_of

DRAWN = """root => {
    const shapes = (selector) => Object.fromEntries(
        (root.querySelector(`${selector} .coneviz-stage`).drawn?.shapes ?? [])
            .filter((shape) => shape.id).map((shape) => [shape.id, shape]));
    const text = (selector) => root.querySelector(selector)?.textContent;
    const canvas = root.querySelector(".coneviz-player-section canvas");
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    let blue = 0;
    for (let i = 0; i < pixels.length; i += 4) blue += pixels[i + 2] > pixels[i] + 20;
    return {
        rescaled: shapes("[data-space=rescaled]"),
        original: shapes("[data-space=original]"),
        section: shapes(".coneviz-player-section"),
        blueShare: (4 * blue) / pixels.length,
        camera: root.querySelector("[data-space=rescaled] .coneviz-stage").drawn.camera,
        line: root.querySelector("[aria-current]")?.dataset.line,
        sentence: text(".coneviz-player-sentence"),
        certificate: text(".coneviz-player-certificate"),
        failures: root.querySelectorAll(".coneviz-player-certificate [data-verdict=fails]").length,
    };
}"""

LINES = {"PerceptronStep": "2b", "ImprovementStep": "4b", "NearFeasible": "4b", "Rescaling": "6"}


def drawn(player):
    return player.evaluate(DRAWN)


def at_step(player, step):
    expect(player).to_have_attribute("data-step", str(step))


def go(player, step):
    player.get_by_role("slider", name="Step").fill(str(step))
    at_step(player, step)
    return drawn(player)


def unit(vector, n):
    vector = np.asarray(vector)[:n]
    return vector / np.linalg.norm(vector)


def landmarks(trace):
    """An early and a late step of each kind, and the end."""
    steps = []
    for name in LINES:
        found = steps_of(trace, getattr(cv.events, name))
        steps += [found[1], found[-1]]
    return [*steps, len(trace) - 1]


def step_through(player, trace):
    """The player must show both spaces."""
    camera = go(player, 0)["camera"]
    for step in landmarks(trace):
        seen = go(player, step)
        check_step(seen, trace, step)
        assert seen["camera"] == camera


def check_step(seen, trace, step):
    event, n = trace[step], trace.problem.n
    kind = type(event).__name__
    frame = trace.frame[step] + (kind == "Rescaling")
    B, shapes = trace.basis(frame), seen["rescaled"]
    assert seen["line"] == LINES.get(kind, seen["line"])
    assert seen["failures"] == 0
    assert "unknown" not in seen["sentence"] + seen["certificate"]

    assert unit(shapes["x"]["to"], n) == pytest.approx(unit(trace.x[step], n))
    assert unit(seen["original"]["x"]["to"], n) == pytest.approx(unit(B @ trace.x[step], n))
    for ray in shapes["F"]["rays"][::5]:
        assert abs(margin(trace.problem, B @ ray[:n])) < 1e-13
    for ray in seen["original"]["F"]["rays"][::5]:
        assert abs(margin(trace.problem, np.array(ray[:n]))) < 1e-13
    if hasattr(event, "at"):
        scale = np.linalg.norm(shapes["x"]["to"]) / np.linalg.norm(event.x)
        assert shapes["cut"]["normal"][:n] == pytest.approx(event.cut.d)
        original = unit(np.linalg.solve(B.T, event.cut.d), n)
        assert seen["original"]["cut"]["normal"][:n] == pytest.approx(original, abs=1e-6)
        if event.at.any():
            assert shapes["update"]["start"][:n] == pytest.approx(scale * event.at)
            depth = event.cut.depth(event.at)
            assert depth < 1e-3 or f"depth {depth:.3g}" in seen["sentence"]

    ball = shapes["ball"]
    assert ball["radius"] == pytest.approx(cv.width(trace.problem_at(frame)).lower, rel=0.02)
    assert margin(trace.problem, B @ ball["center"][:n]) > 0
    check_section(seen)


def check_section(seen):
    """F is large enough to see, its circle touches it, and the scale bar tells the true size."""
    section = seen["section"]
    corners = np.array(section["F"]["points"])[:, :2]
    edges = np.roll(corners, -1, axis=0) - corners
    lengths = np.linalg.norm(edges, axis=1)
    areas = np.abs(corners[:, 0] * edges[:, 1] - corners[:, 1] * edges[:, 0])
    nearest = (areas[lengths > 1e-4] / lengths[lengths > 1e-4]).min()
    assert nearest == pytest.approx(section["ball"]["radius"], rel=0.03)
    true_radius = section["ball"]["radius"] * section["scale"]["unit"]
    assert true_radius == pytest.approx(seen["rescaled"]["ball"]["radius"], rel=0.03)
    assert seen["blueShare"] > 0.005
