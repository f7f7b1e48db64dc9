"""A site's steps and an exported player, by their addresses and in the frames of another page."""

import shutil
import threading
from contextlib import contextmanager
from functools import partial
from html import escape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from coneviz.course import links
from coneviz.scenes.page import player_page
from coneviz.server.notebooks import course_folder
from coneviz.site.build import build_site
from tests.browser.course import PHONE, copied_link, reach
from tests.scenes.runs import played

LESSON = "04_rescaling.html"

# Like slides, it listens at the document and reads `keyCode`. It also notes every message.
AROUND = """<!doctype html><link rel="icon" href="data:,"><body style="height: 4000px">{}
<script>
  const keys = [], messages = [];
  document.addEventListener("keydown", (event) => keys.push(event.keyCode));
  addEventListener("message", ({{ data }}) => messages.push(JSON.parse(data)));
</script>"""

# Notes each picture of the page in which a title bar or another step's heading could be seen.
WATCH_FOR_FLASHES = """window.flashes = [];
const look = () => {
    for (const part of document.querySelectorAll(".coneviz-titlebar, h2"))
        if (part.checkVisibility({ opacityProperty: true })) flashes.push(part.textContent);
    requestAnimationFrame(look);
};
look();"""


class Files(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def served(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,)).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    notebooks = tmp_path_factory.mktemp("notebooks")
    for name in ("index", "04_rescaling"):
        shutil.copy(course_folder() / f"{name}.ipynb", notebooks)
    build_site(notebooks, notebooks / "site")
    trace, scene = played("needle")
    (notebooks / "site" / "run.html").write_text(player_page(scene, trace), "utf-8")
    return notebooks / "site"


@pytest.fixture(scope="module")
def origins(folder):
    with served(folder) as own, served(folder) as other:
        yield {"own": own, "other": other, "file": f"{folder.as_uri()}/"}


@pytest.fixture
def visit(page, origins):
    def go(address):
        page.goto(origins["own"] + address)
        page.locator("body[data-ready]").wait_for(state="attached")
        return page.locator(".coneviz-header")

    return go


@pytest.fixture
def framed(page, folder, origins):
    """Open a page that has these addresses in frames. It is of their origin, another, or a file."""

    def show(origin, *addresses, attributes=""):
        site = origins["file" if origin == "file" else "own"]
        frames = "".join(
            f'<iframe src="{escape(site + address)}" width=660 height=560 {attributes}></iframe>'
            for address in addresses
        )
        (folder / "around.html").write_text(AROUND.format(frames), "utf-8")
        page.goto(f"{origins[origin]}around.html")
        return [page.locator("iframe").nth(at).content_frame for at in range(len(addresses))]

    return show


def heard(page, count):
    """The codes of the keys that reached the page, in either way, once there are `count`."""
    codes = "[...messages.map((message) => message.args[0]), ...keys]"
    page.wait_for_function(f"{codes}.length >= {count}")
    return page.evaluate(codes)


def word(settings=None, **place):
    return links.encode(links.State(settings or {}, {"lesson": place} if place else {}))


def test_a_step_stands_alone_and_leaves_the_students_place(page, visit):
    expect(visit(f"{LESSON}?step=direction")).to_have_attribute("data-step", "direction")
    reach(page, "normals")

    page.add_init_script(WATCH_FOR_FLASHES)
    visit(f"{LESSON}?step=squeeze&embed=step")
    expect(page.locator("h2:visible")).to_contain_text("Squeeze the cone, and it opens")
    expect(page.locator(".coneviz-task:visible")).to_have_count(1)
    expect(page.locator(".coneviz-recorded")).to_be_in_viewport()
    assert not [text for text in page.evaluate("flashes") if "Squeeze the cone" not in text]

    visit(f"{LESSON}?step=own-words&embed=step")
    page.locator("textarea:visible").fill("It opens.")
    expect(visit(LESSON)).to_have_attribute("data-step", "normals")
    expect(page.locator('.coneviz-step[data-name="own-words"] textarea')).to_have_value("It opens.")


def test_a_figure_fills_the_window_and_its_proof_has_buttons(page, visit):
    visit(f"{LESSON}?step=closing-in&embed=figure")
    for size in (PHONE, {"width": 1280, "height": 720}):
        page.set_viewport_size(size)
        box = page.get_by_role("group", name="Figure").bounding_box()
        assert box["width"] > 0.9 * size["width"] and box["height"] > 0.9 * size["height"]
    expect(page.locator("h1:visible, h2:visible, .coneviz-task:visible")).to_have_count(0)
    before = page.locator(".coneviz-figure").inner_text()
    page.get_by_role("button", name="Next line").click()
    expect(page.locator(".coneviz-figure")).not_to_have_text(before, use_inner_text=True)

    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open the whole lesson").click()
    expect(popup.value.get_by_role("heading", level=1)).to_be_visible()
    expect(popup.value.locator(".coneviz-header")).to_have_attribute("data-step", "closing-in")

    visit("index.html?embed=figure")
    expect(page.locator(".coneviz-player:visible")).to_be_in_viewport(ratio=1)
    expect(page.locator(".jp-MarkdownCell:visible")).to_have_count(0)


