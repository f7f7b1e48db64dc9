"""The folder python/ of a live site, and what each page is told about it."""

import hashlib
import re
from collections.abc import Callable, Container, Iterable
from pathlib import Path

from coneviz.course.contents import Course, Entry
from coneviz.drawing.bundles import bundle
from coneviz.site import archives, bytecode, downloads
from coneviz.store.disk_cache import PREPARED, PREPARED_BY, version

FOLDER = "python"

# Not every file server knows that .mjs is JavaScript.
_SCRIPTS = {"pyodide.mjs": "pyodide.js", "pyodide.asm.mjs": "pyodide.asm.js"}
_FETCHED = ("pyodide.asm.wasm", "pyodide-lock.json")
_OURS = re.compile(r"[a-z]+-[0-9a-f]{12}\.(js|pack)|pyodide-[0-9.]+/pyodide[.-].*")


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
        wheels = archives.from_wheels(downloads.wheels(report).values())
        ours = archives.of_coneviz()
        self.packages = {Path(name).parts[1].removesuffix(".py") for name in wheels}
        """The names that can be imported from the wheels."""
        compiled = bytecode.compiled(package, wheels | ours, report)
        self._library = self._pack("library", bytecode.standard_library(package, compiled))
        self._archives = [
            self._pack("packages", bytecode.with_bytecode(wheels, compiled)),
            self._pack("coneviz", bytecode.with_bytecode(ours, compiled)),
        ]
        self._experiments: dict[Entry, str] = {}
        self._worker = self.add_script("worker", bundle("worker")[0])

    def add_script(self, name: str, text: str) -> str:
        """Returns its address."""
        return self._add(name, "js", text.encode())

    def add_course(self, course: Course, used: Iterable[str]) -> None:
        self._archives.append(self._pack("course", archives.of_course(course, used)))

    def add_experiments(self, page: Entry, prepared: Path) -> None:
        results = {f"prepared/{name}": data for name, data in archives.in_folder(prepared).items()}
        self._experiments[page] = self._pack("experiments", results)

    def settings_of(self, page: Entry, is_lab: bool) -> dict[str, object]:
        """The page's `LiveSettings`, which `frontend/site/messages.ts` describes."""
        packed = [*self._archives, self._experiments[page]]
        fetched = [*packed, self._library, *(self._pyodide + name for name in _FETCHED)]
        editor = {"editor": self.add_script("editor", bundle("cells")[0])} if is_lab else {}
        return editor | {
            "worker": self._worker,
            "pyodide": self._pyodide,
            "library": self._library,
            "archives": packed,
            "bytes": sum(len(self.files[name]) for name in fetched),
            "environment": {PREPARED: "/prepared", PREPARED_BY: version()},
            "notebook": page.file,
        }

    def _pack(self, name: str, files: archives.Files) -> str:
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
