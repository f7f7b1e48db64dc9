"""Each lab's real notebook: blank, solved, run out of order, and marked."""

import json
import subprocess
import sys

import nbformat
import numpy as np
import pytest

import coneviz as cv
from coneviz.course import links
from coneviz.course.contents import Course, stock_course
from coneviz.course.tally import HAS_CLASS
from coneviz.course.work import read_work
from coneviz.lessons.labs.minimise import minimise
from coneviz.teach.gradebook import by_student, by_task
from coneviz.widgets.chart import Chart
from tests.lessons import notebooks
from tests.lessons.labs.working import LABS, ONE, THREE, TWO, Student, cell_of, solved_notebook
from tests.teach.courses import opened

TASKS = {
    ONE: "perceptron orthant-oracle second-order-oracle semidefinite-oracle von-neumann",
    TWO: "aim-from aim rescale table-1 plot best-stretch",
    THREE: "row-scan fooled-oracle ray-scan p-norm-cone",
}
"""Students' work is saved under these names."""


def outcomes(lab):
    return {card.report["outcome"] for card in lab.cards.values()}


def test_the_labs_stand_between_the_lessons_and_the_playground():
    names = [page.name for page in stock_course().pages]
    assert names[8:13] == ["08_after_the_paper", *LABS, "playground"]


@pytest.mark.parametrize("name", LABS)
def test_a_blank_lab_runs_and_says_that_it_is_not_filled_in(name):
    """Once as JupyterLab runs it, and once as `marks` does, where Python has no text of a cell."""
    for lab in (Student(name).lab, opened(notebooks.FOLDER, name)):
        assert outcomes(lab) == {"blank"}
        assert lab.header.tasks == TASKS[name].split()


