"""The top and the bottom of every dashboard."""

import os
from html import escape
from typing import Any

import traitlets

from coneviz import links
from coneviz.contents import PAGES, Entry, entry, neighbours
from coneviz.launch import binder_launch_url
from coneviz.limits import MAX_LINK_LENGTH
from coneviz.widgets.base import Widget, bundle


class Header(Widget):
    """The title, the way to the other pages, "Copy link", and the notices.

    In the browser it also keeps the address up to date, saves downloads, watches the kernel and
    styles the notebook's Markdown.
    """

    _esm, _css = bundle("header")

    course = traitlets.Dict().tag(sync=True)
    link_format = traitlets.Dict().tag(sync=True)
    launch_link = traitlets.Unicode().tag(sync=True)
    on_hub = traitlets.Bool().tag(sync=True)
    settings = traitlets.Any().tag(sync=True)
    tracked = traitlets.Dict().tag(sync=True)
    labels = traitlets.Dict().tag(sync=True)
    hidden = traitlets.List(traitlets.Unicode()).tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)
    ready = traitlets.Bool().tag(sync=True)

    def __init__(self, name: str) -> None:
        before, after = neighbours(name)
        course = {
            "page": _described(entry(name)),
            "before": before and _described(before),
            "after": after and _described(after),
            "pages": [_described(page) for page in PAGES],
        }
        link_format = {
            "parameter": links.PARAMETER,
            "version": links.VERSION,
            "maxQuery": links.MAX_LENGTH,
            "maxLength": MAX_LINK_LENGTH,
        }
        super().__init__(course=course, link_format=link_format, settings={})
        self.launch_link = binder_launch_url() or ""
        self.on_hub = "JUPYTERHUB_SERVICE_PREFIX" in os.environ


class Footer:
    """Links to the neighbouring pages. It is plain HTML, so it costs no widget."""

    def __init__(self, name: str) -> None:
        self._neighbours = neighbours(name)

    def _repr_html_(self) -> str:
        cards = [
            f'<a class="coneviz-{side.lower()}" href="{page.file}"><small>{side}</small>'
            f"<b>{escape(page.heading)}</b><span>{escape(page.summary)}</span></a>"
            for side, page in zip(("Previous", "Next"), self._neighbours, strict=True)
            if page is not None
        ]
        return f'<nav class="coneviz-footer">{"".join(cards)}</nav>'


def _described(page: Entry) -> dict[str, Any]:
    return {"file": page.file, "heading": page.heading, "paper": page.paper}
