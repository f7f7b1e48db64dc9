"""Who may do what over a room's socket for the class, and which files the room sends."""

import pytest
import websocket
from nbformat.v4 import new_markdown_cell

from tests.browser import harness
from tests.browser.client import ClassSocket, get, new_session

pytestmark = pytest.mark.slow
PLACE = {"file": "a.ipynb", "step": "one", "line": 0, "held": []}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    folder = tmp_path_factory.mktemp("room")
    prose = "[A page](demo.html), [data](d%C3%A9j%C3%A0.csv) and [next week](b.ipynb)."
    harness.write_notebook(folder / "a.ipynb", new_markdown_cell(prose))
    for name in ("demo.html", "déjà.csv"):
        (folder / name).write_text("1,2")
    with harness.serve(folder, "--room", "--host", "127.0.0.1", "--base-url", "c") as server:
        yield server
        assert "Traceback" not in server.log()


def joined(room, page, **options):
    socket = ClassSocket(room, page, **options)
    socket.receive_until(lambda: "place" in socket.heard or "tallies" in socket.heard)
    return socket


def counted(student, task, vote, round=1):
    student.send(task=task, vote=vote, round=round)
    student.receive_until(lambda: task in student.heard["counted"])


def test_the_students_token_does_not_open_the_lecturers_view(room):
    for key in (room.token, "", "é"):
        assert get(f"{room.url}?token={room.token}&lecturer={key}").status_code == 403
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        ClassSocket(room, "a", new_session())
    lecturer, student = joined(room, "a", address=room.lecturers_url()), joined(room, "a")
    assert (lecturer.heard["role"], student.heard["role"]) == ("lecturer", "student")
    student.send(place=PLACE)
    student.send(task="t", new_round_after=1)
    counted(student, "t", 5)
    lecturer.receive_until(lambda: lecturer.counts("t") == {5: 1})
    assert student.heard == {"role": "student", "place": None, "rounds": {}, "counted": ["t"]}


def test_a_browser_counts_once_and_a_late_answer_stays_out_of_the_next_round(room):
    lecturer, student = joined(room, "b", address=room.lecturers_url()), joined(room, "b")
    counted(student, "t", 1)
    second_tab = joined(room, "b", session=student.session)
    second_tab.send(task="t", vote=2, round=1)
    lecturer.send(task="t", vote=3, round=1)
    counted(second_tab, "other", 0)
    lecturer.receive_until(lambda: lecturer.counts("other"))
    assert lecturer.counts("t") == {1: 1}
    lecturer.send(task="t", new_round_after=1)
    student.receive_until(lambda: student.heard["rounds"] == {"t": 2})
    student.send(task="t", vote=4, round=1)
    counted(student, "t", 5, round=2)
    lecturer.receive_until(lambda: lecturer.counts("t") == {5: 1})


def test_only_a_finite_number_is_counted(room):
    lecturer, student = joined(room, "c", address=room.lecturers_url()), joined(room, "c")
    for vote in ("rude words", None, [1], float("nan"), float("inf"), 10**400):
        student.send(task="t", vote=vote, round=1)
    for text in ("", "[", "[" * 2000, "null"):
        student.socket.send(text)
    counted(student, "t", 0.5)
    lecturer.receive_until(lambda: lecturer.counts("t"))
    assert lecturer.counts("t") == {0.5: 1}


def test_linked_files_need_the_token_and_a_page_among_them_is_sandboxed(room):
    files, token = f"{room.url}voila/render/", {"Authorization": f"token {room.token}"}
    assert get(files + "déjà.csv").status_code == 403
    assert get(files + "déjà.csv", headers=token).text == "1,2"
    policy = get(files + "demo.html", headers=token).headers["Content-Security-Policy"]
    assert policy == "frame-ancestors 'self'; sandbox allow-scripts allow-downloads"
    assert "data</a> and next week." in get(files + "a.ipynb", headers=token).text
