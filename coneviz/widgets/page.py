"""A dashboard: its settings, who watches them, and how a link brings them back."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from traitlets import TraitError

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.widgets.bar import Bar
from coneviz.widgets.base import Widget
from coneviz.widgets.controls import Button, Control, Setting
from coneviz.widgets.header import Footer, Header
from coneviz.widgets.tasks import Task, TaskList

T = TypeVar("T")

RESTORE_ROUNDS = 4
"""One setting may change another's options or value, so a link is applied until it holds."""

SOLUTIONS = "solutions"
"""Among the names that a link hides, this one stands for the worked solutions."""


class Page:
    """The base of every dashboard. `name` is its notebook's, as `course.contents` lists it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.header = Header(name)
        self.footer = Footer(name)
        self.settings: dict[str, Setting[Any]] = {}
        self.bars: list[Bar] = []
        self.task_lists: list[TaskList] = []
        self.is_open = False
        self._watchers: list[tuple[Callable[[], object], set[str]]] = []
        self._tracked: dict[str, tuple[Widget, tuple[str, ...]]] = {}
        self._on_open: list[Callable[[], object]] = []
        self._changed: list[str] = []
        self._batches = 0
        self._waiting_views: dict[str, Mapping[str, Any]] = {}
        self._fallback: links.State | None = None
        self.header.on_msg(self._receive)

    def controls(self, *controls: Control[Any]) -> Bar:
        """A row that shows `controls`. A control may stand in several rows."""
        for control in controls:
            self._add(control)
        self.header.labels = {**self.header.labels, **{c.name: c.label for c in controls}}
        self.bars.append(Bar(self, controls))
        return self.bars[-1]

    def remember(self, name: str, default: Any, check: Callable[[Any], T]) -> Setting[T]:
        """A setting with no control of its own, such as a dragged point."""
        setting = Setting(name, default, check)
        self._add(setting)
        return setting

    def tasks(self, *tasks: Task) -> TaskList:
        """A numbered list of tasks."""
        self._add_tasks(TaskList(tasks, 1 + len(self.task_names), self.name))
        return self.task_lists[-1]

    @property
    def task_names(self) -> list[str]:
        return list(dict.fromkeys(name for tasks in self.task_lists for name in tasks.names))

    def watch(
        self, redraw: Callable[[], object], *settings: Setting[Any], now: bool = True
    ) -> None:
        """Call `redraw` now, and whenever some of `settings` have changed."""
        if now:
            with self.batch():
                redraw()
        self._watchers.append((redraw, {setting.name for setting in settings}))

    def track(self, name: str, widget: Widget, *traits: str) -> None:
        """Keep the view of `widget` in the link: these `traits`, or those of its `first_view`."""
        traits = traits or tuple(widget.first_view)
        self._tracked[name] = (widget, traits)
        if widget is not self.header:
            widget.observe(self._note_view)  # Naming `step` would make a player report in play.
        described = {"model": widget.model_id, "traits": list(traits)}
        self.header.tracked = {**self.header.tracked, name: described}

    def on_open(self, action: Callable[[], object]) -> None:
        """Call `action` once a browser shows the page and its link has been applied."""
        self._on_open.append(action)

    def download(self, filename: str, content: bytes | str) -> None:
        """Have the browser save a file."""
        data = content.encode() if isinstance(content, str) else content
        self.header.send({"download": filename}, [data])

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Change several settings, and call each of their watchers once."""
        self._batches += 1
        try:
            yield
        finally:
            try:
                while self._batches == 1 and self._changed:
                    self._call_watchers()
            finally:
                self._batches -= 1
            self.settle()

    def change(self, values: Mapping[str, Any]) -> None:
        """Set settings by name."""
        with self.batch():
            for name, value in values.items():
                self.settings[name].value = value

    @property
    def hidden(self) -> tuple[str, ...]:
        """The controls that the link has put away."""
        return tuple(self.header.hidden)

    @property
    def state(self) -> links.State:
        """What a link to this page would hold now."""
        views = {
            name: {trait: getattr(widget, trait) for trait in traits}
            for name, (widget, traits) in self._tracked.items()
        }
        return links.State(self._values(), views, self.hidden)

    def open(self, word: str = "") -> None:
        """Go to the state that a link's `word` stands for, and do what was waiting for that.

        Called from code, with no browser to keep waiting, it returns when all the work is done.
        """
        if word:
            self._fallback = self.state
            try:
                self._apply(links.decode(word))
            except InputError as error:
                self._fall_back(error)
        self.settle()
        while self._on_open:
            self._guard(self._on_open.pop(0))
        self.header.ready = True

    def settle(self) -> None:
        """Once nothing is being computed, go to the steps and cameras that the link named."""
        if self._batches or any(bar.working for bar in self.bars):
            return
        try:
            for name in [name for name in self._waiting_views if name in self._tracked]:
                self._show_view(name, self._waiting_views.pop(name))
        except InputError as error:
            self._fall_back(error)
        for tasks in self._lists_to_tick():
            tasks.tick()

    def _lists_to_tick(self) -> Iterable[TaskList]:
        return self.task_lists if self.header.ready else ()

    def _note_view(self, change: Mapping[str, Any]) -> None:
        if change["name"] in ("step", "camera", "space", "layers"):
            self._note_move()

    def _note_move(self, *_: object) -> None:
        """A picture has changed in a way that is no setting, and a task may be solved by it."""
        if not self._waiting_views:
            self.settle()

    def _add_tasks(self, tasks: TaskList) -> None:
        tasks.circumstances = self._values
        tasks.shows_solutions = SOLUTIONS not in self.hidden
        self.task_lists.append(tasks)
        self.header.tasks = self.task_names

    def _add(self, setting: Setting[Any]) -> None:
        if self.settings.setdefault(setting.name, setting) is not setting:
            raise InputError(f"Two settings are called {setting.name!r}. Give one another name.")
        if self._note_change not in setting.listeners:
            setting.listeners.append(self._note_change)
        self._publish()

    def _values(self) -> dict[str, Any]:
        return {name: s.value for name, s in self.settings.items() if not isinstance(s, Button)}

    def _publish(self) -> None:
        values = self._values()
        self.header.settings = values if len(json.dumps(values)) <= links.MAX_BYTES else None
        for bar in self.bars:
            bar.refresh()

    def _note_change(self, setting: Setting[Any]) -> None:
        with self.batch():
            self._changed.append(setting.name)

    def _call_watchers(self) -> None:
        changed, self._changed = set(self._changed), []
        self._publish()
        for redraw, names in self._watchers:
            if names & changed:
                self._guard(redraw, names & changed)

    def _guard(self, action: Callable[[], object], names: set[str] | None = None) -> None:
        """Call `action`. An error goes under the row that holds one of `names`, or the first."""
        holders = [bar for bar in self.bars if names and names & set(bar.controls)] or self.bars
        if holders:
            holders[0].attempt(action)
        else:
            action()

    def _apply(self, state: links.State) -> None:
        for name in (*state.settings, *(name for name in state.hidden if name != SOLUTIONS)):
            if name not in self.settings:
                raise InputError(f"This page has no setting called {name!r:.40}.")
        self.header.hidden = list(state.hidden)
        for tasks in self.task_lists:
            tasks.shows_solutions = SOLUTIONS not in state.hidden
        self._publish()
        for _ in range(RESTORE_ROUNDS):
            refusals = []
            for bar in self.bars:
                bar.say("")
            with self.batch():
                for name, value in state.settings.items():
                    try:
                        self.settings[name].value = value
                    except InputError as error:
                        refusals.append(error)
                wanted = self._values()
            if not refusals and wanted == self._values():
                break
        if refusals:
            raise refusals[0]
        self._waiting_views = dict(state.views)

    def _show_view(self, name: str, view: Mapping[str, Any]) -> None:
        widget, traits = self._tracked[name]
        # A camera from before there was a simple view is one of the full view.
        if "simple" in traits and view.get("camera"):
            view = {"simple": False, **view}
        for trait, value in view.items():
            if trait not in traits:
                raise InputError(f"The picture {name!r} has no setting called {trait!r:.40}.")
            try:
                setattr(widget, trait, value)
            except (TraitError, TypeError, KeyError):
                raise InputError(f"The {trait} of {name!r} cannot be {value!r:.40}.") from None

    def _fall_back(self, error: InputError) -> None:
        self.header.notice = f"The link could not be used, so this is the default view. {error}"
        self._waiting_views = {}
        fallback, self._fallback = self._fallback, None
        if fallback is not None:
            self._apply(fallback)
            self.settle()

    def _receive(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        if "open" in message:
            self.is_open = True
            self.open(str(message["open"]))
