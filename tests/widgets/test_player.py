"""The player as Python sees it."""

import base64
import io
import json

import pytest
from PIL import Image
from traitlets import TraitError

import coneviz as cv
from coneviz.formats import loads
from coneviz.widgets.own import LiftFigure
from tests.scenes.runs import played


@pytest.fixture(scope="module")
def result():
    return cv.solve(cv.example("needle", width=1e-2))


@pytest.fixture
def player(result):
    return cv.Player(result)


def test_the_step_can_be_read_set_and_observed(player, result):
    seen = []

    def note(change):
        seen.append(change["new"])

    assert not player.get_state()["_observed"]
    player.observe(note, "step")
    assert player.get_state()["_observed"]
    player.step = 7
    player.step = -1
    player.set_state({"step": 3})
    assert seen == [7, len(result.trace) - 1, 3]
    player.unobserve(note, "step")
    assert not player.get_state()["_observed"]
    assert [type(result.trace[step]) for step in player.rescaling_steps] == [
        cv.events.Rescaling
    ] * result.rescalings


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("step", 10**6),
        ("step", 1.5),
        ("step", True),
        ("speed", 0),
        ("height", "tall"),
        ("space", "sideways"),
        ("layers", "ball"),
        ("layers", ["ball", "halo"]),
        ("panels", [None]),
        ("camera", {"zoom": float("nan")}),
        ("camera", {"roll": 1}),
        ("camera", [1, 2]),
        ("lift_camera", {"zoom": 1e9}),
        ("lift", 1.01),
        ("lift", float("nan")),
        ("lift", True),
        ("paused_at", -1),
        ("simple", "no"),
        ("inner", 0),
        ("inner", {"run": 0, "step": 0}),
    ],
)
def test_a_bad_setting_is_refused_and_changes_nothing(player, name, value):
    before = getattr(player, name)
    with pytest.raises(cv.InputError):
        setattr(player, name, value)
    assert getattr(player, name) == before


def test_a_state_is_restored_whole_or_not_at_all(player, result):
    player.restore({"step": 9, "camera": {"zoom": 2}, "space": "both", "layers": ["dual"]})
    other = cv.Player(result.trace)
    assert other.camera == {}
    other.restore(json.loads(json.dumps(player.state)))
    assert other.state == player.state
    for damaged in ({"step": 1, "space": 3}, {"step": 1, "_scene": None}, "step"):
        with pytest.raises(cv.InputError):
            other.restore(damaged)
    assert other.step == 9


@pytest.fixture
def nested():
    """A player at a step that has an inner run."""
    trace, scene = played("semidefinite-2d", 0.03, oracle="nested")
    call = next(step for step in range(len(trace)) if trace.inner_runs(step))
    return cv.Player(trace, step=call, scene=scene)


def test_the_state_is_the_whole_view_and_the_first_view_undoes_it(nested):
    first, turned = nested.state, {"azimuth": 1.0}
    changed = {"inner": {"run": 0, "step": 1}, "paused_at": 0.5, "space": "both", "lift": 1}
    changed |= {"layers": [], "panels": ["width"], "simple": True, "own": "off"}
    changed |= {"camera": turned, "own_camera": turned, "lift_camera": turned}
    changed["step"] = nested.step
    other = cv.Player(nested.trace, scene=nested.scene)
    other.restore(changed)
    assert other.state == changed
    nested.restore(other.state)
    for name, value in json.loads(json.dumps(nested.first_view)).items():
        setattr(nested, name, value)
    assert nested.state == first


@pytest.mark.parametrize(
    "wrong", [{"run": 9, "step": 0}, {"run": -1, "step": 0}, {"run": 0, "step": 10**9}, {"run": 0}]
)
def test_an_inner_run_that_is_not_there_is_refused(nested, wrong):
    nested.restore({"inner": {"run": 0, "step": 1}, "paused_at": 0.5})
    before = nested.state
    with pytest.raises(cv.InputError):
        nested.inner = wrong
    assert nested.state == before


def test_another_step_or_run_closes_the_inner_run(nested, result):
    opened = {"step": nested.step, "inner": {"run": 0, "step": 1}}
    for leave in (
        lambda: setattr(nested, "step", 0),
        lambda: nested.set_state({"step": 0}),
        lambda: nested.restore({"step": opened["step"], "space": "both"}),
        lambda: nested.show(result, opened["step"]),
    ):
        nested.step = 0
        nested.set_state(opened)
        assert nested.inner == opened["inner"]
        leave()
        assert nested.inner is None
    nested.set_state({"inner": opened["inner"], "lift": 1})
    assert (nested.inner, nested.lift) == (None, 1)


@pytest.mark.parametrize(
    ("name", "value"), [("progress", float("nan")), ("progress", 2), ("camera", {"zoom": 0})]
)
def test_a_lift_figure_refuses_a_bad_view(name, value):
    figure = LiftFigure(loads("x > 1; y > 1; x + y < 4"))
    with pytest.raises((cv.InputError, TraitError)):
        setattr(figure, name, value)
    assert getattr(figure, name) == figure.first_view[name]


def test_another_run_keeps_the_view_and_ignores_a_late_step_of_the_old_one(player):
    player.restore({"step": 100, "camera": {"zoom": 2}})
    short = cv.solve(cv.example("wedge", width=0.2))
    with pytest.raises(cv.InputError):
        player.show(short, step=100)
    assert player.scene.name == "needle"
    player.show(short)
    player.set_state({"step": 100})
    assert (player.trace, player.step, player.camera) == (short.trace, 0, {"zoom": 2})
    assert player.get_state()["_scene"]["name"] == "wedge"


def test_an_unchanged_step_is_sent_when_the_browser_may_be_ahead(player, result, monkeypatch):
    sent = []
    monkeypatch.setattr(player.comm, "send", lambda data, buffers: sent.append(data["state"]))
    player.show(result)
    assert [state["step"] for state in sent] == [0]
    player.set_state({"playing": True, "step": 0})
    assert len(sent) == 1
    player.step = 0
    assert sent[1:] == [{"step": 0}]


@pytest.mark.parametrize(
    ("suffix", "mark"), [("html", b"<!doctype html>"), ("SVG", b"<?xml"), ("png", b"\x89PNG")]
)
def test_save_writes_the_format_of_the_name(player, tmp_path, suffix, mark):
    player.save(tmp_path / f"run.{suffix}")
    assert (tmp_path / f"run.{suffix}").read_bytes().startswith(mark)


def test_save_refuses_an_unknown_format(player, tmp_path):
    with pytest.raises(cv.InputError, match="html"):
        player.save(tmp_path / "run.docx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "question", [{"inner": 0, "step": 1}, {"inner": 0, "step": "x"}, {"format": "exe"}, {}]
)
def test_a_request_that_cannot_be_met_is_answered_with_the_reason(player, monkeypatch, question):
    replies = []
    monkeypatch.setattr(player, "send", lambda reply, buffers: replies.append(reply))
    player._handle_custom_msg({**question, "request": "a"}, [])
    assert [set(reply) for reply in replies] == [{"request", "error"}]


def test_a_player_carries_a_still_picture_except_under_voila(player, monkeypatch):
    data, metadata = player._repr_mimebundle_()
    picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
    assert picture.width > metadata["image/png"]["width"] > 400
    assert len(picture.getcolors(2**24)) > 100 and len(data["image/png"]) < 400_000
    assert "application/vnd.jupyter.widget-view+json" in data
    monkeypatch.setenv("VOILA_KERNEL_ID", "1")
    assert "image/png" not in player._repr_mimebundle_()[0]
