"""The player with a kernel behind it, under Voila."""

import itertools
import re

import pytest
from playwright.sync_api import expect

import coneviz as cv
from tests.browser import harness
from tests.browser.player.looking import at_step, drawn, go, step_through
from tests.scenes.runs import FLAT, SOLID, played, steps_of

# The test types Python into the field, and reads the value from the label.
NOTEBOOK = """
import ipywidgets as widgets
import coneviz as cv

def run(name, width=None, **options):
    return cv.solve(cv.example(name, width=width), **options)

player = cv.Player(run("needle"), space="both", height=560)
other = cv.Player(run("wedge", 1e-2), compact=True, height=380)
field, value = widgets.Text(description="Python", continuous_update=False), widgets.Label()
more = widgets.VBox()

def answer(change):
    number, *statements, expression = change["new"].split(";")
    for statement in statements:
        exec(statement.strip(), globals())
    value.value = f"{number}={eval(expression)!r}"

field.observe(answer, "value")
value.add_class("value")
widgets.VBox([widgets.HBox([field, value]), player, more])
"""


@pytest.fixture(scope="module")
def page(server, new_module_page):
    page = new_module_page()
    page.sent = []
    page.on(
        "websocket", lambda socket: socket.on("framesent", lambda frame: page.sent.append(frame))
    )
    page.goto(server.add_notebook("player", NOTEBOOK))
    at_step(page.locator(".coneviz-player"), 0)
    return page


@pytest.fixture(scope="module")
def python(page):
    numbers = itertools.count()

    def evaluate(source):
        number = next(numbers)
        page.get_by_label("Python").fill(f"{number};{source}")
        page.get_by_label("Python").press("Enter")
        expect(page.locator(".value")).to_have_text(re.compile(f"^{number}="))
        return page.locator(".value").inner_text().partition("=")[2]

    return evaluate


@pytest.fixture
def player(page, python):
    python('more.children = (); player.speed = 1; player.show(run("needle"))')
    return page.locator(".coneviz-player").first


def test_no_still_picture_is_made(python):
    assert python('"image/png" in player._repr_mimebundle_()[0]') == "False"


def press(player, name):
    player.get_by_role("button", name=name, exact=True).click()


def step_of(player):
    return int(player.get_attribute("data-step"))


@pytest.mark.parametrize(
    ("name", "width"), list(zip([*FLAT, *SOLID], [1e-8, 1e-4] * 4, strict=True))
)
def test_each_cone_type_is_drawn_as_the_trace_has_it(page, python, name, width):
    python(f"player.show(run({name!r}, {width}))")
    player = page.locator(".coneviz-player").first
    expect(player.locator(".coneviz-player-title")).to_have_text(name)
    step_through(player, played(name, width)[0])


def test_python_reads_sets_and_observes_the_step(player, python):
    python("player.step = 41; 0")
    at_step(player, 41)
    press(player, "Forward one")
    harness.wait_until(lambda: python("player.step") == "42", "Python to hear of the step")
    python("seen = []; note = lambda change: seen.append(change.new); player.observe(note, 'step')")
    python("player.speed = 4; player.playing = True; 0")
    harness.wait_until(lambda: int(python("len(seen)")) > 4, "play to report its steps")
    python("player.playing = False; 0")
    expect(player.get_by_role("button", name="Play")).to_be_visible()
    harness.wait_until(lambda: int(python("player.step")) == step_of(player), "the last step")
    assert python("player.unobserve(note, 'step'); seen == sorted(seen)") == "True"


def test_play_sends_the_kernel_nothing_and_leaves_no_stale_step(page, player, python):
    python("player.speed = 4; 0")
    press(player, "Play")
    harness.wait_until(lambda: python("player.playing") == "True", "play to begin")
    harness.wait_until(lambda: step_of(player) > 3, "the first steps")
    before, start = len(page.sent), step_of(player)
    harness.wait_until(lambda: step_of(player) > start + 100, "a hundred more steps")
    assert len(page.sent) == before

    python("player.speed = 0.01; player.step = player.step; 0")
    harness.wait_until(lambda: step_of(player) < start + 100, "play to go back to Python's step")
    python("player.speed = 4; 0")
    harness.wait_until(lambda: step_of(player) > start + 100, "play to be ahead again")
    python('player.show(run("product"), step=2)')
    at_step(player, 2)
    press(player, "Zoom in")
    harness.wait_until(lambda: "zoom" in python("player.camera"), "the camera")
    assert python("player.step, player.playing") == "(2, False)"
    press(player, "Reset view")
    harness.wait_until(lambda: python("player.camera") == "{}", "the camera's reset")


def test_two_players_are_apart_and_one_shown_twice_agrees_with_itself(page, player, python):
    python("other.step = 0; more.children = [other, player]; 0")
    players = page.locator(".coneviz-player")
    expect(players).to_have_count(3)
    go(players.nth(1), 20)
    at_step(player, 0)
    go(players.nth(2), 33)
    at_step(player, 33)
    at_step(players.nth(1), 20)
    press(players.nth(2), "Play")
    python("more.children = (); 0")
    expect(players).to_have_count(1)
    start = step_of(player)
    harness.wait_until(lambda: step_of(player) > start, "play to go on in the view that is left")
    press(player, "Pause")


