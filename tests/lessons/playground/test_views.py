"""Type, Draw, Matrices, Points and File are views of one problem."""

import json
from pathlib import Path

import numpy as np
import pytest

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.formats import loads
from coneviz.lessons.playground import Playground, running
from coneviz.lessons.playground.writing import written
from tests.formats.samples import assert_same
from tests.lessons.playground.using import FILES, from_fields, reopened, said, send, tool, type_in

TRIANGLE = "x > 1; y > 1; x + y < 4"
TABLE = FILES["fruit.csv"].encode()
LINKS = json.loads((Path(__file__).parents[1] / "version_1" / "playground_links.json").read_text())


def answer(playground):
    values = playground.report.content["values"]
    return {name: float(text.replace("−", "-")) for name, text in values}


def at_last_step(playground):
    return playground.player.step == len(playground.trace) - 1


def own_words(playground):
    own = playground.player.scene.own
    return own.texts[own.said[playground.player.step]]


def test_it_opens_on_a_typed_problem_and_shows_each_result_at_its_last_step(playground):
    assert playground.editor.type.view in playground.editor.view.children[1].children
    assert playground.editing.value and list(answer(playground)) == ["x", "y"]
    assert_same(loads(playground.editor.type.view.text), playground.trace.problem)
    assert at_last_step(playground) and own_words(playground) == "Inside the region"
    for change in {"method": "ellipsoid"}, {"example": "wedge"}:
        playground.player.step = 1
        playground.change(change)
        assert at_last_step(playground)


@pytest.mark.slow
@pytest.mark.parametrize("link", LINKS, ids=[link["about"] for link in LINKS])
def test_a_released_link_opens_what_it_did(link):
    page = Playground()
    page.open(link["state"])
    assert not page.header.notice
    assert {name: page.settings[name].value for name in link["settings"]} == link["settings"]
    assert pytest.approx(np.array(link["A"])) == page.trace.problem.A
    assert (page.player.step, len(page.trace)) == (link["step"], link["steps"])
    assert page.trace.x[page.player.step] == pytest.approx(link["x"], rel=1e-4, abs=1e-7)


@pytest.mark.parametrize("change", ["example", "drag", "cell"])
def test_the_text_follows_a_change_made_elsewhere(playground, change):
    box = type_in(playground, "x > 1; y > 1; x + y < 1")
    assert said(playground).startswith("No solution.")
    if change == "example":
        playground.example.value = "wedge"
    elif change == "drag":
        tool(playground, "draw").sketch.drag("turn-2", [-0.2, -0.2, 0.96])
    else:
        send(tool(playground, "matrices").fields, {"cells": [[2, 0, 0, 2, "3"]]})
    playground.change({"tab": "type"})
    assert said(playground).startswith("Solved")
    assert pytest.approx(playground.trace.problem.A, rel=1e-13) == loads(box.text).A


def test_removing_a_line_keeps_the_names_and_the_region(playground):
    box, draw = type_in(playground, TRIANGLE), tool(playground, "draw")
    assert [part["name"] for part in draw.chips.content["parts"]] == TRIANGLE.split("; ")
    assert draw.sketch.shapes[0].names == ("x", "y", "s")
    send(draw.chips, {"remove": 0})
    assert list(answer(playground)) == ["x", "y"]
    assert playground.player.scene.own.kind == "region"
    points = tool(playground, "points").sketch
    assert "not about two classes" in playground.editor.notice.text
    assert not points.handles and not any(len(getattr(s, "points", ())) for s in points.shapes)
    playground.change({"tab": "type"})
    assert (box.text, playground.editor.notice.text) == ("y > 1; x + y < 4", "")


@pytest.mark.parametrize(
    ("before", "request_", "after"),
    [
        (
            "# plan\nmax 3x + 2y\nx + 4y <= 8 (wood)  # oak\n2*x + y ≤ 5\nx, y > 0",
            {"cells": [[0, 0, 0, 2, "9"]]},
            "# plan\nmax 3x + 2y\nwood: x + 4y < 9  # oak\n2*x + y ≤ 5\nx, y > 0",
        ),
        ("max x s.t. 0 < x < 1, y >= x", {"remove": 0}, "max x; x < 1; y >= x"),
        ("x > 1\ny > 1", {"remove": 1}, "x + 0y > 1"),
        ("x > 0\ny > 0\nx + y < 4", {"remove": 2}, "x > 0\ny > 0"),
        ("|x| < 1\ny > x", {"cells": [[1, 0, 0, 0, "-2"]]}, "|x| < 1\n2x - y < 0"),
        ("x*y > 1\nx > 0", {"remove": 1}, "norm(-0.5x + 0.5y, 1) < 0.5x + 0.5y"),
        ("x +\n y < 1  # sum\nx > 0", {"cells": [[0, 0, 0, 0, "-2"]]}, "# sum\n2x + y < 1\nx > 0"),
        (
            "\\begin{cases} a \\le \\frac{1}{2} \\\\\n b > a \\end{cases}",
            {"cells": [[1, 0, 0, 2, "1"]]},
            "a \\le \\frac{1}{2}\na - b < 1",
        ),
        ("[[x, 1], [1, y]] >> 0", {"cells": [[0, 2, 0, 1, "0.3"]]}, "[[x, 0.3], [0.3, y]] >> 0"),
    ],
)
def test_an_edit_under_matrices_rewrites_no_more_text_than_it_must(
    playground, before, request_, after
):
    box = type_in(playground, before)
    assert send(tool(playground, "matrices").fields, request_) == ""
    playground.change({"tab": "type"})
    assert box.text == after


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_written_out_to_its_last_digits(name):
    problem = cv.example(name, 1e-8)
    again = loads(written(problem))
    found = cv.solve(again, "multirank")
    assert found.status == cv.solve(problem, "multirank").status
    if problem.terms is None:
        assert pytest.approx(problem.A, rel=1e-13) == again.A
    else:
        assert sorted(again.terms.names) == sorted(problem.terms.names)


