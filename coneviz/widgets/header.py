"""The top and the bottom of every dashboard."""

import os
from html import escape
from typing import Any
from urllib.parse import quote

import traitlets

from coneviz.basics.limits import MAX_LINK_LENGTH
from coneviz.course import links
from coneviz.course.contents import Course, Entry
from coneviz.course.glossary import GLOSSARY
from coneviz.course.launch import binder_launch_url
from coneviz.course.tally import HAS_CLASS
from coneviz.course.work import folder_name
from coneviz.widgets.base import Widget, bundle


class Header(Widget):
    """The title, the way to the other pages, "Copy link", and the notices.

    In the browser it also keeps the address up to date, saves downloads, watches the kernel,
    styles the notebook's Markdown, explains its terms, and lays out a lesson's steps.
    """

    _esm, _css = bundle("header")

    course = traitlets.Dict().tag(sync=True)
    link_format = traitlets.Dict().tag(sync=True)
    launch_link = traitlets.Unicode().tag(sync=True)
    on_hub = traitlets.Bool().tag(sync=True)
    in_room = traitlets.Bool().tag(sync=True)
    folder = traitlets.Unicode().tag(sync=True)
    settings = traitlets.Any().tag(sync=True)
    tracked = traitlets.Dict().tag(sync=True)
    labels = traitlets.Dict().tag(sync=True)
    hidden = traitlets.List(traitlets.Unicode()).tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)
    ready = traitlets.Bool().tag(sync=True)
    glossary = traitlets.Dict().tag(sync=True)
    tasks = traitlets.List(traitlets.Unicode()).tag(sync=True)
    steps = traitlets.List(traitlets.Dict()).tag(sync=True)
    step = traitlets.Unicode().tag(sync=True)
    line = traitlets.Int().tag(sync=True)
    memory = traitlets.Dict().tag(sync=True)
    reached = traitlets.Unicode().tag(sync=True)

    def __init__(self, course: Course, page: Entry) -> None:
        before, after = course.neighbours(page)
        contents = {
            "page": listed(course, page),
            "before": before and listed(course, before),
            "after": after and listed(course, after),
            "pages": [listed(course, each) for each in course.pages],
        }
        link_format = {
            "parameter": links.PARAMETER,
            "version": links.VERSION,
            "maxQuery": links.MAX_LENGTH,
            "maxLength": MAX_LINK_LENGTH,
        }
        # The browser looks for the student's work as soon as it has the widget, and needs these.
        host = {
            "launch_link": binder_launch_url() or "",
            "on_hub": "JUPYTERHUB_SERVICE_PREFIX" in os.environ,
            "in_room": HAS_CLASS in os.environ,
            "folder": folder_name(),
        }
        super().__init__(course=contents, link_format=link_format, settings={}, **host)
        self.glossary = {key: term._asdict() for key, term in GLOSSARY.items()}


class Footer:
    """Links to the neighbouring pages. It is plain HTML, so it costs no widget."""

    def __init__(self, course: Course, page: Entry) -> None:
        self._neighbours = course.neighbours(page)

    def _repr_html_(self) -> str:
        cards = [
            f'<a class="coneviz-{side.lower()}" href="{quote(page.file)}" target="_self">'
            f"<small>{side}</small><b>{escape(page.heading)}</b>"
            f"<span>{escape(page.summary)}</span></a>"
            for side, page in zip(("Previous", "Next"), self._neighbours, strict=True)
            if page is not None
        ]
        return f'<nav class="coneviz-footer" aria-label="Neighbouring pages">{"".join(cards)}</nav>'


def listed(course: Course, page: Entry) -> dict[str, Any]:
    """A page, for the browser. Copies of a lesson share its answers, but each has its own `key`.

    The list of its tasks and the step last read are saved under that.
    """
    key = page.name if course.owner(page.name) == page else page.file
    words = {"heading": page.heading, "number": page.number, "paper": page.paper}
    return {"name": page.name, "key": key, "file": page.file, **words}
