"""The replies of a recording, which TypeScript gives, against those of the kernel."""

import json
import math
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.course.answers import readings
from coneviz.site.answers import recorded_answers
from coneviz.teach import Choice, Lesson, Number, Slider
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask
from tests.lessons import notebooks
from tests.lessons.student import opened, screen

ROOT = Path(__file__).parents[2]
SCRIPT = """
import { readFileSync } from "node:fs";
import { recordedReply } from "./coneviz/frontend/site/answers";
const [answers, requests] = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(requests.map((request) => recordedReply(answers, request))));
"""
WITH_A_PLAYER_ALONE = {"separate", "halve-the-ellipsoid", "find-a-drop", "presumed-answer"}


@pytest.fixture(scope="module")
def replies(tmp_path_factory):
    script = tmp_path_factory.mktemp("answers") / "replies.js"
    esbuild = shutil.which("esbuild", path=ROOT / "node_modules" / ".bin")
    command = [esbuild, "--bundle", "--platform=node", f"--outfile={script}"]
    subprocess.run(command, input=SCRIPT, text=True, cwd=ROOT, check=True)

    def replies(answers, requests):
        given = json.dumps([answers, requests], allow_nan=False).encode()
        return json.loads(subprocess.check_output(["node", script], input=given))

    return replies


def answers_to_try(task, check):
    """For a number: the last accepted floats, the first refused ones, and many between."""
    if isinstance(task, ChoiceTask):
        return [*task.options, ""]
    ends = [*check["accepted"], *check["exact"]]
    near = [math.nextafter(end, side) for end in ends for side in (-math.inf, end, math.inf)]
    return [repr(float(n)) for n in (*near, *task.measure() * np.linspace(-1, 3, 81))]


@pytest.mark.parametrize("name", [*notebooks.WITH_STEPS, "extend"])
def test_every_prediction_of_the_course_gets_the_kernels_verdict(name, replies):
    (page,) = notebooks.run(name)
    page.open()
    for tasks in page.task_lists:
        answers = recorded_answers(page, tasks)
        assert tasks.tried == tasks.solved == []
        for index, task in enumerate(tasks.tasks):
            checks = answers[index]["checks"]
            if isinstance(task, ActionTask):
                assert bool(checks) == (task.name in WITH_A_PLAYER_ALONE)
            if not isinstance(task, NumberTask | ChoiceTask):
                continue
            needed = tasks.changes_needed(index)
            page.change(needed)
            truth = task.measure()
            tasks.tasks = tuple(
                each.changed(measure=lambda truth=truth: truth) if each is task else each
                for each in tasks.tasks
            )
            typed = answers_to_try(tasks.tasks[index], checks[0])
            got = replies(answers, [{"index": index, "answer": text} for text in typed])
            assert {reply["verdict"] for reply in got} >= {"right", "wrong"}
            for text, reply in zip(typed, got, strict=True):
                kernels = tasks.check(index, text)
                assert reply["verdict"] == kernels["verdict"], (task.name, text)
                assert reply["text"].endswith(kernels["text"])
                assert needed or reply["text"] == kernels["text"]
            saved, values = got[0]["settings"], links.as_json(page.values)
            assert saved == values or (needed and needed.items() <= saved.items() <= values.items())


def test_trying_a_players_steps_leaves_the_figure_as_it_was():
    lesson = opened("02_the_perceptron")
    before = screen(lesson)
    ((check,),) = [each["checks"] for each in recorded_answers(lesson, lesson.current)]
    assert screen(lesson) == before
    last = len(lesson.current.figure.pictures[0].trace) - 1
    assert last in check["steps"] and 2 not in check["steps"]


def test_a_number_is_read_as_the_kernel_reads_it_or_not_at_all(replies):
    plain = ["0.25", " .5 ", "5.", "−1/4", "3 / 8", "2.5E-1", "0,25", "0,250", "25 %", "160°"]
    others = ["2,500", "1/2,500", "√2", "1 1/2", "1/0", "1e999", "0x10", "", "1" * 101, "1/2%"]
    random, signs = np.random.default_rng(0), list("0123456789" * 2 + "..,,//--+e %°")
    fuzz = ["".join(random.choice(signs, random.integers(1, 8))) for _ in range(4000)]
    texts, answers = [*plain, *others, *fuzz], []
    for text in texts:
        try:
            (number,) = readings(text)
            only = [number, number]
        except (InputError, ValueError):
            only = [1, -1]
        answers.append({"checks": [{"after": "", "accepted": only, "exact": only}]})
    got = replies(answers, [{"index": at, "answer": text} for at, text in enumerate(texts)])
    verdicts = {text: reply["verdict"] for text, reply in zip(texts, got, strict=True)}
    assert [text for text in texts if verdicts[text] == "wrong"] == []
    assert {verdicts[text] for text in plain} == {"right"}
    assert {verdicts[text] for text in others} == {"unread"}
    assert "such as 0.25" in got[len(plain)]["text"]


def own_lesson(make_task):
    """A lesson of one step, with a slider at 2 and a cue that its task may reveal."""
    lesson, width = Lesson("mine"), Slider("width", "Width", 1, 9, 2)
    shown = lesson.cue("shown", False)
    figure = Figure(Readout(), controls=lesson.controls(width))
    lesson.add_step("only", figure, make_task(width, shown))
    step = lesson.step("only")
    lesson.open()
    return recorded_answers(lesson, step)


@pytest.mark.parametrize(
    ("question", "details", "verdicts"),
    [
        ("How wide is it? Answer, then move the slider.", {}, ["right", "wrong"]),
        ("Move the slider to its end. How wide is it?", {}, ["unread", "unread"]),
        ("What is it at a width of 9?", {}, ["unread", "unread"]),
        ("What is it then?", {"needs": {"width": [9]}}, ["unread", "unread"]),
        ("What is it then?", {"needs": {"width": [9]}, "right": 9}, ["wrong", "right"]),
        ("What is it then?", {"right": 9}, ["unread", "unread"]),
    ],
)
def test_a_question_about_other_settings_gets_no_false_verdict(
    question, details, verdicts, replies
):
    answers = own_lesson(
        lambda width, _: Number(question, lambda: width.value, name="n", **details)
    )
    got = replies(answers, [{"index": 0, "answer": text} for text in ("2", "9")])
    assert [reply["verdict"] for reply in got] == verdicts


def test_the_hint_follows_what_an_answer_has_revealed(replies):
    answers = own_lesson(
        lambda _, shown: Choice(
            "Which?", ["a", "b"], "a", name="c", reveals={"shown": True},
            hint=lambda: "Look." if shown.value else "Think.",
        )
    )  # fmt: skip
    got = replies(answers, [{"index": 0, "hint": True, "tried": tried} for tried in ([], ["c"])])
    assert [reply["hint"] for reply in got] == ["Think.", "Look."]


def test_a_function_that_fails_costs_only_its_own_check():
    broken = NumberTask("predict", "?", name="n", measure=lambda: 1 / 0, solution=lambda: {}["k"])
    (entry,) = own_lesson(lambda *_: broken)
    assert entry["checks"] == [] and "KeyError" in entry["solution"]
