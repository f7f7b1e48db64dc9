"""``coneviz serve``: the course, in Voila."""

import os
import secrets
from pathlib import Path
from typing import Annotated

from typer import Option

from coneviz.course.contents import course_folder
from coneviz.server.options import EVERY_NETWORK, LOOPBACK, VISITORS, Options

Port = Annotated[
    int | None, Option(min=0, max=65535, metavar="P", help="The port. Default: a free one.")
]
Browser = Annotated[bool, Option(help="Open a browser.")]
Notebooks = Annotated[
    Path | None, Option(metavar="FOLDER", help="Your own course, in place of the stock one.")
]


def serve(
    port: Port = None,
    browser: Browser = True,
    room: Annotated[
        bool, Option("--room", help="Let other machines in, with an access token.")
    ] = False,
    visitors: Annotated[
        int, Option(min=1, metavar="N", help="Say that the room is full past N open tabs.")
    ] = VISITORS,
    host: Annotated[
        str | None, Option(metavar="ADDRESS", help="With --room: listen on this address only.")
    ] = None,
    base_url: Annotated[
        str, Option(metavar="PATH", help="Serve under this prefix, behind a proxy.")
    ] = "/",
    notebooks: Notebooks = None,
    frame_origin: Annotated[
        list[str] | None,
        Option(metavar="URL", help="A site that may show the pages in a frame. Repeatable."),
    ] = None,
) -> None:
    """Open the course in a browser."""
    prefix = base_url.strip("/")
    options = Options(
        notebooks=(notebooks or course_folder()).expanduser().resolve(),
        host=host or (EVERY_NETWORK if room else LOOPBACK),
        port=port,
        token=(os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(8)) if room else "",
        base_url=f"/{prefix}/" if prefix else "/",
        visitors=visitors,
        open_browser=browser,
        frame_origins=tuple(frame_origin or ()),
    )
    from coneviz.server.app import run_server

    run_server(options)
