"""The settings and views that each step of a lesson starts from, or was left with."""

from collections.abc import Collection, Mapping
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.course.links import State, View, as_json
from coneviz.widgets.controls import Control, Setting
from coneviz.widgets.step import Step


class StepMemory:
    """`left` holds what the student has changed in each step, and counts for that step alone.

    `given` counts for every step that does not set it up: the values of the controls that a class
    link hides, or all that is named by a link that does not tell the steps apart.
    """

    def __init__(self, settings: Mapping[str, Setting[Any]]) -> None:
        self._settings = settings
        self.left: dict[str, State] = {}
        self.given = State()

    def recall(self, step: Step, hidden: Collection[str]) -> State:
        """How `step` is to be shown. A setting that is left out has its default."""
        start = self._start(step, hidden)
        if (own := self.left.get(step.name)) is None:
            return start
        return State({**start.settings, **own.settings}, overlaid(step.views, own.views))

    def keep(self, step: Step, now: State, first_views: Mapping[str, View]) -> None:
        """Note how `now` differs from the start of `step`."""
        start = self._start(step, now.hidden).settings
        settings = _changes(now.settings, {n: self._value(start, n) for n in now.settings})
        set_up = overlaid(first_views, step.views)
        views = {name: _changes(view, set_up.get(name, {})) for name, view in now.views.items()}
        views = {name: view for name, view in views.items() if view}
        self.left.pop(step.name, None)
        if settings or views:
            # With all its controls kept, the step no longer follows the one before it.
            shown = {name: now.settings[name] for name in step.controls}
            self.left[step.name] = State(shown | settings, views)

    def to_json(self, current: Step) -> dict[str, Any]:
        """All but the `current` step, whose state is the rest of the link."""
        left = {name: _packed(state) for name, state in self.left.items() if name != current.name}
        return {"current": current.name, "left": left, "given": _packed(self.given)}

    def read(self, data: object) -> str:
        """Take back what `to_json` gave, and return the name of the step that was current."""
        match data:
            case {"current": str(current), "left": dict(left), "given": given}:
                self.left, self.given = {n: _unpacked(s) for n, s in left.items()}, _unpacked(given)
                return current
        raise InputError(_UNREADABLE)

    def _start(self, step: Step, hidden: Collection[str]) -> State:
        given = self.given.settings
        chosen = dict(step.settings)
        if step.before is not None and (carried := set(step.carries) - set(hidden)):
            before = self.recall(step.before, hidden).settings
            chosen |= {name: self._value(before, name) for name in carried}
        # What was dragged, and where a player stood, belong to the controls that were given.
        changed = {name for name, value in chosen.items() if value != self._value(given, name)}
        taken = {
            name: value
            for name, value in given.items()
            if name in self._settings
            and (name in step.controls or name not in hidden)
            and not changed & {control.name for control in self._settings[name].per}
        }
        is_as_given = not any(isinstance(self._settings[name], Control) for name in changed)
        return State(taken | chosen, overlaid(step.views, self.given.views if is_as_given else {}))

    def _value(self, values: Mapping[str, Any], name: str) -> Any:
        return values[name] if name in values else as_json(self._settings[name].default)


_UNREADABLE = "What it says about the other steps cannot be read."


def overlaid(under: Mapping[str, View], over: Mapping[str, View]) -> dict[str, View]:
    return {name: {**under.get(name, {}), **over.get(name, {})} for name in {**under, **over}}


def _changes(values: Mapping[str, Any], before: Mapping[str, Any]) -> dict[str, Any]:
    return {n: value for n, value in values.items() if n not in before or value != before[n]}


def _packed(state: State) -> dict[str, Any]:
    return {"settings": dict(state.settings), "views": dict(state.views)}


def _unpacked(data: object) -> State:
    match data:
        case {"settings": dict(settings), "views": dict(views)} if all(
            isinstance(view, dict) for view in views.values()
        ):
            return State(settings, views)
    raise InputError(_UNREADABLE)
