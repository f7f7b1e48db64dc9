import pytest

from coneviz.store import disk_cache


@pytest.fixture
def room(tmp_path, monkeypatch):
    """This process is a kernel of an empty room, and nothing has been prepared."""
    (tmp_path / "room").mkdir()
    monkeypatch.setenv(disk_cache.ROOM, str(tmp_path / "room"))
    monkeypatch.setenv(disk_cache.PREPARED, str(tmp_path / "prepared"))
    return tmp_path / "room"
