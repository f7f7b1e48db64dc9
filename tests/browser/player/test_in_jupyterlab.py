"""The player in JupyterLab, which has its own ideas about keys and widths."""

from tests.browser import harness
from tests.browser.player.looking import at_step, step_through
from tests.scenes.runs import played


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
