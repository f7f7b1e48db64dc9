"""Results in a folder, which any number of processes may read and write at once."""

import hashlib
import os
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOM = "CONEVIZ_ROOM"
"""The variable in which a room's server names its folder to the kernels."""

PREPARED = "CONEVIZ_PREPARED"
"""The variable that moves the folder of `coneviz prepare`."""

PREPARED_BY = "CONEVIZ_PREPARED_BY"
"""The variable in which a live site names the `version` that prepared its experiments."""

FIRST_RUN = "first-run.json"
"""In a live site's prepared folder: what the recording tells the browser's run of a notebook."""

SHELVES = 32
SHELF_BYTES = 8 * 2**20
LEAST_BYTES = 16 * 2**10
"""What a small result counts as, so that the number of files is bounded too."""

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@dataclass(frozen=True)
class DiskCache:
    """Each key belongs on one shelf. A full shelf drops what has gone unread the longest.

    A file begins with a checksum. A full disk, or a missing or damaged file, is no error: the
    experiment is then computed again.
    """

    folder: Path

    def read(self, key: str) -> bytes | None:
        stored = b""
        with suppress(OSError):
            stored = self._path(key).read_bytes()
            os.utime(self._path(key))
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return content if checksum == _checksum(key, content) else None

    def write(self, key: str, content: bytes) -> None:
        content = _checksum(key, content) + content
        if len(content) > SHELF_BYTES:
            return
        path = self._path(key)
        draft = path.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            _make_room(path.parent, max(len(content), LEAST_BYTES))
            draft.write_bytes(content)
            draft.replace(path)

    def _path(self, key: str) -> Path:
        return self.folder / str(int(key[:4], 16) % SHELVES) / key


def room_folder() -> Path | None:
    """Where this kernel's room keeps its results and its queue, if it is in one."""
    return Path(os.environ[ROOM]) if os.environ.get(ROOM) else None


def prepared_folder() -> Path:
    """Where `coneviz prepare` leaves its results: inside the Python environment."""
    return Path(os.environ.get(PREPARED) or Path(sys.prefix, "share", "coneviz", "prepared"))


@cache
def version() -> str:
    """A digest of all that a result depends on: coneviz's source, and the numerical libraries."""
    if PREPARED_BY in os.environ:
        return os.environ[PREPARED_BY]
    from importlib import metadata  # Only now: it is slow to load in a browser.

    digest = hashlib.sha256()
    for library in ("numpy", "scipy", "clarabel"):
        digest.update(metadata.version(library).encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()


def _checksum(key: str, content: bytes) -> bytes:
    """It covers the key, so that one experiment's file cannot pass for another's."""
    return hashlib.sha256(key.encode() + content).digest()


def _make_room(shelf: Path, needed: int) -> None:
    files = []
    for entry in os.scandir(shelf):
        with suppress(OSError):
            facts = entry.stat()
            files.append((facts.st_mtime_ns, max(facts.st_size, LEAST_BYTES), entry.path))
    for _, size, path in sorted(files, reverse=True):
        needed += size
        if needed > SHELF_BYTES:
            Path(path).unlink(missing_ok=True)
