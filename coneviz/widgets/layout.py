"""Putting widgets beside and under each other. The header's style sheet does the rest."""

from collections.abc import Sequence
from typing import Any

from ipywidgets import Box, Layout


def row(*widgets: Any, shares: Sequence[float] = ()) -> Any:
    """Widgets side by side, with widths in the ratio of `shares`. They stack on a phone."""
    columns = " ".join(f"minmax(0, {share}fr)" for share in shares or [1] * len(widgets))
    return Box(widgets, layout=Layout(grid_template_columns=columns), _dom_classes=["coneviz-row"])


def column(*widgets: Any) -> Any:
    """Widgets under each other."""
    return Box(widgets, _dom_classes=["coneviz-column"])
