"""The player in a host that has Python but no Jupyter kernel, and shows it in a shadow root."""

import sys

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.player.looking import at_step, go

NOTEBOOK = """
import marimo

app = marimo.App(width="full")

@app.cell
def _():
    import coneviz as cv
    import coneviz.widgets.player as module
    import marimo as mo

    module._MOST_STATE_BYTES = 0  # so that the run is fetched, as a long one is
    player = mo.ui.anywidget(cv.Player(cv.solve(cv.example("needle", width=0.01))))
    player
    return (player,)

@app.cell
def _(player):
    f"Python is at step {player.step}."
    return
"""


def test_it_fetches_its_run_plays_tells_python_and_exports(page, tmp_path):
    (tmp_path / "notebook.py").write_text(NOTEBOOK)
    port = harness.free_port()
    command = [sys.executable, "-m", "marimo", "run", "notebook.py", "--headless", "--no-token"]
    command += ["--host", "127.0.0.1", "--port", port]
    variables = {"HOME": str(tmp_path), "MARIMO_SKIP_UPDATE_CHECK": "1"}
    url = f"http://127.0.0.1:{port}/"
    with harness.Server(command, environment=variables, cwd=tmp_path, url=url):
        page.goto(url)
        player = page.locator(".coneviz-player")
        at_step(player, 0)
        player.get_by_role("button", name="Play", exact=True).click()
        expect(player).not_to_have_attribute("data-step", "0")
        player.get_by_role("button", name="Pause").click()
        go(player, 5)
        expect(page.get_by_text("Python is at step 5.")).to_be_visible()

        player.get_by_text("Export").click()
        with page.expect_download() as download:
            player.get_by_role("button", name="The whole run as HTML").click()
        assert b'"step":5,' in download.value.path().read_bytes()
        page.leave()
