"""The service worker, on a small made-up site whose server counts what it sends."""

import os
import shutil
import subprocess
import threading
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import count

import pytest

from coneviz.site.offline import LARGEST_KEPT, write_offline_script

PAGE = """<!doctype html><html><meta charset="utf-8"><link rel="icon" href="data:,">
<h1>{text}</h1><script>{script}
window.states = [];
window.python = () => fetch("{python}", {{cache: "no-store"}}).then(async (answer) => {{
  const left = site.leaveForCopy(location.href, answer);
  return (await Promise.all([answer.text(), left]))[0];
}});
python().then(() => site.keepOffline((state) => states.push(state)));
</script></html>"""
PICTURE = "bilder/größe #1.svg"
MINUTES = count()


class Handler(SimpleHTTPRequestHandler):
    """``python -m http.server``, which sends Last-Modified and nothing else about caching."""

    def do_GET(self):
        if self.server.hangs:
            self.server.stopped.wait()
        elif self.server.breaks_at and self.path.endswith(self.server.breaks_at):
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 1000\r\n\r\nhalf")
        else:
            with suppress(ConnectionError):
                super().do_GET()

    def end_headers(self):
        if self.server.max_age:
            self.send_header("Cache-Control", f"max-age={self.server.max_age}")
        super().end_headers()

    def log_request(self, code, size=None):
        if code == 200 and self.command == "GET" and not self.path.endswith("offline.js"):
            self.server.sent.append(self.path.removeprefix("/a/site/"))

    def log_error(self, *_):
        pass


class Host(ThreadingHTTPServer):
    hangs, breaks_at, max_age = False, None, 0

    def __init__(self, folder, script):
        super().__init__(("127.0.0.1", 0), partial(Handler, directory=folder))
        self.site, self.url = folder / "a/site", f"http://127.0.0.1:{self.server_port}/a/site/"
        self.script, self.sent, self.stopped = script, [], threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def write(self, name, text):
        """Last-Modified counts whole seconds, so each change is dated a minute after the last."""
        path = self.site / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        os.utime(path, (time := 1_700_000_000 + 60 * next(MINUTES), time))
        return path

    def export(self, version, under="", video=""):
        python = f"python/code-{version}.pack"
        own = {
            f"{name}.html": PAGE.format(text=f"{name} {version}", python=python, script=self.script)
            for name in ("index", "lesson")
        }
        own |= {python: f"code {version}", "python/runtime-1.0/runtime.wasm": "runtime"}
        linked = {PICTURE: "<svg/>", "video.mp4": video}
        paths = [[self.write(under + n, text) for n, text in d.items()] for d in (own, linked)]
        write_offline_script(self.site / under, *paths)
        self.write(f"{under}offline.js", (self.site / under / "offline.js").read_text())

    def stop(self):
        self.stopped.set()
        self.shutdown()
        self.server_close()


@pytest.fixture(scope="module")
def script(project_root):
    source = 'export * from "./offline"; export * from "./offline_copy";'
    command = [project_root / "node_modules/.bin/esbuild", "--bundle", "--global-name=site"]
    return subprocess.check_output(
        command, input=source, cwd=project_root / "coneviz/frontend/site", text=True
    )


@pytest.fixture
def host(tmp_path, script, page):
    page.allow_errors("Failed to load resource", "fetching the script", "Failed to fetch")
    running = Host(tmp_path, script)
    running.export(1)
    yield running
    running.stop()


def state(page, kind=None):
    """The page's last state, once that is of the given kind or else of any but "saving"."""
    last = "states.at(-1)"
    is_wanted = f"{last}?.kind === '{kind}'" if kind else f"{last} && {last}.kind !== 'saving'"
    page.wait_for_function(is_wanted, polling=20)
    return page.evaluate(last)


def heading(page, address):
    page.goto(address)
    return page.inner_text("h1")


def visit(page, address):
    shown = heading(page, address)
    assert state(page) == {"kind": "saved"}
    return shown


def cached(page):
    """The addresses of the files in all the host's caches."""
    keys = page.evaluate("""async () => {
        const all = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
        return (await Promise.all(all.map((cache) => cache.keys()))).flat().map((key) => key.url);
    }""")
    return sorted(key.split("?")[0].split("/a/site/")[1] for key in keys if "/?" not in key)


def test_after_one_visit_the_whole_site_works_without_its_server(host, page):
    host.export(1, video="v" * (LARGEST_KEPT + 1))
    visit(page, host.url + "lesson.html")
    assert page.evaluate("states[0]") == {"kind": "saving"}
    assert len(host.sent) == len(set(host.sent)) == 5
    assert "video.mp4" not in host.sent
    assert page.evaluate("fetch('video.mp4').then((a) => a.blob()).then((b) => b.size)") > 5e6
    host.stop()
    for address, text in [
        ("", "index"),
        ("lesson.html?state=a%2F#b", "lesson"),
        ("lesson", "lesson"),
    ]:
        assert visit(page, host.url + address) == f"{text} 1"
    assert page.evaluate("python()") == "code 1"
    assert page.evaluate("fetch('bilder/größe %231.svg').then((a) => a.text())") == "<svg/>"


