"""The files of the browser's Python, packed as `frontend/entries/worker.ts` unpacks them."""

import gzip
import io
import json
import re
from collections.abc import Iterable
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from coneviz.course.contents import Course, course_folder, notebooks_in

Files = dict[str, bytes]

_UNUSED_IN_WHEELS = re.compile(
    r"/(tests|include|f2py|_examples|(nb|lab)extension)/|\.(pyi|pxd|a)$|\.data/|/(RECORD)?$"
)
_UNUSED_OF_OURS = re.compile(
    r"(cli|frontend|notebooks|server|site)/|static/(site|worker|offline|print|cells)\."
)


def archive(files: Files) -> bytes:
    """The same files give the same bytes, so a new export leaves a browser's copy valid."""
    return gzip.compress(zipped(files), 9, mtime=0)


def zipped(files: Files) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as zip:
        for name in sorted(files):
            zip.writestr(ZipInfo(name), files[name])
    return packed.getvalue()


def unzipped(path: Path) -> Files:
    with ZipFile(path) as zip:
        return {name: zip.read(name) for name in zip.namelist()}


def from_wheels(wheels: Iterable[Path]) -> Files:
    files = {name: content for wheel in wheels for name, content in unzipped(wheel).items()}
    return {f"packages/{name}": files[name] for name in files if not _UNUSED_IN_WHEELS.search(name)}


def of_coneviz() -> Files:
    """The package as it is installed, without what only a server or the command needs."""
    files = in_folder(Path(__file__).parents[1])
    files = {name: files[name] for name in files if not _UNUSED_OF_OURS.match(name)}
    files |= {f"notebooks/{path.name}": path.read_bytes() for path in notebooks_in(course_folder())}
    return {f"packages/coneviz/{name}": content for name, content in files.items()}


def of_course(course: Course, used: Iterable[str]) -> Files:
    """The notebooks, without any output that was saved in them, and the files that they use."""
    files = {name: (course.folder / name).read_bytes() for name in used}
    for page in course.pages:
        notebook = course.notebook(page)
        cells = [{"cell_type": kind, "source": source} for kind, source in notebook.cells]
        metadata = {key: notebook.metadata.get(key) for key in ("title", "coneviz")}
        files[page.file] = json.dumps({"cells": cells, "metadata": metadata}).encode()
    return {f"course/{name}": content for name, content in files.items()}


def in_folder(folder: Path) -> Files:
    paths = [path for path in folder.rglob("[!.]*") if "__pycache__" not in path.parts]
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}
