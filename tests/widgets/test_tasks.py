import pytest

from coneviz.course.answers import readings
from coneviz.widgets.tasks import ChoiceTask, NumberTask, TaskList


def number_task(measure):
    texts = {"hint": "Square it.", "solution": lambda: f"It is {measure()}."}
    return NumberTask("predict", "How many?", measure=measure, right=1, wrong=2, **texts)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        (" 0.25 ", [0.25]),
        (".5", [0.5]),
        ("1/4", [0.25]),
        ("25 %", [0.25]),
        ("−2.5E-1", [-0.25]),
        ("2.5 × 10^-1", [0.25]),
        ("10^4", [1e4]),
        ("0,25", [0.25]),
        ("0,125", [0.125]),
        ("2,500", [2.5, 2500]),
        ("1,000,000", [1e6]),
        ("10 000", [1e4]),
    ],
)
def test_numbers_are_read_as_people_type_them(text, meaning):
    assert readings(text) == meaning


@pytest.mark.parametrize("text", ["", "many", "1/0", "nan", "1e999", "2+", "1..2", None])
def test_what_is_no_number_is_neither_right_nor_wrong(text):
    reply = TaskList([number_task(lambda: 4)]).check(0, text)
    assert reply["verdict"] == "unread"
    assert "Type a number" in reply["text"]


def test_the_answer_and_the_solution_follow_the_live_computation():
    live = [100]
    tasks = TaskList([number_task(lambda: live[0])])
    assert tasks.check(0, "101")["verdict"] == "right"
    live[0] = 400
    assert tasks.check(0, "101") == {"verdict": "wrong", "text": "Square it."}
    assert tasks.solution(0) == "It is 400."


def test_the_browser_is_not_sent_the_answers():
    secret = {"right": "b", "hint": "secret", "solution": "secret"}
    tasks = TaskList([ChoiceTask("predict", "Which?", ("a", "b"), measure=lambda: "b", **secret)])
    assert "secret" not in str(tasks.items)
    assert tasks.check(0, None)["verdict"] == "unread"
