"""A tab without a browser: it speaks to the server and the kernel as Voila's page does.

Unless it is `binary`, it uses Jupyter's older, JSON protocol, which browsers fall back to behind
some proxies.
"""

import json
import re
import select
import time
import uuid
from collections import Counter
from urllib.parse import urlencode, urljoin

import requests
import websocket
from jupyter_server.services.kernels.connection.base import (
    deserialize_binary_message,
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)
from websocket import ABNF

from tests.browser.harness import PATIENCE

PARTS = ("header", "parent_header", "metadata", "content")


def new_session():
    session = requests.Session()
    session.trust_env = False  # no proxy for loopback
    return session


def get(url, **options):
    with new_session() as session:
        return session.get(url, timeout=PATIENCE, **options)


def cookies_of(session):
    return "; ".join(f"{name}={value}" for name, value in session.cookies.items())


class ClassSocket:
    """A page's socket for the class. Its browser is a `session`, or new and enters at `address`."""

    def __init__(self, server, page, session=None, address=None):
        self.session, self.heard = session or new_session(), {}
        if session is None:
            self.session.get(address or f"{server.url}?token={server.token}", allow_redirects=False)
        self.socket = websocket.create_connection(
            f"ws{server.url.removeprefix('http')}coneviz/class?{urlencode({'page': page})}",
            cookie=cookies_of(self.session),
            timeout=PATIENCE,
            http_no_proxy=["127.0.0.1"],
        )

    def send(self, **message):
        self.socket.send(json.dumps(message))

    def receive(self):
        """The next message, which `heard` takes in. A ping is answered, and is an empty one."""
        kind, raw = self.socket.recv_data(control_frame=True)
        message = {} if kind == ABNF.OPCODE_PING else json.loads(raw)
        self.heard.update(message)
        return message

    def receive_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"the server has said only {self.heard}"
            self.receive()

    def counts(self, task):
        return Counter(dict(self.heard.get("tallies", {}).get(task, {}).get("counts", [])))

    def close(self):
        self.socket.close(timeout=0)


class Tab:
    """Opens a page and connects to its kernel. ``widgets`` maps each model's id to its state."""

    binary = False

    def __init__(self, url):
        self.session = new_session()
        response = self.session.get(url, timeout=PATIENCE)
        response.raise_for_status()
        self.html = response.text
        self.kernel_id = re.search(r'"kernelId": "([\w-]+)"', self.html)[1]
        self.root = urljoin(url, re.search(r'"baseUrl": "(.*?)"', self.html)[1])
        self.widgets = {}
        self.received_bytes = len(response.content)
        self._id = uuid.uuid4().hex
        self.connect()

    @property
    def socket_url(self):
        return f"ws{self.root.removeprefix('http')}api/kernels/{self.kernel_id}/channels"

    def connect(self):
        self.socket = websocket.create_connection(
            f"{self.socket_url}?session_id={self._id}",
            cookie=cookies_of(self.session),
            timeout=PATIENCE,
            http_no_proxy=["127.0.0.1"],
            skip_utf8_validation=True,
            subprotocols=["v1.kernel.websocket.jupyter.org"] if self.binary else None,
        )

    def send(self, kind, content, channel="shell", metadata=None):
        """Send a message to the kernel, and return its id."""
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self._id}
        message = {
            "header": {**header, "username": "", "version": "5.3"},
            "parent_header": {},
            "metadata": metadata or {},
            "content": content,
            "channel": channel,
        }
        if self.binary:
            parts = [json.dumps(message[part]).encode() for part in PARTS]
            self.socket.send_binary(serialize_msg_to_ws_v1(parts, channel))
        else:
            self.socket.send(json.dumps(message))
        return header["msg_id"]

    def receive(self):
        """Take the kernel's next message, and apply it to ``widgets``."""
        deadline = time.monotonic() + PATIENCE
        while (message := self.receive_frame()) is None:
            assert time.monotonic() < deadline, "the kernel does not answer"
        return message

    def receive_frame(self):
        """The same, except that a ping is answered, and gives None."""
        kind, raw = self.socket.recv_data(control_frame=True)
        assert kind != ABNF.OPCODE_CLOSE, "the server closed the connection"
        if kind == ABNF.OPCODE_PING:
            return None
        self.received_bytes += len(raw)
        if self.binary:
            channel, parts = deserialize_msg_from_ws_v1(raw)
            message = dict(zip(PARTS, map(json.loads, parts), strict=False))
            message.update(channel=channel, msg_type=message["header"]["msg_type"])
        elif kind == ABNF.OPCODE_TEXT:
            message = json.loads(raw)
        else:
            message = deserialize_binary_message(raw)
        content = message["content"]
        assert message["msg_type"] != "error", content
        data = content.get("data", {})
        if data.get("method") == "update_states":
            self.widgets.update({name: model["state"] for name, model in data["states"].items()})
        elif data.get("method") == "custom":
            self.custom, self.answered = data["content"], data["content"].get("request")
        elif "state" in data:
            self.widgets.setdefault(content["comm_id"], {}).update(data["state"])
        return message

    def has_message(self, seconds):
        """Whether the server sends anything within that time."""
        return seconds > 0 and bool(select.select([self.socket.sock], [], [], seconds)[0])

    def receive_until(self, condition):
        while not condition():
            self.receive()

    def ask(self):
        """Ask the kernel about itself, and return its answer."""
        request = self.send("kernel_info_request", {})
        while True:
            message = self.receive()
            if message["channel"] == "shell" and message["parent_header"]["msg_id"] == request:
                return message["content"]

    def load_widgets(self):
        comm = uuid.uuid4().hex
        opening = {"comm_id": comm, "target_name": "jupyter.widget.control", "data": {}}
        self.send("comm_open", opening, metadata={"version": "1.0.0"})
        self.send("comm_msg", {"comm_id": comm, "data": {"method": "request_states"}})
        self.receive_until(lambda: self.widgets)

    def tell(self, widget, content):
        """Send a widget what its view would send with ``model.send``."""
        data = {"method": "custom", "content": content}
        self.send("comm_msg", {"comm_id": widget, "data": data})

    def close(self):
        """Close the tab, with the request that a browser makes as it leaves a page."""
        form = {"_xsrf": self.session.cookies["_xsrf"]}
        address = f"{self.root}voila/api/shutdown/{self.kernel_id}"
        self.socket.close(timeout=0)
        with self.session:
            self.session.post(address, data=form, timeout=PATIENCE).raise_for_status()
