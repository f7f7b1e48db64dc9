"""Ids for widgets that are the same in two runs of a notebook.

A live site runs each notebook twice: for its recording, and again in the browser. With the same
ids, the second run takes over the widgets that the first has put on the page.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ipywidgets import Widget

_scopes = [""]
_made: Counter[str] = Counter()


def number_widgets(scope: str) -> None:
    """From now on, an id depends only on `scope`, the class, and how many of it came before."""
    _scopes[0] = scope
    Widget.on_widget_constructed(_give_id)


@contextmanager
def numbered_within(scope: str) -> Iterator[None]:
    """For widgets that the two runs may make at different moments."""
    _scopes.append(scope)
    try:
        yield
    finally:
        _scopes.pop()


def _give_id(widget: Any) -> None:
    kind = f"{_scopes[-1]}/{type(widget).__name__}"
    _made[kind] += 1
    widget._model_id = hashlib.sha256(f"{kind}/{_made[kind]}".encode()).hexdigest()[:32]