def test_a_link_shows_its_step_without_python_and_a_fault_is_named(page, visit):
    alert = page.get_by_role("alert")
    header = visit(f"{LESSON}?step=squeeze&embed=step&state={word(step='closing-in', line=2)}")
    expect(header).to_have_attribute("data-step", "closing-in")
    expect(page.locator('[data-line="current"]:visible')).to_contain_text("The chart shows")
    expect(alert).to_have_count(0)

    header = visit(f"{LESSON}?step=direction&state={word({'width': 0.3})}")
    expect(header).to_have_attribute("data-step", "direction")
    expect(alert).to_contain_text("settings, which a recording cannot apply")

    visit(f"{LESSON}?state={word(step='normals')[:-12]}")
    expect(alert).to_contain_text("damaged")

    visit(f"{LESSON}?step=<b>no</b>&embed=figure")
    expect(alert).to_contain_text("no step called “<b>no</b>”. Its steps are squeeze, direction,")
    expect(page.locator("canvas:visible")).to_have_count(0)
    alert.get_by_role("link", name="normals").click()
    expect(header).to_have_attribute("data-step", "normals")
    expect(page.get_by_role("heading")).to_have_count(0)


def test_the_menu_gives_a_frame_that_works_beside_others_and_in_a_sandbox(
    page, visit, framed, origins
):
    visit(LESSON)
    reach(page, "closing-in")
    assert copied_link(page) == f"{origins['own']}{LESSON}?step=closing-in"
    page.get_by_label("Link for a class").click()
    page.get_by_label("Its figure alone").check()
    page.get_by_role("button", name="Copy <iframe>").click()
    expect(page.locator(".coneviz-share").get_by_role("status")).to_have_text("Copied.")
    address = f"{LESSON}?step=closing-in&embed=figure"
    assert f'<iframe src="{origins["own"]}{escape(address)}"' in page.evaluate(
        "navigator.clipboard.readText()"
    )

    other = f"{LESSON}?step=own-words&embed=step"
    figure, step = framed("other", address, other, attributes='sandbox="allow-scripts"')
    figure.get_by_role("button", name="Next line").click()
    expect(figure.locator(".coneviz-proof:visible")).to_contain_text("Line 2 of")
    step.locator("textarea:visible").fill("It opens.")
    expect(step.get_by_text("Answers are not saved here")).to_be_visible()
    expect(step.locator(".coneviz-header")).to_have_attribute("data-step", "own-words")


@pytest.mark.parametrize("origin", ["own", "other", "file"])
def test_a_player_in_a_frame_leaves_the_clicker_to_the_page_around_it(page, framed, origin):
    (frame,) = framed(origin, "run.html", attributes="allowfullscreen")
    player = frame.locator(".coneviz-player")
    expect(player).to_have_attribute("data-step", "0")
    assert page.evaluate("document.activeElement.tagName") == "BODY"

    player.locator(".coneviz-player-sentence").click()
    page.keyboard.press("ArrowRight")
    expect(player).to_have_attribute("data-step", "1")
    page.keyboard.press("PageDown")
    assert heard(page, 1) == [34]
    if origin != "own":
        message = {"namespace": "coneviz", "key": "PageDown", "method": "triggerKey", "args": [34]}
        assert page.evaluate("messages") == [message]
    page.wait_for_function("document.activeElement === document.body")
    page.keyboard.press("ArrowLeft")
    assert heard(page, 2) == [34, 37]
    expect(player).to_have_attribute("data-step", "1")

    player.press("f")
    player.press("PageDown")
    expect(player).not_to_have_attribute("data-step", "1")
    player.press("Escape")
    expect(player).not_to_have_attribute("data-projector", "true")
    player.press("b")
    assert sorted(heard(page, 3)) == [34, 37, 66]


def test_a_step_keeps_what_is_typed_and_passes_the_other_keys(page, framed):
    (frame,) = framed("own", f"{LESSON}?step=own-words&embed=step")
    frame.locator("textarea:visible").press_sequentially("a b")
    page.keyboard.press("ArrowLeft")
    frame.locator("summary:visible").last.press("Space")
    frame.locator("h2:visible").click()
    page.keyboard.press("Escape")
    frame.locator("h2:visible").click()
    page.keyboard.press("ArrowRight")
    frame.locator("canvas:visible").first.click()
    page.keyboard.press("PageDown")
    assert heard(page, 3) == [27, 39, 34]
    expect(frame.locator(".coneviz-header")).to_have_attribute("data-step", "own-words")
