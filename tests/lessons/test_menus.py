"""Each step's tasks, at every value of its menus."""

from itertools import product

import numpy as np
import pytest

from coneviz.store import disk_cache
from coneviz.widgets.controls import Choice
from coneviz.widgets.player import Player
from coneviz.widgets.tasks import ActionTask
from tests.lessons import notebooks, student
from tests.lessons.readouts import check_predictions, follow_hint

TRIES = 400
RARE = {
    "fool-the-plain-cut": {"walls_x": [0.735, 0.516], "walls_distortion": 4.4},
    "do-harm": {"walls_x": [0.945, 0.542], "walls_distortion": 4.4},
    "past-the-corner": {"corner_x": [-0.4615, -0.0428]},
}
"""Solutions that the search would take long to find, for some of the cones."""


@pytest.fixture(scope="module", autouse=True)
def room(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(disk_cache.ROOM, str(tmp_path_factory.mktemp("room")))
        yield


def with_each_choice(lesson, step):
    """Go to `step` afresh, once for each way to set its menus."""
    lesson.start_again()
    lesson.reach(step.name)
    menus = [control for control in student.usable(lesson) if isinstance(control, Choice)]
    start = lesson.state
    for values in product(*map(student.options, menus)):
        lesson.open(student.links.encode(start))
        chosen = {menu.name: value for menu, value in zip(menus, values, strict=True)}
        lesson.change(chosen)
        yield chosen


def can_be_done(lesson, task, tries):
    """By the worked solution, or else by a search with all but the menus."""
    menus = {c.name: c.value for c in student.usable(lesson) if isinstance(c, Choice)}
    random = np.random.default_rng(0)
    task.right()
    lesson.change(menus)
    if not task.accepts():
        lesson.change(RARE.get(task.name, {}))
    for _ in range(tries):
        if task.accepts():
            return True
        if others := [c for c in student.usable(lesson) if c.name not in menus]:
            student.use(lesson, student.pick(random, others), random)
        for sketch, handle in student.handles(lesson)[:3]:
            sketch.drag(handle.id, student.somewhere(handle, random))
        for player in student.shown(lesson, Player):
            player.step = int(random.integers(len(player.trace)))
    return task.accepts()


@pytest.mark.slow
@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_no_menu_solves_a_task_and_each_can_be_done_or_its_hint_names_the_setting(name):
    lesson, faults = student.opened(name), []
    for step in lesson.steps.values():
        for index, task in enumerate(step.tasks):
            for chosen in with_each_choice(lesson, step) if isinstance(task, ActionTask) else ():
                if task.accepts():
                    faults.append((task.name, chosen, "is solved by the menus"))
                if "cannot be done" in step.hint(index):
                    if can_be_done(lesson, task, TRIES // 5):
                        faults.append((task.name, chosen, "can be done, against its hint"))
                    assert follow_hint(lesson, index)
                if not can_be_done(lesson, task, TRIES):
                    faults.append((task.name, chosen, "cannot be done"))
    assert not faults, "\n".join(map(str, faults))


@pytest.mark.slow
@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_each_prediction_is_marked_as_the_figure_shows_it(name):
    lesson, twin = student.opened(name), student.opened(name)
    for step in lesson.steps.values():
        if any(task.kind == "predict" for task in step.tasks):
            for _ in with_each_choice(lesson, step):
                twin.open(student.links.encode(lesson.state))
                check_predictions(lesson, twin)
