"""Writing the static site."""

import shutil
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable, replacing
from coneviz.course.contents import LANDING_PAGE, Course, notebooks_in
from coneviz.course.notebook_file import read_notebook
from coneviz.course.prose import can_publish, linked_files
from coneviz.site.downloads import notices
from coneviz.site.imports import warnings_for
from coneviz.site.live import LivePython, remove_earlier_python
from coneviz.site.offline import check_offline_script, remove_offline_script, write_offline_script
from coneviz.site.page import site_page
from coneviz.site.recording import record

_MARK = '<!doctype html><html lang="en"><title>coneviz</title><meta http-equiv="refresh"'
_FORWARD = _MARK + ' content="0; url={0}"><a href="{0}">The first page</a></html>'
"""A web server opens index.html, so a course with no landing page gets this."""


def build_site(
    notebooks: Path,
    folder: Path,
    report: Callable[[str], object] = lambda _: None,
    *,
    live: bool = False,
) -> list[Path]:
    """Write NAME.html into `folder` for each NAME.ipynb in `notebooks`, and return their paths.

    The files that the notebooks link to go with them. Nothing is written unless every notebook
    runs. Other files in `folder` are left alone. A `live` site also gets a Python for the browser.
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
    if live:
        check_offline_script(folder, files)
    made = _live_files(course, report) if live else _recorded_files(course, report)
    contents = {folder / name: content for name, content in made.items()}
    if (index := folder / f"{LANDING_PAGE}.html") not in (*paths, *files) and _is_ours(index):
        contents[index] = _FORWARD.format(quote(paths[0].name)).encode()
    for path, content in contents.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)
    for path, original in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file, original.open("rb") as source:
            shutil.copyfileobj(source, file)
    remove_earlier_python(folder, keep={*contents, *files})
    if live:
        write_offline_script(folder, contents, files)
    else:
        remove_offline_script(folder)
    return paths


def _recorded_files(course: Course, report: Callable[[str], object]) -> dict[str, bytes]:
    pages = {}
    for entry in course.pages:
        report(f"Recording {entry.file}")
        recording = record(course.folder / entry.file)
        pages[f"{entry.stem}.html"] = site_page(recording, entry, course).encode()
    return pages


def _live_files(course: Course, report: Callable[[str], object]) -> dict[str, bytes]:
    python, recordings, used = LivePython(report), {}, set()
    for entry in course.pages:
        report(f"Recording {entry.file}")
        with TemporaryDirectory(prefix="coneviz-prepared-") as prepared:
            recordings[entry] = record(course.folder / entry.file, Path(prepared))
            python.add_experiments(entry, Path(prepared))
        files = [name for name in recordings[entry].files if can_publish(course.folder, name)]
        used.update(files)
        for warning in warnings_for(course.notebook(entry), files, python.packages):
            report(warning)
    if used:
        report(
            f"The notebooks use these files, so the site has them too: {', '.join(sorted(used))}"
        )
    python.add_course(course, used)
    pages = {
        f"{entry.stem}.html": site_page(recording, entry, course, python).encode()
        for entry, recording in recordings.items()
    }
    return python.files | pages | {"THIRD-PARTY.txt": notices().encode()}


def _is_ours(index: Path) -> bool:
    """Whether the file is missing, or only leads on to the first page of an earlier export."""
    return not index.exists() or (index.is_file() and index.read_bytes().startswith(_MARK.encode()))
