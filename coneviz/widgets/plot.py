"""A matplotlib figure, as a picture that fits the place it is given."""

import base64
import io
import sys
from typing import Any

import traitlets

from coneviz.widgets.base import bundle
from coneviz.widgets.repeated import RepeatedWidget

MOST_SVG_BYTES = 1_000_000
"""A figure with very many marks is sent as a PNG instead."""


class Plot(RepeatedWidget):
    _esm, _css = bundle("plot")

    source = traitlets.Unicode().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)

    def show(self, figure: Any) -> None:
        """pyplot then forgets the figure, or a notebook would show it a second time."""
        kind, content = "svg+xml", _saved(figure, "svg")
        if len(content) > MOST_SVG_BYTES:
            kind, content = "png", _saved(figure, "png")
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)
        with self.hold_sync():
            self.source = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
            self.description = _in_words(figure)


def _saved(figure: Any, format: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=format, dpi=200, bbox_inches="tight")
    return file.getvalue()


def _in_words(figure: Any) -> str:
    """For a screen reader: the titles, and the labels of the axes."""
    texts = [figure.get_suptitle()]
    for axes in figure.axes:
        labels = filter(None, [axes.get_ylabel(), axes.get_xlabel()])
        texts += [axes.get_title(), " against ".join(labels)]
    return ". ".join(filter(None, texts)) or "A plot"
