"""A site is written only if every notebook runs. The browser tests look at its pages."""

import pytest

from coneviz.basics.errors import InputError
from coneviz.site.build import build_site
from tests.browser.harness import write_notebook


def test_a_failing_notebook_is_named_and_nothing_is_written(tmp_path):
    write_notebook(tmp_path / "broken.ipynb", "open('litter', 'w').close()", "1 / 0")
    with pytest.raises(InputError, match=r"broken\.ipynb stops with ZeroDivisionError"):
        build_site(tmp_path, tmp_path / "site")
    assert [path.name for path in tmp_path.iterdir()] == ["broken.ipynb"]


@pytest.mark.parametrize("content", [b"", b"[1]", b"{}", b"\xff\xfe", b'{"nbformat": 4}'])
def test_a_file_that_is_no_notebook_is_named(tmp_path, content):
    (tmp_path / "odd.ipynb").write_bytes(content)
    with pytest.raises(InputError, match=r"odd\.ipynb is not a notebook"):
        build_site(tmp_path, tmp_path / "site")
