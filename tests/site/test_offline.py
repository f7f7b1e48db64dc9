"""offline.js never takes the place of a user's file. The browser tests run it."""

import pytest

from coneviz.basics.errors import InputError
from coneviz.site.build import build_site
from coneviz.site.offline import remove_offline_script, write_offline_script
from tests.browser.harness import write_notebook


def test_a_users_own_file_is_neither_replaced_nor_removed(tmp_path):
    write_notebook(tmp_path / "one.ipynb", "1")
    (tmp_path / "offline.js").write_text("mine")
    with pytest.raises(InputError, match="Rename your file"):
        build_site(tmp_path, tmp_path, live=True)
    remove_offline_script(tmp_path)
    assert (tmp_path / "offline.js").read_text() == "mine"


def test_the_worker_of_an_earlier_export_is_removed(tmp_path):
    write_offline_script(tmp_path, [], [])
    assert (tmp_path / "offline.js").exists()
    remove_offline_script(tmp_path)
    assert list(tmp_path.iterdir()) == []
