"""No "try" task may be solved by its step's menus alone."""

from itertools import product

from coneviz.widgets.controls import Choice
from coneviz.widgets.tasks import ActionTask


def solved_by_menus(lesson, solving):
    """Such tasks, with their choices, for a student who is `solving` the earlier ones or is not."""
    solved = []
    for step in lesson.steps.values():
        for task in (task for task in step.tasks if isinstance(task, ActionTask)):
            lesson.reach(step.name)
            shown = step.figure.controls.controls.values()
            menus = [control for control in shown if isinstance(control, Choice)]
            first = {menu.name: menu.value for menu in menus}
            for values in product(*(menu.options for menu in menus)):
                lesson.change(dict(zip(first, values, strict=True)))
                if task.accepts():
                    solved.append((task.name, values))
            lesson.change(first)
            if solving:
                task.right()
    return solved
