from dataclasses import replace

import pytest

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.widgets import controls
from coneviz.widgets.layout import column
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure
from coneviz.widgets.tasks import ActionTask, NumberTask, OpenTask

WORDS = {"hint": "A hint.", "solution": "A solution."}


class Toy(Lesson):
    def __init__(self, shown=("flat", "solid", "runs")):
        super().__init__("01_cones_and_width")
        self.size, self.dimension = controls.Slider("size", "Size", 1, 9, 1), controls.dimension()
        bar = self.controls(self.size, self.dimension)
        self.point = self.remember("point", 0, int, per=(self.dimension,))
        self.layer, self.runs = self.cue("layer", "all"), []
        self.sketch = sketch = Sketch()
        self.bar, chart = bar, Sketch()
        self.watch(lambda: self.runs.append(self.size.value), self.size, when=chart)
        self.figure = Figure(sketch, controls=bar)
        move = ActionTask(
            "Move.", name="move", measure=lambda: self.point.value > 4, right=id, wrong=id, **WORDS
        )
        numbers = {"measure": lambda: 2, "right": 2, "wrong": 1, **WORDS}
        guess = NumberTask("predict", "Guess.", name="guess", reveals={"layer": "told"}, **numbers)
        self.add_step("flat", self.figure, move, setup={"dimension": 2, "size": 2, "point": 1})
        lines = [{"layer": "first"}, {}]
        self.add_step("solid", self.figure, setup={"dimension": 3, "size": 3}, lines=lines)
        figure = Figure(column(chart), controls=bar)
        self.add_step("runs", figure, guess, carries=["size"], opens_old_links=True)
        for name in shown:
            self.step(name)


def opened(state=None, **options):
    lesson = Toy(**options)
    lesson.open(links.encode(state) if state else "")
    return lesson


def test_a_step_sets_up_only_what_the_student_has_not_changed_there():
    lesson = opened()
    assert (lesson.size.value, lesson.point.value) == (2, 1)
    lesson.change({"size": 7, "point": 3})
    lesson.reach("solid")
    assert (lesson.size.value, lesson.point.value) == (3, 0)
    lesson.reach("flat")
    assert (lesson.size.value, lesson.point.value) == (7, 3)


def test_a_cue_follows_the_line_and_the_answer():
    lesson = opened()
    for step, line, layer in (("solid", 0, "first"), ("solid", 1, "all"), ("runs", 0, "all")):
        lesson.reach(step, line)
        assert lesson.layer.value == layer
    lesson.current.check(0, "no number")
    assert lesson.layer.value == "all"
    lesson.current.check(0, "1")
    assert lesson.layer.value == "told"
    lesson.current.tried = []
    assert lesson.layer.value == "all"


def test_an_experiment_runs_only_in_view_and_once_for_each_change():
    lesson = opened()
    lesson.reach("solid")
    assert lesson.runs == []
    for step in ("runs", "solid", "runs"):
        lesson.reach(step)
    lesson.size.value = 5
    assert lesson.runs == [3, 5]


def test_a_notebook_without_steps_starts_everything_when_it_opens():
    lesson = opened(shown=())
    assert (lesson.runs, lesson.size.value, lesson.layer.value) == ([1], 1, "all")
    assert lesson.exercises.names == ["move", "guess"]


def test_a_try_task_ticks_itself_after_a_move_but_not_on_opening():
    lesson = opened(links.State({"point": 9}, {"lesson": {"step": "flat"}}))
    assert lesson.point.value == 9 and not lesson.current.solved
    lesson.point.value = 8
    assert lesson.current.solved == ["move"]


def test_a_link_holds_the_place_and_its_settings_have_the_last_word():
    first = opened()
    first.reach("solid", 1)
    first.change({"size": 8})
    second = opened(first.state)
    assert second.state == first.state and second.current.name == "solid"


def test_an_old_link_runs_its_own_experiment_and_no_other():
    lesson = opened(links.State({"size": 6}))
    assert (lesson.current.name, lesson.runs) == ("runs", [6])


def test_an_old_link_leaves_what_it_does_not_name_at_its_default():
    lesson = opened(links.State({"dimension": 2}))
    assert (lesson.size.value, lesson.point.value) == (1, 0)


