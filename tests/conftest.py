"""Fixtures and settings for every test."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The matrices are small and tests run side by side, so more threads only get in the way.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def project_root():
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared_data(project_root):
    """The folder of real problem files, which lies beside the project."""
    folder = project_root.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real problem files are not in ../shared/data")
    return folder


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
