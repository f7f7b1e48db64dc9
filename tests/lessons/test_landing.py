"""The landing page's run keeps its promise: a sliver that opens, at one scale."""

import re
import shlex
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import coneviz as cv
from coneviz.course import links
from coneviz.figures.engine import Engine
from coneviz.lessons.landing import SEEDS, Landing, landing_run
from tests.scenes.runs import margin, steps_of


@pytest.mark.parametrize("cone", SEEDS)
@pytest.mark.slow
def test_a_sliver_opens_at_one_scale(cone):
    result, scene = landing_run(cone, "sliver")
    trace = result.trace
    first, last = (cv.width(trace.problem_at(frame)) for frame in (0, trace.rescalings))
    assert 0.004 <= first.lower <= first.upper <= 0.05 and last.lower >= 0.2
    assert margin(trace.problem, result.x) > 0
    assert np.nanmin(scene.steps.cosine) >= 0
    rescalings = steps_of(trace, cv.events.Rescaling)
    clock = scene.steps.clock
    assert clock[rescalings[0]] + 0.2 * np.diff(clock)[rescalings[0]] < 3

    engine, framings = Engine(scene, simple=True), set()
    for step in [0, 3, *rescalings, -1]:
        seen = engine.describe(step)
        picture = seen["pictures"]["rescaled"]
        shapes = {shape.get("id"): shape for shape in picture["shapes"]}
        framings.add((*picture["bounds"], shapes["F"]["radius"], picture["camera"]["zoom"]))
        words = [
            seen["plain"],
            picture["caption"],
            *(each["text"] for each in picture["labels"]),
        ]
        assert not re.search(r"[στλ‖⟨*₁]|\b[Bdyz]\b", " ".join(words))
        assert not {"ball", "d", "trail"} & set(shapes)
    assert len(framings) == 1
    behind = [name for name in shapes if name and name.startswith(("earlier", "original"))]
    assert len(behind) == trace.rescalings


def test_a_new_link_keeps_the_sliver_and_its_view():
    page = Landing()
    page.open()
    assert page.player.playing and "σ = 1/3" in page.player.title
    page.change({"cone": "product"})
    page.player.restore({"step": 30, "camera": {"azimuth": 1.0}})
    again = Landing()
    again.open(links.encode(page.state))
    assert again.state == page.state and again.player.simple and not again.player.playing
    assert np.array_equal(again.player.trace.x, page.player.trace.x)


def test_the_readme_draws_the_landing_run():
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    words = shlex.split(re.search(r"coneviz export .*needle\.gif", readme)[0])
    given = dict(pairwise(words))
    trace = landing_run("orthant", "sliver")[0].trace
    drawn = cv.solve(
        cv.example(given["export"], float(given["--width"])),
        sigma=1 / int(given["--sigma"].removeprefix("1/")),
        seed=int(given["--seed"]),
    )
    assert "--simple" in words and np.array_equal(drawn.trace.x, trace.x)
