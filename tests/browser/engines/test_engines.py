"""A student's first minutes in Firefox and in WebKit, with a real mouse and keyboard."""

import json

import pytest

from tests.browser import course
from tests.browser.engines.drivers import Firefox, WebKit
from tests.browser.harness import ERROR_OUTPUT, wait_until

CONTROL, ENTER = "\ue009", "\ue007"
SETTLED = '.coneviz-header[data-ready="true"]:not(:has([data-busy="true"]))'


class Student:
    """Elements are named by CSS selectors, and a button may be narrowed down by its name."""

    def __init__(self, browser):
        self.browser = browser

    def visit(self, url):
        self.browser.go(url)
        self.wait_for('html:not([data-python="starting"])')
        self.wait_for(SETTLED)
        assert self.read("html", "it.dataset.python") != "failed", self.read("body", "it.innerText")

    def read(self, selector, expression, name=None):
        """``expression`` of ``it``, the first such element that is shown, or else None."""
        return self.browser.evaluate(
            f"""[...document.querySelectorAll({json.dumps(selector)})]
            .filter((it) => it.getClientRects().length > 0)
            .filter((it) => [null, it.ariaLabel, it.innerText?.trim()].includes({json.dumps(name)}))
            .slice(0, 1).map((it) => {expression})[0]"""
        )

    def wait_for(self, selector, expression="true", name=None):
        return wait_until(lambda: self.read(selector, expression, name), f"{selector} {name or ''}")

    def center(self, selector, name=None):
        """Where the element is, once it has come to rest with nothing over it.

        Rest is counted in frames too: WebKit's first can take a second, and lays the page out anew.
        """
        place = """{
            const box = it.getBoundingClientRect();
            const at = [box.x + box.width / 2, box.y + box.height / 2];
            const before = it.seenAt;
            if (String(at) !== before?.at) {
                const seen = (it.seenAt = { at: String(at), time: Date.now(), frames: 0 });
                const count = () => ++seen.frames < 4 && requestAnimationFrame(count);
                requestAnimationFrame(count);
            }
            const covered = !it.contains(document.elementFromPoint(...at));
            if (covered) it.scrollIntoView({ block: "center" });
            else if (Date.now() - it.seenAt.time > 200 && it.seenAt.frames === 4) return at;
        }"""
        return self.wait_for(selector, place, name)

    def stroke(self, start, *path):
        def move(point):
            return {"type": "pointerMove", "x": round(point[0]), "y": round(point[1])}

        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        actions = [move(start), down, *map(move, path), up]
        self.browser.act({"type": "pointer", "id": "mouse", "actions": actions})

    def click(self, selector, name=None):
        self.stroke(self.center(selector, name))

    def drag(self, handle, to):
        """Drag a handle to a point in the picture's own coordinates."""
        knob = f'.coneviz-handle[data-id="{handle}"]'
        start = self.center(knob)
        end = self.read(
            knob,
            f"""{{
                const stage = it.closest(".coneviz-stage"), [x, y] = stage.drawn.project({to});
                const canvas = stage.querySelector("canvas").getBoundingClientRect();
                return [canvas.x + x, canvas.y + y];
            }}""",
        )
        self.stroke(start, [(a + b) / 2 for a, b in zip(start, end, strict=True)], end)

    def type_over(self, selector, text):
        self.click(selector)
        keys = [("keyDown", CONTROL), ("keyDown", "a"), ("keyUp", "a"), ("keyUp", CONTROL)]
        keys += [(kind, key) for key in text.replace("\n", ENTER) for kind in ("keyDown", "keyUp")]
        self.press(keys)

    def press(self, keys):
        actions = [{"type": kind, "value": key} for kind, key in keys]
        self.browser.act({"type": "key", "id": "keyboard", "actions": actions})

    def paste(self):
        """What the system's clipboard holds, by pasting it into a field."""
        self.browser.evaluate(
            """document.body.insertAdjacentHTML("beforeend",
            '<textarea id="pasted" style="position: fixed; top: 50%; z-index: 9999"></textarea>')"""
        )
        self.click("#pasted")
        self.press([("keyDown", CONTROL), ("keyDown", "v"), ("keyUp", "v"), ("keyUp", CONTROL)])
        text = self.wait_for("#pasted", "it.value")
        self.read("#pasted", "it.remove()")
        return text

    def copy_link(self):
        self.wait_for("button:not([data-copied])", name="Copy link")
        self.click("button", "Copy link")
        self.wait_for(".coneviz-share", 'it.textContent.includes("Copied.")')
        return self.paste()


@pytest.fixture(scope="module", params=[Firefox, WebKit])
def browser_of_engine(request, tmp_path_factory):
    with request.param.running(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture
def student(browser_of_engine):
    student = Student(browser_of_engine)
    yield student
    shown = student.read(ERROR_OUTPUT, "it.textContent")
    browser_of_engine.go("about:blank")
    assert shown is None


def test_a_student_drags_answers_and_copies_a_link(host, student):
    student.visit(host.page_url("01_cones_and_width"))
    student.wait_for(".jp-MarkdownCell :is(mjx-container, math)")
    student.drag("point", [0.1, -0.2])
    student.wait_for('.coneviz-task[data-name="obey-all"][data-verdict="right"]')
    assert student.browser.evaluate("getSelection().type") != "Range"

    student.click("button", "Next step")
    task = '.coneviz-task[data-name="doubled"]'
    for choice, verdict in (("never", "wrong"), ("always", "right")):
        student.click(f'{task} input[value="{choice}"]')
        student.click(f"{task} button", "Check")
        student.wait_for(f'{task}[data-verdict="{verdict}"]')

    link = student.copy_link()
    assert link.startswith(host.page_url("01_cones_and_width", "state="))
    first = course.state_in(link).views["lesson"]["memory"]["left"]["inequalities"]
    assert first["settings"]["point"] == pytest.approx([0.1, -0.2], abs=0.03)


def test_a_run_plays_and_its_link_is_copied_as_in_a_room_on_plain_http(server, student):
    player = ".coneviz-player[data-step]"
    picture = "it.toDataURL()"
    student.visit(server.page_url("playground", course.NEEDLE))
    first = student.wait_for(f"{player} canvas", picture)
    student.click(f"{player} button", "Play")
    student.wait_for(player, "Number(it.dataset.step) >= 3")
    student.click(f"{player} button", "Pause")
    student.wait_for(f"{player} button", name="Play")
    assert student.read(f"{player} canvas", picture) != first

    # Browsers trust loopback as they do HTTPS. At a room's address they have no such object.
    assert student.browser.evaluate("delete Navigator.prototype.clipboard && !navigator.clipboard")
    state = course.state_in(student.copy_link())
    assert state.views["player"]["step"] == int(student.read(player, "it.dataset.step"))


def test_a_typed_problem_is_solved_on_the_live_site(live, student):
    student.visit(live.page_url("playground"))
    student.type_over('textarea[aria-label="Constraints"]', "p + q > 7\np - q > 1\np < 5")
    student.wait_for(".coneviz-report dt", name="q")
    found = student.read(
        ".coneviz-report", '[...it.querySelectorAll("dd")].map((value) => value.textContent)'
    )
    p, q = map(float, found)
    assert p + q > 7 and p - q > 1 and p < 5
