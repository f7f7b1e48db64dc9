"""``coneviz lab``: the user's own copies of the notebooks, in JupyterLab."""

import os
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from typer import Argument, Option

from coneviz.cli.serve import Browser, Port
from coneviz.course.contents import Course
from coneviz.server.notebooks import USERS_FOLDER, Copies, copy_notebooks


def lab(
    folder: Annotated[Path, Argument(help="Where your copies are kept.")] = USERS_FOLDER,
    port: Port = None,
    browser: Browser = True,
    copy: Annotated[bool, Option(help="Add the stock notebooks that the folder lacks.")] = True,
) -> None:
    """Copy the notebooks to your folder, keeping your edits, and open JupyterLab."""
    folder = folder.expanduser().resolve()
    copies = copy_notebooks(folder) if copy else Copies()
    first = Course.named(folder).pages[0]
    print(f"Your notebooks are in {folder} ({len(copies.new)} new).", flush=True)
    if copies.kept:
        print(f"Kept your version of {', '.join(copies.kept)}.")
        print("Rename or delete a notebook to get the course's version again.", flush=True)
    _open_lab(folder, first.file, port, browser)


def _open_lab(folder: Path, file: str, port: int | None, browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    from coneviz.server.settings import page_settings, prepare_environment

    prepare_environment()
    # As arguments, these override the user's configuration files.
    arguments = [
        f"--ServerApp.root_dir={folder}",
        f"--ServerApp.open_browser={browser}",
        f"--LabApp.open_browser={browser}",
        f"--LabApp.default_url=/lab/tree/{quote(file)}",
        # Jupyter refuses to start as root, which is the only user of many containers.
        f"--ServerApp.allow_root={hasattr(os, 'geteuid') and os.geteuid() == 0}",
    ]
    if port is not None:
        arguments += [f"--ServerApp.port={port}", "--ServerApp.port_retries=0"]
    LabApp.initialize_server(arguments, config=page_settings()).start()