@pytest.mark.parametrize("max_age", [0, 600])
def test_a_new_export_shows_on_the_next_load_and_replaces_the_copy(host, page, max_age):
    host.max_age = max_age
    visit(page, host.url + "lesson.html")
    host.sent.clear()
    assert visit(page, host.url + "lesson.html?state=a") == "lesson 1"
    assert host.sent == []
    host.export(2)
    assert visit(page, host.url + "lesson.html") == "lesson 2"
    assert sorted(host.sent) == ["index.html", "lesson.html", "python/code-2.pack"]
    assert "python/code-1.pack" not in cached(page)
    assert len(cached(page)) == 6
    host.stop()
    assert visit(page, host.url) == "index 2"


def test_a_tab_on_the_old_export_keeps_its_python_and_hears_of_the_new(host, page):
    visit(page, host.url)
    (host.site / "python/code-1.pack").unlink()
    host.export(2)
    second = page.context.new_page()
    visit(second, host.url)
    state(page, "newer")
    assert page.evaluate("fetch('python/code-1.pack', {cache: 'no-store'}).then((a) => a.ok)")
    assert visit(page, host.url) == "index 2"
    assert "python/code-1.pack" not in cached(page)


@pytest.mark.parametrize("fault", ["no python", "half a page", "no page"])
def test_a_page_of_an_unfinished_upload_is_not_shown(host, page, fault):
    visit(page, host.url)
    host.export(2)
    if fault == "half a page":
        host.write("lesson.html", (host.site / "lesson.html").read_text()[:200])
    else:
        (host.site / ("lesson.html" if fault == "no page" else "python/code-2.pack")).unlink()
    assert heading(page, host.url + "lesson.html") == "lesson 1"
    assert "is missing or is not the exported file" in state(page)["reason"]
    host.export(2)
    assert visit(page, host.url + "lesson.html") == "lesson 2"


def test_a_page_that_is_uploaded_before_the_worker_is_not_called_saved(host, page):
    visit(page, host.url)
    old = (host.site / "offline.js").read_text()
    host.export(2)
    host.write("offline.js", old)
    assert heading(page, host.url) == "index 2"
    assert "index.html is missing or is not the exported file" in state(page)["reason"]


def test_a_broken_download_leaves_the_old_copy_whole_and_is_taken_up_again(host, page):
    visit(page, host.url)
    host.export(2)
    host.breaks_at = "lesson.html"
    assert heading(page, host.url) == "index 2"
    assert "broke off" in state(page)["reason"]
    host.breaks_at = "/"
    assert heading(page, host.url) == "index 1"
    assert page.evaluate("python()") == "code 1"
    state(page)
    host.breaks_at = None
    page.evaluate("dispatchEvent(new Event('online'))")
    state(page, "newer")
    host.stop()
    assert visit(page, host.url + "lesson.html") == "lesson 2"


def test_a_server_that_hangs_is_given_up(host, page):
    visit(page, host.url)
    host.hangs = True
    assert heading(page, host.url + "lesson.html") == "lesson 1"


def test_a_plain_export_ends_the_worker_and_its_copy(host, page):
    visit(page, host.url)
    shutil.rmtree(host.site)
    host.write("index.html", "<html><h1>plain</h1></html>")
    assert page.goto(host.url + "lesson.html").status == 404
    assert heading(page, host.url) == "plain"
    assert page.evaluate("caches.keys()") == []
    assert page.evaluate("navigator.serviceWorker.getRegistrations()") == []


def test_a_site_inside_another_keeps_its_own_copy(host, page):
    host.export(7, under="inner/")
    visit(page, host.url)
    assert visit(page, host.url + "inner/") == "index 7"
    host.export(2)
    visit(page, host.url)
    host.stop()
    assert visit(page, host.url + "inner/lesson.html") == "lesson 7"
    assert visit(page, host.url + "lesson.html") == "lesson 2"


def test_full_storage_is_named_and_half_a_copy_is_not_kept(host, page):
    host.export(1, video=os.urandom(LARGEST_KEPT // 2).hex())
    quota = {"origin": host.url.removesuffix("/a/site/"), "quotaSize": 1_000_000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    page.goto(host.url)
    assert "storage is full" in state(page)["reason"]
    assert cached(page) == []


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("Object.defineProperty(window, 'isSecureContext', {value: false})", "https"),
        ("delete Navigator.prototype.serviceWorker", "does not keep sites"),
        ("", "offline.js could not be loaded"),
    ],
)
def test_a_page_says_why_nothing_is_saved(host, page, setting, reason):
    (host.site / "offline.js").unlink()
    page.add_init_script(setting)
    page.goto(host.url)
    assert reason in state(page)["reason"]
