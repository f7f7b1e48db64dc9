"""Links made with earlier releases, each stored with what it showed then."""

import json
from pathlib import Path

import pytest

from coneviz.course import links
from coneviz.lessons.catalogue import dashboard
from coneviz.widgets.readout import Readout
from tests.lessons import notebooks, student

FOLDER = Path(__file__).parent / "version_1"
STORED = json.loads((FOLDER / "links.json").read_text(encoding="utf-8"))
OF_STEPS = json.loads((FOLDER / "step_links.json").read_text(encoding="utf-8"))
"""From the second release: class links, made after choosing from the menus and a drag."""
RELABELLED = {
    "width after Step 6": "width after Rescale",
    "x to F": "deepest cut of F",
    "measured": "gain measured",
}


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


@pytest.mark.slow
@pytest.mark.parametrize("link", STORED, ids=[link["page"] for link in STORED])
def test_a_link_without_a_step_gives_its_settings_to_todays_notebook(link):
    without_steps = dashboard(link["page"])
    without_steps.open(link["state"])
    (page,) = notebooks.run(link["page"])
    page.open(link["state"])
    assert not page.header.notice
    for name in links.decode(link["state"]).settings.keys() & page.values.keys():
        assert page.values[name] == without_steps.values[name], name


@pytest.mark.slow
@pytest.mark.parametrize("link", OF_STEPS, ids=[link["step"] for link in OF_STEPS])
def test_a_released_link_to_a_step_shows_the_same_numbers_and_points(link):
    (lesson,) = notebooks.run(link["page"])
    lesson.open(link["state"])
    assert not lesson.header.notice and not lesson.current.shows_solutions
    assert (lesson.header.step, lesson.header.line) == (link["step"], link["line"])
    (readout,) = student.shown(lesson, Readout)
    then = {RELABELLED.get(label, label): text for label, text in link["readout"].items()}
    then.pop("y is in K if", None)  # It is a formula, and no number.
    assert then.items() <= readout.values.items()
    handles = {handle.id: handle.at for _, handle in student.handles(lesson)}
    assert handles.keys() == link["handles"].keys()
    for name, at in link["handles"].items():
        assert list(handles[name]) == pytest.approx(at, abs=1e-5)
