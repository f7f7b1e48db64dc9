"""What holds for every page of the course. Each notebook of its folder is tested here."""

import re
from functools import cache

import nbformat
import pytest

from coneviz.course import links
from coneviz.course.contents import stock_course
from coneviz.course.glossary import GLOSSARY
from coneviz.drawing.palette import palette
from coneviz.widgets.controls import Choice
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask
from tests.lessons import notebooks

NAMES = [page.name for page in stock_course().pages]
LESSONS = [page.name for page in stock_course().pages if page.number]


@cache
def dashboard(name):
    (page,) = notebooks.run(name)
    return page, page.state


def at_defaults(name):
    page, defaults = dashboard(name)
    with page.batch():
        page._apply(defaults)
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
@pytest.mark.slow
def test_notebook_runs_from_top_to_bottom(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, _ = dashboard(name)
    assert page.header.course["page"]["file"] == f"{name}.ipynb"
    assert not errors(page)


@pytest.mark.parametrize("name", LESSONS)
def test_lesson_has_neighbours_and_each_kind_of_task(name):
    assert notebooks.read(name).cells[-1].source.endswith(".footer")
    kinds = {task.kind for tasks in at_defaults(name).task_lists for task in tasks.tasks}
    assert kinds == {"predict", "try", "explain"}


@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_each_step_has_a_heading_and_an_item_for_each_line_of_its_proof(name):
    lesson, _ = dashboard(name)
    _, opening, *cells, summary, _ = notebooks.read(name).cells
    assert "**The question.**" in opening.source and "**You need**" in opening.source
    assert summary.source.startswith("## What we have shown")
    merged = {step.outline["took_over"] for step in lesson.steps.values()}
    steps = [step for step in lesson.steps.values() if step.name not in merged]
    assert [cell.source for cell in cells[1::2]] == [f'lesson.step("{s.name}")' for s in steps]
    for prose, step in zip(cells[::2], steps, strict=True):
        assert prose.cell_type == "markdown" and prose.source.startswith("## "), step.name
        if step.lines:
            assert len(re.findall(r"^\d+\. ", prose.source, re.M)) == len(step.lines), step.name


@pytest.mark.parametrize("name", NAMES)
def test_each_linked_term_is_in_the_glossary(name):
    texts = [cell.source for cell in notebooks.read(name).cells if cell.cell_type == "markdown"]
    for task in (task for tasks in dashboard(name)[0].task_lists for task in tasks.tasks):
        texts += [str(getattr(task, part, "")) for part in ("question", "hint", "solution")]
    known = {*GLOSSARY, *(f"show-{role}" for role in palette())}
    assert set(re.findall(r"\]\(#([^)]*)\)", "\n".join(texts))) <= known


def test_each_term_has_a_colour_of_the_palette_or_none():
    assert {term.role for term in GLOSSARY.values()} <= {"", *palette()}


def check_task(tasks, index):
    """Whether the task is checked at all. It must accept its solution and reject a mistake."""
    task = tasks.tasks[index]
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
        return False
    assert approval["verdict"] == "right", task.question
    assert refusals, task.question
    for refusal in refusals:
        assert refusal["verdict"] == "wrong" and refusal["text"], task.question
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_a_student_can_work_through_the_steps_in_order(name):
    (lesson,) = notebooks.run(name)
    lesson.open()
    for step in lesson.steps.values():
        for line in reversed(range(max(len(step.lines), 1))):
            lesson.reach(step.name, line)
        assert not step.solved
        for index, task in enumerate(step.tasks):
            check_task(step, index)
            assert step.solution(index), task.question
            assert not isinstance(task, ActionTask) or task.name in step.solved, task.question
        assert not errors(lesson), step.name


@pytest.mark.parametrize("name", [name for name in NAMES if name != "extend"])
def test_a_link_brings_back_a_changed_page(name):
    page = at_defaults(name)
    for setting in page.settings.values():
        if isinstance(setting, Choice) and setting.name.endswith(("cone", "dimension")):
            setting.value = next(option for option in setting.options if option != setting.value)
    changed = page.state
    with at_defaults(name).batch():
        page._apply(links.decode(links.encode(changed)))
    assert page.state == changed
    assert not errors(page) and not page.header.notice
