"""An exported site on a plain file server, under a sub-path."""

import gzip
import io
from contextlib import contextmanager
from functools import lru_cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Event, Thread

from playwright.sync_api import expect

PATH = "/some/course/"
TEXT_AND_CODE = (".html", ".js", ".mjs", ".wasm", ".json")


@lru_cache(maxsize=100)
def _compressed(content):
    return gzip.compress(content, 6)


class _Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        inside = path.startswith(PATH)
        return super().translate_path(path.removeprefix(PATH[:-1]) if inside else "/nothing")

    def send_head(self):
        if any(word in self.path for word in self.server.refused):
            return self.send_error(503)
        if self.server.stalled and self.server.stalled in self.path:
            self.server.released.wait()
        path = Path(self.translate_path(self.path))
        if not (self.server.compresses and path.suffix in TEXT_AND_CODE and path.is_file()):
            return super().send_head()
        modified = self.date_time_string(path.stat().st_mtime)
        if self.headers.get("If-Modified-Since") == modified:
            return super().send_head()
        content = _compressed(path.read_bytes())
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", len(content))
        self.send_header("Last-Modified", modified)
        self.end_headers()
        return io.BytesIO(content)

    def copyfile(self, source, target):
        content = source.read()
        self.server.sent.append((self.path, len(content)))
        target.write(content)

    def log_message(self, *_):
        pass


class Host(ThreadingHTTPServer):
    """Python's own file server. `sent` lists each file and its bytes.

    It fails for an address that holds one of the words in `refused`.
    """

    def __init__(self, folder, compresses=False):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=folder))
        self.folder, self.compresses, self.sent, self.refused = folder, compresses, [], []
        self.stalled, self.released = "", Event()
        self.url = f"http://127.0.0.1:{self.server_port}{PATH}"
        Thread(target=self.serve_forever, daemon=True).start()

    def page_url(self, name, query=""):
        return f"{self.url}{name}.html" + (f"?{query}" if query else "")

    @contextmanager
    def stalling(self, word):
        """Meanwhile, a file whose address holds `word` does not come."""
        self.stalled = word
        self.released.clear()
        try:
            yield
        finally:
            self.released.set()

    def handle_error(self, *_):
        """A browser may leave in the middle of a download."""

    def stop(self):
        self.shutdown()
        self.server_close()

    def __exit__(self, *_):
        self.stop()


def python_is(page, state):
    expect(page.locator("html")).to_have_attribute("data-python", state)
