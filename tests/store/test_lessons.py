"""The real lessons, with the real store."""

import re
from pathlib import Path

import pytest

from coneviz.cli.prepare import prepare
from coneviz.lessons.catalogue import dashboard
from coneviz.store import codec, disk_cache
from coneviz.widgets import controls
from tests.benchmarks.student import offered
from tests.browser import harness
from tests.browser.client import get
from tests.lessons import notebooks


@pytest.mark.slow
def test_after_preparing_no_page_computes_a_shared_experiment_to_open(room, monkeypatch):
    prepare()
    computed = []
    monkeypatch.setattr(codec, "encode", lambda result: computed.append(result) or b"")
    dashboard("index").open()
    for name in notebooks.WITH_STEPS:
        [lesson] = notebooks.run(name)
        lesson.open()
        assert computed == [], name
    [lesson] = notebooks.run("07_the_race")
    lesson.open()
    lesson.settings["dimension"].value = 2
    assert computed


@pytest.mark.slow
def test_a_rooms_kernels_share_one_folder_which_goes_with_the_server(tmp_path):
    with harness.serve(harness.course_copy(tmp_path)) as server:
        address = server.add_notebook(
            "shares",
            "import os; from coneviz.store.runs import example, solve",
            f"print('ROOM', os.environ['{disk_cache.ROOM}'], solve(example('wedge')).seconds)",
        )
        first, second = (re.search(r"ROOM (\S+) ([\d.e-]+)", get(address).text) for _ in range(2))
        assert first[0] == second[0]
        assert Path(first[1]).stat().st_mode & 0o077 == 0
    assert not Path(first[1]).exists()


def test_the_load_test_draws_from_every_value_of_a_control():
    assert offered(controls.width(0.1, 0.01, 0.1).form()) == [
        *(0.01, 0.013, 0.016, 0.02, 0.025, 0.032, 0.04, 0.05, 0.063, 0.079, 0.1)
    ]
    assert len(offered(controls.Slider("r", "r", 0, 6, 4, step=0.1).form())) == 61
    assert len(offered(controls.seed().form())) == 10**6
