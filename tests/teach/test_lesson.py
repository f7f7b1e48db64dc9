"""What a notebook can do with `coneviz.teach`, and what it is told when that goes wrong."""

import re
from pathlib import Path

import ipywidgets
import numpy as np
import pytest
from matplotlib.figure import Figure

import coneviz as cv
from coneviz.course import links
from coneviz.lessons.cones import ConesAndWidth
from coneviz.teach import Choice, Explain, Lesson, Number, Slider, Try
from coneviz.teach import lesson as lesson_module
from coneviz.widgets.plot import Plot
from tests.teach.courses import opened, own_lesson, stock_lesson
from tests.test_docs import PROGRAMS

STOCK = "01_cones_and_width"


def verdicts(step, *answers, index=0):
    return [step.check(index, answer)["verdict"] for answer in answers]


@pytest.mark.parametrize(
    ("task", "right", "wrong"),
    [
        (Number("?", 100), "10^2", "101"),
        (Number("?", lambda: np.int64(100)), "100", "99"),
        (Number("?", 100.0), "101", "103"),
        (Number("?", 100, tolerance=0.1), "109", "111"),
        (Number("?", 0), "0", "0.001"),
        (Choice("?", range(3), 2), "2", "1"),
    ],
)
def test_a_question_and_its_answer_are_enough(task, right, wrong):
    step = Lesson("mine").step("a", task)
    assert verdicts(step, wrong, right) == ["wrong", "right"]
    assert (step.names, step.items[0]["has_solution"], step.hint(0)) == (["a-1"], False, "")


def test_a_figure_follows_its_slider_and_each_step_keeps_its_own_value():
    lesson, size = Lesson("mine"), Slider("size", "Size", 1, 9, 1)

    def draw():
        axes = Figure().subplots()
        axes.set_title(f"Size {size.value:g}")
        return axes

    first = lesson.step("a", draw, size, Try("Above 5.", lambda: size.value > 5))
    lesson.step("same")
    lesson.step("afresh", size, draw)
    lesson.open()
    (plot,) = (widget for widget in first.figure if isinstance(widget, Plot))
    size.value = 7
    assert (plot.description, first.solved) == ("Size 7", ["a-1"])
    for step, title in (("same", "Size 7"), ("afresh", "Size 1"), ("a", "Size 7")):
        lesson.reach(step)
        assert plot.description == title


def test_a_run_that_follows_a_slider_stays_in_one_player():
    lesson, width = Lesson("mine"), Slider("width", "Width", 0.01, 0.3, 0.2)
    step = lesson.step("a", width, lambda: cv.solve(cv.example("needle", width.value)))
    lesson.open()
    (player,) = step.figure.pictures[0].children
    width.value = 0.01
    assert step.figure.pictures[0].children == (player,)
    assert len(player.trace) == len(cv.solve(cv.example("needle", 0.01)).trace)


def test_the_inputs_of_ipywidgets_tick_tasks_and_come_back_from_a_link():
    def made():
        lesson, text = Lesson("mine"), ipywidgets.Text()
        size, kind = ipywidgets.IntSlider(1), ipywidgets.Dropdown(options=[len, max])
        tasks = [Try("?", lambda: size.value == 4), Try("?", lambda: text.value == "x")]
        return (
            lesson,
            lesson.step("a", size, ipywidgets.VBox([kind, text]), *tasks),
            size,
            kind,
            text,
        )

    lesson, step, size, kind, text = made()
    lesson.open()
    size.value, kind.value = 4, max
    assert step.solved == ["a-1"]
    text.value = "x"
    assert step.solved == ["a-1", "a-2"]
    other, _, size, kind, text = made()
    other.open(links.encode(lesson.state))
    assert (size.value, kind.value, text.value, other.header.notice) == (4, max, "", "")
    other.open(links.encode(links.State({"a/input-2": 9})))
    assert "cannot be 9" in other.header.notice


def test_an_input_is_saved_under_its_label_whatever_its_place():
    def values(*labels):
        lesson = Lesson("mine")
        lesson.step("a", *(ipywidgets.IntSlider(len(each), description=each) for each in labels))
        return lesson.values

    assert values("k", "size") == values("size", "k") == {"a/k": 1, "a/size": 4}


@pytest.mark.parametrize(
    ("task", "right"),
    [
        (Number("?", 1 / 3, tolerance=1e-6), [0.333]),
        (Number("?", 7), []),
        (Choice("?", [5, 6], 6), [1]),
    ],
)
def test_the_right_rows_of_a_tally_are_found(task, right):
    answer = (
        Lesson("mine").step("a", task).obey({"index": 0, "votes": [0, 1, 0.333, 1e-7, -2e30]}, [])
    )
    assert answer.content == {"right": right}


