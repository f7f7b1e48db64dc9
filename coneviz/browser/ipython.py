"""Stands in for the little that ipywidgets and notebooks import from IPython."""

import sys
from contextlib import AbstractContextManager
from types import ModuleType
from typing import Any

from coneviz.browser.cells import Cells


def install(cells: Cells) -> None:
    """One module answers to all the names. It says that there is no shell."""
    module = ModuleType("IPython")
    vars(module).update(
        __path__=[],
        get_ipython=lambda: None,
        display=cells.display,
        clear_output=cells.clear,
        InteractiveShell=object,
        **{kind.__name__: kind for kind in (HTML, Markdown, Latex, Math)},
    )
    for part in ("", ".core", ".core.getipython", ".core.interactiveshell", ".display"):
        sys.modules[f"IPython{part}"] = module
    _fill_output_widgets(cells)


def _fill_output_widgets(cells: Cells) -> None:
    """Under Jupyter it is the page that puts what is shown within `with area:` into the area."""
    from ipywidgets import Output

    entered: list[AbstractContextManager[None]] = []

    def enter(area: Any) -> None:
        entered.append(cells.shown_in(area))
        entered[-1].__enter__()

    Output.__enter__ = enter
    Output.__exit__ = lambda _, *error: entered.pop().__exit__(*error)


class HTML:
    def __init__(self, data: str = "") -> None:
        self.data = data

    def _repr_markdown_(self) -> str:
        """Markdown may hold HTML, and the page removes any script from it."""
        return self.data


class Markdown(HTML):
    pass


class Latex(HTML):
    pass


class Math(HTML):
    def _repr_markdown_(self) -> str:
        return f"$${self.data.strip('$')}$$"
