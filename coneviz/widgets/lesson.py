"""A page that is a chain of steps. docs/architecture.md says how to write one."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Button, Control, Setting
from coneviz.widgets.jobs import Job
from coneviz.widgets.page import Page
from coneviz.widgets.step import Figure, Step
from coneviz.widgets.tasks import Task, TaskList

T = TypeVar("T")

PLACE = "lesson"
"""The view of a link that holds the step and the line."""


class Lesson(Page):
    """Steps, each with a figure and its tasks.

    A notebook that shows no step, as those of the first release do, gets no set-up and waits for
    nothing: its figures have every cue at its default.
    """

    without_steps: tuple[str, ...] = ()
    """The tasks that can be done with such a notebook's figures, if not all can."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.steps: dict[str, Step] = {}
        self.current: Step | None = None
        self._shown: list[Step] = []
        self._part = ""
        self._for_old_links: Step | None = None
        self._cues: dict[str, tuple[Setting[Any], Any]] = {}
        self._owed: dict[Callable[[], object], Any] = {}
        self._started: dict[Bar, tuple[Job, Callable[[], object], Any]] = {}
        self._chosen: dict[str, dict[str, Any]] = {}
        self._per: dict[str, Sequence[Setting[Any]]] = {}
        self._dragged: dict[str, Any] = {}
        self._defaults: dict[str, Any] = {}
        self._heard: set[str] = set()
        self._opened = self._arranging = self._student_has_moved = False
        self.header.observe(self._follow_browser, ["step", "line"])

    def cue(self, name: str, default: T) -> Setting[T]:
        """A value that only steps set, such as which layers a sketch draws. Watch it as a setting.

        It is `default` wherever no step, line or answered task names it.
        """
        if name in self._cues or name in self.settings:
            raise InputError(f"Two settings are called {name!r}. Give one another name.")
        cue = Setting(name, default, lambda value: value)
        cue.listeners.append(self._note_change)
        self._cues[name] = (cue, default)
        return cue

    def remember(
        self, name: str, default: Any, check: Callable[[Any], T], per: Sequence[Setting[Any]] = ()
    ) -> Setting[T]:
        """Something that the student drags. `per` names the controls whose change resets it.

        When a step brings those back to earlier values, what was dragged there comes back too.
        """
        self._per[name] = per
        return super().remember(name, default, check)

    def watch(
        self,
        redraw: Callable[[], object],
        *settings: Setting[Any],
        now: bool = True,
        when: Any = None,
    ) -> None:
        """As on any page, except that `redraw` waits until the widget `when` is in view.

        Work that it starts is dropped when `when` leaves the view, and started again on its return.
        """
        if when is None:
            super().watch(redraw, *settings, now=now)
            return

        def redraw_or_owe() -> None:
            if self._is_in_view(when):
                self._redraw(redraw, when)
            else:
                self._owed[redraw] = when

        super().watch(redraw_or_owe, *settings, now=now)

    def add_part(self, title: str) -> None:
        """The steps added from now on are a part of their own, with its own progress."""
        self._part = title

    def add_step(
        self,
        name: str,
        figure: Figure,
        *tasks: Task,
        setup: Mapping[str, Any] | None = None,
        lines: Sequence[Mapping[str, Any]] = (),
        opens_old_links: bool = False,
    ) -> None:
        """Add a step. Reaching it gives the cues and settings in `setup` their values.

        `lines` makes it a proof: the cues for each item of the numbered list in its Markdown
        cell. A link that names no step opens the one that `opens_old_links`, or else the first.
        """
        _check_names("step", [*self.steps, name])
        _check_names("task", [*self.task_names, *(task.name for task in tasks)])
        settable = [name for name, s in self.settings.items() if not isinstance(s, Button)]
        _check_known(name, setup or {}, [*self._cues, *settable])
        for cues in (*lines, *(task.reveals for task in tasks)):
            _check_known(name, cues, list(self._cues))
        first = 1 + len(self.task_names)
        step = Step(name, figure, tasks, setup or {}, lines, first=first, page=self.name)
        step.outline = {
            "name": name,
            "part": self._part,
            "lines": len(lines),
            "figure": figure.to_json(),
            "tasks": step.names,
            "header": self.header.model_id,
        }
        step.observe(self._follow_browser, "tried")
        self.steps[name] = step
        self._add_tasks(step)
        if opens_old_links:
            self._for_old_links = step

    def step(self, name: str) -> Step:
        """The step `name`, for a notebook to show under its Markdown cell."""
        step = self._named(name)
        if step not in self._shown:
            self._shown.append(step)
            self.header.steps = [shown.outline for shown in self._shown]
            self.track(PLACE, self.header, "step", "line")
        if self.current is None:
            self._defaults = self._values()
            self.reach(name)
        return step

    @cached_property
    def exercises(self) -> TaskList:
        """The steps' tasks in one list, for the notebooks of the first release."""
        tasks = [task for step in self.steps.values() for task in step.tasks]
        wanted = self.without_steps or self.task_names
        self._add_tasks(TaskList([task for task in tasks if task.name in wanted], page=self.name))
        return self.task_lists[-1]

    def reach(self, name: str, line: int = 0) -> None:
        """Go to a step, and to a line of its proof, as the student would."""
        step = self._named(name)
        if type(line) is not int or not 0 <= line < max(len(step.lines), 1):
            raise InputError(f"The step {name!r} has no line {line!r:.40}.")
        self._arranging = True
        try:
            if step is not self.current:
                self._arrive(step, line)
            self._give_cues(step.cues(line))
            with self.header.hold_sync():
                self.header.step, self.header.line = name, line
            self._pay()
        finally:
            self._arranging = False
            self.header.reached = f"{name}/{line}"
        self.settle()

    def open(self, word: str = "") -> None:
        super().open(word)
        self._opened = True
        self._student_has_moved = False
        self._arranging = True
        try:
            self._pay()
        finally:
            self._arranging = False
        self.settle()

    def _lists_to_tick(self) -> Iterable[TaskList]:
        if self.current is None:
            return super()._lists_to_tick()
        return [self.current] if self._opened and self._student_has_moved else []

    def _arrive(self, step: Step, line: int) -> None:
        """Controls start at the step's set-up, and on a return are as the student left them."""
        if (left := self.current) is not None:
            self._chosen[left.name] = {name: self.settings[name].value for name in self._set(left)}
        self.current, self._student_has_moved = step, False
        before = {name: self._key(name) for name in self._per}
        with self.batch():
            self._give_cues(step.cues(line))
            self.change(self._chosen.get(step.name) or {n: step.setup[n] for n in self._set(step)})
        with self.batch():
            for name, earlier in before.items():
                if (key := self._key(name)) not in self._dragged:
                    if name in step.setup:
                        self.settings[name].value = step.setup[name]
                elif key != earlier:
                    self.settings[name].value = self._dragged[key]

    def _set(self, step: Step) -> list[str]:
        """The controls that `step` sets up."""
        return [name for name in step.setup if isinstance(self.settings.get(name), Control)]

    def _give_cues(self, values: Mapping[str, Any]) -> None:
        with self.batch():
            for name, (cue, default) in self._cues.items():
                cue.value = values.get(name, default)

    def _key(self, name: str) -> str:
        return json.dumps([name, *(setting.value for setting in self._per[name])])

    def _note_change(self, setting: Setting[Any]) -> None:
        if not self._arranging:
            self._student_has_moved = True
            if setting.name in self._per:
                self._dragged[self._key(setting.name)] = setting.value
        super()._note_change(setting)

    def _note_move(self, *_: object) -> None:
        if not self._arranging:
            self._student_has_moved = True
            super()._note_move()

    def _is_in_view(self, widget: Any) -> bool:
        return self._opened and (self.current is None or widget in self.current.figure)

    def _redraw(self, redraw: Callable[[], object], widget: Any) -> None:
        """Call `redraw`, and note what work it starts for `widget`."""
        self._owed.pop(redraw, None)
        before = {bar: bar.job for bar in self.bars}
        redraw()
        for bar, earlier in before.items():
            if bar.job is not None and bar.job is not earlier:
                self._started[bar] = (bar.job, redraw, widget)

    def _pay(self) -> None:
        """Do what was waiting for the widgets that are now in view, and listen to those."""
        for bar, (job, redraw, widget) in self._started.items():
            if bar.job is job and not self._is_in_view(widget):
                bar.stop()
                self._owed[redraw] = widget
        for redraw, widget in list(self._owed.items()):
            if redraw in self._owed and self._is_in_view(widget):
                with self.batch():
                    self._guard(partial(self._redraw, redraw, widget))
        for widget in self.current.figure if self.current else ():
            if widget.model_id not in self._heard:
                self._heard.add(widget.model_id)
                widget.on_msg(self._note_move)

    def _guard(self, action: Callable[[], object], names: set[str] | None = None) -> None:
        """An error goes under the controls that are in view."""
        if self.current is not None and self.current.figure.controls is not None:
            self.current.figure.controls.attempt(action)
        else:
            super()._guard(action, names)

    def _follow_browser(self, _change: object) -> None:
        if not self._arranging and self.header.step in self.steps:
            self.reach(self.header.step, self.header.line)

    def _apply(self, state: links.State) -> None:
        """The step is set up first, so that the link's settings have the last word."""
        views = dict(state.views)
        place = views.pop(PLACE, {})
        self._opened, opened = False, self._opened
        try:
            if place and self.current is not None:
                self.reach(str(place.get("step")), place.get("line", 0))
            elif self.current is not None and (state.settings or views):
                old = self._for_old_links
                self.reach((old if old in self._shown else self._shown[0]).name)
                self._restore_defaults()
            elif place:
                self._named(str(place.get("step")))
            super()._apply(links.State(state.settings, views, state.hidden))
        finally:
            self._opened, self._student_has_moved = opened, False
        self._pay()

    def _restore_defaults(self) -> None:
        """In a link that names no step, a setting left out means its default, and no set-up."""
        super()._apply(links.State(self._defaults))
        self._dragged.clear()

    def _named(self, name: str) -> Step:
        if name not in self.steps:
            raise InputError(f"There is no step {name!r:.40}. Use one of {', '.join(self.steps)}.")
        return self.steps[name]


def _check_names(what: str, names: Sequence[str]) -> None:
    for place, name in enumerate(names):
        if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name) or name in names[:place]:
            raise InputError(
                f"Each {what} needs a name of its own, such as 'thin-wedge'. {name!r} will not do."
            )


def _check_known(step: str, values: Mapping[str, Any], known: Sequence[str]) -> None:
    for name in values:
        if name not in known:
            raise InputError(f"The step {step!r} cannot set {name!r} there. It can set {known}.")
