"""Every export shows the player's view."""

import json
import re

import numpy as np
import pytest

import coneviz as cv
from coneviz.figures import animation, render
from coneviz.figures.engine import Engine
from coneviz.formats import loads
from coneviz.scenes import page
from tests.scenes.runs import played, steps_of

WIDE = {
    "nearly a half-plane": cv.Problem([[1, 0.1], [1, -0.1]], cv.Orthant(2)),
    "half-space": cv.Problem([[1, 2, 3]], cv.Orthant(1)),
    "fan": cv.Problem([[1, 0.1, 0], [-1, 0.1, 0]], cv.Orthant(2)),
    "round": cv.Problem(np.diag([0.2, 0.2, 1]), cv.SecondOrder(3)),
    "slice": cv.Problem(np.eye(6)[:2], cv.Orthant(2)),
}


@pytest.fixture(autouse=True)
def short_gifs(monkeypatch):
    monkeypatch.setattr(animation, "MOST_PICTURES", 2)


def drawn(engine, kind):
    """The parts of a figure or of a GIF's picture, by name, each as text."""
    sheet = engine.ask(kind, step=engine.step, size=None)
    return {part["name"]: json.dumps(part) for part in sheet["parts"]}


@pytest.mark.parametrize("format", ["png", "gif"])
@pytest.mark.slow
def test_a_saved_player_shows_the_lift_and_its_camera(tmp_path, format):
    player = cv.Player(cv.solve(loads("x > 1; y > 1; x + y < 4")), own="alone")
    files = set()
    for change in ({}, {"lift": 1}, {"lift_camera": {"azimuth": 0}}):
        player.restore(change)
        player.save(tmp_path / f"run.{format}")
        files.add((tmp_path / f"run.{format}").read_bytes())
    assert len(files) == 3


@pytest.mark.parametrize(("kind", "simple"), [("step", False), ("step", True), ("film", False)])
def test_a_panel_that_is_off_is_left_out(kind, simple):
    _, scene = played("needle")
    assert "section" in drawn(Engine(scene, simple=simple), kind)
    assert set(drawn(Engine(scene, simple=simple, panels=["sentence"]), kind)) == {"rescaled"}


def test_a_paused_rescaling_is_printed_as_it_stands():
    trace, scene = played("needle")
    step = steps_of(trace, cv.events.Rescaling)[-1]

    def width_shown(**view):
        caption = re.search(r">τ\s.\s([\d.]+)<", render(scene, "svg", step=step, **view).decode())
        return float(caption[1])

    widths = [width_shown(paused_at=0.2), width_shown()]
    assert widths == pytest.approx(scene.frames.lower[-2:], rel=0.01)


def test_an_open_inner_run_is_what_is_drawn_and_is_always_in_the_file(monkeypatch):
    trace, scene = played("semidefinite-2d", 0.03, oracle="nested")
    call = max(step for step in range(len(trace)) if trace.inner_runs(step))
    view = {"step": call, "inner": {"run": 0, "step": 1}}
    alone = Engine(trace.inner_runs(call)[0], step=1)
    for kind in ("step", "film"):
        assert drawn(Engine(trace, **view), kind) == drawn(alone, kind)
    monkeypatch.setattr(page, "MOST_INNER_RUNS", 2)
    assert f'"{call}/0"' not in page.player_page(scene, trace)
    assert f'"{call}/0"' in page.player_page(scene, trace, **view)


@pytest.mark.parametrize("name", WIDE)
def test_the_simple_view_holds_a_wide_cone_whole(name):
    engine = Engine(cv.solve(WIDE[name]), simple=True)
    for width, height in ((900, 300), (300, 900)):
        sizes = {"rescaled": {"width": width, "height": height}}
        picture = engine.describe(-1, sizes=sizes)["pictures"]["rescaled"]
        lines = [
            line
            for act in picture["acts"]
            if act["subject"] == "F"
            for line in act.get("lines", [])
        ]
        points = np.vstack(lines) / [width, height]
        assert points.min() > 0 and points.max() < 1 and np.ptp(points, axis=0).max() > 0.6


@pytest.mark.parametrize(
    ("text", "space", "step", "names"),
    [
        ("y > x; y < 2x", "rescaled", -1, ["x", "y"]),
        ("v > u; v < 1.0001u", "rescaled", 0, ["u", "v"]),
        ("x + y > 4; x - y < 1; x + 3y < 8", "rescaled", -1, ["x′", "y′", "s′"]),
        ("x + y > 4; x - y < 1; x + 3y < 8", "original", -1, ["x", "y", "s"]),
        ("x > 1; y > 1; x + y < 1", "rescaled", -1, ["x", "y", "s"]),
    ],
)
def test_the_axes_have_the_users_names_with_primes_once_rescaled(text, space, step, names):
    pictures = Engine(cv.solve(loads(text)), space=space).describe(step)["pictures"]
    (globe,) = [shape for shape in pictures[space]["shapes"] if shape["kind"] == "globe"]
    assert globe["names"] == names
