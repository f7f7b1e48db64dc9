"""Real servers and a real browser, for tests, benchmarks and screenshots."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import psutil
from playwright.sync_api import expect

from coneviz.server.notebooks import copy_notebooks

PATIENCE = 90  # seconds; a wait ends as soon as its condition holds
WINDOW = {"width": 1366, "height": 768}
CONEVIZ = [sys.executable, "-m", "coneviz"]
ERROR_OUTPUT = (
    '[data-mime-type="application/vnd.jupyter.error"], '
    '[data-mime-type="application/vnd.jupyter.stderr"], '
    ".jupyter-widgets-error-widget"
)

expect.set_options(timeout=PATIENCE * 1000)


def wait_until(condition, what, seconds=PATIENCE):
    """Return the first true value of ``condition()``."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s in vain for {what}"
        time.sleep(0.05)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def write_notebook(path, *cells):
    """Write a notebook. A cell is Python source, or a cell made by nbformat."""
    cells = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Server:
    """A server process. It is ready when it has printed an address on loopback and listens there.

    ``url`` ends in a slash, ``token`` may be empty, and ``folder`` holds the notebooks.
    """

    ADDRESS = re.compile(r"(http://127\.0\.0\.1:[1-9]\d*/\S*?)(?:lab\S*?)?(?:\?token=(\w+))?\s")

    def __init__(self, command, folder=None, environment=None, cwd=None, url=None):
        self.folder = folder
        self._home = Path(tempfile.mkdtemp(prefix="coneviz-server-"))
        private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
        settings = {name: str(self._home / name.lower()) for name in private}
        with (self._home / "log").open("wb") as log:
            self.process = psutil.Popen(
                [str(word) for word in command],
                env={**os.environ, **settings, **(environment or {})},
                cwd=cwd,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        try:
            self.url, self.token = (url, "") if url else wait_until(self._address, "an address")
            wait_until(self._listens, "the server to listen")
        except BaseException:
            self.stop()
            raise

    def _address(self):
        assert self.process.poll() is None, f"the server ended:\n{self.log()}"
        found = self.ADDRESS.search(self.log())
        return found and (found[1], found[2] or "")

    def _listens(self):
        assert self.process.poll() is None, f"the server ended:\n{self.log()}"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", urlsplit(self.url).port)) == 0

    def log(self):
        return (self._home / "log").read_text(encoding="utf-8", errors="replace")

    def page_url(self, name, query=""):
        return f"{self.url}voila/render/{name}.ipynb" + (f"?{query}" if query else "")

    def lecturers_url(self):
        """The lecturer's address, as a room prints it."""
        return re.search(r"http://127\.0\.0\.1\S+&lecturer=\w+", self.log())[0]

    def add_notebook(self, name, *cells):
        """Serve one more notebook, and return its address."""
        write_notebook(self.folder / f"{name}.ipynb", *cells)
        return self.page_url(name)

    def kernels(self):
        """The kernel processes, oldest first. They lead sessions of their own; helpers do not."""
        found = []
        for process in self.process.children(recursive=True):
            with suppress(psutil.Error, ProcessLookupError):
                if is_running(process) and os.getsid(process.pid) == process.pid:
                    found.append((process.create_time(), process.pid, process))
        return [process for *_, process in sorted(found)]

    def stop(self):
        """Ask the server to stop, and kill whatever it leaves."""
        family = []
        if self.process.poll() is None:
            family = [self.process, *self.process.children(recursive=True)]
            self.process.send_signal(signal.SIGTERM)
            with suppress(psutil.TimeoutExpired):
                self.process.wait(20)
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        shutil.rmtree(self._home, ignore_errors=True)

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure:
            print(self.log()[-8000:])
        self.stop()


def course_copy(folder):
    """Fill ``folder`` with the course's notebooks, so that a test can add its own."""
    copy_notebooks(folder)
    return folder


def serve(folder, *options, environment=None, cwd=None):
    """Start ``coneviz serve`` on the notebooks in ``folder``."""
    command = [*CONEVIZ, "serve", "--no-browser", "--port", 0, "--notebooks", folder, *options]
    return Server(command, folder, environment, cwd)


def launch_chromium(playwright):
    """Start the Chromium named by CONEVIZ_CHROMIUM, or one on the path, or Playwright's own.

    It can reach no other host, even from a service worker.
    """
    no_outside = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    options = ["--disable-gpu", no_outside]
    return playwright.chromium.launch(executable_path=find_chromium(), args=options)


def find_chromium():
    """The headless shell draws pages as Chromium does, in about two thirds of the time."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    on_path = next(filter(None, map(shutil.which, names)), None)
    return os.environ.get("CONEVIZ_CHROMIUM") or on_path


class Visitor:
    """A browser profile that notes in ``problems`` what a page should never do."""

    def __init__(self, browser, **options):
        permissions = ["clipboard-read", "clipboard-write"]
        defaults = {"viewport": WINDOW, "permissions": permissions}
        self.context = browser.new_context(**{**defaults, **options})
        self.context.set_default_timeout(PATIENCE * 1000)
        self.problems = []
        # Voila drops the kernel as soon as a visitor begins to leave, while a player may run on.
        self.allowed = ["Could not send widget sync message Error: Cannot send"]
        self.context.on("console", self._on_console)
        self.context.on("weberror", lambda error: self.problems.append(f"thrown: {error.error}"))
        self.context.on("request", lambda request: self._on_address(request.url))
        self.page = self.new_page()

    def new_page(self):
        page = self.context.new_page()
        page.on("websocket", lambda websocket: self._on_address(websocket.url))
        page.allow_errors = lambda *patterns: self.allowed.extend(patterns)
        page.leave = lambda: self._leave_page(page)
        return page

    def _leave_page(self, page):
        """Go away as a person would, so that the page gives its kernel back."""
        shown = page.locator(ERROR_OUTPUT).all_text_contents()
        self.problems += [f"on the page: {text}" for text in shown]
        page.goto("about:blank")

    def _on_console(self, message):
        if message.type == "error":
            self.problems.append(f"console: {message.text} ({message.location.get('url')})")

    def _on_address(self, url):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https", "ws", "wss") and parts.hostname != "127.0.0.1":
            self.problems.append(f"outside request: {url}")

    def leave(self):
        """Close every tab, and return the problems that were not allowed."""
        self.context.set_offline(False)
        for page in self.context.pages:
            self._leave_page(page)
        self.context.close()
        return [
            problem
            for problem in self.problems
            if not any(re.search(pattern, problem) for pattern in self.allowed)
        ]
