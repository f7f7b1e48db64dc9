"""``coneviz serve`` as a process: where it listens, whom it admits, and when kernels end."""

import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psutil
import pytest
import requests
import websocket

from tests.browser import harness
from tests.browser.client import Tab, get, new_session
from tests.browser.harness import is_running, wait_until

PLACES = 3
PRIVATE = "not for visitors"
WITH_SHORT_GRACE = f"""
import sys
from pathlib import Path
from coneviz.server.app import run_server
from coneviz.server.options import Options
run_server(Options(Path(sys.argv[1]), port=0, token="key", visitors={PLACES}, grace_seconds=4))
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A course of one page, with private files in its folder and beside it."""
    outside = tmp_path_factory.mktemp("home")
    course = outside / "course"
    (course / "drafts").mkdir(parents=True)
    harness.write_notebook(course / "index.ipynb", "import random; print('drew', random.random())")
    for place in (outside, course / "drafts"):
        harness.write_notebook(place / "marks.ipynb", f"print({PRIVATE!r})")
    for place in (outside, course):
        (place / "marks.txt").write_text(PRIVATE)
        (place / "marks.svg").write_text(PRIVATE)
    return course


@pytest.fixture(scope="module")
def running_room(folder):
    with harness.Server([sys.executable, "-c", WITH_SHORT_GRACE, folder], folder) as server:
        server.entrance = server.page_url("index", "token=key")
        yield server


@pytest.fixture
def room(running_room):
    """Every test starts in an empty room, and must leave it empty."""
    yield running_room
    wait_until(lambda: not running_room.kernels(), "the room to empty")


@pytest.mark.slow
def test_the_root_leads_to_the_landing_page_and_drops_the_token(room):
    with new_session() as session:
        first = session.get(f"{room.url}?token=key", allow_redirects=False)
        second = session.get(room.url, allow_redirects=False)
    assert first.headers["Location"] == "/"
    assert second.headers["Location"] == "/voila/render/index.ipynb"


@pytest.mark.parametrize("query", ["", "token=", "token=wrong"])
def test_no_kernel_starts_without_the_token(room, query):
    assert get(room.page_url("index", query)).status_code == 403
    assert not room.kernels()


@pytest.mark.slow
def test_a_kernel_answers_nobody_without_the_token(room):
    tab = Tab(room.entrance)
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        websocket.create_connection(tab.socket_url, http_no_proxy=["127.0.0.1"])
    assert get(f"{room.url}api/kernels/{tab.kernel_id}").status_code == 403
    tab.close()


@pytest.mark.parametrize(
    "path",
    [
        "api/kernels",
        "api/contents",
        "api/terminals",
        "voila/tree",
        "voila/api/contents/",
        "voila/files/marks.txt",
        "voila/files/marks.svg",
        "voila/files/index.ipynb",
        "voila/render/marks.txt",
        "voila/render/drafts/marks.ipynb",
        "voila/render/..%2Fmarks.ipynb",
        "voila/render/absent.ipynb",
    ],
)
def test_a_visitor_gets_the_course_and_no_other_file(room, path):
    response = get(room.url + path, headers={"Authorization": "token key"})
    assert response.status_code == 404
    assert "There is no such page" in response.text


def test_a_kernel_hands_over_all_its_widgets_in_one_message(room):
    """A browser that is refused this asks for them one by one: it works, but slowly.

    The image makes the message binary, which must not hang the server in the older protocol.
    """
    room.add_notebook("slider", "from ipywidgets import *; Image(value=b'0'), IntSlider(7)")
    tab = Tab(room.page_url("slider", "token=key"))
    tab.load_widgets()
    assert 7 in [state.get("value") for state in tab.widgets.values()]
    tab.close()


def test_a_widget_that_was_made_in_a_cell_answers_afterwards(room):
    source = "b = ipywidgets.Button(); b.on_click(lambda _: setattr(b, 'tooltip', 'heard')); b"
    room.add_notebook("button", "import ipywidgets", source)
    tab = Tab(room.page_url("button", "token=key"))
    tab.load_widgets()
    [button] = [id for id, state in tab.widgets.items() if state["_model_name"] == "ButtonModel"]
    tab.tell(button, {"event": "click"})
    tab.receive_until(lambda: tab.widgets[button]["tooltip"] == "heard")
    tab.close()