def test_jslink_ties_two_steps_together(page, player, python):
    python("more.children = [other]; tie = widgets.jslink((player, 'step'), (other, 'step')); 0")
    other = page.locator(".coneviz-player").nth(1)
    at_step(other, 0)
    go(player, 12)
    at_step(other, 12)
    go(other, 30)
    at_step(player, 30)
    python("tie.unlink()")


def check_one_magnification(*players):
    first, second = (drawn(player)["section"]["scale"]["unit"] for player in players)
    assert first == second


def test_the_simple_view_is_a_click_away_and_the_root_tells_the_width(player, python):
    trace, scene = played("needle")
    step = steps_of(trace, cv.events.Rescaling)[2]
    go(player, step - 1)
    assert float(player.get_attribute("data-width")) == scene.frames.lower[2]
    press(player, "Simple view")
    seen = go(player, step)
    assert float(player.get_attribute("data-width")) == scene.frames.lower[3]
    assert "F opens" in seen["sentence"] and "ball" not in seen["rescaled"]
    harness.wait_until(lambda: python("player.simple") == "True", "Python to hear of the view")
    press(player, "Full view")
    assert "ball" in go(player, 0)["rescaled"]


def test_players_in_step_rescale_together_and_the_shorter_waits(page, player, python):
    python("more.children = [other]; player.keep_in_step(other)")
    other = page.locator(".coneviz-player").nth(1)
    long, short = played("needle")[0], played("wedge", 1e-2)[0]
    ours, theirs = (steps_of(trace, cv.events.Rescaling) for trace in (long, short))
    go(player, ours[1])
    at_step(other, theirs[1])
    check_one_magnification(player, other)
    # The shorter run has ended, and its magnifier still follows.
    go(player, ours[-1])
    at_step(other, len(short) - 1)
    check_one_magnification(player, other)
    # At the end of the shorter run, the longer has made as many rescalings, and begun no more.
    go(other, 0)
    go(other, len(short) - 1)
    at_step(player, ours[len(theirs)] - 1)
    go(other, theirs[0])
    at_step(player, ours[0])
    python("player.speed = 8; 0")
    press(other, "Play")
    at_step(other, len(short) - 1)
    at_step(player, len(long) - 1)
    expect(page.get_by_role("button", name="Play", exact=True)).to_have_count(2)
    python("player.keep_in_step(other, by='steps')")
    go(player, 17)
    at_step(other, 17)
    python("player._partnership = other._partnership = None; 0")


def test_an_inner_run_opens_and_closes(player, python):
    trace, _ = played("semidefinite-2d", 0.03, oracle="nested")
    step = next(k for k, event in enumerate(trace) if getattr(event, "presumed", False))
    record = trace.evidence(step)[-1]
    python(f"player.show(run('semidefinite-2d', 0.03, oracle='nested'), step={step})")
    at_step(player, step)
    seen = drawn(player)
    assert "presumed" in seen["sentence"]
    for fact in (f"{record.spent:,} calls", f"{record.T_hat:,} iterations", "δ\xa0=\xa00.01"):
        assert fact in seen["certificate"]
    press(player, "Open inner run")
    expect(player).to_have_attribute("data-inner", str(step))
    player.press("End")
    at_step(player, len(record.events) - 1)
    assert python("player.step") == str(step)
    press(player, "← Back to the outer run")
    at_step(player, step)


def test_an_inner_run_can_be_opened_from_python_and_plays_in_silence(page, player, python):
    python("nested = cv.Player(run('semidefinite-2d', 0.03, oracle='nested'), step=69); 0")
    python("nested.inner = {'run': 0, 'step': 9}; more.children = [nested]; 0")
    nested = page.locator(".coneviz-player").nth(1)
    expect(nested).to_have_attribute("data-inner", "69")
    at_step(nested, 9)
    press(nested, "Play")
    harness.wait_until(lambda: python("nested.playing") == "True", "play to begin")
    before, start = len(page.sent), step_of(nested)
    harness.wait_until(lambda: step_of(nested) > start + 20, "twenty more steps")
    assert len(page.sent) == before

    # The browser's report of the pause crosses Python's new step.
    python("nested.playing = False; nested.step = 5; 0")
    at_step(nested, 5)
    page.wait_for_timeout(300)
    harness.wait_until(lambda: python("nested.step, nested.inner") == "(5, None)", "agreement")
    assert (step_of(nested), nested.get_attribute("data-inner")) == (5, None)


def test_a_run_of_100_000_steps_is_fetched_and_scrubbed(page, player, python):
    python(
        "long = run('needle', 1e-6, method='classical', max_steps=100_000); player.show(long, -2)"
    )
    at_step(player, 100_000)
    assert python("list(player.get_state()['_scene'])") == "['announced']"
    cut = go(player, 54_321)["rescaled"]["cut"]["normal"]
    assert python("long.trace.d[54_321].tolist()") == str(cut)
    python("more.children = [cv.Player(long, step=777)]; 0")
    at_step(page.locator(".coneviz-player").nth(1), 777)


def test_the_export_menu_downloads_the_player_and_a_figure(page, player):
    go(player, 5)
    for name, mark in (("The whole run as HTML", b'"step":5,'), ("Width chart as SVG", b"<svg")):
        player.get_by_text("Export").click()
        with page.expect_download() as download:
            press(player, name)
        assert mark in download.value.path().read_bytes()
