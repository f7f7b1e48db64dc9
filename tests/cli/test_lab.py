from types import SimpleNamespace

import pytest
from jupyterlab.labapp import LabApp

from coneviz.course.contents import stock_course
from coneviz.server import settings
from coneviz.server.notebooks import course_folder


@pytest.fixture(autouse=True)
def launches(monkeypatch):
    calls = []

    def initialize_server(arguments, config):
        return SimpleNamespace(start=lambda: calls.append(arguments))

    monkeypatch.setattr(LabApp, "initialize_server", initialize_server)
    monkeypatch.setattr(settings, "prepare_environment", lambda: None)
    return calls


def test_every_notebook_is_copied_to_the_home_folder(command, launches, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    folder = tmp_path / "coneviz-notebooks"
    status, output, _ = command("lab")
    assert status == 0
    assert str(folder) in output
    assert {path.name for path in folder.iterdir()} == {page.file for page in stock_course().pages}
    assert f"--ServerApp.root_dir={folder}" in launches[0]


def test_edits_are_kept_and_deleted_notebooks_come_back(command, tmp_path):
    command("lab", tmp_path)
    edited, deleted = tmp_path / "index.ipynb", tmp_path / "playground.ipynb"
    edited.write_text("my notes")
    deleted.unlink()
    _, output, _ = command("lab", tmp_path)
    assert edited.read_text() == "my notes"
    assert deleted.read_bytes() == (course_folder() / deleted.name).read_bytes()
    assert "(1 new)" in output
    assert "Kept your version of index.ipynb." in output


def test_a_file_is_not_taken_for_a_folder(command, launches, tmp_path):
    (tmp_path / "notes").write_text("mine")
    status, _, errors = command("lab", tmp_path / "notes")
    assert (status, launches) == (2, [])
    assert "is a file" in errors


def test_a_course_of_ones_own_is_opened_as_it_is(command, launches, tmp_path):
    assert command("lab", tmp_path, "--no-copy")[0] == 2
    command("new", tmp_path / "09_mine")
    assert command("lab", tmp_path, "--no-copy")[0] == 0
    assert [path.name for path in tmp_path.iterdir()] == ["09_mine.ipynb"]
    assert "--LabApp.default_url=/lab/tree/09_mine.ipynb" in launches[0]
