"""The files of the browser's Python, packed as `frontend/entries/worker.ts` unpacks them."""

import gzip
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from coneviz.course.contents import Course, course_folder, notebooks_in

Files = Iterator[tuple[str, bytes]]

_UNUSED_IN_WHEELS = re.compile(
    r"/(tests|include|f2py|_examples|nbextension)/|\.(pyi|pxd|a)$|\.data/"
)
_UNUSED_OF_OURS = re.compile(
    r"(cli|frontend|notebooks|server|site)/|static/(site|worker|offline|print|cells)\."
)


def archive(files: Iterable[tuple[str, bytes]]) -> bytes:
    """The same files give the same bytes, so a new export leaves a browser's copy valid."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as zip:
        for name, content in sorted(files):
            zip.writestr(ZipInfo(name), content)
    return gzip.compress(packed.getvalue(), 6, mtime=0)


def from_wheels(wheels: Iterable[Path]) -> Files:
    for wheel in wheels:
        with ZipFile(wheel) as zip:
            for name in zip.namelist():
                is_needed = ".dist-info/" in name or not _UNUSED_IN_WHEELS.search(name)
                if is_needed and not name.endswith("/"):
                    yield f"packages/{name}", zip.read(name)


def of_coneviz() -> Files:
    """The package as it is installed, without what only a server or the command needs."""
    for name, content in in_folder(Path(__file__).parents[1]).items():
        if not _UNUSED_OF_OURS.match(name):
            yield f"packages/coneviz/{name}", content
    for path in notebooks_in(course_folder()):
        yield f"packages/coneviz/notebooks/{path.name}", path.read_bytes()


def of_course(course: Course, used: Iterable[str]) -> Files:
    """The notebooks, without any output that was saved in them, and the files that they use."""
    for page in course.pages:
        notebook = course.notebook(page)
        cells = [{"cell_type": kind, "source": source} for kind, source in notebook.cells]
        metadata = {key: notebook.metadata.get(key) for key in ("title", "coneviz")}
        yield f"course/{page.file}", json.dumps({"cells": cells, "metadata": metadata}).encode()
    for name in used:
        yield f"course/{name}", (course.folder / name).read_bytes()


def in_folder(folder: Path) -> Mapping[str, bytes]:
    paths = [path for path in folder.rglob("[!.]*") if "__pycache__" not in path.parts]
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}
