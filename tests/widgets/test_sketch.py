"""The kernel's side of a sketch."""

import pytest

from coneviz.basics.errors import InputError
from coneviz.drawing.shapes import Globe
from coneviz.widgets.sketch import Handle, Sketch


@pytest.fixture
def sketch():
    sketch = Sketch([Globe()], handles=[Handle("x", [1, 0])], title="F", backdrop=[Globe()])
    sketch.answers = []
    sketch.send = lambda answer, _: sketch.answers.append(answer)
    return sketch


def move(sketch, at, id="x", done=True):
    message = {"type": "drag", "id": id, "at": at, "done": done, "request": "t"}
    sketch._receive(sketch, message, [])


def test_show_keeps_what_it_is_not_given(sketch):
    sketch.show([])
    assert (len(sketch.shapes), len(sketch.handles), len(sketch.backdrop)) == (0, 1, 1)
    assert sketch._picture["title"] == "F"


def test_a_callback_can_overrule_a_move(sketch):
    sketch.on_drag(lambda drag: sketch.show([], handles=[Handle("x", abs(drag.at))]))
    move(sketch, [0, -1])
    assert sketch.position("x").tolist() == [0, 1]


@pytest.mark.parametrize(("id", "at"), [("gone", [0, 1]), ("x", [0, 0, 1]), ("x", [None, 1])])
def test_a_move_in_a_replaced_picture_is_answered_and_ignored(sketch, id, at):
    move(sketch, at, id)
    assert sketch.position("x").tolist() == [1, 0]
    assert sketch.answers == [{"request": "t"}]


def test_it_is_moving_until_the_handle_is_let_go_even_if_that_has_gone(sketch):
    seen = []
    sketch.on_drag(lambda drag: seen.append(sketch.is_moving))
    for done in (False, True, False):
        move(sketch, [0, 1], done=done)
    sketch.show([], handles=[])
    move(sketch, [0, 1])
    assert [*seen, sketch.is_moving] == [True, False, True, False]


def test_a_failing_callback_does_not_leave_the_browser_waiting(sketch):
    sketch.on_drag(lambda drag: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        move(sketch, [0, 1])
    assert sketch.answers == [{"request": "t", "error": "That could not be done."}]


def test_bad_settings_are_refused(sketch):
    with pytest.raises(InputError, match="zoom"):
        sketch.camera = {"zoom": -1}
    with pytest.raises(InputError, match="2 or 3"):
        sketch.show([], dim=4)
