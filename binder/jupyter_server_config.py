"""Jupyter's settings on Binder. postBuild puts this file where Jupyter looks for it."""

import os
from pathlib import Path

from coneviz.server.hosted import configure_binder

repository = Path(os.environ.get("REPO_DIR", Path.home()))
configure_binder(get_config(), repository / "notebooks")  # noqa: F821
