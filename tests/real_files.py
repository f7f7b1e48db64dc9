"""Where the public problem files are, which are no part of the project."""

import os
from pathlib import Path

_BESIDE_THE_PROJECT = Path(__file__).resolve().parents[2] / "shared" / "data"

FOLDER = Path(os.environ.get("CONEVIZ_TEST_DATA") or _BESIDE_THE_PROJECT)
ABSENT = "set CONEVIZ_TEST_DATA to a folder of the real problem files; see docs/architecture.md"
