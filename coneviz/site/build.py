"""Writing the static site."""

import shutil
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable, replacing
from coneviz.course.contents import LANDING_PAGE, Course, notebooks_in
from coneviz.course.notebook_file import read_notebook
from coneviz.course.prose import linked_files
from coneviz.site.page import site_page
from coneviz.site.recording import record

_MARK = '<!doctype html><html lang="en"><title>coneviz</title><meta http-equiv="refresh"'
_FORWARD = _MARK + ' content="0; url={0}"><a href="{0}">The first page</a></html>'
"""A web server opens index.html, so a course with no landing page gets this."""


def build_site(
    notebooks: Path, folder: Path, report: Callable[[str], object] = lambda _: None
) -> list[Path]:
    """Write NAME.html into `folder` for each NAME.ipynb in `notebooks`, and return their paths.

    The files that the notebooks link to go with them. Nothing is written unless every notebook
    runs. Other files in `folder` are left alone.
    """
    for path in notebooks_in(notebooks):
        read_notebook(path)  # The menu passes over a damaged one, but its author should hear of it.
    course = Course.named(notebooks)
    if folder.is_file() or not folder.parent.is_dir():
        raise InputError(f"Cannot write a site to {folder}. Name a folder, in one that exists.")
    paths = [folder / f"{page.stem}.html" for page in course.pages]
    files = {folder / name: course.folder / name for name in linked_files(course)}
    for path in (*paths, *files):
        check_replaceable(path)
        if path in paths and path in files:
            raise InputError(
                f"A page and a linked file would both be {path.name}. Rename the file."
            )
    pages = {}
    for entry, path in zip(course.pages, paths, strict=True):
        report(f"Recording {entry.file}")
        pages[path] = site_page(record(course.folder / entry.file), entry, course)
    if (index := folder / f"{LANDING_PAGE}.html") not in (*pages, *files) and _is_ours(index):
        pages[index] = _FORWARD.format(quote(paths[0].name))
    folder.mkdir(exist_ok=True)
    for path, page in pages.items():
        with replacing(path) as file:
            file.write(page.encode())
    for path, original in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file, original.open("rb") as content:
            shutil.copyfileobj(content, file)
    return paths


def _is_ours(index: Path) -> bool:
    """Whether the file is missing, or only leads on to the first page of an earlier export."""
    return not index.exists() or (index.is_file() and index.read_bytes().startswith(_MARK.encode()))