def test_an_edited_example_keeps_its_names(playground):
    playground.example.value = "elliptope"
    fields = tool(playground, "matrices").fields
    assert fields.content["unknowns"] == ["x", "y", "z", "1"]
    send(fields, {"remove": 2})
    assert list(answer(playground)) == ["x", "y", "z"]
    assert playground.player.scene.own.kind == "solid"
    assert "correlations" not in said(playground)


@pytest.mark.parametrize(
    ("text", "tab", "reason"),
    [
        ("a + b + c + d > 0", "draw", "this problem has 4"),
        ("x + y + z = 1; x, y, z > 0", "draw", "equalities"),
        ("norm(x, y) + norm(x - 1, y) < 2", "matrices", "sum of norms"),
        ("; ".join(f"x + {k}y > 0" for k in range(1, 20)), "matrices", "too many"),
        ("u,v,w,kind\n1,2,3,a\n2,1,3,a\n4,5,1,b\n5,5,2,b", "points", "Tick two under File"),
        (TABLE.decode(), "type", "is a table"),
    ],
)
def test_a_view_that_cannot_show_the_problem_says_so(playground, text, tab, reason):
    send(tool(playground, "file").box, {}, text.encode())
    assert playground.editor.notice.text == ""
    playground.change({"tab": tab})
    assert reason in playground.editor.notice.text


def test_a_point_that_is_moved_keeps_the_names_of_its_table_or_its_text(playground):
    send(tool(playground, "file").box, {"file": "fruit.csv"}, TABLE)
    points = tool(playground, "points").sketch
    points.drag("point-0", [0, 0])
    assert list(answer(playground)) == ["w[size]", "w[weight]", "b"]
    assert [shape.legend for shape in playground.player.scene.own.backdrop[1:]] == ["raw", "ripe"]
    box = type_in(playground, "w1 + b > 0\n2w2 + b < 0")
    playground.change({"tab": "points"})
    assert points.position("point-1").tolist() == [0, 2]
    points.drag("point-1", [-1, 1.5])
    playground.change({"tab": "type"})
    assert box.text == "w1 + b > 0\nb - w1 + 1.5w2 < 0"


def test_a_thin_region_is_shown_in_the_digits_that_it_needs(playground):
    type_in(playground, "x > 1000; y > 2000; x + y < 3000.001")
    x, y = playground.player.scene.own.values[playground.player.step]
    assert x > 1000 and y > 2000 and x + y < 3000.001
    assert answer(playground) == {"x": x, "y": y}
    content = tool(playground, "matrices").fields.content
    shown = [(part["kind"], part["matrices"]) for part in content["parts"]]
    assert from_fields(shown, content["unknowns"]).contains([x, y, 1])


def test_a_table_gets_its_line_at_one_scale_or_is_told_that_there_is_none(playground):
    box = tool(playground, "file").box
    send(box, {"file": "fruit.csv"}, TABLE)
    assert own_words(playground) == "Every point is on its own side"
    values = playground.player.scene.own.values[playground.player.step]
    assert values.tolist() == list(answer(playground).values())
    send(box, {"file": "fruit.csv"}, TABLE + b"1.5,1,ripe\n")
    assert said(playground).startswith("No solution. No line separates the classes.")
    assert own_words(playground) == "No line separates the classes"


def test_a_pasted_table_loses_the_last_files_name_and_keeps_its_choices(playground):
    file = tool(playground, "file")
    send(file.box, {"file": "fruit.csv"}, TABLE)
    send(file.form, {"label": 2, "classes": ["ripe", "raw"], "features": [1]})
    assert (file.box.remark, playground.player.title) == ("fruit.csv", "fruit")
    send(file.box, {}, TABLE + b"6,4,ripe\n")
    assert file.box.remark == playground.player.title == "Pasted text"
    assert list(answer(reopened(playground))) == ["w[weight]", "b"]


def test_no_advice_names_a_setting_that_the_page_lacks(playground, monkeypatch):
    monkeypatch.setattr(running, "MAX_PAGE_STEPS", 500)
    playground.change({"example": "needle", "method": "classical"})
    for words in said(playground), playground.player.scene.message:
        assert "ran out" in words and "coneviz solve" in words and "max_steps" not in words


def test_a_click_on_a_list_that_has_changed_removes_nothing_and_says_so(playground):
    type_in(playground, TRIANGLE)
    chips = tool(playground, "draw").chips
    click = {"remove": 0, "edition": chips.edition}
    send(chips, click)
    send(chips, click)
    assert len(chips.content["parts"]) == 2
    assert "removed nothing" in playground.editor.shapes.bar.message


def test_a_refused_entry_withdraws_the_result_while_it_is_in_view(playground):
    assert send(tool(playground, "matrices").fields, {"cells": [[0, 0, 0, 0, "one"]]})
    playground.seed.value = 2
    assert said(playground).startswith("No result.") and not playground.report.content["values"]
    playground.change({"tab": "type"})
    assert said(playground).startswith("Solved")


def test_a_drag_speaks_of_an_interior_and_not_of_an_open_cone(playground):
    type_in(playground, TRIANGLE)
    tool(playground, "draw").sketch.drag("turn-2", [-0.2, -0.2, 0.96], done=False)
    assert said(playground).startswith("F has an interior. Its width is")
    assert not playground.report.has_run
