"""What the kernel would say about a page's tasks, written down for a page with no kernel.

A task gets no check if its function fails, or if its question may be about other settings than
the recorded ones. `frontend/site/answers.ts` reads all this.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from coneviz.course import links
from coneviz.widgets.controls import Choice, Control
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player
from coneviz.widgets.step import Step
from coneviz.widgets.tasks import (
    ActionTask,
    ChoiceTask,
    NumberTask,
    TaskList,
    more_exactly,
    rounded,
    written,
)

MOST_STEPS_TRIED = 2000

_CHANGE_FIRST = re.compile(
    r"(?:^|[.?!]\s+|\b(?:now|first),? |\b(?:if|when|after) you )"
    r"(?:change|choose|drag|lower|move|press|put|raise|select|set|slide|switch|turn)\b.*\?",
    re.IGNORECASE | re.DOTALL,
)


def recorded_answers(page: Page, tasks: TaskList) -> list[dict[str, Any]]:
    """One entry for each task: its solution, and its checks before and after each `reveals`."""
    if isinstance(page, Lesson) and isinstance(tasks, Step) and page.current is not None:
        page.reach(tasks.name)
    entries: list[dict[str, Any]] = [
        {"solution": _solution(tasks, index), "checks": []} for index in range(len(tasks.tasks))
    ]
    revealing = [task.name for task in tasks.tasks if task.reveals]
    tried, solved = tasks.tried, tasks.solved
    tasks.solved = list(tasks.names)  # So that trying a player's steps ticks nothing.
    for count, after in enumerate(["", *revealing]):
        tasks.tried = revealing[:count]
        for index, entry in enumerate(entries):
            with suppress(Exception):  # These are the lecturer's functions.
                if check := _check(page, tasks, index):
                    entry["checks"].append({**check, "after": after})
    tasks.tried, tasks.solved = tried, solved
    return entries


def _solution(tasks: TaskList, index: int) -> str:
    try:
        return tasks.solution(index)
    except Exception as error:
        return f"This solution could not be recorded: `{type(error).__name__}`."


def _check(page: Page, tasks: TaskList, index: int) -> dict[str, Any] | None:
    task, needed = tasks.tasks[index], tasks.changes_needed(index)
    rule = None
    if isinstance(task, ActionTask) and not needed:
        rule = next(_rules_of_players(page, tasks, task), None)
    elif isinstance(task, NumberTask | ChoiceTask):
        # At other settings the author's `right` stands in for the figure, as it does in marking.
        truth = task.right if needed else _measured(page, task)
        rule = None if truth is None else _rule_of_prediction(task, truth)
    if rule is None:
        return None
    hint = "The question is about other settings than the figure's. " * bool(needed)
    # A change of a control resets the settings that are `per` it.
    kept = {name: v for name, v in page.values.items() if not (needed and page.settings[name].per)}
    return {**rule, "hint": hint + written(task.hint), "settings": links.as_json(kept | needed)}


def _measured(page: Page, task: NumberTask | ChoiceTask) -> object:
    """The answer at the recorded settings, or None unless those are surely the question's."""
    truth = task.measure()
    if task.right is None:
        return truth if _is_about_these(page, task) else None
    return truth if task.changed(measure=lambda: truth).accepts(task.right) else None


def _rule_of_prediction(task: NumberTask | ChoiceTask, truth: Any) -> dict[str, Any]:
    if isinstance(task, ChoiceTask):
        return {"option": truth}
    number = float(truth)
    return {
        "accepted": _interval(task.changed(measure=lambda: truth).accepts, number),
        "exact": _interval(lambda answer: rounded(answer) == rounded(number), number),
        "remark": more_exactly(number),
    }


def _is_about_these(page: Page, task: NumberTask | ChoiceTask) -> bool:
    """Not if the question begins with a change, or gives a control a value, as "at width 0.1"."""
    others = []
    for control in page.settings.values():
        if isinstance(control, Choice):
            shown = [text for value, text in control.options.items() if value != control.value]
            others += [re.escape(text) + r"(?!\w)" for text in shown]
        elif isinstance(control, Control) and control.label:
            others.append(re.escape(control.label) + r"\W+(?:(?:is|of|to|at)\W+)?\d")
    names_other = any(re.search(rf"(?<!\w){each}", task.question, re.I) for each in others)
    return not (names_other or _CHANGE_FIRST.search(task.question))


def _interval(holds: Callable[[float], bool], inside: float) -> list[float]:
    """The least and the greatest float at which `holds`, by bisection from `inside`."""
    ends = []
    for reach in (-1 - abs(inside), 1 + abs(inside)):
        good, bad = inside, inside + reach
        while holds(bad):
            good, bad = bad, inside + 2 * (bad - inside)
        while (middle := (good + bad) / 2) not in (good, bad):
            good, bad = (middle, bad) if holds(middle) else (good, middle)
        ends.append(good)
    return ends


def _rules_of_players(page: Page, tasks: TaskList, task: ActionTask) -> Iterator[dict[str, Any]]:
    """A player needs no kernel, so a task that its step alone decides can still be done."""
    tracked = [each.widget for each in page.views.tracked.values()]
    for player in tasks.figure if isinstance(tasks, Step) else tracked:
        if not isinstance(player, Player) or len(player.trace) > MOST_STEPS_TRIED:
            continue
        state, steps = player.state, []
        try:
            for step in range(len(player.trace)):
                player.step = step
                steps += [step] * task.accepts()
        finally:
            player.restore(state)
        if 0 < len(steps) < len(player.trace):
            yield {"player": player.model_id, "steps": steps}
