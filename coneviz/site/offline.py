"""The service worker with which a browser keeps a live site for use without a connection."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from coneviz.basics.errors import InputError
from coneviz.basics.files import check_replaceable, replacing
from coneviz.drawing.bundles import bundle

LARGEST_KEPT = 5_000_000
"""A linked file of more bytes is downloaded only by those who open it."""

_NAME = "offline.js"
_MARK = "const EXPORTED = new Map("


def offline_script(digests: Mapping[str, str]) -> bytes:
    """The worker that keeps these files. `digests` has the SHA-256 of each, by its path.

    Browsers learn of a new export because this script has changed.
    """
    script, _ = bundle("offline")
    return f"{_MARK}{json.dumps(sorted(digests.items()))});\n{script}".encode()


def check_offline_script(folder: Path, linked: Iterable[Path]) -> None:
    """Refuse a site in which the worker would take the place of a file of the user's."""
    check_replaceable(path := folder / _NAME)
    if path in linked or (path.exists() and not _is_ours(path)):
        raise InputError(f"A live site needs the name {path} for itself. Rename your file.")


def write_offline_script(folder: Path, own: Iterable[Path], linked: Iterable[Path]) -> None:
    """Have browsers keep the site in `folder`: all its `own` files, and the small `linked` ones."""
    small = (path for path in linked if path.stat().st_size <= LARGEST_KEPT)
    digests = {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in (*own, *small)
    }
    with replacing(folder / _NAME) as file:
        file.write(offline_script(digests))


def remove_offline_script(folder: Path) -> None:
    """Browsers drop their copy of an earlier live site once they find its worker gone."""
    if _is_ours(path := folder / _NAME):
        check_replaceable(path)
        path.unlink()


def _is_ours(path: Path) -> bool:
    return path.is_file() and path.read_bytes().startswith(_MARK.encode())
