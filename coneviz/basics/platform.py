"""What this Python has. In a browser it lacks threads, SciPy and Clarabel."""

import sys
from functools import cache
from importlib.util import find_spec

HAS_THREADS = sys.platform != "emscripten"


@cache
def is_installed(package: str) -> bool:
    return find_spec(package) is not None
