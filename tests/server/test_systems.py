"""``coneviz serve`` under the conditions of other systems, as far as Linux can stand in."""

import resource
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import zmq

from coneviz.server import capacity
from coneviz.server.kernels import Room
from tests.browser import harness
from tests.browser.client import Tab, get

BROWSER_CONNECTIONS = 6


@pytest.fixture
def serve_after(tmp_path):
    """Start the command in a process that has first run some lines of Python."""
    harness.write_notebook(tmp_path / "index.ipynb", "import ipywidgets; ipywidgets.IntSlider(7)")

    def start(lines, *options):
        script = f"{lines}\nfrom coneviz.cli import main\nmain()"
        options = ["--no-browser", "--port", 0, "--notebooks", tmp_path, *options]
        return harness.Server([sys.executable, "-c", script, "serve", *options], tmp_path)

    return start


def limit_files(soft, hard):
    return f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard}))"


def seat(server, visitors, stack):
    """Let them all arrive at once, each with as many connections as a browser keeps open."""
    for _ in range(visitors * (BROWSER_CONNECTIONS - 1)):
        stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(server.url).port)))
    with ThreadPoolExecutor(visitors) as pool:
        tabs = list(pool.map(Tab, [server.url] * visitors))
    for tab in tabs:
        stack.callback(tab.socket.close, timeout=0)
        tab.load_widgets()
        assert 7 in [state.get("value") for state in tab.widgets.values()]
    assert len(server.kernels()) == visitors


@pytest.mark.slow
def test_a_soft_limit_of_256_files_serves_30_visitors(serve_after):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    with serve_after(limit_files(256, hard), "--visitors", 30) as server, ExitStack() as stack:
        seat(server, 30, stack)
        assert server.process.num_fds() > 256
        assert "open files" not in server.log()


@pytest.mark.slow
def test_a_hard_limit_makes_the_room_smaller_and_the_teacher_is_told(serve_after):
    with serve_after(limit_files(128, 256), "--visitors", 30) as server, ExitStack() as stack:
        assert "room for 6 tabs, not 30" in server.log()
        assert "raised to 1024" in server.log()
        seat(server, 6, stack)
        assert "The room is full" in get(server.url).text
        assert "Too many" not in server.log()


def test_a_system_that_refuses_below_its_hard_limit_gets_what_it_allows(monkeypatch):
    """macOS does so."""

    def set_limit(_, limits):
        if limits[0] > 10_240:
            raise ValueError("current limit exceeds maximum limit")

    monkeypatch.setattr(resource, "getrlimit", lambda _: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", set_limit)
    assert capacity.secure_places(1000) == 318


def test_on_windows_the_room_keeps_within_what_select_can_watch(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert [capacity.secure_places(wanted) for wanted in (30, 100)] == [30, 34]
    assert "ulimit" not in capacity.shortage(100, 34)


def test_zeromq_allows_the_sockets_of_a_large_room():
    assert Room(places=300).context.get(zmq.MAX_SOCKETS) > 300 * 12


@pytest.mark.slow
def test_a_ctrl_c_that_does_not_wake_the_loop_stops_the_server(serve_after):
    """As on Windows, the signal goes to a thread other than the one that waits on the sockets."""
    lines = (
        "import signal, threading\n"
        "threading.Thread(target=threading.Event().wait, daemon=True).start()\n"
        "import coneviz.server.app as app; app.CAN_FORK = False\n"
        "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])"
    )
    with serve_after(lines) as server:
        harness.wait_until(lambda: server.process.status() == "sleeping", "the loop to wait")
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(20) == 0


@pytest.mark.slow
def test_without_forking_a_kernel_prints_nothing_in_the_terminal(serve_after):
    with serve_after("import coneviz.server.app as app; app.CAN_FORK = False") as server:
        announcement = harness.wait_until(lambda: "Ctrl-C" in server.log() and server.log(), "it")
        # It stands for the traceback that ipykernel prints now and then, if it ends by itself.
        noisy = "import atexit, os; atexit.register(os.write, 2, b'ending')"
        tab = Tab(server.add_notebook("noisy", noisy, "import ipywidgets; ipywidgets.Button()"))
        tab.load_widgets()
        [kernel] = server.kernels()
        assert "ipykernel_launcher" in kernel.cmdline()
        assert {connection.laddr.ip for connection in kernel.net_connections()} == {"127.0.0.1"}
        tab.close()
        harness.wait_until(lambda: not server.kernels(), "the kernel to stop")
        assert server.log() == announcement