def test_a_shared_slider_can_be_made_again_and_a_failed_run_keeps_the_steps_place(monkeypatch):
    def run(cell, number, *parts):
        monkeypatch.setattr(lesson_module, "_running_cell", lambda: (cell, number))
        return lesson.step(cell, *parts)

    lesson, old, new = Lesson("mine"), Slider("s", "S", 1, 9, 1), Slider("s", "S", 1, 20, 15)
    run("a", 1, old, Explain("?"))
    second = run("b", 2, old, Explain("?"))
    with pytest.raises(cv.InputError):
        run("a", 3, Number("?", "typo"))
    run("a", 4, new, Explain("?"))
    assert lesson.header.tasks == ["a-1", "b-1"]
    lesson.open()
    second.figure.controls.obey({"values": {"s": 18}}, [])
    assert new.value == second.figure.controls.fields[0]["value"] == 18


def test_a_semicolon_that_would_hide_a_step_is_refused(monkeypatch):
    monkeypatch.setattr(
        lesson_module, "_request", lambda: {"content": {"code": "lesson.step('a');\n"}}
    )
    with pytest.raises(cv.InputError, match="semicolon"):
        Lesson("mine").step("a")


def test_a_task_whose_function_fails_marks_nothing():
    lesson, size = Lesson("mine"), Slider("size", "Size", 0, 9, 1)
    step = lesson.step("a", size, Number("?", lambda: 1 / size.value))
    size.value = 0
    reply = step.check(0, "1")
    assert reply["verdict"] == "unread" and "ZeroDivisionError" in reply["text"]


def test_dropped_and_moved_steps_are_numbered_and_counted_as_shown():
    lesson = ConesAndWidth()
    steps = [lesson.step(name) for name in ("dual", "leaning", "lift")]
    steps.append(lesson.step("mine", Explain("Why?")))
    assert lesson.header.tasks == ["opening-of-the-dual", "doubled", "mine-1"]
    assert [item["number"] for step in steps for item in step.items] == [1, 2, 3]
    assert steps[-1].outline["part"] == steps[-2].outline["part"]
    lesson.open(links.encode(links.State({}, {"lesson": {"step": "wedge"}})))
    assert lesson.header.step == "dual" and "leaves out the step 'wedge'" in lesson.header.notice


def test_a_stock_task_is_reworded_and_keeps_its_name_and_answer():
    step = ConesAndWidth().step("wedge", question="Q?", hint="H.", solution="S.")
    assert (step.items[0]["question"], step.solution(0)) == ("Q?", "S.")
    assert (step.names, step.check(0, "1")["text"]) == (["width-of-a-wedge"], "H.")
    assert verdicts(step, "sin 30°") == ["right"]
    assert ConesAndWidth().step("wedge").items[0]["question"] != "Q?"


def test_a_figure_waits_for_the_prediction_that_replaces_its_own_or_for_none():
    def shows_dual(lesson):
        lesson.open()
        return "opening of F*" in lesson.wedge.free.readout.values

    dropped, replaced, added = ConesAndWidth(), ConesAndWidth(), ConesAndWidth()
    assert dropped.step("dual", tasks=[]).names == dropped.header.tasks == []
    assert added.step("dual", Explain("Why?")).names == ["opening-of-the-dual", "dual-1"]
    step = replaced.step("dual", tasks=[Explain("Why?"), Number("?", 1)])
    assert list(map(shows_dual, (dropped, replaced, added))) == [True, False, False]
    step.check(1, "2")
    assert shows_dual(replaced)


def test_two_copies_of_a_lesson_share_answers_and_have_totals_of_their_own(tmp_path):
    stock_lesson(tmp_path, STOCK, without=["wedge", "dual"])
    stock_lesson(tmp_path, STOCK, without=["lift"], as_name="02_more")
    first, second = opened(tmp_path, STOCK), opened(tmp_path, "02_more")
    assert [len(lesson.header.tasks) for lesson in (first, second)] == [15, 16]
    listed = [lesson.header.course["page"] for lesson in (first, second)]
    assert [(p["name"], p["key"]) for p in listed] == [(STOCK, STOCK), (STOCK, "02_more.ipynb")]


