"""The sliders, boxes and menus of ipywidgets, as settings that links and marks can restore."""

from typing import Any

import ipywidgets
from traitlets import TraitError

from coneviz.basics.errors import InputError
from coneviz.course.links import as_json
from coneviz.widgets.controls import Setting
from coneviz.widgets.page import Page

# None of these holds text, so a link cannot put words on the page.
_WITH_VALUE = (
    ipywidgets.IntSlider,
    ipywidgets.FloatSlider,
    ipywidgets.FloatLogSlider,
    ipywidgets.IntRangeSlider,
    ipywidgets.FloatRangeSlider,
    ipywidgets.IntText,
    ipywidgets.FloatText,
    ipywidgets.BoundedIntText,
    ipywidgets.BoundedFloatText,
    ipywidgets.Checkbox,
    ipywidgets.ToggleButton,
)
_WITH_INDEX = (
    ipywidgets.Dropdown,
    ipywidgets.RadioButtons,
    ipywidgets.Select,
    ipywidgets.SelectionSlider,
    ipywidgets.ToggleButtons,
)


def kept_trait(widget: object) -> str | None:
    """The trait that holds what the student chose, if `widget` is such an input."""
    if isinstance(widget, _WITH_VALUE):
        return "value"
    return "index" if isinstance(widget, _WITH_INDEX) else None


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
