"""Every writer keeps the mode of the file that it replaces, and leaves a read-only one alone."""

import os
import stat
from pathlib import Path

import pytest

import coneviz as cv
from coneviz.basics.files import replacing
from coneviz.formats import save

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs the modes of POSIX")

WORK = Path(__file__).parents[1] / "course" / "version_1" / "work.json"
COMMANDS = {
    "marks.csv": ("marks", WORK, "-o"),
    "run.trace": ("solve", "wedge", "--trace"),
    "run.html": ("export", "wedge", "-o"),
}


def old_file(path, mode):
    path.write_text("old")
    path.chmod(mode)
    return path


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o755], ids=oct)
def test_the_mode_is_kept_and_the_draft_is_private(tmp_path, mode):
    path = old_file(tmp_path / "file", mode)
    (tmp_path / "link").symlink_to(path)
    with replacing(tmp_path / "link") as file:
        file.write(b"new")
        assert mode_of(Path(file.name)) == 0o600
    assert (path.read_text(), mode_of(path)) == ("new", mode)


def test_a_new_file_gets_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    save(cv.example("wedge"), tmp_path / "new.json")
    assert mode_of(tmp_path / "new.json") == mode_of(tmp_path / "usual")


def test_the_owner_and_the_group_are_kept(tmp_path):
    if os.geteuid() != 0:
        pytest.skip("only root can give a file away")
    path = old_file(tmp_path / "theirs.json", 0o640)
    os.chown(path, 1234, 5678)
    save(cv.example("wedge"), path)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


def test_a_read_only_file_is_refused(tmp_path):
    path = old_file(tmp_path / "problem.json", 0o444)
    with pytest.raises(cv.InputError, match="read-only"):
        save(cv.example("wedge"), path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_keeps_a_private_file_private(command, tmp_path, name):
    path = old_file(tmp_path / name, 0o600)
    assert command(*COMMANDS[name], path)[0] == 0
    assert path.read_bytes() != b"old" and mode_of(path) == 0o600


@pytest.mark.parametrize("name", [*COMMANDS, "index.html"])
def test_a_command_refuses_a_read_only_file_before_it_works(command, tmp_path, monkeypatch, name):
    for work in "cli.job.Job.solve", "cli.marks.read_work", "site.build.record":
        monkeypatch.setattr(f"coneviz.{work}", lambda *_, **__: pytest.fail("It began to work."))
    path = old_file(tmp_path / name, 0o444)
    (tmp_path / "index.ipynb").write_text('{"cells": [], "metadata": {}}')
    arguments = (
        [*COMMANDS[name], path] if name in COMMANDS else ["export", tmp_path, "-o", tmp_path]
    )
    status, _, errors = command(*arguments)
    assert status == 2 and f"{name}: it is read-only" in errors
    assert path.read_text() == "old"
