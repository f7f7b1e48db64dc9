"""Debian's Firefox and WebKit, which Playwright cannot drive, through their WebDriver protocols.

Each offers ``go(url)``, ``evaluate(expression)`` and ``act(source)``. The last takes a WebDriver
input source, which is the same in both protocols, and which a page cannot tell from a person.
"""

import json
import os
import shutil
from contextlib import closing, contextmanager, suppress
from itertools import count

import psutil
import pytest
import websocket

from tests.browser import harness
from tests.browser.client import new_session


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"{names[0]} is missing. .ci/run names its Debian package.")
    return found


def private_home(folder):
    names = ("HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME")
    return dict.fromkeys(names, str(folder))


class Firefox:
    """Firefox speaks WebDriver BiDi itself, so it needs no driver."""

    def __init__(self, socket):
        self._socket, self._numbers = socket, count()
        self._call("session.new", capabilities={})
        self._tab = self._call("browsingContext.create", type="tab")["context"]
        self._call("browsingContext.setViewport", context=self._tab, viewport=harness.WINDOW)

    @classmethod
    @contextmanager
    def running(cls, folder):
        port = harness.free_port()
        # Its own errands to outside hosts end at a proxy that is not there.
        settings = {"type": 1, "failover_direct": False, "allow_bypass": False}
        for scheme in ("http", "ssl"):
            settings |= {scheme: "127.0.0.1", f"{scheme}_port": harness.free_port()}
        lines = [f'user_pref("network.proxy.{k}", {json.dumps(v)});' for k, v in settings.items()]
        (folder / "user.js").write_text("\n".join(lines))
        command = [program("firefox-esr", "firefox"), "--headless", "--profile", folder]
        command += ["--remote-debugging-port", port]
        url = f"ws://127.0.0.1:{port}/session"
        options = {"suppress_origin": True, "http_no_proxy": ["127.0.0.1"]}
        with harness.Server(command, environment=private_home(folder), url=url) as process:
            harness.wait_until(lambda: "BiDi listening" in process.log(), "Firefox")
            with closing(websocket.create_connection(url, harness.PATIENCE, **options)) as socket:
                yield cls(socket)

    def go(self, url):
        self._call("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def evaluate(self, expression):
        outcome = self._call(
            "script.evaluate",
            expression=f"JSON.stringify(({expression}) ?? null)",
            target={"context": self._tab},
            awaitPromise=False,
        )
        assert outcome["type"] == "success", outcome
        return json.loads(outcome["result"]["value"])

    def act(self, source):
        self._call("input.performActions", context=self._tab, actions=[source])

    def _call(self, method, **parameters):
        request = {"id": next(self._numbers), "method": method, "params": parameters}
        self._socket.send(json.dumps(request))
        reply = json.loads(self._socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]


class WebKit:
    """WebKitGTK's MiniBrowser on a virtual screen."""

    def __init__(self, http, url):
        self._http, self._url = http, url
        self._url += "/" + self._call("", capabilities={})["sessionId"]
        self._call("/window/rect", x=0, y=0, **harness.WINDOW)

    @classmethod
    @contextmanager
    def running(cls, folder):
        port = harness.free_port()
        command = [program("xvfb-run"), "--auto-servernum", "--server-args=-screen 0 1400x900x24"]
        command += [program("WebKitWebDriver"), "--host=127.0.0.1", f"--port={port}"]
        url = f"http://127.0.0.1:{port}/session"
        with harness.Server(command, environment=private_home(folder), url=url) as process:
            try:
                with new_session() as http:
                    yield cls(http, url)
            finally:
                # xvfb-run clears its screen away only if its program ends first.
                for child in reversed(process.process.children(recursive=True)):
                    with suppress(psutil.NoSuchProcess):
                        if child.name() != "Xvfb":
                            child.kill()
                process.process.wait(harness.PATIENCE)

    def go(self, url):
        self._call("/url", url=url)

    def evaluate(self, expression):
        return self._call("/execute/sync", script=f"return ({expression})", args=[])

    def act(self, source):
        self._call("/actions", actions=[source])

    def _call(self, path, **parameters):
        reply = self._http.post(self._url + path, json=parameters, timeout=harness.PATIENCE)
        assert reply.ok, reply.text
        return reply.json()["value"]
