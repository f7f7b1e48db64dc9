"""Widgets of which a page has many. anywidget would send their code again with each one."""

from typing import Any

import ipywidgets
import traitlets
from IPython.core.getipython import get_ipython

from coneviz.widgets.base import Widget, bundle


class Code(ipywidgets.Widget):  # type: ignore[misc]
    """A script, in a model that has no view."""

    _model_name = traitlets.Unicode("WidgetModel").tag(sync=True)
    _model_module = traitlets.Unicode("@jupyter-widgets/base").tag(sync=True)
    _model_module_version = traitlets.Unicode("2.0.0").tag(sync=True)
    script = traitlets.Unicode().tag(sync=True)


_SENT: dict[str, Code] = {}


class RepeatedWidget(Widget):
    """In a Jupyter kernel, all of a kind borrow one copy of their script.

    Elsewhere, as in marimo, a widget may not be able to find another, and carries its own.
    """

    _esm: Any
    _code = traitlets.Instance(Code, allow_none=True).tag(
        sync=True, **ipywidgets.widget_serialization
    )

    def __init__(self, **traits: Any) -> None:
        if hasattr(get_ipython(), "kernel"):
            traits.update(_code=_code_with(self._esm), _esm=bundle("borrow")[0])
        super().__init__(**traits)


def _code_with(script: str) -> Code:
    """The model that holds `script`, made again if the user has closed every widget."""
    if script not in _SENT or _SENT[script].comm is None:
        _SENT[script] = Code(script=script)
    return _SENT[script]
