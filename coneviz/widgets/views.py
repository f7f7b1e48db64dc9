"""The views of a page's pictures: their cameras, their layers, and a player's place in its run."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from traitlets import TraitError

from coneviz.basics.errors import InputError
from coneviz.course.links import View, as_json
from coneviz.widgets.base import Widget

POSITIONS = ("step", "inner", "paused_at")
"""The traits that mean something only in the run in which they were set."""


class Tracked(NamedTuple):
    widget: Widget
    at_first: View

    @property
    def first_view(self) -> View:
        first = self.widget.first_view
        return {trait: first.get(trait, value) for trait, value in self.at_first.items()}


class Views:
    """A view is `waiting` until its picture exists, and has the run that the view belongs to.

    Only the pictures whose place `is_shown` count.
    """

    def __init__(self, is_shown: Callable[[Any], bool]) -> None:
        self.tracked: dict[str, Tracked] = {}
        self.places: dict[str, Any] = {}
        self.waiting: dict[str, View] = {}
        self._is_shown = is_shown

    @property
    def names(self) -> list[str]:
        return [name for name, place in self.places.items() if self._is_shown(place)]

    def track(self, name: str, widget: Widget, traits: tuple[str, ...]) -> None:
        self.places.setdefault(name, widget)
        at_first = {trait: getattr(widget, trait) for trait in traits or widget.first_view}
        self.tracked[name] = Tracked(widget, at_first)

    def sources(self, outdated: bool) -> dict[str, dict[str, Any]]:
        """What a link takes of each picture: the `traits` of its `model`, and what is `waiting`.

        While the pictures are `outdated`, their positions are in runs that are being replaced.
        """
        sources = {}
        for name in self.names:
            widget, traits = self.tracked.get(name, (None, {}))
            sources[name] = {
                "model": widget and widget.model_id,
                "traits": [trait for trait in traits if not (outdated and trait in POSITIONS)],
                "waiting": self.waiting.get(name, {}),
            }
        return sources

    def read(self, outdated: bool) -> dict[str, View]:
        """The views for a link. frontend/page/address.ts reads the same `sources`."""
        views = {
            name: {trait: getattr(self.tracked[name].widget, trait) for trait in source["traits"]}
            | source["waiting"]
            for name, source in self.sources(outdated).items()
        }
        return {name: as_json(view) for name, view in views.items() if view}

    def start_from(self, views: Mapping[str, View]) -> None:
        """Stop the pictures, and set them back to their first views. `views` then wait."""
        self.waiting = {name: views[name] for name in self.names if name in views}
        for name in filter(self.tracked.__contains__, self.names):
            picture = self.tracked[name]
            if picture.widget.has_trait("playing"):
                picture.widget.set_trait("playing", False)
            self._show(name, {**picture.first_view, **_without_positions(views.get(name, {}))})

    def show_waiting(self) -> list[InputError]:
        """Returns the parts that did not fit."""
        refusals = []
        for name in self.places:  # One picture's position may choose the run of a later one.
            if name in self.tracked and name in self.waiting:
                refusals += self._show(name, self.waiting.pop(name))
        return refusals

    def forget_positions(self) -> None:
        self.waiting = {name: _without_positions(view) for name, view in self.waiting.items()}

    def _show(self, name: str, view: View) -> list[InputError]:
        widget, traits = self.tracked[name]
        refusals = [
            InputError(f"The picture {name!r} has no setting called {trait!r:.40}.")
            for trait in view
            if trait not in traits
        ]
        with widget.hold_sync():
            for trait in filter(view.__contains__, traits):
                try:
                    setattr(widget, trait, view[trait])
                except InputError as error:
                    refusals.append(error)
                except (TraitError, TypeError, KeyError):
                    refusals.append(
                        InputError(f"The {trait} of {name!r} cannot be {view[trait]!r:.40}.")
                    )
        return refusals


def _without_positions(view: View) -> View:
    return {trait: value for trait, value in view.items() if trait not in POSITIONS}
