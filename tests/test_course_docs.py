"""The map of the paper and the page for teachers name only things that exist."""

import ast
import re
from pathlib import Path

import pytest

from coneviz.course.contents import stock_course
from coneviz.lessons.catalogue import dashboard

DOCS = Path(__file__).resolve().parents[1] / "docs"
PAPER = (DOCS / "paper.md").read_text(encoding="utf-8")
TEACHING = (DOCS / "teaching.md").read_text(encoding="utf-8")
LESSONS = {page.number: page.name for page in stock_course().pages if page.number}

RESULTS = {
    "Definition": ["2.1", "2.2", "2.3", "5.1"],
    "Lemma": ["2.1", "2.2", "3.1", "4.1", "5.1", "5.2"],
    "Remark": ["2.1", "2.2", "5.1", "5.2", "6.1", "6.2"],
    "Example": ["2.1", "2.2", "3.1"],
    "Theorem": ["5.1"],
    "Proposition": ["6.1"],
    "Table": ["1"],
}


def rows(text, columns):
    cells = (line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("|"))
    return [row for row in cells if len(row) == columns]


def test_every_result_of_the_paper_has_its_code_test_and_lesson():
    complete = [
        place
        for place, _, code, test, lesson in rows(PAPER, 5)
        if "../coneviz/" in code and "../tests/" in test and "../notebooks/" in lesson
    ]
    for kind, numbers in RESULTS.items():
        for number in numbers:
            assert any(f"{kind} {number}" in place for place in complete), f"{kind} {number}"


def test_every_name_in_the_map_is_defined_in_the_file_that_it_links_to():
    links = re.findall(r"\[`(\w+)`\]\((\S+?\.py)\)", PAPER)
    assert len(links) == PAPER.count(".py)") > 0
    for name, path in links:
        body = ast.parse((DOCS / path).read_text(encoding="utf-8")).body
        assert name in [getattr(node, "name", None) for node in body], f"{name} in {path}"


def test_every_lesson_in_the_map_has_its_own_number():
    links = re.findall(r"\[(\d)\]\(\.\./notebooks/(\w+)\.ipynb\)", PAPER)
    assert {(int(number), name) for number, name in links} == set(LESSONS.items())


@pytest.fixture(scope="module")
def lessons():
    return {number: dashboard(name) for number, name in LESSONS.items()}


def test_the_plan_fills_fifty_minutes_with_controls_that_exist(lessons):
    plan = [row for row in rows(TEACHING, 5) if row[0][0].isdigit()]
    times = [minute for row in plan for minute in row[0].split("–")]
    assert (times[0], times[-1]) == ("0", "50") and times[1:-1:2] == times[2::2]
    for _, shown, action, *_ in plan[1:]:
        lesson = lessons[int(re.search(r"Lesson (\d)", shown)[1])]
        assert set(re.findall(r"\*\*(.+?)\*\*", action)) <= set(lesson.header.labels.values())


@pytest.mark.parametrize(("name", "kind"), [("The proofs", "explain"), ("Hands on", "try")])
def test_the_homework_names_tasks_of_the_right_kind(lessons, name, kind):
    (listed,) = [tasks for title, tasks, _ in rows(TEACHING, 3) if title == name]
    for item in listed.split(";"):
        lesson, number = map(int, re.findall(r"\d", item))
        tasks = [task for tasks in lessons[lesson].task_lists for task in tasks.tasks]
        assert tasks[number - 1].kind == kind, item


def test_the_plan_names_steps_by_their_headings():
    plan = [row for row in rows(TEACHING, 5) if row[0][0].isdigit()]
    for _, shown, *_ in plan[1:]:
        course, name = stock_course(), LESSONS[int(re.search(r"Lesson (\d)", shown)[1])]
        prose = "\n".join(course.notebook(course.entry(name)).sources("markdown"))
        titles = re.findall(r"\*(.+?)\*", shown)
        assert titles and set(titles) <= set(re.findall(r"^## (.+)", prose, re.M))
