import pytest

from coneviz.store import shelves


@pytest.fixture
def room(tmp_path, monkeypatch):
    """This process is a kernel of an empty room, and nothing has been prepared."""
    (tmp_path / "room").mkdir()
    monkeypatch.setenv(shelves.ROOM, str(tmp_path / "room"))
    monkeypatch.setenv(shelves.PREPARED, str(tmp_path / "prepared"))
    return tmp_path / "room"
