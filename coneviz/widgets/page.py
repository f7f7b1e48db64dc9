"""A dashboard: its settings, who watches them, and how a link brings them back."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.course.contents import locate
from coneviz.widgets import first_release
from coneviz.widgets.bar import Bar
from coneviz.widgets.base import Widget
from coneviz.widgets.controls import Button, Control, Setting
from coneviz.widgets.header import Footer, Header
from coneviz.widgets.mistakes import show_mistakes_in_voila
from coneviz.widgets.tasks import Task, TaskList
from coneviz.widgets.views import Views

T = TypeVar("T")

RESTORE_ROUNDS = 4
"""One setting may change another's options or value, so a link is applied until it holds."""

SOLUTIONS = "solutions"
"""Among the names that a link hides, this one stands for the worked solutions."""

MOST_REFUSALS_TOLD = 3


class Page:
    """The base of every dashboard. Its students' answers are saved under `name`.

    Its course is the folder in which the kernel runs.
    """

    def __init__(self, name: str, *, title: str = "", summary: str = "") -> None:
        show_mistakes_in_voila()
        self.name = name
        self.course, self.entry = locate(name, title, summary)
        self.header = Header(self.course, self.entry)
        self.footer = Footer(self.course, self.entry)
        self.settings: dict[str, Setting[Any]] = {}
        self.bars: list[Bar] = []
        self.task_lists: list[TaskList] = []
        self.views = Views(self._is_shown)
        self.is_open = False
        """Whether a browser shows the page. `header.ready` says that its link has been applied."""
        self._watchers: list[tuple[Callable[[], object], set[str]]] = []
        self._on_open: list[Callable[[], object]] = []
        self._changed: list[str] = []
        self._batches = 0
        self.header.on_msg(self._receive)

    def controls(self, *controls: Control[Any]) -> Bar:
        """A row that shows `controls`. A control may stand in several rows."""
        for control in controls:
            self._add(control)
        self.header.labels = {**self.header.labels, **{c.name: c.label for c in controls}}
        self.bars.append(Bar(self, controls))
        return self.bars[-1]

    def remember(
        self, name: str, default: Any, check: Callable[[Any], T], per: Sequence[Setting[Any]] = ()
    ) -> Setting[T]:
        """A setting with no control of its own, such as a dragged point.

        A change of a control in `per` resets it. `default` may be a function of those.
        """
        setting = Setting(name, default, check, per)
        self._add(setting)
        return setting

    def tasks(self, *tasks: Task) -> TaskList:
        """A numbered list of tasks."""
        self._add_tasks(TaskList(tasks, 1 + len(self.task_names), self.name))
        return self.task_lists[-1]

    @property
    def task_names(self) -> list[str]:
        """Those that count in the page's total."""
        return list(dict.fromkeys(name for tasks in self._counted() for name in tasks.names))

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
        self.views.track(name, widget, traits)
        widget.observe(self._note_view)  # Naming `step` would make a player report in play.
        widget.on_msg(lambda *_: self.settle())  # A drag may end where it already was.
        self._publish_views()

    def reserve(self, name: str, place: Any) -> None:
        """The picture `name` is tracked later, or elsewhere. It counts where `place` is shown."""
        self.views.places[name] = place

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
                if self._batches == 1:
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
    def values(self) -> dict[str, Any]:
        """Those of the settings, by name."""
        return {name: s.value for name, s in self.settings.items() if not isinstance(s, Button)}

    @property
    def state(self) -> links.State:
        """What a link to this page would hold now."""
        return links.State(self.values, self.views.read(self._is_outdated), self.hidden)

    def open(self, word: str = "") -> None:
        """Go to the state that a link's `word` stands for, and do what was waiting for that.

        Called from code, with no browser to keep waiting, it returns when all the work is done.
        """
        if word:
            self.header.notice = ""
            try:
                state = self._migrated(links.decode(word))
            except InputError as error:
                notice = f"The link could not be used, so this is the default view. {error}"
                self.header.notice = notice
            else:
                with self.batch():
                    self._hide(state.hidden)
                    self._apply(state)
        while self._on_open:
            self._guard(self._on_open.pop(0))
        self.header.ready = True
        self.settle()

    def settle(self) -> None:
        """Once nothing is being computed, show the views that waited, and tick what is solved."""
        if self._batches:
            return
        if not self._is_outdated:
            self._batches += 1  # What the views set off is no reason to begin again.
            try:
                self._report(self.views.show_waiting())
                self._call_watchers()
            finally:
                self._batches -= 1
        self._publish_views()
        if self.header.ready and not any(bar.working for bar in self.bars):
            self._tick()

    def _tick(self) -> None:
        """A task is judged where a drag ends, and not by what the drag passes through."""
        if not any(part.is_moving for part in self._parts()):
            for tasks in self._task_lists_shown():
                tasks.tick()

    def _parts(self) -> list[Widget]:
        """The controls and pictures that are shown."""
        pictures = [tracked.widget for tracked in self.views.tracked.values()]
        return [part for part in (*self.bars, *pictures) if self._is_shown(part)]

    def _counted(self) -> Sequence[TaskList]:
        return self.task_lists

    def _task_lists_shown(self) -> Sequence[TaskList]:
        return self.task_lists

    def _is_shown(self, widget: Any) -> bool:
        return True

    @property
    def _is_outdated(self) -> bool:
        """Whether a picture may still be that of earlier settings."""
        return any(bar.is_unfinished for bar in self.bars)

    def _note_view(self, change: Mapping[str, Any]) -> None:
        if change["name"] in (*change["owner"].first_view, "playing", "_held"):
            self.settle()

    def _add_tasks(self, tasks: TaskList) -> None:
        tasks.owner = self
        tasks.shows_solutions = SOLUTIONS not in self.hidden
        self.task_lists.append(tasks)
        self.header.tasks = self.task_names

    def _add(self, setting: Setting[Any]) -> None:
        if self.settings.setdefault(setting.name, setting) is not setting:
            raise InputError(f"Two settings are called {setting.name!r}. Give one another name.")
        if self._note_change not in setting.listeners:
            setting.listeners.append(self._note_change)
        self._publish()

    def _publish(self) -> None:
        values = self.values
        self.header.settings = values if len(json.dumps(values)) <= links.MAX_BYTES else None
        for bar in self.bars:
            bar.refresh()

    def _publish_views(self) -> None:
        self.header.tracked = self.views.sources(self._is_outdated)

    def _note_change(self, setting: Setting[Any]) -> None:
        with self.batch():
            self._changed.append(setting.name)
            if self.settings.get(setting.name) is setting and self.header.ready:
                self.views.forget_positions()
            for dependent in self.settings.values():
                if setting in dependent.per:
                    dependent.reset()

    def _call_watchers(self) -> None:
        while self._changed:
            changed, self._changed = set(self._changed), []
            self._publish()
            for redraw, names in self._watchers:
                if names & changed:
                    self._guard(redraw, names & changed)

    def _guard(self, action: Callable[[], object], names: set[str] | None = None) -> None:
        """Call `action`. An error goes under a row that is shown: one with `names`, if any."""
        bars = list(filter(self._is_shown, self.bars)) or self.bars
        holders = [bar for bar in bars if names and names & set(bar.controls)] or bars
        if holders:
            holders[0].attempt(action)
        else:
            action()

    def _migrated(self, state: links.State) -> links.State:
        """What a link of an earlier release means today."""
        return first_release.migrated(self.name, state, self.views)

    def _hide(self, names: Sequence[str]) -> None:
        """Put these controls away, and with them all others that have the same label."""
        labels = self.header.labels
        known = [name for name in names if name == SOLUTIONS or name in self.settings]
        self._report([_unknown(name) for name in names if name not in known])
        chosen = {labels.get(name) for name in known}
        namesakes = [name for name, label in labels.items() if label and label in chosen]
        self.header.hidden = list(dict.fromkeys([*known, *namesakes]))
        for tasks in self.task_lists:
            tasks.shows_solutions = SOLUTIONS not in known
        self._publish()

    def _apply(self, state: links.State) -> None:
        self._assign(state.settings)
        self.views.waiting = dict(state.views)

    def _assign(self, values: Mapping[str, Any]) -> None:
        """Within a batch, set all of `values` that fit, and report the rest."""
        known = [name for name in self.settings if name in values]
        known.sort(key=lambda name: bool(self.settings[name].per))
        for _ in range(RESTORE_ROUNDS):
            refusals = []
            for bar in self.bars:
                bar.clear_error()
            for name in known:
                try:
                    self.settings[name].value = values[name]
                except InputError as error:
                    refusals.append(error)
            wanted = self.values
            self._call_watchers()
            if not refusals and wanted == self.values:
                break
        self._report([*refusals, *(_unknown(name) for name in values if name not in known)])

    def _report(self, refusals: Sequence[InputError]) -> None:
        """A part of a link that does not fit is dropped alone."""
        if refusals:
            so_far = self.header.notice or "Part of the link no longer fits, and was left out."
            causes = [str(error) for error in refusals if str(error) not in so_far]
            self.header.notice = " ".join([so_far, *causes[:MOST_REFUSALS_TOLD]])

    def _receive(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        if "open" in message:
            self.is_open = True
            self.open(str(message["open"]))


def _unknown(name: str) -> InputError:
    return InputError(f"This page has no setting called {name!r:.40}.")
