"""Stands in for the little that ipywidgets and notebooks import from IPython."""

import sys
from collections.abc import Callable
from types import ModuleType


def install(display: Callable[..., None]) -> None:
    """One module answers to all the names. It says that there is no shell."""
    module = ModuleType("IPython")
    vars(module).update(
        __path__=[],
        get_ipython=lambda: None,
        display=display,
        clear_output=lambda wait=False: None,
        InteractiveShell=object,
        **{kind.__name__: kind for kind in (HTML, Markdown, Latex, Math)},
    )
    for part in ("", ".core", ".core.getipython", ".core.interactiveshell", ".display"):
        sys.modules[f"IPython{part}"] = module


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