@pytest.mark.parametrize(
    ("place", "step"),
    [
        ({"step": "gone"}, "flat"),
        ({"step": "solid", "line": 2}, "solid"),
        ({"line": "1"}, "flat"),
        ({"step": "solid", "memory": {"current": "solid", "left": {"flat": 3}}}, "solid"),
    ],
)
def test_a_place_that_does_not_fit_is_dropped_alone(place, step):
    lesson = opened(links.State({"size": 6}, {"lesson": place}, ("solutions",)))
    assert "no longer fits" in lesson.header.notice
    assert (lesson.current.name, lesson.size.value, lesson.hidden) == (step, 6, ("solutions",))


def test_a_step_takes_from_the_one_before_only_what_it_carries():
    lesson = opened()
    lesson.reach("solid")
    lesson.change({"size": 8, "point": 4})
    lesson.reach("runs")
    assert lesson.values == {"size": 8, "dimension": 2, "point": 0}
    lesson.size.value = 9
    lesson.reach("solid")
    lesson.size.value = 4
    lesson.reach("runs")
    assert lesson.size.value == 9


def test_each_step_has_its_own_camera_and_a_link_holds_them_all():
    first, turned = opened(), {"azimuth": 1.0, "elevation": 0.2, "zoom": 2.0}
    home, first.sketch.camera, first.size.value = first.sketch.camera, turned, 7
    first.reach("solid")
    assert first.sketch.camera == home
    second = opened(first.state)
    second.reach("flat")
    assert (second.sketch.camera, second.size.value) == (turned, 7)


def test_a_place_reached_with_no_kernel_does_not_take_the_settings_of_the_last():
    first = opened()
    first.size.value = 7
    state = first.state
    place = {**state.views["lesson"], "step": "solid"}
    second = opened(links.State(state.settings, {"lesson": place}))
    assert (second.current.name, second.size.value) == ("solid", 3)
    second.reach("flat")
    assert second.size.value == 7


def test_a_hidden_control_keeps_its_value_wherever_no_step_sets_it_up():
    teacher = opened()
    teacher.size.value = 7
    lesson = opened(replace(teacher.state, hidden=("size",)))
    lesson.reach("solid")
    reloaded = opened(lesson.state)
    assert reloaded.size.value == 3
    reloaded.reach("runs")
    assert reloaded.size.value == 7


def test_starting_again_forgets_every_step_and_unhides_nothing():
    lesson = opened(links.State(hidden=("solutions",)))
    lesson.change({"size": 7, "point": 8})
    lesson.reach("solid", 1)
    lesson.size.value = 9
    before = lesson.state
    lesson._receive(None, {"start_again": True}, [])
    assert lesson.state == replace(opened().state, hidden=("solutions",))
    lesson._receive(None, {"open": links.encode(before)}, [])
    assert lesson.state == before


def test_a_slider_is_judged_where_it_is_let_go():
    lesson = opened()
    lesson.watch(lambda: lesson.change({"point": lesson.size.value}), lesson.size, now=False)
    for request in ({"values": {"size": 6}, "held": True}, {"values": {"size": 3}}):
        lesson.bar._receive(None, request, [])
    lesson.bar._receive(None, {"values": {"size": 6}, "held": True}, [])
    assert not lesson.current.solved
    lesson.bar._receive(None, {"held": False}, [])
    assert lesson.current.solved == ["move"]


def test_a_value_set_in_the_notebook_counts_where_no_step_sets_it_up():
    lesson = Toy(shown=())
    lesson.dimension.value = 3
    lesson.step("runs")
    lesson.open()
    assert lesson.dimension.value == 3


def test_hidden_solutions_stay_in_the_kernel():
    assert opened().current.solution(0) == "A solution."
    assert "hides" in opened(links.State(hidden=("solutions",))).current.solution(0)


@pytest.mark.parametrize(
    ("name", "tasks", "options"),
    [
        ("flat", [], {}),
        ("new", [OpenTask("Why?", solution="")], {}),
        ("new", [OpenTask("Why?", name="move", solution="")], {}),
        ("new", [], {"setup": {"sise": 2}}),
        ("new", [], {"lines": [{"size": 2}]}),
        ("new", [], {"carries": ["point"]}),
        ("new", [], {"carries": ["size"], "setup": {"size": 2}}),
        ("new", [], {"views": {"nothing": {}}}),
    ],
)
def test_an_authors_slip_is_refused(name, tasks, options):
    lesson = Toy()
    with pytest.raises(InputError):
        lesson.add_step(name, lesson.figure, *tasks, **options)
