"""Links made with the first release, each stored with the runs that it opened then."""

import json
from pathlib import Path

import pytest

from coneviz.lessons.catalogue import dashboard

STORED = json.loads((Path(__file__).parent / "version_1" / "links.json").read_text())


@pytest.mark.slow
@pytest.mark.parametrize("link", STORED, ids=[link["page"] for link in STORED])
def test_a_released_link_opens_the_same_run_step_and_camera(link):
    page = dashboard(link["page"])
    page.open(link["state"])
    assert not page.header.notice
    for name in link["pictures"]:
        assert page.state.views[name]["camera"] == link["camera"]
    for name, then in link["runs"].items():
        player, _ = page.views.tracked[name]
        trace = player.trace
        assert player.step == then["step"] and not player.playing
        assert trace.x[player.step] == pytest.approx(then["x"], rel=1e-4, abs=1e-7)
        # The simple view turns with F, so there the same camera would show something else.
        assert not player.simple
        # The plain run magnifies rounding, so its end differs between processors in any release.
        if name != "plain":
            assert (len(trace), trace.rescalings) == (then["steps"], then["rescalings"])
            assert trace.x[-1] == pytest.approx(then["solution"], rel=1e-4, abs=1e-7)
