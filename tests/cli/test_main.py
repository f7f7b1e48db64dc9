import subprocess
import sys

import pytest

from coneviz.cli import COMMANDS


def test_the_help_lists_every_command(command):
    status, output, _ = command("--help")
    assert status == 0
    assert all(f"  {name} " in output for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_explains_itself(command, name):
    status, output, _ = command(name, "--help")
    assert status == 0
    assert f"Usage: coneviz {name}" in output


def test_an_unknown_command_is_bad_input(command):
    status, _, errors = command("slove")
    assert status == 2
    assert "slove" in errors


def test_a_failure_of_the_system_is_one_line_that_names_the_file(command, tmp_path):
    (tmp_path / "file").touch()
    status, _, errors = command("lab", tmp_path / "file" / "folder")
    assert status == 2
    assert errors == f"coneviz: {tmp_path / 'file' / 'folder'}: Not a directory\n"


def test_the_help_loads_no_heavy_library():
    code = "import sys, coneviz.cli; coneviz.cli.build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ipywidgets", "jupyter_server", "matplotlib", "scipy", "voila"} & set(loaded)
