import socket

import pytest

from coneviz.server import app


@pytest.fixture
def chosen(command, monkeypatch):
    """The options that the command would start the server with."""

    def run(*arguments):
        calls = []
        monkeypatch.setattr(app, "run_server", calls.append)
        assert command("serve", *arguments)[0] == 0
        return calls[0]

    monkeypatch.delenv("JUPYTER_TOKEN", raising=False)
    return run


def test_a_room_is_an_explicit_choice_with_a_new_token_each_time(chosen):
    alone, room = chosen(), chosen("--room")
    assert (alone.host, alone.token, alone.open_browser) == ("127.0.0.1", "", True)
    assert room.host == "0.0.0.0"
    assert len(room.token) == 16
    assert room.token != chosen("--room").token


def test_a_teacher_may_fix_the_token_but_not_to_nothing(chosen, monkeypatch):
    monkeypatch.setenv("JUPYTER_TOKEN", "thin-cones")
    assert chosen("--room").token == "thin-cones"
    monkeypatch.setenv("JUPYTER_TOKEN", "")
    assert chosen("--room").token


@pytest.mark.parametrize("prefix", ["cones", "/cones", "cones/", "/cones/"])
def test_a_prefix_may_lack_its_slashes(chosen, prefix):
    assert chosen("--base-url", prefix).base_url == "/cones/"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--host", "0.0.0.0"], "needs --room"),
        (["--base-url", "https://example.edu/cones"], "must be a path"),
        (["--notebooks", "no-such-folder"], "no notebooks in"),
        (["--frame-origin", "https://lms.example.edu/course/7"], "no path"),
        (["--frame-origin", "*"], "one site"),
        (["--frame-origin", "https://a.example; script-src *"], "one site"),
        (["--visitors", "0"], "--visitors"),
        (["--port", "70000"], "--port"),
    ],
)
def test_bad_options_are_explained(command, monkeypatch, arguments, cause):
    monkeypatch.setattr(app, "run_server", pytest.fail)
    status, _, errors = command("serve", *arguments)
    assert status == 2
    assert cause in errors


def test_a_named_port_that_is_taken_is_reported(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, errors = command("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert status == 2
    assert "is taken" in errors
