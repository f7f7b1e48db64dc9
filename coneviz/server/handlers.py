"""The pages of ``coneviz serve``: notebooks, their files, a redirect to the first, and refusals."""

import asyncio
import mimetypes
import os
import re
from contextlib import suppress
from http.cookies import SimpleCookie
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from tornado.iostream import StreamClosedError
from tornado.web import HTTPError
from voila.handler import BaseVoilaHandler, VoilaHandler

from coneviz.course.contents import Course, notebooks_in
from coneviz.course.prose import linked_files
from coneviz.server import lecturer
from coneviz.server.admission import Admission
from coneviz.server.notebooks import first_page, page_path

CHUNK_BYTES = 2**20


class Guarded(BaseVoilaHandler):  # type: ignore[misc]
    """Lets in only those who have the token, and takes it out of their address bar.

    Subclasses mark `get` with `allow_unauthenticated`, so that the refusal comes from here and
    not from Jupyter's login page.
    """

    async def prepare(self) -> None:
        await super().prepare()
        secrets = {"token", lecturer.PARAMETER}
        query = [pair for pair in parse_qsl(self.request.query) if pair[0] not in secrets]
        has_key = lecturer.PARAMETER in self.request.query_arguments
        if not self.current_user:
            self.set_status(403)
            self.finish(self.render_template("403.html", query=query))
        elif has_key and not lecturer.admit_lecturer(self):
            raise HTTPError(403)
        elif secrets & set(self.request.query_arguments):
            # A cookie admits the visitor from now on, so copied links do not spread the token.
            path = "/" + self.request.path.lstrip("/\\")
            self.redirect(f"{path}?{urlencode(query)}" if query else path)

    def set_cookie(self, name: str, value: str | bytes, *arguments: Any, **options: Any) -> None:
        """In a frame on another site, a browser keeps only cookies that are for that site alone.

        It sends the header only over HTTPS or to its own machine, as such a cookie requires.
        """
        if self.request.headers.get("Sec-Fetch-Dest") != "iframe":
            super().set_cookie(name, value, *arguments, **options)
            return
        pair = SimpleCookie({name: value if isinstance(value, str) else value.decode()})[name]
        hidden = "; HttpOnly" if options.get("httponly") else ""
        scope = f"Path={self.base_url}; Secure; SameSite=None; Partitioned{hidden}"
        self.add_header("Set-Cookie", f"{pair.OutputString()}; {scope}")

    @property
    def folder(self) -> Path:
        return Path(self.contents_manager.root_dir)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        if status_code == 403:
            self.set_header("Content-Type", "text/plain")
            self.write("This server answers only at the address that it printed when it started.")
        else:
            JupyterHandler.write_error(self, status_code, **kwargs)


class Landing(Guarded):
    @allow_unauthenticated
    def get(self) -> None:
        self.redirect(self.base_url + page_path(first_page(self.folder)))


class Missing(Guarded):
    @allow_unauthenticated
    def get(self, *_: str) -> None:
        raise HTTPError(404)


class Page(Guarded, VoilaHandler):  # type: ignore[misc]
    """Runs a notebook of the course's own folder in a new kernel, and sends its page.

    A file that a notebook links to has its address beside the pages.
    """

    admission = Admission()
    visitor_left = False

    @allow_unauthenticated
    async def get(self, name: str) -> None:
        if name not in (notebook.name for notebook in notebooks_in(self.folder)):
            await self._send_file(name)
            return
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

    async def _send_file(self, name: str) -> None:
        if name not in await asyncio.to_thread(lambda: linked_files(Course.read(self.folder))):
            raise HTTPError(404)
        kind, packing = mimetypes.guess_type(name)
        self.set_header(
            "Content-Type", kind if kind and not packing else "application/octet-stream"
        )
        if kind != "application/pdf":  # A browser's viewer refuses to run in a sandbox.
            # A page or an SVG among the files must not reach the kernels or the students' work.
            policy = f"{self.content_security_policy}; sandbox allow-scripts allow-downloads"
            self.set_header("Content-Security-Policy", policy)
        with (self.folder / name).open("rb") as file, suppress(StreamClosedError):
            self.set_header("Content-Length", os.fstat(file.fileno()).st_size)
            while chunk := file.read(CHUNK_BYTES):
                self.write(chunk)
                await self.flush()

    def on_connection_close(self) -> None:
        self.visitor_left = True


def _kernel_named_in(html: str) -> str | None:
    found = re.search(r'"kernelId": "([\w-]+)"', html)
    return found[1] if found else None