@pytest.mark.skipif(sys.platform != "linux", reason="kernels are forked only on Linux")
def test_a_kernel_starts_with_the_lessons_imported_and_without_the_server(room):
    asked = ("coneviz.lessons.rescaling", "voila", "jupyter_server", "matplotlib")
    room.add_notebook("modules", f"import sys; print([name in sys.modules for name in {asked}])")
    tab = Tab(room.page_url("modules", "token=key"))
    tab.close()
    assert "[True, False, False, False]" in tab.html


def test_a_visitor_can_run_no_code(room, tmp_path):
    tab = Tab(room.entrance)
    witness = tmp_path / "ran"
    request = {"code": f"open({str(witness)!r}, 'w').close()", "silent": False}
    tab.send("execute_request", request)
    # The kernel takes requests in order, so this answer comes after any code has run.
    assert tab.ask()["status"] == "ok"
    assert not witness.exists()
    tab.close()


@pytest.mark.slow
def test_a_class_that_arrives_at_once_gets_exactly_the_places_there_are(room):
    def enter(_):
        try:
            return Tab(room.entrance)
        except requests.HTTPError as error:
            return error.response

    with ThreadPoolExecutor(PLACES + 2) as pool:
        outcomes = list(pool.map(enter, range(PLACES + 2)))
    tabs = [outcome for outcome in outcomes if isinstance(outcome, Tab)]
    refusals = [outcome for outcome in outcomes if not isinstance(outcome, Tab)]
    assert len(tabs) == len(room.kernels()) == PLACES
    for refusal in refusals:
        assert refusal.status_code == 503
        assert "The room is full" in refusal.text
        assert f"places for {PLACES}." in refusal.text
    draws = {tab.html.split("drew ")[1][:15] for tab in tabs}
    assert len(draws) == PLACES, "kernels must not share a random state"

    tabs.pop().close()
    tabs.append(Tab(room.entrance))
    for tab in tabs:
        tab.close()


@pytest.mark.slow
def test_an_open_tab_outlasts_the_grace_period_and_a_vanished_one_does_not(room):
    idle = Tab(room.entrance)
    [idle_kernel] = room.kernels()
    vanished = Tab(room.entrance)
    vanished.socket.close()
    wait_until(lambda: room.kernels() == [idle_kernel], "the abandoned kernel to be stopped")

    # The open tab has been idle for longer still. It also survives a hiccup of the network.
    idle.socket.close()
    idle.connect()
    assert idle.ask()["status"] == "ok"
    idle.close()


@pytest.mark.slow
def test_a_dead_kernel_gives_its_place_back(room):
    tab = Tab(room.entrance)
    tab.ask()
    room.kernels()[0].kill()
    model = f"{room.url}api/kernels/{tab.kernel_id}"
    wait_until(lambda: tab.session.get(model).status_code == 404, "the loss to be noticed")
    assert not room.kernels()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_by_default_it_serves_this_machine_alone_and_leaves_no_process(folder, ending):
    command = [*harness.CONEVIZ, "serve", "--no-browser", "--notebooks", folder]
    with harness.Server(command) as server:
        listening = [c for c in server.process.net_connections() if c.status == psutil.CONN_LISTEN]
        assert [connection.laddr.ip for connection in listening] == ["127.0.0.1"]
        assert get(server.url, headers={"Host": "course.example"}).status_code == 403
        tab = Tab(server.url)
        assert len(server.kernels()) == 1

        family = server.process.children(recursive=True)
        server.process.send_signal(ending)
        status = server.process.wait(harness.PATIENCE)
        wait_until(lambda: not any(map(is_running, family)), "every process to end")
        tab.socket.close()
        if ending == signal.SIGINT:
            assert status == 0
            assert "Traceback" not in server.log()


def test_it_finds_a_free_port_when_the_first_is_taken(folder, monkeypatch):
    from coneviz.server import app

    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr(app, "FIRST_PORT", port)
        [listener] = app.listen_on("127.0.0.1", None)
        with listener:
            assert listener.getsockname()[1] != port


@pytest.mark.slow
def test_it_opens_the_browser_at_its_address(folder, tmp_path):
    note = tmp_path / "opened"
    command = [*harness.CONEVIZ, "serve", "--port", 0, "--notebooks", folder]
    browser = f"""{sys.executable} -c "import sys; open('{note}', 'w').write(sys.argv[1])" %s"""
    with harness.Server(command, environment={"BROWSER": browser}) as server:
        opened = wait_until(lambda: note.exists() and note.read_text(), "the browser")
        assert urlsplit(opened) == urlsplit(server.url)
