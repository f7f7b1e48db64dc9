"""`version_1/work.json` was downloaded from a browser. Later releases must mark it the same."""

import csv
import io
import json
from pathlib import Path

import pytest

from coneviz.cli.marks import as_text
from coneviz.lessons import marking
from coneviz.widgets import controls
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure
from coneviz.widgets.tasks import NumberTask

STORED = Path(__file__).parents[1] / "course" / "version_1" / "work.json"
LESSON = "01_cones_and_width"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def marks_in(text):
    return {row["task"]: row["mark"] for row in rows_of(text) if row["mark"] != "not done"}


def work_file(path, tasks, page=LESSON, student="S"):
    pages = {page: {"names": [], "tasks": tasks}}
    work = {"format": "coneviz-work", "version": 1, "student": student, "pages": pages}
    path.write_text(json.dumps(work))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_version_1_is_marked(command, tmp_path, encoding):
    (tmp_path / "work.json").write_text(STORED.read_text("utf-8"), encoding)
    status, output, errors = command("marks", tmp_path / "work.json")
    assert (status, errors) == (0, "")
    assert marks_in(output) == {
        "obey-all": "ticked",
        "doubled": "right",
        "width-of-a-wedge": "right",
        "opening-of-the-dual": "wrong",
        "why-cuts-say-little": "written",
    }
    (written,) = (row for row in rows_of(output) if row["mark"] == "written")
    assert written["answer"] == 'It leans by only τ,\nso it points "sideways".'
    assert (written["student"], written["lesson"], written["done"]) == ("Student 1", LESSON, "1")


def test_a_claimed_verdict_is_not_believed(command, tmp_path):
    tasks = {
        "doubled": {"answer": "never", "verdict": "right", "settings": {"cone": "cube"}},
        "width-of-a-wedge": {"answer": "0.9", "verdict": "right"},
        "opening-of-the-dual": {"answer": "160°", "verdict": "wrong"},
        "from-the-future": {"answer": "7", "verdict": "right"},
    }
    _, output, _ = command("marks", work_file(tmp_path / "forged.json", tasks))
    assert list(marks_in(output).values()) == ["wrong", "wrong", "right", "unknown task"]


@pytest.mark.parametrize(
    ("typed", "mark", "remark"),
    [
        ("1½", "wrong", None),
        ("sin π/6", "right", ""),
        ("sin(0.5236)", "right", "Your answer was read as 0.500001."),
        ("τ = 0.5", "right", ""),
        ("0.5.", "right", ""),
    ],
)
def test_the_page_and_the_marks_read_a_number_alike(command, tmp_path, typed, mark, remark):
    name = "width-of-a-wedge"
    (tasks,) = (each for each in marking.dashboard(LESSON).task_lists if name in each.names)
    reply = tasks.check(tasks.names.index(name), typed)
    assert reply["verdict"] == mark and remark in (None, reply["text"])
    path = work_file(tmp_path / "w.json", {name: {"answer": typed, "verdict": "right"}})
    assert marks_in(command("marks", path)[1]) == {name: mark}


def test_an_answer_is_measured_at_the_students_own_settings(command, tmp_path, monkeypatch):
    def doubling(name):
        lesson, size = Lesson(name), controls.Slider("size", "Size", 1, 9, 1)
        words = {"hint": "", "solution": "", "right": 2, "wrong": 1}
        task = NumberTask("try", "Twice?", name="twice", measure=lambda: 2 * size.value, **words)
        lesson.add_step("only", Figure(Sketch(), controls=lesson.controls(size)), task)
        return lesson

    monkeypatch.setattr(marking, "dashboard", doubling)
    for size, mark in ((4, "right"), (3, "wrong")):
        attempt = {"answer": "8", "verdict": "right", "settings": {"size": size}}
        _, output, _ = command("marks", work_file(tmp_path / "w.json", {"twice": attempt}))
        assert marks_in(output) == {"twice": mark}


def test_extend_is_marked_without_its_notebook(command, tmp_path):
    tasks = {"width-of-a-pyramid": {"answer": "1/√3"}, "self-dual-pyramids": {"answer": "all four"}}
    _, output, _ = command("marks", work_file(tmp_path / "w.json", tasks, "extend"))
    assert marks_in(output) == {"self-dual-pyramids": "wrong", "width-of-a-pyramid": "right"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (STORED.read_bytes()[:300], "cut short"),
        (b"", "cut short"),
        (b"[" * 100_000, "cut short"),
        (b'{"student": "\xe9"}', "UTF-8"),
        (b"[1]", "not a file from"),
        (STORED.read_bytes().replace(b'"version": 1', b'"version": 2'), "version 2"),
        (STORED.read_bytes().replace(b'"70"', b"70"), "opening-of-the-dual"),
        (None, "no such file"),
        (STORED.read_bytes().replace(b'"70"', b'"70", "tries": -1'), "opening-of-the-dual"),
        (STORED.read_bytes().replace(b'"70"', b'"70", "first": "7"'), "opening-of-the-dual"),
    ],
    ids=range(10),
)
def test_a_damaged_file_is_named_and_the_rest_are_marked(command, tmp_path, content, cause):
    damaged = tmp_path / "damaged.json"
    if content is not None:
        damaged.write_bytes(content)
    status, output, errors = command("marks", damaged, STORED)
    assert status == 1 and "damaged.json" in errors and cause in errors
    assert rows_of(output)[0]["mark"] == "damaged file" and marks_in(output)["doubled"] == "right"
    assert command("marks", damaged)[:2] == (2, "")


@pytest.mark.parametrize("text", ["=1+1", " =1", "\t@A1", "+1", "-2", "＝1", "1/2", "3-4", "\r=1"])
def test_what_a_spreadsheet_would_work_out_stays_text(text):
    assert as_text(text) == f"'{text.strip()}"


@pytest.mark.parametrize(
    "name",
    [
        "山田\u3000太郎",
        "Jean\u00a0Dupont",
        "علی\u200cرضا",
        "ශ්\u200dරී",
        "\u200fדנה\u200e",
        "ᠨᠠᠷ\u180eᠠ\u202fᠶᠢᠨ",
        "葛\U000e0100城",
        "\ue000田",
        "\U00031350明",
    ],
    ids=ascii,
)
def test_a_name_in_any_script_comes_through_as_typed(command, tmp_path, name):
    path = work_file(tmp_path / "w.json", {}, student=name)
    assert rows_of(command("marks", path)[1])[0]["student"] == name


@pytest.mark.parametrize("code", "\x00\x07\x08\x1b\x7f\x9b\u202e\u2067\ud800", ids=ascii)
def test_what_could_steer_a_terminal_is_spelled_out(code):
    assert as_text(f"山{code}田") == f"山{ascii(code)[1:-1]}田"


def test_no_cell_of_the_file_can_start_a_formula(command, tmp_path):
    words = "so;=1+1\n@SUM(A1) \x1b[2J\ud800"
    tasks = {"why-cuts-say-little": {"answer": words}, "=task": {}}
    path = work_file(tmp_path / "w.json", tasks, student="=1+1")
    assert command("marks", path, "-o", tmp_path / "marks.csv")[:2] == (0, "")
    text = (tmp_path / "marks.csv").read_text("utf-8-sig")
    assert "\x1b" not in text
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    assert command("marks", path, "-o", path)[0] == 2 and json.loads(path.read_text())


def test_no_task_of_the_stored_file_has_lost_its_name(command):
    names = json.loads(STORED.read_bytes())["pages"][LESSON]["names"]
    assert set(names) <= {row["task"] for row in rows_of(command("marks", STORED)[1])}
