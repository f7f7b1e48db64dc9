"""Writing a file whole or not at all."""

import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from coneviz.basics.errors import InputError


def check_replaceable(path: str | os.PathLike[str]) -> None:
    """Refuse a name that belongs to a read-only file, or to anything but a file.

    Renaming needs no right to the old file, so the system itself would not refuse.
    """
    if "\0" in os.fspath(path):
        raise InputError(f"Cannot write {path!r}: a name cannot hold a null character.")
    if (old := _status(path)) is None:
        return
    if not stat.S_ISREG(old.st_mode):
        raise InputError(f"Cannot write {path}: it is not an ordinary file. Name a file.")
    if not (old.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise InputError(
            f"Cannot write {path}: it is read-only. Make it writable, or name another file."
        )


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a new file that takes the place of `path`, and its mode, only once it is complete."""
    check_replaceable(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".coneviz-{secrets.token_hex(6)}.part"
    old = _status(target)
    # The old file may be private, so nobody else may open its draft.
    opener = partial(os.open, mode=0o666 if old is None else 0o600)
    try:
        with open(draft, "xb", opener=opener) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _inherit(draft, old)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Choose a folder that exists and has room."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _status(path: str | os.PathLike[str]) -> os.stat_result | None:
    try:
        return Path(path).stat()
    except OSError:
        return None


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Give `draft` the old file's group, owner and mode, as far as the system allows."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def create(path: Path, content: bytes) -> bool:
    """Write a whole new file, or return False if the name is taken."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except OSError:
        # Half a file would later be taken for the user's own version, and kept.
        path.unlink()
        raise
    return True
