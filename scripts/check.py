"""Set everything up and run the linters and type checkers, for Python and for TypeScript."""

import sys

from environment import ROOT, prepare, run

CHECKS = (
    "ruff check",
    "ruff format --check",
    "mypy",
    "npm run --silent typecheck",
    "npm run --silent lint",
)

if __name__ == "__main__":
    prepare("dev")
    failed = [check for check in CHECKS if run(*check.split(), folder=ROOT)]
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}.")
