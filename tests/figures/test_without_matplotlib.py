"""Without matplotlib, as in a site, a player shows and saves itself, and a figure is refused."""

import sys

import pytest

import coneviz as cv


@pytest.fixture
def player(monkeypatch):
    for name in list(sys.modules):
        if name.startswith(("coneviz.figures", "matplotlib.")):
            monkeypatch.delitem(sys.modules, name)
    for name in ("matplotlib", "PIL", "quickjs"):
        monkeypatch.setitem(sys.modules, name, None)
    return cv.Player(cv.solve(cv.example("wedge")), step=3)


def test_the_player_is_shown_and_saved_as_html(player, tmp_path):
    data, _ = player._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data and "image/png" not in data
    player.save(tmp_path / "run.html")
    (download,) = player.obey({"figure": "run", "format": "html"}, []).buffers
    assert b'"step":3,' in download and download == (tmp_path / "run.html").read_bytes()


@pytest.mark.parametrize("suffix", ["svg", "pdf", "png", "gif"])
def test_a_figure_says_what_is_missing(player, tmp_path, suffix):
    with pytest.raises(cv.InputError, match=r"needs matplotlib.*install coneviz"):
        player.save(tmp_path / f"run.{suffix}")
    assert list(tmp_path.iterdir()) == []
