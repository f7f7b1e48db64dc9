"""A released commit, unpacked and built, so that a benchmark can measure against it in one run."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
RELEASE = "37c103a"


@dataclass(frozen=True)
class Tree:
    """A built copy of the project. It shares this Python's packages."""

    root: Path

    @property
    def environment(self):
        """Makes a process import coneviz from this tree, unless it starts in another."""
        return {"PYTHONPATH": str(self.root)}

    def python(self, source):
        """Run Python source with this tree's coneviz, and return what it prints."""
        check = f"import coneviz; assert coneviz.__file__.startswith({str(self.root)!r})\n"
        environment = {**os.environ, **self.environment}
        command = [sys.executable, "-c", check + source]
        return subprocess.check_output(command, cwd=self.root, env=environment, text=True)


CURRENT = Tree(PROJECT)


@contextmanager
def released(commit=RELEASE):
    """The tree of `commit`, which needs the project's git history and its `node_modules`."""
    command = ["git", "archive", "--format=zip", commit]
    archive = subprocess.run(command, cwd=PROJECT, capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"Commit {commit} is not in this checkout. Clone it with its whole history.")
    with tempfile.TemporaryDirectory(prefix="coneviz-released-") as folder:
        root = Path(folder).resolve()
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(root)
        (root / "node_modules").symlink_to(PROJECT / "node_modules", target_is_directory=True)
        build = [shutil.which("npm") or "npm", "run", "build"]
        built = subprocess.run(build, cwd=root, capture_output=True, text=True, check=False)
        if built.returncode:
            sys.exit(f"Commit {commit} could not be built:\n{built.stderr}")
        yield Tree(root)
