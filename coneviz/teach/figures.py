"""Making a step's figure from the controls and pictures that its cell names."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import ipywidgets

from coneviz.basics.errors import InputError
from coneviz.teach.inputs import as_setting, kept_trait
from coneviz.teach.pictures import FollowingPicture, as_widget
from coneviz.widgets.base import Widget
from coneviz.widgets.controls import Control, Setting
from coneviz.widgets.layout import column
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.step import Figure


class Figures:
    """Those of one lesson. Steps may share a slider, a widget or a function."""

    def __init__(self, lesson: Lesson) -> None:
        self.settings: list[Setting[Any]] = []
        """All of the notebook's own. Any of them may be what a function draws from."""
        self._lesson = lesson
        self._watched: set[Any] = set()
        self._first_shown_in: dict[str, str | None] = {}
        self._following: dict[Any, FollowingPicture] = {}

    def make(self, step: str, parts: Sequence[Any], cell: str | None) -> Figure:
        """`cell` is the id of the running cell, if an editor has given it one."""
        controls = [part for part in parts if isinstance(part, Control)]
        inputs = [part for part in parts if kept_trait(part)]
        others = [part for part in parts if not (isinstance(part, Control) or kept_trait(part))]
        for control in controls:
            self._make_way_for(control, cell)
        # A row of controls also shows the errors of a function that draws.
        bar = self._lesson.controls(*controls) if controls or any(map(callable, others)) else None
        self.settings += [control for control in controls if control not in self.settings]
        pictures = [self._widget_for(part) for part in others] or [column()]
        figure = Figure(*pictures, controls=bar, inputs=inputs)
        self._watch(step, [widget for widget in figure if widget not in self._watched])
        return figure

    def _widget_for(self, part: Any) -> Any:
        if not callable(part) or isinstance(part, ipywidgets.Widget):
            return as_widget(part)
        if part not in self._following:
            picture = self._following[part] = FollowingPicture(part)
            self._lesson.defer(picture.redraw, self.settings, picture.place, is_drawn=True)
        return self._following[part].place

    def _watch(self, step: str, widgets: Sequence[Any]) -> None:
        """Other libraries' inputs become settings. Their other widgets can still solve a task."""
        self._watched.update(widgets)
        labels: Counter[str] = Counter()
        for widget in widgets:
            if trait := kept_trait(widget):
                # A label outlasts a change of their order, and saved answers hold these names.
                labels.update([label := widget.description or "input"])
                name = f"{step}/{label}" + (f"-{labels[label]}" if labels[label] > 1 else "")
                self._lesson.settings.pop(name, None)  # That of an earlier run of this cell.
                self.settings.append(as_setting(self._lesson, name, widget, trait))
            elif not isinstance(widget, Widget | ipywidgets.Box):
                widget.observe(lambda change: self._lesson.note_move(change["owner"]), widget.keys)

    def _make_way_for(self, control: Control[Any], cell: str | None) -> None:
        """A cell that is run again makes its slider again. The new one then serves every step."""
        name, settings = control.name, self._lesson.settings
        first_cell = self._first_shown_in.setdefault(name, cell)
        old = settings.get(name, control)
        if old is control:
            return
        if cell is None or cell != first_cell or old not in self.settings:
            raise InputError(
                f"Two settings are called {name!r}. To share a slider between steps, make it "
                "once. If you have only made it again, run the notebook from its top."
            )
        self.settings.remove(settings.pop(name))
        for bar in self._lesson.bars:
            if name in bar.controls:
                bar.controls[name] = control
                control.rows.append(bar.refresh)
