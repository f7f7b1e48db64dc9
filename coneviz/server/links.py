"""Making the links of a notebook's prose work in Voila."""

import re
from pathlib import Path

from jupyter_server.serverapp import ServerApp
from nbconvert.filters.markdown_mistune import IPythonRenderer
from tornado.web import RedirectHandler
from voila.exporter import VoilaMarkdownRenderer

from coneviz.course.contents import Course
from coneviz.course.prose import with_live_links


class Renderer(VoilaMarkdownRenderer):  # type: ignore[misc]
    """Leaves images at their addresses. Voila's inlining fails under a Jupyter server."""

    image = IPythonRenderer.image


def live_links_filter(html: str, folder: str) -> str:
    """For the page template. A cell that links only to the glossary needs no change."""
    if not folder or not re.search(r"""href=["'][^#]""", html, re.IGNORECASE):
        return html
    return with_live_links(str(html), Course.read(Path(folder)))


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    """Under a Jupyter server, Voila sends only some kinds of file, and those to anyone.

    So a link to a file leads to Jupyter's address for it, which only the server's user can open.
    """
    pattern = re.escape(server.base_url) + r"voila/render/(.+(?<!\.ipynb))"
    target = {"url": server.base_url + "files/{0}", "permanent": False}
    server.web_app.add_handlers(".*$", [(pattern, RedirectHandler, target)])
