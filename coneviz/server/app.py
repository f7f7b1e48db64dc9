"""The server behind ``coneviz serve``: Voila, cut down to what the course needs."""

import errno
import logging
import os
import signal
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from dataclasses import replace
from socket import socket
from typing import Any

from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from jupyter_server.utils import url_path_join
from nbclient.exceptions import CellExecutionError
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.netutil import bind_sockets
from tornado.websocket import WebSocketClosedError
from traitlets.config import Config
from voila.app import Voila
from voila.static_file_handler import AllowListFileHandler
from voila.tornado.contentshandler import VoilaContentsHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler
from voila.tornado.treehandler import TornadoVoilaTreeHandler

from coneviz.basics.errors import InputError
from coneviz.course.tally import HAS_CLASS
from coneviz.server import capacity, classroom, lecturer, provisioner, settings
from coneviz.server.handlers import Landing, Missing, Page
from coneviz.server.kernels import OwnPython, Room
from coneviz.server.options import FIRST_PORT, Options
from coneviz.server.templates import cache_templates
from coneviz.store.disk_cache import ROOM

# These list folders and send any file. `Page` sends those that the course links to.
FILE_HANDLERS = (AllowListFileHandler, TornadoVoilaTreeHandler, VoilaContentsHandler)

REPLACED = {
    TornadoVoilaHandler: Page,
    # Voila's socket misreads binary messages in Jupyter's older protocol, and hangs the server.
    VoilaKernelWebsocketHandler: KernelWebsocketHandler,
}

CAN_FORK = sys.platform == "linux"


class CourseServer(Voila):  # type: ignore[misc]
    """Voila on sockets that are already open. It calls ``on_ready`` when it can answer."""

    def __init__(self, options: Options, sockets: list[socket], on_ready: Callable[[], None]):
        super().__init__(config=_config(options), log_level=logging.ERROR)
        self._options, self._sockets = options, sockets
        self._on_ready = on_ready

    def load_config_file(self, *_: Any, **__: Any) -> None:
        """Ignore any voila.py in the current folder: it could undo the limits set here."""

    def init_handlers(self) -> list[Any]:
        shared = {"voila_configuration": self.voila_configuration}
        handlers: list[Any] = [(self.base_url.rstrip("/") + "/?", Landing, shared)]
        if self._options.token:
            room = {"classroom": classroom.Classroom(self._options.visitors)}
            handlers.append((self.base_url + classroom.ADDRESS, classroom.ClassSocket, room))
        for pattern, handler, *arguments in super().init_handlers():
            if handler not in FILE_HANDLERS and not pattern.endswith(("/login", "/logout")):
                handlers.append((pattern, REPLACED.get(handler, handler), *arguments))
        return [*handlers, (url_path_join(self.base_url, "(.*)"), Missing, shared)]

    def listen(self) -> None:
        self.ioloop = IOLoop.current()
        HTTPServer(self.app, max_body_size=2**16).add_sockets(self._sockets)
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            # Under nohup a closed terminal is meant to be survived.
            if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                signal.signal(number, self._stop_on_signal)
        # Python handles a signal only once the loop wakes, and on Windows Ctrl-C does not wake it.
        PeriodicCallback(lambda: None, 500).start()
        self.ioloop.add_callback(self._on_ready)
        try:
            self.ioloop.start()
        finally:
            self.stop()

    def _stop_on_signal(self, *_: Any) -> None:
        self.ioloop.asyncio_loop.call_soon_threadsafe(self.ioloop.stop)  # type: ignore[attr-defined]


def run_server(options: Options) -> None:
    """Serve the course until Ctrl-C, then stop every kernel."""
    places = capacity.secure_places(options.visitors)
    if places < options.visitors:
        print(capacity.shortage(options.visitors, places), file=sys.stderr)
        options = replace(options, visitors=places)
    sockets = listen_on(options.host, options.port)
    port = sockets[0].getsockname()[1]
    settings.prepare_environment()
    if options.token:
        os.environ[HAS_CLASS] = "1"
    cache_templates()
    _log_only_faults()
    if CAN_FORK:
        provisioner.warm_up()

    def announce() -> None:
        print(options.announcement(port), flush=True)
        if options.open_browser:
            address = options.own_addresses(port)[-1]
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    server = CourseServer(options, sockets, announce)
    server.initialize([])
    with tempfile.TemporaryDirectory(prefix="coneviz-room-", ignore_cleanup_errors=True) as room:
        os.environ[ROOM] = room
        server.start()


def _log_only_faults() -> None:
    """Keep the teacher's terminal clear. A tab that closes during an answer is no fault."""

    def is_fault(record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        if isinstance(error, CellExecutionError):  # Voila would print the cell with its outputs.
            record.msg, record.args = "A page stopped with %s: %s", (error.ename, error.evalue)
            record.exc_info = None
        return not isinstance(error, WebSocketClosedError)

    handler = logging.StreamHandler()
    handler.addFilter(is_fault)
    logging.basicConfig(level=logging.ERROR, format="%(message)s", handlers=[handler])


def listen_on(host: str, port: int | None) -> list[socket]:
    """Listen on the port asked for, or else on the first free one."""
    candidates = [*range(FIRST_PORT, FIRST_PORT + 20), 0] if port is None else [port]
    for candidate in candidates:
        try:
            return bind_sockets(candidate, host)
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(f"Cannot listen on {host}: {error.strerror}.") from error
    raise InputError(f"Port {port} is taken or not allowed. Leave out --port to get a free one.")


def _config(options: Options) -> Config:
    config = settings.course_settings(options.grace_seconds)
    config.Voila.root_dir = str(options.notebooks)
    config.Voila.base_url = options.base_url
    config.Voila.token = options.token
    ancestors = ["'self'", *(origin.rstrip("/") for origin in options.frame_origins)]
    # Without a token, a web site that points its own name at 127.0.0.1 must be turned away.
    config.Voila.tornado_settings = {
        "allow_remote_access": bool(options.token),
        "headers": {"Content-Security-Policy": f"frame-ancestors {' '.join(ancestors)}"},
        lecturer.SETTING: options.lecturer_key if options.token else "",
    }
    config.VoilaConfiguration.allow_theme_override = "NOTEBOOK"
    config.VoilaConfiguration.kernel_spec_manager_class = OwnPython
    config.VoilaConfiguration.multi_kernel_manager_class = Room
    config.Room.kernel_manager_class = "coneviz.server.kernels.VisitorsKernelManager"
    config.Room.cull_busy = True
    config.Room.places = options.visitors
    # A restarted kernel would have no widgets. The page reports the loss instead.
    config.KernelRestarter.restart_limit = 0
    if CAN_FORK:
        config.Room.kernel_manager_class = "coneviz.server.provisioner.ForkingKernelManager"
        # Socket files cannot collide as ports can, but their paths must be short.
        if len(tempfile.gettempdir()) <= 30:
            config.KernelManager.transport = "ipc"
    return config
