"""What holds for every page of the course. A page listed in `contents` is tested here."""

import re
from functools import cache

import nbformat
import pytest

from coneviz import links
from coneviz.contents import PAGES
from coneviz.widgets.controls import Choice
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask
from tests.lessons import notebooks

NAMES = [page.name for page in PAGES]
LESSONS = [page.name for page in PAGES if page.number]


@cache
def dashboard(name):
    (page,) = notebooks.run(name)
    return page, page.state


def at_defaults(name):
    page, defaults = dashboard(name)
    page._apply(defaults)
    page.settle()
    return page


def errors(page):
    return [bar.message for bar in page.bars if bar.failed]


def test_the_contents_list_every_notebook():
    assert sorted(path.stem for path in notebooks.FOLDER.glob("*.ipynb")) == sorted(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_notebook_is_valid_and_stores_no_output(name):
    notebook = notebooks.read(name)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        assert not cell.get("outputs") and cell.get("execution_count") is None
        if cell.cell_type == "markdown":
            assert set(re.findall(r"\]\((\w+)\.ipynb", cell.source)) <= set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_notebook_runs_from_top_to_bottom(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, _ = dashboard(name)
    assert page.header.course["page"]["file"] == f"{name}.ipynb"
    assert not errors(page)


@pytest.mark.parametrize("name", LESSONS)
def test_lesson_has_goals_mathematics_neighbours_and_each_kind_of_task(name):
    cells = notebooks.read(name).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert "**Goals" in prose and "$" in prose
    assert cells[-1].source.endswith(".footer")
    kinds = {task.kind for tasks in at_defaults(name).task_lists for task in tasks.tasks}
    assert kinds == {"predict", "try", "explain"}


@pytest.mark.parametrize("name", LESSONS)
def test_each_checked_task_accepts_its_solution_and_rejects_a_mistake(name):
    checked = 0
    for tasks in at_defaults(name).task_lists:
        for index, task in enumerate(tasks.tasks):
            at_defaults(name)
            assert tasks.solution(index), task.question
            if isinstance(task, ActionTask):
                assert not task.accepts(), f"Done before the student begins: {task.question}"
                task.wrong()
                refusals = [tasks.check(index)]
                task.right()
                approval = tasks.check(index)
            elif isinstance(task, NumberTask | ChoiceTask):
                mistakes = [task.wrong] if isinstance(task, NumberTask) else task.options
                refusals = [tasks.check(index, wrong) for wrong in mistakes if wrong != task.right]
                approval = tasks.check(index, task.right)
            else:
                continue
            assert approval["verdict"] == "right", task.question
            assert refusals, task.question
            for refusal in refusals:
                assert refusal["verdict"] == "wrong" and refusal["text"], task.question
            checked += 1
    assert checked >= 2


@pytest.mark.parametrize("name", [name for name in NAMES if name != "extend"])
def test_a_link_brings_back_a_changed_page(name):
    page = at_defaults(name)
    for setting in page.settings.values():
        if isinstance(setting, Choice) and setting.name.endswith(("cone", "dimension")):
            setting.value = next(option for option in setting.options if option != setting.value)
    changed = page.state
    at_defaults(name)._apply(links.decode(links.encode(changed)))
    page.settle()
    assert page.state == changed
    assert not errors(page) and not page.header.notice
