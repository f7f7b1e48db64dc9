"""The folder python/ of a live site, and what each page is told about it."""

import hashlib
import re
from collections.abc import Callable, Container, Iterable
from pathlib import Path

from coneviz.course.contents import Course, Entry
from coneviz.drawing.bundles import bundle
from coneviz.site import archives, downloads
from coneviz.store.disk_cache import PREPARED, PREPARED_BY, version

FOLDER = "python"

# Not every file server knows that .mjs is JavaScript.
_SCRIPTS = {"pyodide.mjs": "pyodide.js", "pyodide.asm.mjs": "pyodide.asm.js"}
_FETCHED = ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
_OURS = re.compile(r"[a-z]+-[0-9a-f]{12}\.(js|pack)|pyodide-[0-9.]+/(pyodide|python_stdlib).*")


class LivePython:
    """Its `files` have a version or a digest in their names, so no name ever changes its content.

    Making it fetches Pyodide and the wheels, unless they are in the cache.
    """

    def __init__(self, report: Callable[[str], object]) -> None:
        self.files: dict[str, bytes] = {}
        self._pyodide = f"{FOLDER}/pyodide-{downloads.PYODIDE_VERSION}/"
        package = downloads.pyodide_folder(report)
        for name in (*_SCRIPTS, *_FETCHED):
            self.files[self._pyodide + _SCRIPTS.get(name, name)] = (package / name).read_bytes()
        wheels = list(archives.from_wheels(downloads.wheels(report).values()))
        self.packages = {Path(name).parts[1].removesuffix(".py") for name, _ in wheels}
        """The names that can be imported from the wheels."""
        self._archives = [
            self._pack("packages", wheels),
            self._pack("coneviz", archives.of_coneviz()),
        ]
        self._worker = self._add("worker", "js", bundle("worker")[0].encode())

    def add_course(self, course: Course, used: Iterable[str]) -> None:
        self._archives.append(self._pack("course", archives.of_course(course, used)))

    def add_page(self, page: Entry, prepared: Path, is_lab: bool) -> dict[str, object]:
        """The page's `LiveSettings`, which `frontend/site/messages.ts` describes."""
        results = [
            (f"prepared/{name}", data) for name, data in archives.in_folder(prepared).items()
        ]
        packed = self._archives + ([self._pack("experiments", results)] if results else [])
        fetched = [*packed, *(self._pyodide + name for name in _FETCHED)]
        editor = (
            {"editor": self._add("editor", "js", bundle("cells")[0].encode())} if is_lab else {}
        )
        return editor | {
            "worker": self._worker,
            "pyodide": self._pyodide,
            "archives": packed,
            "bytes": sum(len(self.files[name]) for name in fetched),
            "environment": {PREPARED: "/prepared", PREPARED_BY: version()},
            "notebook": page.file,
        }

    def _pack(self, name: str, files: Iterable[tuple[str, bytes]]) -> str:
        # A server might unpack a file called .gz on the way.
        return self._add(name, "pack", archives.archive(files))

    def _add(self, name: str, ending: str, content: bytes) -> str:
        path = f"{FOLDER}/{name}-{hashlib.sha256(content).hexdigest()[:12]}.{ending}"
        self.files[path] = content
        return path


def remove_earlier_python(site: Path, keep: Container[Path]) -> None:
    """Each export has new names for what has changed, so the folder would grow without end."""
    for path in [*site.glob(f"{FOLDER}/*"), *site.glob(f"{FOLDER}/pyodide-*/*")]:
        if path not in keep and _OURS.fullmatch(path.relative_to(site / FOLDER).as_posix()):
            path.unlink()
