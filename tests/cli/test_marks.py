"""`version_1/work.json` was downloaded from a browser. Later releases must mark it the same."""

import csv
import io
import json
from pathlib import Path

import pytest

from coneviz.cli.marks import as_text
from coneviz.lessons.catalogue import dashboard
from tests.teach.courses import own_lesson, stock_lesson

STORED = Path(__file__).parents[1] / "course" / "version_1" / "work.json"
LESSON = "01_cones_and_width"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def marks_in(text):
    return {row["task"]: row["mark"] for row in rows_of(text) if row["mark"] != "not done"}


def work_file(path, tasks, page=LESSON, student="S", **more):
    pages = {page: {"names": [], "tasks": tasks}}
    work = {"format": "coneviz-work", "version": 1, "student": student, "pages": pages, **more}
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
    (tasks,) = (each for each in dashboard(LESSON).task_lists if name in each.names)
    reply = tasks.check(tasks.names.index(name), typed)
    assert reply["verdict"] == mark and remark in (None, reply["text"])
    path = work_file(tmp_path / "w.json", {name: {"answer": typed, "verdict": "right"}})
    assert marks_in(command("marks", path)[1]) == {name: mark}


@pytest.fixture
def mine(tmp_path):
    """One stock lesson less a step, and one of the lecturer's, which prints and reads a file."""
    folder = tmp_path / "course"
    stock_lesson(folder, LESSON, without=["wedge"])
    (folder / "factor.txt").write_text("2")
    own_lesson(
        folder,
        "%matplotlib inline\nprint('noise'); factor = int(open('factor.txt').read())",
        'size = Slider("size", "Size", 1, 9, 1)',
        'lesson.step("a", size, Number("Twice?", lambda: factor * size.value, name="twice"))',
        'lesson.step("b", Number("How many?", 100), Choice("Which?", "x y".split(), "y"))',
        'lesson.step("c", Try("Move.", lambda: size.value > 2), Explain("Why?"))',
    )
    return folder


@pytest.mark.parametrize(("size", "mark"), [(4, "right"), (3, "wrong"), ("4; import os", "wrong")])
def test_an_answer_is_measured_at_the_students_own_settings(command, tmp_path, mine, size, mark):
    attempt = {"answer": "8", "verdict": "right", "settings": {"size": size}}
    path = work_file(tmp_path / "w.json", {"twice": attempt}, "09_mine")
    _, output, _ = command("marks", path, "--notebooks", mine)
    assert marks_in(output) == {"twice": mark}


def tried(answer, verdict, first=None, **more):
    checked = {"answer": answer, "verdict": verdict}
    return {**checked, "tries": 2 if first else 1, "first": first or checked, **more}


def totals(command, folder, *paths):
    status, output, errors = command("marks", *paths, "--notebooks", folder, "--totals")
    return status, rows_of(output), errors


def test_totals_count_the_folders_tasks_and_no_explanation(command, tmp_path, mine):
    tasks = {
        "twice": tried("6", "right", settings={"size": 3}),
        "b-1": tried("100", "right", first={"answer": "99", "verdict": "wrong"}),
        "b-2": tried("y", "right", first={"answer": "x", "verdict": "right"}),
        "c-1": tried("", "right"),
        "c-2": {"answer": "Because.", "verdict": "written"},
    }
    path = work_file(tmp_path / "w.json", tasks, "09_mine", number="24-0017")
    _, (row,), errors = totals(command, mine, path)
    # Lesson 1 has 16 tasks that can be right, less the one that was dropped.
    expected = {"right": "4", "right_first_try": "2", "out_of": "19", "to_read": "1", "note": ""}
    assert row == {"student": "S", "number": "24-0017", "file": str(path), **expected}
    assert errors == ""


def test_a_dropped_task_scores_nothing_and_an_old_file_has_no_first_tries(command, mine):
    _, (row,), _ = totals(command, mine, STORED)
    assert (row["right"], row["right_first_try"], row["to_read"]) == ("2", "0", "1")
    assert "their first try: 2." in row["note"] and "does not have: 1." in row["note"]


def test_a_student_with_two_files_is_reported_and_has_one_row(command, tmp_path, mine):
    def handed_in(name, student, number, answer, changed):
        tasks = {"b-1": tried(answer, "right", changed=changed)}
        return work_file(tmp_path / name, tasks, "09_mine", student, number=number)

    paths = [
        handed_in("early.json", "A B", "s 17", "3", 1),
        handed_in("late.json", "B, A", "S17", "100", 3),
        handed_in("no-number.json", "a  b", "", "3", 2),
        handed_in("other.json", "C", "18", "3", 1),
        handed_in("namesake.json", "C", "19", "3", 1),
        *(handed_in(f"nobody-{k}.json", "", "", "3", 1) for k in (1, 2)),
        tmp_path / "absent.json",
    ]
    status, rows, errors = totals(command, mine, *paths)
    assert [Path(row["file"]).stem for row in rows] == (
        ["late", "other", "namesake", "nobody-1", "nobody-2", "absent"]
    )
    assert rows[0]["right"] == "1" and "early.json (A B)" in rows[0]["note"]
    assert (status, rows[-1]["right"], errors.count("One student")) == (1, "", 1)
    assert "One student" in command("marks", *paths[:2], "--notebooks", mine)[2]


def test_a_students_file_cannot_name_a_notebook_to_run(command, tmp_path, mine):
    witness = tmp_path / "ran"
    own_lesson(tmp_path, f"open({str(witness)!r}, 'w').close()", name="outside")
    paths = [
        work_file(tmp_path / f"{k}.json", {"t": {"answer": "__import__('os')"}}, page)
        for k, page in enumerate(["../outside", str(tmp_path / "outside"), "outside"])
    ]
    _, output, _ = command("marks", *paths, "--notebooks", mine)
    assert marks_in(output) == {"t": "unknown task"} and not witness.exists()


def test_a_student_number_cannot_start_a_formula(command, tmp_path, mine):
    _, (row,), _ = totals(command, mine, work_file(tmp_path / "w.json", {}, number="=1+1"))
    assert row["number"] == "'=1+1"


def test_extend_is_marked_against_its_own_code(command, tmp_path):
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


def test_a_figure_that_fails_at_a_students_settings_does_not_stop_the_marking(command, tmp_path):
    code = """size = Slider("size", "Size", 0, 9, 1)
draw = lambda: cv.solve(cv.example("needle", 0.2 / size.value))
lesson.step("a", size, draw, Number("One more?", lambda: size.value + 1))"""
    own_lesson(tmp_path, code)
    path = work_file(
        tmp_path / "w.json", {"a-1": tried("1", "right", settings={"size": 0})}, "09_mine"
    )
    assert totals(command, tmp_path, path)[1][0]["right"] == "1"
