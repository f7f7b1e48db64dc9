"""A page that is a chain of steps. `coneviz.teach` adds what a notebook can do to it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Control, Setting
from coneviz.widgets.deferred import Deferred, outdated
from coneviz.widgets.first_release import WithoutSteps
from coneviz.widgets.ids import numbered_within
from coneviz.widgets.page import Page
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure, Step
from coneviz.widgets.step_memory import StepMemory, overlaid
from coneviz.widgets.tasks import Task, TaskList

T = TypeVar("T")
LoopPhase = Literal["", "all", "search", "aim", "rescale"]

PLACE = "lesson"
"""The view of a link that holds the step, the line, and the memory of the other steps."""


class Lesson(Page, WithoutSteps):
    """Steps, each with a figure, its tasks, and its own values of the settings and views."""

    def __init__(self, name: str, *, title: str = "", summary: str = "") -> None:
        super().__init__(name, title=title, summary=summary)
        self.steps: dict[str, Step] = {}
        self.current: Step | None = None
        self._part = ""
        self._cues: dict[str, Setting[Any]] = {}
        self._deferred: list[Deferred] = []
        self._memory = StepMemory(self.settings)
        self._on_arrival = links.State()
        self.header.observe(self._follow_browser, ["step", "line"])

    def cue(self, name: str, default: T) -> Setting[T]:
        """A value that only steps set, such as which layers a sketch draws. Watch it as a setting.

        It is `default` wherever no step, line or answered task names it.
        """
        if name in self._cues or name in self.settings:
            raise InputError(f"Two settings are called {name!r}. Give one another name.")
        cue: Setting[T] = Setting(name, lambda: default, lambda value: value)
        cue.listeners.append(self._note_change)
        self._cues[name] = cue
        return cue

    def watch(
        self,
        redraw: Callable[[], object],
        *settings: Setting[Any],
        now: bool = True,
        when: Any = None,
    ) -> None:
        """As on any page, except that `redraw` waits until the widget `when` is in view.

        Of a tuple of widgets, one is enough. Work that `redraw` starts is dropped when they leave
        the view, and started again on their return.
        """
        if when is None:
            super().watch(redraw, *settings, now=now)
        else:
            self.defer(redraw, settings, when, is_drawn=not now)

    def defer(
        self,
        redraw: Callable[[], object],
        settings: Sequence[Setting[Any]],
        picture: Any,
        is_drawn: bool,
    ) -> None:
        """Keep `picture` up to date while it is in view. The list of `settings` may grow later."""
        deferred = Deferred(redraw, settings, picture)
        deferred.drawn_for = deferred.values if is_drawn else None
        self._deferred.append(deferred)

    def note_move(self, widget: Any) -> None:
        """Tick what a change of `widget` has solved, although the page keeps no state for it."""
        if self.current and self.header.ready and not self._batches and self._is_shown(widget):
            self.current.tick()

    def add_part(self, title: str) -> None:
        """The steps added from now on are a part of their own, with its own progress."""
        self._part = title

    def add_step(
        self,
        name: str,
        figure: Figure,
        *tasks: Task,
        setup: Mapping[str, Any] | None = None,
        views: Mapping[str, links.View] | None = None,
        carries: Sequence[str] = (),
        lines: Sequence[Mapping[str, Any]] = (),
        loop: LoopPhase = "",
        took_over: str = "",
        opens_old_links: bool = False,
    ) -> None:
        """Add a step. Its cues, settings and pictures start from `setup`, `views` or defaults.

        The controls that it `carries` start as the student left them in the step before.
        `lines` makes it a proof: the cues for each item of the numbered list in its Markdown
        cell. With `loop`, it has a diagram of the algorithm, in which that phase is marked.

        A link that names no step opens the one that `opens_old_links`, or else the first. A link
        to a step that the notebook leaves out opens the one that `took_over` from it.
        """
        setup, first = setup or {}, 1 + len(self.task_names)
        _check_name("step", name)
        if name in self.steps:
            raise InputError(f"Two steps are called {name!r}. Each needs a name of its own.")
        self._check_task_names(name, tasks)
        _check_known(name, setup, [*self._cues, *self.values])
        _check_known(name, views or {}, list(self.views.places))
        for cues in (*lines, *(task.reveals for task in tasks)):
            _check_known(name, cues, list(self._cues))
        with numbered_within(f"step {self.name}/{name}"):
            step = Step(name, figure, tasks, setup, lines, first=first, page=self.name)
        step.settings = links.as_json({n: v for n, v in setup.items() if n in self.settings})
        step.views, step.carries = links.as_json(views or {}), carries
        step.before = next(reversed(self.steps.values()), None)
        shared = step.before.controls if step.before else ()
        _check_known(name, carries, [n for n in step.controls if n in shared and n not in setup])
        step.outline = {
            "name": name,
            "part": self._part,
            "lines": len(lines),
            "loop": loop,
            "took_over": took_over,
            "figure": figure.to_json(),
            "tasks": step.names,
            "header": self.header.model_id,
        }
        step.observe(self._follow_browser, "tried")
        self.steps[name] = step
        self._add_tasks(step)
        self._track_pictures(step)
        if opens_old_links:
            self.step_of_old_links = name

    def step(self, name: str) -> Step:
        """The step `name`, for a notebook to show under its Markdown cell."""
        step = self._named(name)
        if name not in (listed := [each["name"] for each in self.header.steps]):
            self._list([*listed, name])
        if self.current is None:
            self._memory.given = links.State(self._unusual(self.values))
            self.reach(name)
        return step

    def reach(self, name: str, line: int = 0) -> None:
        """Go to a step, and to a line of its proof, as the student would."""
        step = self._named(name)
        if type(line) is not int or not 0 <= line < max(len(step.lines), 1):
            raise InputError(f"The step {name!r} has no line {line!r:.40}.")
        with self.header.hold_sync(), self.batch():
            if step is not self.current:
                self._keep_current()
                self._arrive(step, self._memory.recall(step, self.hidden), line)
            self._give_cues(step, line)
            self.header.step, self.header.line = name, line
            self.header.reached = f"{name}/{line}"

    def start_again(self) -> None:
        """Forget all that was changed, in every step, and go to the first."""
        given = self._memory.given.settings if self.current else self.values
        self._memory.left = {}
        self._memory.given = links.State({n: given[n] for n in self.hidden if n in given})
        with self.header.hold_sync(), self.batch():
            if self.current is None:
                self._start_from(self._memory.given)
            else:
                first = self._listed[0]
                self._arrive(first, self._memory.recall(first, self.hidden))
                self.reach(first.name)

    @property
    def state(self) -> links.State:
        state = super().state
        if self.current is None:
            return state
        place = {trait: getattr(self.header, trait) for trait in ("step", "line", "memory")}
        return links.State(state.settings, {**state.views, PLACE: place}, state.hidden)

    def settle(self) -> None:
        """First draw what is shown and outdated."""
        if self._batches or not self.header.ready:
            return
        if (deferred := next(outdated(self._deferred, self._is_shown), None)) is None:
            super().settle()
            return
        with self.batch():  # Its end settles again.
            self._guard(partial(deferred.run, self.bars))

    def shown_bar(self, otherwise: Bar) -> Bar:
        """The controls that are in view, where work that several figures share is to be shown."""
        return (self.current and self.current.figure.controls) or otherwise

    @property
    def _listed(self) -> list[Step]:
        """The steps that the notebook shows."""
        return [self.steps[each["name"]] for each in self.header.steps] or [*self.steps.values()]

    def _remove_step(self, name: str) -> None:
        step = self.steps.pop(name)
        self.task_lists.remove(step)
        self._memory.left.pop(name, None)
        for picture in [each for each in self.views.places if each.startswith(f"{name}/")]:
            del self.views.places[picture], self.views.tracked[picture]
        self.current = None if step is self.current else self.current
        self._list([each["name"] for each in self.header.steps if each["name"] != name])

    def _list(self, names: Sequence[str]) -> None:
        """Show these steps. Their tasks are numbered in this order, and no others count."""
        steps, first = [self.steps[name] for name in names], 1
        for step in steps:
            step.show(step.tasks, first)
            step.outline = {**step.outline, "tasks": step.names}
            first += len(step.tasks)
        self.header.steps = [step.outline for step in steps]
        self.header.tasks = self.task_names

    def _counted(self) -> Sequence[TaskList]:
        return [*self._listed, *(each for each in self.task_lists if not isinstance(each, Step))]

    def _check_task_names(self, step: str, tasks: Sequence[Task]) -> None:
        """A step that the notebook leaves out keeps its names: saved answers may have them."""
        homes = {n: other.name for other in self.steps.values() for n in other.names}
        homes = {name: home for name, home in homes.items() if home != step}
        for task in tasks:
            _check_name("task", task.name)
            if (home := homes.get(task.name)) is not None:
                where = "both in" if home == step else f"one in the step {home!r} and one in"
                raise InputError(
                    f"Two tasks are called {task.name!r}, {where} the step {step!r}. "
                    "Each needs a name of its own."
                )
            homes[task.name] = step

    def _is_shown(self, widget: Any) -> bool:
        widgets = widget if isinstance(widget, tuple) else (widget,)
        return self.current is None or any(part in widgets for part in self.current.figure)

    def _task_lists_shown(self) -> Sequence[TaskList]:
        """How a step was found is not the student's doing, and so ticks nothing."""
        if self.current is None:
            return self.task_lists
        now = super().state
        if not self._on_arrival.views:  # They are known only once the step's runs are there.
            self._on_arrival = links.State(self._on_arrival.settings, now.views, now.hidden)
        return [] if now == self._on_arrival else [self.current]

    def _track_pictures(self, step: Step) -> None:
        """A picture that has no name for links is called after the first step that shows it."""
        tracked = [each.widget for each in self.views.tracked.values()]
        pictures = [widget for widget in step.figure if getattr(widget, "first_view", None)]
        for number, picture in enumerate(pictures, 1):
            if picture not in tracked:
                self.track(f"{step.name}/{number}", picture)
            if isinstance(picture, Sketch):
                picture.shows_settings = True

    def _keep_current(self) -> None:
        if self.current is not None:
            first = {name: each.first_view for name, each in self.views.tracked.items()}
            self._memory.keep(self.current, super().state, links.as_json(first))

    def _arrive(self, step: Step, state: links.State, line: int = 0) -> None:
        self.current = step
        for deferred in self._deferred:
            deferred.change_step(self._is_shown, step.figure.controls)
        self._give_cues(step, line)
        self._start_from(state)
        self.header.memory = self._memory.to_json(step)

    def _start_from(self, state: links.State) -> None:
        """Within a batch, give each setting and picture its value in `state`, or its default."""
        settings = [self.settings[name] for name in self.values if name not in state.settings]
        for setting in sorted(settings, key=lambda each: not isinstance(each, Control)):
            setting.reset()
        self._assign(state.settings)
        self.views.start_from(state.views)
        self._on_arrival = links.State(self.values)

    def _give_cues(self, step: Step, line: int) -> None:
        values = step.cues(line)
        for name, cue in self._cues.items():
            cue.value = values.get(name, cue.default)

    def _follow_browser(self, _change: object) -> None:
        if not self._batches and self.header.step in self.steps:
            self.reach(self.header.step, self.header.line)

    def _apply(self, state: links.State) -> None:
        """A link's settings and views are those of one step, in which they have the last word."""
        views = dict(state.views)
        place = views.pop(PLACE, {})
        if self.current is None:
            super()._apply(links.State(state.settings, views))
            return
        if not (place or state.settings or views):  # It leaves the reader where they were.
            place = {"step": self.header.step, "line": self.header.line}
        self._memory.left, self._memory.given = {}, links.State()
        step, tells_steps_apart = self._step_of(place)
        # In a link that names no step, a setting left out means its default, and no set-up.
        set_up = step.settings if place else {}
        self._arrive(step, links.State({**set_up, **state.settings}, overlaid(step.views, views)))
        values = {name: value for name, value in self.values.items() if name in state.settings}
        given = self._memory.given
        if not tells_steps_apart:
            given = links.State(self._unusual(values), views)
        hidden = {n: values[n] for n in self.hidden if n in values and n in step.controls}
        self._memory.given = links.State({**hidden, **given.settings}, given.views)
        self.header.memory = self._memory.to_json(step)
        try:
            name = self._named(str(place.get("step", step.name))).name
            if (shown := self._shown_for(name)) is None:
                raise InputError(f"This course leaves out the step {name!r}.")
            self.reach(shown.name, place.get("line", 0))
        except InputError as error:
            self._report([error])
            self.reach(step.name)

    def _step_of(self, place: links.View) -> tuple[Step, bool]:
        """The step that a link's settings belong to, and whether the link tells of the others."""
        name, has_memory = place.get("step") if place else self.step_of_old_links, False
        if "memory" in place:
            try:
                name, has_memory = self._memory.read(place["memory"]), True
            except InputError as error:
                self._report([error])
        return self._shown_for(name) or self._listed[0], has_memory

    def _shown_for(self, name: object) -> Step | None:
        """The step of this name if the notebook shows it, or else the one that took it over."""
        listed = self._listed
        heirs = {step.outline["took_over"]: step for step in listed if step.outline["took_over"]}
        return (heirs | {step.name: step for step in listed}).get(str(name))

    def _unusual(self, values: Mapping[str, Any]) -> dict[str, Any]:
        defaults = {name: links.as_json(self.settings[name].default) for name in values}
        return {name: value for name, value in values.items() if value != defaults[name]}

    def _receive(self, widget: object, message: dict[str, Any], buffers: object) -> None:
        if "start_again" in message:
            self.start_again()
        super()._receive(widget, message, buffers)

    def _named(self, name: str) -> Step:
        if name not in self.steps:
            raise InputError(f"There is no step {name!r:.40}. Use one of {', '.join(self.steps)}.")
        return self.steps[name]


def _check_name(what: str, name: object) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[^\W_][\w-]*", name):
        raise InputError(
            f"A {what} needs a name of its own, of letters, digits and hyphens, such as "
            f"'thin-wedge'. {name!r:.40} will not do."
        )


def _check_known(step: str, values: Iterable[str], known: Sequence[str]) -> None:
    for name in values:
        if name not in known:
            raise InputError(f"The step {step!r} cannot set {name!r} there. It can set {known}.")
