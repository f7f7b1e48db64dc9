"""All that only the notebooks and links of the first release need.

Those notebooks show no step. They show each part of a lesson as one `picture`, with every cue at
its default, and then the lesson's `exercises`.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from coneviz.course.links import State
from coneviz.widgets.controls import Slider
from coneviz.widgets.layout import column, row
from coneviz.widgets.tasks import TaskList
from coneviz.widgets.views import Views

TASKS = {
    1: "make-it-thin width-of-a-wedge opening-of-the-dual why-cuts-say-little width-of-the-orthant",
    5: "depth-at-30-degrees what-moves flat-sides both-conditions worst-rescaling "
    "why-plain-is-not-enough",
    6: "behind-the-tip prove-both first-wrong far-above-the-bound why-presumed",
}
"""By lesson, the tasks that can be done with those pictures, where not all can."""


def _beside(part: Any, shares: tuple[float, ...] = ()) -> Any:
    """Under the controls, a sketch beside its chart and readout."""
    return column(part.bar, row(part.sketch, column(part.chart, part.readout), shares=shares))


_LAYOUTS: dict[str, Callable[[Any], Any]] = {
    "Explorer.picture": lambda p: column(p.bar, row(p.unknowns, p.images), p.readout),
    "Closure.picture": _beside,
    "Perceptron.picture": lambda p: column(p.bar, p.player),
    "Game.picture": _beside,
    "Climb.picture": lambda p: column(p.bar, row(p.chart, p.readout, shares=(2, 1))),
    "TwoClasses.picture": lambda p: p.player,
    "OneStart.picture": lambda p: _beside(p, (6, 5)),
    "Crowd.picture": lambda p: column(p.bar, row(p.scatter, p.shares), p.readout),
    "ByHand.picture": lambda p: column(p.bar, row(p.before, p.after, p.chart), p.readout),
    "Runs.picture": lambda p: column(p.bar, p.late.place),
    "Runs.experiment": lambda p: column(p.experiment_bar, row(p.growth, p.promises), p.readout),
    "DeepAgainstPlain.picture": lambda p: p.side_by_side.picture,
    "DeepAgainstPlain.race": lambda p: p.two_runs.picture,
    "DeepAgainstPlain.counterexample": lambda p: p.eigenvalue_test.picture,
    "SideBySide.picture": lambda p: column(
        p.bar, row(p.plain, p.deep, p.map), row(p.readout, p.description, shares=(6, 5))
    ),
    "TwoRuns.picture": lambda p: column(p.bar, p.lanes, row(p.chart, p.readout, shares=(2, 1))),
    "EigenvalueTest.picture": lambda p: column(p.bar, row(p.cut, p.map), p.readout),
    "Projecting.picture": lambda p: _beside(p, (6, 5)),
    "Eigenvalues.picture": lambda p: _beside(p, (5, 6)),
    "Nesting.picture": lambda p: column(
        p.bar, p.late.place, row(p.chart, p.readout, shares=(6, 5))
    ),
    "Bounds.picture": lambda p: column(p.bar, row(p.outer, p.inner), row(*p.readouts)),
    "Track.picture": lambda p: column(
        p.bar, row(p.calls, column(p.iterations, p.readout), shares=(3, 2))
    ),
    "Oscillator.picture": lambda p: column(p.bar, p.late.place, p.chart, p.readout),
    "Friction.picture": lambda p: column(p.bar, p.late.place, p.readout),
}


class OldLayout:
    """An attribute that those notebooks show. It is laid out when one of them asks for it."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name, self._lay_out = name, _LAYOUTS[f"{owner.__name__}.{name}"]

    def __get__(self, part: object, _owner: type) -> Any:
        return self if part is None else vars(part).setdefault(self._name, self._lay_out(part))


class WithoutSteps:
    """What a `Lesson` offers those notebooks and links."""

    without_steps: tuple[str, ...] = ()
    """The tasks of `exercises`, if not all."""

    step_of_old_links = ""

    @cached_property
    def exercises(self: Any) -> TaskList:
        """The steps' tasks in one list."""
        tasks = {task.name: task for step in self.steps.values() for task in step.tasks}
        listed = TaskList([tasks[name] for name in self.without_steps or tasks], page=self.name)
        self._add_tasks(listed)
        if self.current is None:
            self.header.tasks = listed.names
        return listed


def tasks_of(lesson: int) -> tuple[str, ...]:
    return tuple(TASKS[lesson].split())


def keep_update_setting(page: Any, player: Any) -> None:
    """The two classes of lesson 2 had a slider, `update`, where they now have a player."""
    slider = Slider("update", "Update", 1, len(player.trace) - 2, 1, step=1)
    update = page.remember("update", 1, slider.check)
    page.watch(lambda: player.set_trait("step", round(update.value)), update, now=False)


def migrated(page: str, state: State, pictures: Views) -> State:
    """What a link means today, given that the first release had no simple view."""
    settings, views = dict(state.settings), dict(state.views)
    in_full = [name for name, view in views.items() if view.get("camera")]
    if page == "index" and "start" not in settings:
        settings["start"] = "needle"
        in_full.append("player")
    elif page == "02_the_perceptron":
        in_full = [name for name in in_full if name != "classes"]
        if isinstance(update := settings.get("update"), int | float) and update != 1:
            views["classes"] = {"step": round(update), **views.get("classes", {})}
    elif page == "05_deep_against_plain":
        in_full += [name for name in ("deep", "plain") if name in views]
    for name in in_full:
        # Only players are made after the page has opened.
        if name not in pictures.tracked or "simple" in pictures.tracked[name].at_first:
            views[name] = {"simple": False, **views.get(name, {})}
    return State(settings, views, state.hidden)
