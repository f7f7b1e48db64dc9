"""The sliders, boxes and menus of ipywidgets, as settings that links and marks can restore."""

from typing import Any

import ipywidgets
from traitlets import TraitError

from coneviz.basics.errors import InputError
from coneviz.course.links import as_json
from coneviz.widgets.controls import Setting
from coneviz.widgets.page import Page

_KEPT_TRAIT = {
    "value": "IntSlider FloatSlider FloatLogSlider IntRangeSlider FloatRangeSlider IntText "
    "FloatText BoundedIntText BoundedFloatText Checkbox ToggleButton",
    "index": "Dropdown RadioButtons Select SelectionSlider ToggleButtons",
}
"""None of these holds text, so a link cannot put words on the page."""


def kept_trait(widget: object) -> str | None:
    """The trait that holds what the student chose, if `widget` is such an input."""
    for trait, names in _KEPT_TRAIT.items():
        if isinstance(widget, tuple(getattr(ipywidgets, name) for name in names.split())):
            return trait
    return None


def as_setting(page: Page, name: str, widget: Any, trait: str) -> Setting[Any]:
    """A setting of `page` that follows the widget, and that the widget follows."""

    def check(value: Any) -> Any:
        """The widget has the last word on what it can hold."""
        try:
            if as_json(getattr(widget, trait)) != value:
                setattr(widget, trait, value)
        except (TraitError, TypeError, ValueError):
            raise InputError(f"“{widget.description or name}” cannot be {value!r:.40}.") from None
        return as_json(getattr(widget, trait))

    setting = page.remember(name, as_json(getattr(widget, trait)), check)
    widget.observe(lambda _: setattr(setting, "value", as_json(getattr(widget, trait))), trait)
    return setting
