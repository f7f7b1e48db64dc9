"""The lessons use a textbook's terms, in their prose, their tasks and their figures."""

import re
from pathlib import Path

import pytest

from coneviz.course.glossary import GLOSSARY
from coneviz.drawing.palette import palette
from coneviz.widgets.chart import Chart
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from tests.lessons import notebooks, student

PRIVATE_WORDS = re.compile(
    r"\b(walls?|mix(es|ture)?|eggs?|dear|ceiling|(the|a|three|one) rules?|Step [246]"
    r"|(?<!convex )hull)\b"
)
PAPERS_NUMBERS = re.compile(r"\(Step \d\)")
"""A phase's number is given beside its name, for those who go on to read the paper."""
RELEASED = sorted((Path(__file__).parent / "released").rglob("*.ipynb"))


def prose_of(name):
    return [cell.source for cell in notebooks.read(name).cells if cell.cell_type == "markdown"]


def words_at(lesson):
    """All that the current step's tasks and figure say."""
    step = lesson.current
    for index, task in enumerate(step.tasks):
        yield from (task.question, step.hint(index), step.solution(index))
    for sketch in student.shown(lesson, Sketch):
        yield sketch._picture["title"]
        yield from (text for shape in sketch.shapes for text in (shape.label, shape.legend))
    for chart in student.shown(lesson, Chart):
        yield from (chart.plot.title, chart.plot.x.label, chart.plot.y.label)
        yield from (mark.label for mark in chart.marks)
    for readout in student.shown(lesson, Readout):
        yield from (readout.sentence, *readout.values)
    yield from (control.label for control in student.usable(lesson))


@pytest.mark.slow
@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_no_private_word_stands_for_a_textbook_term_and_each_lesson_named_is_a_link(name):
    lesson, texts = student.opened(name), prose_of(name)
    for step in lesson.header.steps:
        for line in range(max(step["lines"], 1)):
            lesson.reach(step["name"], line)
            texts += words_at(lesson)
    text = PAPERS_NUMBERS.sub("", re.sub(r"\(#[\w-]+\)", "", "\n".join(texts)))
    assert [found[0] for found in PRIVATE_WORDS.finditer(text)] == []
    assert re.findall(r"(?<!\[)[Ll]esson \d", text) == []


@pytest.mark.parametrize(
    "term",
    [
        *("constraint", "convex", "hyperplane", "half-space", "nonnegative combination"),
        *("convex combination", "convex hull", "separation oracle", "positive semidefinite"),
        *("Frobenius norm", "eigenvalue", "Lyapunov function", "duality gap", "dual cone"),
    ],
)
def test_each_textbook_term_is_introduced_in_bold(term):
    prose = " ".join(text for name in notebooks.WITH_STEPS for text in prose_of(name))
    assert f"**{term}**" in prose


def test_the_terms_that_released_notebooks_link_to_are_still_in_the_glossary():
    texts = " ".join(path.read_text(encoding="utf-8") for path in RELEASED)
    linked = set(re.findall(r"\]\(#([^)]*)\)", texts))
    assert "wall" in linked and linked <= {*GLOSSARY, *(f"show-{role}" for role in palette())}
