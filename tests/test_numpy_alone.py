"""The lessons and the verdicts with what a browser has: no SciPy, Clarabel or threads.

Run as a program, this file takes those away before it imports coneviz.
"""

import json
import subprocess
import sys
import threading
import time
from pathlib import Path

TYPED = [
    "x^2 + y^2 < 1; x > 1",
    "x + y <= 1; x*y >= 0.25; x >= 0.1",
    "[[x, 1], [1, y]] >> 0; x + y < 1",
    "[[x, 1], [1, y]] >> 0; x + y < 2.001",
    "y > x^2; x > 70000",
]
VERDICTS = ["infeasible", "infeasible", "infeasible", "solved", "solved"]


def observed():
    import numpy as np

    import coneviz as cv
    from coneviz.formats.constraints import read_constraints
    from coneviz.formats.levels import Levels
    from coneviz.lessons.race.timed_runs import lap
    from tests.lessons import notebooks
    from tests.lessons.test_course import errors
    from tests.lessons.test_course import (
        test_a_student_can_work_through_the_steps_in_order as work_through,
    )
    from tests.oracles.large import lyapunov_system

    for name in "01_cones_and_width", "06_building_deep_oracles":
        work_through(name)
    assert not errors(*notebooks.run("extend"))
    lyapunov = lyapunov_system(3 * np.eye(4, k=1) - np.eye(4))
    runs = [cv.solve(problem) for problem in (*map(read_constraints, TYPED), lyapunov)]
    runs.append(cv.solve(lyapunov, "multirank"))
    assert all(cv.verify(run.trace) for run in runs)
    try:
        refusal = str(next(cv.steps(lyapunov, lambda system: None)))
    except cv.InputError as error:
        refusal = str(error)
    return {
        "verdicts": [run.status for run in runs],
        "best": Levels(read_constraints("max 3x + 4y; x^2 + y^2 < 4")).best,
        "seconds": lap("friction", "ellipsoid", 0.1).seconds,
        "refusal": refusal,
    }


def test_lessons_and_verdicts_need_numpy_alone():
    root, program = Path(__file__).parents[1], [sys.executable, "-m", "tests.test_numpy_alone"]
    done = subprocess.run(program, cwd=root, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout.splitlines()[-1])
    assert found["verdicts"] == [*VERDICTS, "solved", "solved"]
    assert abs(found["best"] - 10) < 1e-6
    assert found["seconds"] > 0
    assert "cv.solve(problem, method, hooks=[hook])" in found["refusal"]


if __name__ == "__main__":
    sys.modules["scipy"] = sys.modules["clarabel"] = None
    del threading.Thread.start
    vars(time).pop("thread_time", None)
    from coneviz.basics import platform

    platform.HAS_THREADS = False
    print(json.dumps(observed()))
