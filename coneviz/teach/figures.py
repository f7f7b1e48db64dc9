"""Making a step's figure from the controls and pictures that its cell names."""

from collections.abc import Sequence
from typing import Any

import ipywidgets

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
        self._following: dict[Any, FollowingPicture] = {}

    def make(self, step: str, parts: Sequence[Any]) -> Figure:
        controls = [part for part in parts if isinstance(part, Control)]
        inputs = [part for part in parts if kept_trait(part)]
        others = [part for part in parts if not (isinstance(part, Control) or kept_trait(part))]
        for control in controls:
            self._make_way_for(control)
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
        number = 0
        for widget in widgets:
            if trait := kept_trait(widget):
                number += 1
                name = f"{step}/input-{number}"
                self._lesson.settings.pop(name, None)  # That of an earlier run of this cell.
                self.settings.append(as_setting(self._lesson, name, widget, trait))
            elif not isinstance(widget, Widget | ipywidgets.Box):
                widget.observe(lambda change: self._lesson.note_move(change["owner"]), widget.keys)

    def _make_way_for(self, control: Control[Any]) -> None:
        """A cell that is run again makes its slider again, and the old one is then in no step."""
        old = self._lesson.settings.get(control.name, control)
        in_use = any(control.name in step.controls for step in self._lesson.steps.values())
        if old is not control and old in self.settings and not in_use:
            self.settings.remove(self._lesson.settings.pop(control.name))
