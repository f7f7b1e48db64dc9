"""The player in JupyterLab, which has its own ideas about keys and widths."""

import json

import pytest
from playwright.sync_api import expect

import coneviz as cv
from coneviz.solvers.events import DeepCut, Inside, NearFeasible, Outside, Rescaling, Stop
from tests.browser import harness
from tests.browser.player.looking import at_step, go, step_through, unit
from tests.scenes.runs import played, steps_of


def test_in_jupyterlab(lab, run_in_lab):
    source = 'import coneviz as cv\ncv.Player(cv.solve(cv.example("product")), space="both")'
    harness.write_notebook(lab.folder / "player.ipynb", source)
    player = run_in_lab("player").locator(".coneviz-player")
    at_step(player, 0)
    step_through(player, played("product")[0])
    player.get_by_role("button", name="Back one").click()
    for key, step in (("Home", 0), ("ArrowRight", 1), ("ArrowRight", 2)):
        player.page.keyboard.press(key)
        at_step(player, step)


OWN_METHOD = """import numpy as np
import coneviz as cv

def mine(system):
    while True:
        x = np.zeros(system.n)
        for _ in range(20):
            if (d := system.cut(x)) is None:
                return x
            x = x + d
        x = system.random.standard_normal(system.n)
        while (d := system.deep_cut(x, 0.125)) is not None:
            x = x - (d @ x) * d
        system.rescale(np.eye(system.n) + 3 * np.outer(x, x) / (x @ x))  # <b>bolder</b>

problem = cv.example("needle", width=0.01)
result = cv.solve(problem, mine)
result.trace.save("mine.trace")
player, ours = cv.Player(result), cv.Player(cv.solve(problem), compact=True, height=300)
player.keep_in_step(ours)
player"""
LONG_RUN = "cv.Player(cv.solve(cv.example('needle'), 'classical', max_steps=30_000), height=300)"


def test_a_function_from_a_cell_is_played_line_by_line(lab, run_in_lab):
    harness.write_notebook(lab.folder / "mine.ipynb", OWN_METHOD, "ours")
    players = run_in_lab("mine").locator(".coneviz-player")
    player, partner = players.nth(0), players.nth(1)
    at_step(player, 0)
    trace, cell = cv.Trace.load(lab.folder / "mine.trace"), OWN_METHOD.splitlines()
    code = player.locator(".coneviz-player-algorithm code")
    assert code.all_text_contents() == cell[3:14]

    lines = {Outside: 8, Inside: 8, DeepCut: 12, NearFeasible: 12, Rescaling: 14, Stop: 9}
    for kind, line in lines.items():
        step = steps_of(trace, kind)[-1]
        seen, event = go(player, step), trace[step]
        assert (seen["line"], seen["failures"]) == (str(line), 0)
        assert player.locator("[aria-current] code").text_content() == cell[line - 1]
        assert "Lemma" not in player.text_content()
        if kind in (Outside, DeepCut):
            assert f"depth {event.cut.depth(event.x):.3g}" in seen["sentence"]
            assert seen["rescaled"]["cut"]["normal"] == pytest.approx(event.cut.d)
            assert unit(seen["rescaled"]["x"]["to"], 3) == pytest.approx(unit(event.x, 3))
        elif kind is Rescaling:
            width = cv.width(trace.problem_at(-1)).lower
            assert "by 0.25" in seen["sentence"] and f"{width:.3g}" in seen["sentence"]
        else:
            said = {
                Inside: "x is inside F",
                NearFeasible: "Condition I",
                Stop: f"{trace.steps} oracle",
            }
            assert said[kind] in seen["sentence"]

    go(player, steps_of(trace, Rescaling)[0])
    partner.scroll_into_view_if_needed()
    at_step(partner, steps_of(cv.solve(trace.problem).trace, Rescaling)[0])


def test_a_saved_notebook_has_a_still_picture_and_a_long_run_says_what_it_needs(
    lab, run_in_lab, page
):
    saves_state = {"raw": '{"saveState": true}'}
    settings = (
        f"{lab.url}lab/api/settings/@jupyter-widgets/jupyterlab-manager:plugin?token={lab.token}"
    )
    path = lab.folder / "long.ipynb"
    harness.write_notebook(path, f"import coneviz as cv\n{LONG_RUN}")
    assert page.request.put(settings, data=saves_state).ok
    try:
        at_step(run_in_lab("long").locator(".coneviz-player"), 0)
        page.keyboard.press("Control+s")
        harness.wait_until(
            lambda: "announced" in path.read_text(encoding="utf-8"), "the saved state"
        )
        (lab.folder / "reopened.ipynb").write_text(
            path.read_text(encoding="utf-8"), encoding="utf-8"
        )
        page.goto(f"{lab.url}lab/workspaces/reopened/tree/reopened.ipynb?reset&token={lab.token}")
        expect(page.locator(".coneviz-host")).to_contain_text("Run its cell again")
    finally:
        page.request.put(settings, data={"raw": "{}"})
    assert (
        "image/png"
        in json.loads(path.read_text(encoding="utf-8"))["cells"][0]["outputs"][0]["data"]
    )
