"""Every benchmark, or the named ones: python -m tests.benchmarks [NAME ...]"""

import os
import subprocess
import sys

NAMES = (
    "solver",
    "multirank",
    "own_method",
    "geometry",
    "playback",
    "new_run",
    "dragging",
    "opening",
    "live",
    "patches",
    "classroom",
    "class_answers",
    "hub",
)

if __name__ == "__main__":
    chosen = sys.argv[1:] or NAMES
    if unknown := [name for name in chosen if name not in NAMES]:
        sys.exit(f"There is no benchmark {unknown[0]!r}. Choose from {', '.join(NAMES)}.")
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    failed = []
    for name in chosen:
        print(f"\n== {name}", flush=True)
        command = [sys.executable, "-m", f"tests.benchmarks.{name}"]
        if subprocess.run(command, env=environment, check=False).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"These did not finish: {', '.join(failed)}.")