def test_a_cell_that_is_run_again_replaces_its_step_in_place(monkeypatch):
    lesson = Lesson("mine")
    for run, (cell, name) in enumerate(["1a", "2b", "1a", "2c"]):
        monkeypatch.setattr(lesson_module, "_running_cell", lambda at=(cell, run): at)
        slider = Slider(f"size{cell}", "Size", 1, 9, 1 + run)
        lesson.step(name, slider, ipywidgets.IntSlider(), Number("?", run, name=f"task{cell}"))
    assert [step["name"] for step in lesson.header.steps] == ["a", "c"]
    assert lesson.header.tasks == ["task1", "task2"]
    lesson.open()
    lesson.reach("a")
    assert (lesson.values["size1"], verdicts(lesson.steps["a"], "2")) == (3, ["right"])


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ('"b", Explain("?", name="one")', "Two tasks are called 'one', one in the step 'a'"),
        ('"b", Explain("?", name="x"), Explain("?", name="x")', "both in the step 'b'"),
        ('"a", Explain("?")', "Another step has this name"),
        ('"a"', "Another step has this name"),
        ('"b c"', "'b c' will not do"),
        ('Explain("?")', "begins with its name"),
        ('"b", Number("?", "ten")', "must be a finite number"),
        ('"b", Number("?", float("nan"))', "must be a finite number"),
        ('"b", Number(10, "?")', "begins with its question"),
        ('"b", Number("?", 1, tolerance="5%")', "tolerance"),
        ('"b", Number("?", 1, hint=3)', "must be text"),
        ('"b", Choice("?", ["x", "y"], 0)', "not among its options"),
        ('"b", Choice("?", ["x", "x"], "x")', "all different"),
        ('"b", Choice("?", "xy", "x")', "as a list"),
        ('"b", Try("?", 1 < 2)', "lambda"),
        ('"b", Slider("t", "T", 0, 1, 0), Try("?", lambda: typo)', "NameError"),
        ('"b", Explain("?", hint="h")', "never marked wrong"),
        ('"b", Slider("s", "S", 0, 1, 0)', "Two settings are called 's'"),
        ('"b", "Some text"', "cannot be shown"),
        ('"b", lambda: None', "return figure"),
        ('"b", question="?"', "goes into a task"),
        ('"b", tasks=Explain("?")', "is a list"),
    ],
)
def test_a_mistake_names_its_cell_and_its_cause(tmp_path, code, cause):
    first = 'lesson.step("a", Slider("s", "S", 0, 1, 0), Explain("?", name="one"))'
    own_lesson(tmp_path, "## A", first, "## B", f"lesson.step({code})")
    with pytest.raises(cv.InputError, match=r"^09_mine\.ipynb has a mistake in cell 5\. ") as error:
        opened(tmp_path)
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ('"wegde"', "no step 'wegde'"),
        ('"wegde", tasks=[]', "no such step"),
        ('"leaning", hint="h"', "no task here to reword"),
        ('"wedge", question=3', "begins with its question"),
        ('"wedge", Slider("s", "S", 0, 1, 0)', "another name"),
        ('"wedge", Explain("?", name="doubled")', "one in the step 'lift'"),
    ],
)
def test_so_does_a_mistake_in_a_stock_lesson(tmp_path, code, cause):
    stock_lesson(tmp_path, STOCK, changed={"wedge": f"lesson.step({code})"})
    with pytest.raises(cv.InputError, match=f"in cell 14\\. .*{cause}"):
        opened(tmp_path, STOCK)


def test_a_copy_that_keeps_its_lessons_name_is_told_to_change_it(tmp_path):
    own_lesson(tmp_path)
    own_lesson(tmp_path, as_name="08_copy")
    assert opened(tmp_path).entry.file == "09_mine.ipynb"
    with pytest.raises(cv.InputError, match=r"cell 1\. .* Write Lesson\('08_copy'\)"):
        opened(tmp_path, "08_copy")


def test_the_lesson_of_the_tutorial_can_be_worked():
    first_lesson = PROGRAMS["authoring.md"].partition("lesson.footer")[0]
    exec(compile(first_lesson, "authoring.md", "exec"), variables := {})
    lesson, width, run = (variables[name] for name in ("lesson", "width", "run"))
    lesson.open()
    lesson.reach("growth")
    few = run().rescalings
    assert verdicts(lesson.steps["growth"], None) == ["wrong"]
    width.value = 1e-6
    assert lesson.steps["growth"].solved == ["growth-1"]
    lesson.reach("cost")
    assert verdicts(lesson.steps["cost"], str(few), str(run().rescalings)) == ["wrong", "right"]


def test_the_stock_lessons_use_the_kit():
    sources = (Path(cv.__file__).parent / "lessons").rglob("*.py")
    assert not [path for path in sources if re.search(r"\wTask\(", path.read_text("utf-8"))]
