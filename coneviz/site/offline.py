"""The service worker with which a browser keeps a live site for use without a connection."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from coneviz.drawing.bundles import bundle

OFFLINE_SCRIPT = "offline.js"
LARGEST_KEPT = 5_000_000
"""A linked file of more bytes is downloaded only by those who open it."""


def offline_script(digests: Mapping[str, str]) -> bytes:
    """The content of offline.js, which belongs at the root of the site.

    `digests` has the path of each file to keep, and its SHA-256 in hexadecimal, or the start of
    that. Browsers learn of a new export because this script has changed.
    """
    script, _ = bundle("offline")
    return f"const EXPORTED = new Map({json.dumps(sorted(digests.items()))});\n{script}".encode()


def digests_to_keep(folder: Path, own: Iterable[Path], linked: Iterable[Path]) -> dict[str, str]:
    """The digests of the site in `folder`: all its `own` files, and the small `linked` ones."""
    small = (path for path in linked if path.stat().st_size <= LARGEST_KEPT)
    names = (path.relative_to(folder) for path in (*own, *small))
    return {
        name.as_posix(): hashlib.sha256((folder / name).read_bytes()).hexdigest()
        for name in names
        # Many servers refuse to send a hidden file.
        if not any(part.startswith(".") for part in name.parts)
    }
