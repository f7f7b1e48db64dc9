"""The pages of ``coneviz serve``: the course's notebooks, a redirect to the first, and refusals."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from tornado.web import HTTPError
from voila.handler import BaseVoilaHandler, VoilaHandler

from coneviz.server.admission import Admission
from coneviz.server.notebooks import LANDING_PAGE, page_path


class Guarded(BaseVoilaHandler):  # type: ignore[misc]
    """Lets in only those who have the token, and takes it out of their address bar.

    Subclasses mark `get` with `allow_unauthenticated`, so that the refusal comes from here and
    not from Jupyter's login page.
    """

    async def prepare(self) -> None:
        await super().prepare()
        query = [pair for pair in parse_qsl(self.request.query) if pair[0] != "token"]
        if not self.current_user:
            self.set_status(403)
            self.finish(self.render_template("403.html", query=query))
        elif "token" in self.request.query_arguments:
            # A cookie admits the visitor from now on, so copied links do not spread the token.
            path = "/" + self.request.path.lstrip("/\\")
            self.redirect(f"{path}?{urlencode(query)}" if query else path)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        if status_code == 403:
            self.set_header("Content-Type", "text/plain")
            self.write("This server answers only at the address that it printed when it started.")
        else:
            JupyterHandler.write_error(self, status_code, **kwargs)


class Landing(Guarded):
    @allow_unauthenticated
    def get(self) -> None:
        self.redirect(self.base_url + page_path(LANDING_PAGE))


class Missing(Guarded):
    @allow_unauthenticated
    def get(self, *_: str) -> None:
        raise HTTPError(404)


class Page(Guarded, VoilaHandler):  # type: ignore[misc]
    """Runs a notebook of the course's own folder in a new kernel, and sends its page."""

    admission = Admission()
    visitor_left = False

    @allow_unauthenticated
    async def get(self, name: str) -> None:
        folder = Path(self.contents_manager.root_dir)
        if name not in (notebook.name for notebook in folder.glob("[!.]*.ipynb")):
            raise HTTPError(404)
        async with self.admission.turn():
            if not self.visitor_left:
                await self._send(name)

    async def _send(self, name: str) -> None:
        kernel_id = None
        async for html in self.get_generator(path=name):
            kernel_id = kernel_id or _kernel_named_in(html)
            self.write(html)
            self.flush()
        if self.visitor_left and kernel_id in self.kernel_manager:
            await self.kernel_manager.shutdown_kernel(kernel_id)

    def on_connection_close(self) -> None:
        self.visitor_left = True


def _kernel_named_in(html: str) -> str | None:
    found = re.search(r'"kernelId": "([\w-]+)"', html)
    return found[1] if found else None