@pytest.mark.slow
def test_a_blank_lab_loads_no_plotting_library():
    program = f"""
import sys
from tests.lessons import notebooks
for name in {LABS}:
    notebooks.run(name)
assert "matplotlib" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], check=True, cwd=notebooks.FOLDER.parent)


@pytest.mark.slow
@pytest.mark.parametrize("name", LABS)
def test_the_solution_that_a_card_shows_passes_and_is_played(name):
    student = Student(name)
    for exercise, card in student.lab.cards.items():
        code = card.solution(0).removeprefix("```python\n").removesuffix("\n```")
        report, player = student.submit(exercise, code)
        assert report["outcome"] == "right", report
        assert code.splitlines()[-1].strip() in report["code"]
        assert cv.verify(player.trace).ok, exercise
    assert student.lab.header.tasks == TASKS[name].split()


@pytest.mark.parametrize("name", LABS)
def test_a_solution_keeps_the_lines_that_its_cell_gives(name):
    student = Student(name)
    for exercise in student.lab.exercises:
        given = cell_of(student.notebook, exercise).source.split("\n\n\n")[0].splitlines()
        solved = student.solution(exercise).splitlines()
        assert [line for line in given if "..." not in line and line not in solved] == []


def test_the_race_waits_for_both_methods_and_then_bears_the_text_out():
    student = Student(ONE)
    student.run(student.solution("perceptron"))
    race = "lab.race(perceptron, von_neumann)"
    assert "von_neumann from exercise 5, which is not filled in" in student.run(race).value
    student.run(student.solution("von-neumann"))
    charts, _ = student.run(race).children
    assert all(isinstance(chart, Chart) for chart in charts.children)
    needle, wedge = (
        [np.polyfit(np.log(line.x), np.log(line.y), 1)[0] for line in chart.marks]
        for chart in charts.children
    )
    assert needle[1] < 0.5 and [needle[0], *wedge] == pytest.approx([2, 2, 2], abs=0.25)


def test_the_plain_oracle_is_fooled_and_costs_rescalings():
    student = Student(THREE)
    _, fooled = student.submit("fooled-oracle", student.solution("fooled-oracle"))
    _, sound = student.submit("ray-scan", student.solution("ray-scan"))
    trace, event = fooled.trace, fooled.trace[fooled.step]
    assert isinstance(event, cv.events.NearFeasible)
    assert (
        cv.deep_separate(trace.problem_at(trace.frame[fooled.step]), event.x, 1 / 8).d is not None
    )
    assert trace.rescalings > sound.trace.rescalings


@pytest.mark.slow
def test_the_p_norm_cone_keeps_the_librarys_contract():
    student = Student(THREE)
    student.define_solutions()
    assert "keeps the contract" in cv.check_cone(student.names["PNormCone"](3), samples=15)


def test_the_search_over_an_angle_finds_the_lower_of_two_close_dips():
    best = minimise(lambda angle: np.cos(2 * angle - 0.1) + 1e-4 * np.sin(angle))
    assert best == pytest.approx(1.5 * np.pi + 0.05, abs=1e-4)


def test_an_exercise_says_which_earlier_one_is_in_its_way():
    student = Student(TWO)

    def message():
        report, _ = student.submit("table-1", student.solution("table-1"))
        assert report["outcome"] == "waiting"
        return report["message"]

    assert "`aim_from` from exercise 1, which is not filled in" in message()
    student.define_solutions()
    student.run(student.solution("rescale", ("B @ M", "M @ B")))
    assert "`rescale` from exercise 3, which does not pass" in message()
    del student.names["aim"]
    assert "`aim` from exercise 2, whose cell has not been run" in message()


def test_a_check_needs_no_earlier_check_since_the_first_cell_was_run_again():
    student = Student(TWO)
    student.define_solutions()
    student.run(student.notebook.cells[0].source)
    assert student.lab.header.tasks == TASKS[TWO].split()
    for _ in range(2):
        assert student.submit("table-1", student.solution("table-1"))[0]["outcome"] == "right"
    assert student.lab.header.tasks == TASKS[TWO].split()


@pytest.mark.parametrize(
    ("exercise", "edit", "words"),
    [
        ("p-norm-cone", ("p=4", "p=1"), "p must be a finite number between 1 and 100"),
        ("plot", ("range(9)", "[]"), "number of stretches and seeds"),
        ("plot", ("0.5, ", "-2, "), "A stretch must be"),
    ],
)
def test_a_bad_option_is_no_wrong_try(student_of, exercise, edit, words):
    student = student_of(exercise)
    report, _ = student.submit(exercise, student.solution(exercise), edit)
    assert report["outcome"] == "waiting" and words in report["message"]


def test_the_experiment_waits_for_table_1_and_outlasts_a_stretch_that_fails(student_of):
    student = student_of("plot")
    options = [("range(9)", "[0]"), ("0.5, 1, 3, 10, 30, 100, 1000", "1e-3, 3")]
    report, _ = student.submit("plot", student.solution("plot"), *options)
    assert report["outcome"] == "right" and "s = 3." in report["message"]
    student.run(student.solution("table-1", ("B @ x", "x")))
    report, _ = student.submit("plot", student.solution("plot"), *options)
    assert "from exercise 4, which does not pass" in report["message"]


def test_a_link_hides_the_solutions():
    lab = Student(ONE).lab
    lab.open(links.encode(links.State(hidden=("solutions",))))
    assert not any(
        card.shows_solutions or "def " in card.solution(0) for card in lab.cards.values()
    )


def test_a_lecturers_solved_copy_is_not_the_download_and_earns_a_room_nothing(
    tmp_path, monkeypatch
):
    nbformat.write(solved_notebook(ONE), tmp_path / f"{ONE}.ipynb")
    monkeypatch.setenv(HAS_CLASS, "1")
    lab = opened(tmp_path, ONE)
    assert outcomes(lab) == {"right"} and not any(card.counts for card in lab.cards.values())
    assert lab.instructions.text == (notebooks.FOLDER / f"{ONE}.ipynb").read_text("utf-8")


def test_marks_count_a_pass_and_show_its_code(tmp_path):
    (tmp_path / f"{ONE}.ipynb").write_bytes((notebooks.FOLDER / f"{ONE}.ipynb").read_bytes())
    first = {"answer": "def f(): ...", "verdict": "wrong"}
    tasks = {
        "perceptron": {"answer": "def perceptron", "verdict": "right", "tries": 2, "first": first},
        "von-neumann": {**first, "tries": 1, "first": first},
    }
    work = {"format": "coneviz-work", "version": 1, "student": "S"}
    path = tmp_path / "work.json"
    path.write_text(json.dumps({**work, "pages": {ONE: {"names": [], "tasks": tasks}}}))
    course, handed_in = Course.read(tmp_path), {path: read_work(path)}
    rows = {row["task"]: row for row in by_task(course, handed_in)[1]}
    assert [row["mark"] for row in rows.values()] == ["ticked", *["not done"] * 4]
    assert (rows["perceptron"]["kind"], rows["perceptron"]["answer"]) == ("code", "def perceptron")
    (total,) = by_student(course, handed_in)[1]
    assert (total["right"], total["right_first_try"], total["out_of"]) == (1, 0, 5)
