"""Fixtures and settings for every test."""

import asyncio
import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests import real_files

# The matrices are small and tests run side by side, so more threads only get in the way.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The tests start many servers, and each would spend seconds on an import that it has no use for.
LEFT_OUT = str(Path(__file__).with_name("left_out"))
sys.path.insert(0, LEFT_OUT)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [LEFT_OUT, os.environ.get("PYTHONPATH")]))

# A shell starts its background jobs with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _without_the_browsers_loop(request):
    """Playwright leaves its event loop running, and a page would then work in the background.

    So a test without a browser would depend on whether one with a browser had come before it.
    """
    loop = None if "browser" in request.fixturenames else asyncio._get_running_loop()
    if loop:
        asyncio._set_running_loop(None)
    yield
    if loop:
        asyncio._set_running_loop(loop)


@pytest.fixture(scope="session")
def project_root():
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real problem files."""
    if not real_files.FOLDER.is_dir():
        pytest.skip(real_files.ABSENT)
    return real_files.FOLDER


@pytest.fixture
def command(capsys):
    """Run ``coneviz`` in this process: ``status, output, errors = command("solve", path)``."""
    from coneviz.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        output, errors = capsys.readouterr()
        return stop.value.code or 0, output, errors

    return run
