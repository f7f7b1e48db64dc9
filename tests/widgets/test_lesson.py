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
        sketch, chart = Sketch(), Sketch()
        self.watch(lambda: self.change({"point": 0}), self.dimension)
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
        self.add_step("runs", Figure(column(chart), controls=bar), guess, opens_old_links=True)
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


@pytest.mark.parametrize("place", [{"step": "gone"}, {"step": "solid", "line": 2}, {"line": "1"}])
def test_a_link_to_no_place_says_so(place):
    lesson = opened(links.State({"size": 6}, {"lesson": place}))
    assert "could not be used" in lesson.header.notice
    assert (lesson.current.name, lesson.size.value) == ("flat", 2)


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
    ],
)
def test_an_authors_slip_is_refused(name, tasks, options):
    lesson = Toy()
    with pytest.raises(InputError):
        lesson.add_step(name, lesson.figure, *tasks, **options)
