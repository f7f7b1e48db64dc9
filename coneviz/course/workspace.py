"""Where a command runs a course's notebooks: they find their files there, and leave none behind."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def workspace(folder: Path) -> Iterator[Path]:
    """A temporary folder with a link to each entry of `folder`, or failing that a copy."""
    with tempfile.TemporaryDirectory(prefix="coneviz-course-", ignore_cleanup_errors=True) as name:
        for original in folder.resolve().glob("[!.]*"):
            twin = Path(name) / original.name
            try:
                twin.symlink_to(original, original.is_dir())
            except OSError:
                with suppress(OSError):
                    (shutil.copytree if original.is_dir() else shutil.copyfile)(original, twin)
        yield Path(name)
