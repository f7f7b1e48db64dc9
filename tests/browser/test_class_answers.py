"""A room: the class answers, the lecturer shows the tally, and the class follows."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.course import give, reach, reading, task, visit
from tests.teach.courses import own_lesson, stock_lesson

LESSON = "01_cones_and_width"
DUAL = "opening-of-the-dual"


@pytest.fixture(scope="module")
def lms(tmp_path_factory):
    """Another site on this machine: to a browser, localhost is not 127.0.0.1."""
    folder = tmp_path_factory.mktemp("lms")
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        server.folder, server.origin = folder, f"http://localhost:{server.server_port}"
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def room(tmp_path_factory, lms):
    folder = tmp_path_factory.mktemp("room")
    stock_lesson(folder, LESSON)
    own_lesson(folder, "## Vote", 'lesson.step("vote", Choice("Which?", ["$a$", "b"], "b"))')
    options = ("--room", "--host", "127.0.0.1", "--frame-origin", lms.origin)
    with harness.serve(folder, *options) as server:
        yield server


def at_step(page, step):
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", step)


def vote(student, typed):
    """Whoever follows is counted at once, and gets no verdict yet."""
    task(student, DUAL).get_by_role("textbox").fill(typed)
    task(student, DUAL).get_by_role("button", name="Check").press("Enter")
    expect(task(student, DUAL)).to_contain_text("if you are right when the lecturer reveals")
    expect(task(student, DUAL).get_by_text("Worked solution")).to_be_hidden()


def rows(lecturer):
    return lecturer.get_by_role("dialog").get_by_role("row")


def test_three_students_answer_and_follow(room, new_page):
    lecturer = visit(new_page(), room.lecturers_url())
    assert "lecturer" not in lecturer.url and "token" not in lecturer.url
    students = [visit(new_page(), f"{room.url}?token={room.token}") for _ in range(3)]
    follow = [student.get_by_role("button", name="Follow the lecturer") for student in students]
    for button in follow:
        button.click()
    expect(lecturer.get_by_text("Class: 3 here, 3 following")).to_be_visible()

    reach(lecturer, "dual")
    for student, typed in zip(students, ["20", "180 - 20", "160°"], strict=True):
        at_step(student, "dual")
        expect(task(student, DUAL)).to_contain_text("class's tally, without your name")
        expect(student.get_by_role("button", name="Show the tally")).to_have_count(0)
        vote(student, typed)
    # Neither a second try counts, nor one after a reload.
    vote(students[0], "90")
    visit(students[0], students[0].url)
    vote(students[0], "91")
    expect(task(students[0], DUAL)).to_contain_text("Your first answer is in the class's tally.")
    expect(task(lecturer, DUAL)).to_contain_text("3 of 3 answered")
    task(lecturer, DUAL).get_by_role("button", name="Show the tally").click()
    expect(rows(lecturer)).to_have_text(["201 (33 %)", "1602 (67 %)"])
    expect(task(lecturer, DUAL)).not_to_have_attribute("data-verdict", re.compile("."))

    lecturer.get_by_role("button", name="New round").dblclick()
    expect(task(students[0], DUAL)).to_contain_text("Round 2: answer again")
    vote(students[0], "160")
    lecturer.get_by_role("button", name="Full screen").click()
    bar = lecturer.get_by_role("navigation", name="Steps")
    expect(bar).to_contain_text("Round 2: 1 of 3 answered")
    bar.get_by_role("button", name="Show the tally").click()
    expect(rows(lecturer)).to_have_text(["200 (0 %)1 (33 %)", "1601 (100 %)2 (67 %)"])
    for page in (lecturer, *students):
        expect(reading(page, "opening of F*")).to_have_count(0)
    visit(students[1], students[1].url)
    expect(task(students[1], DUAL)).to_contain_text("if you are right when the lecturer reveals")
    lecturer.get_by_role("button", name="Reveal").click()
    expect(rows(lecturer).filter(has_text="✓ right")).to_have_text(re.compile("^160"))
    lecturer.get_by_role("button", name="Close").click()
    for page in (lecturer, *students):
        expect(reading(page, "opening of F*")).to_have_text("160°")
    for student in students:
        expect(task(student, DUAL)).to_have_attribute("data-verdict", "right")
    expect(bar).to_contain_text("Round 2: 1 of 3 answered")

    follow[1].click()
    reach(students[2], "width")
    expect(bar).to_contain_text("3 here, 1 following")
    lecturer.keyboard.press("PageDown")
    for student, step in zip(students, ["leaning", "dual", "width"], strict=True):
        at_step(student, step)
    for student, button in zip(students[1:], follow[1:], strict=True):
        button.click()
        at_step(student, "leaning")

    visit(lecturer, room.page_url("09_mine"))
    for student in students:
        at_step(student, "vote")
        task(student, "vote-1").get_by_label("b", exact=True).check()
        task(student, "vote-1").get_by_role("button", name="Check").click()
    expect(lecturer.get_by_text("3 here, 3 following")).to_be_visible()
    lecturer.get_by_role("button", name="Show the tally").click()
    expect(rows(lecturer)).to_have_text([re.compile(r"0 \(0 %\)$"), "b3 (100 %)"])
    for holder in (rows(lecturer), task(students[0], "vote-1")):
        expect(holder.locator("mjx-container")).to_have_count(1)
    lecturer.keyboard.press("PageDown")
    expect(lecturer.get_by_role("dialog")).to_have_count(0)
    follow[0].click()
    expect(task(students[0], "vote-1")).to_have_attribute("data-verdict", "right")
    expect(task(students[1], "vote-1")).not_to_have_attribute("data-verdict", "right")


def test_an_answer_waits_for_a_broken_connection(room, new_page):
    own_lesson(room.folder, "## Late", 'lesson.step("late", Number("What?", 1))', name="10_late")
    student, sockets, is_up = new_page(), [], [True]

    def connect(socket):
        sockets.append(socket)
        socket.connect_to_server() if is_up[0] else socket.close()

    student.route_web_socket(re.compile("coneviz/class"), connect)
    card = task(visit(student, room.page_url("10_late", f"token={room.token}")), "late-1")
    expect(card).to_contain_text("without your name")
    is_up[0] = False
    sockets[-1].close()
    give(student, "late-1", "7")
    expect(card).to_contain_text("Sending your answer")
    is_up[0] = True
    expect(card).to_contain_text("Your first answer is in the class's tally.")


def test_the_named_site_may_frame_a_page_and_no_other(room, lms, page):
    address = room.page_url("09_mine", f"token={room.token}")
    (lms.folder / "index.html").write_text(
        f'<link rel="icon" href="data:,"><iframe src="{address}" width=1200 height=700></iframe>'
    )
    page.allow_errors("outside request: http://localhost", "frame-ancestors")
    page.goto(lms.origin)
    card = task(page.frame_locator("iframe"), "vote-1")
    card.get_by_label("b", exact=True).check()
    card.get_by_role("button", name="Check").click()
    expect(card).to_have_attribute("data-verdict", "right")
    expect(card).to_contain_text("Your first answer is in the class's tally.")
    with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
        page.goto(lms.origin.replace("localhost", "127.0.0.1"))
