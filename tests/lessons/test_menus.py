"""In lessons 2 to 4, no switch alone solves a "try" task."""

from itertools import product

import pytest

from coneviz.widgets.controls import Choice
from coneviz.widgets.tasks import ActionTask
from tests.lessons import notebooks


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["02_the_perceptron", "03_getting_nearly_feasible", "04_rescaling"]
)
def test_no_setting_of_a_steps_switches_solves_its_task(name):
    (lesson,) = notebooks.run(name)
    lesson.open()
    tried = 0
    for step in lesson.steps.values():
        tasks = [task for task in step.tasks if isinstance(task, ActionTask)]
        if not tasks or step.figure.controls is None:
            continue
        lesson.reach(step.name)
        switches = [c for c in step.figure.controls.controls.values() if isinstance(c, Choice)]
        before = {switch.name: switch.value for switch in switches}
        for values in product(*(switch.options for switch in switches)):
            lesson.change(dict(zip(before, values, strict=True)))
            assert not any(task.accepts() for task in tasks), (step.name, values)
            tried += 1
        lesson.change(before)
    assert tried >= 12
