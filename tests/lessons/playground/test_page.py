"""The playground without a browser: requests are made as its widgets would make them."""

import gzip
import io

import numpy as np
import pytest
from openpyxl import Workbook

import coneviz as cv
from coneviz.basics.limits import MAX_LINK_LENGTH
from coneviz.course import links
from coneviz.formats import loads
from coneviz.lessons.playground import Playground, parts, running
from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.page import FIRST
from coneviz.lessons.playground.report import show_certificate
from coneviz.oracles.answers import Certificate
from coneviz.scenes import build_scene
from tests.formats.samples import SAMPLES, assert_same
from tests.lessons.playground.using import reopened, said, send, tool
from tests.methods.functions import perceptron


def test_the_run_is_the_one_that_the_controls_name(playground):
    settings = {"sigma": 0.25, "oracle": "newton", "seed": 4}
    playground.change({"example": "friction", "width": 1e-3})
    playground.change(settings)
    expected = cv.solve(cv.example("friction", width=1e-3), **settings)
    assert np.array_equal(playground.player.trace.x, expected.trace.x)
    assert np.array_equal(reopened(playground).player.trace.x, expected.trace.x)
    playground.example.value = "needle"
    assert playground.oracle.value == "auto"
    assert playground.trace.stop.status == "solved"


def test_the_rounded_answer_is_a_solution_too(playground):
    playground.change({"example": "needle", "width": 1e-8})
    shown = [float(text.replace("−", "-")) for _, text in playground.report.content["values"]]
    assert playground.problem.contains(shown)


def test_a_drag_undoes_as_one_and_shows_the_certificate_before_the_run(playground):
    draw = tool(playground, "draw")
    playground.editor.shapes.begin(2)
    start = playground.problem
    draw.sketch.drag("turn-0", [1, 0], done=False)
    draw.sketch.drag("turn-0", [0, -1], done=False)
    assert playground.trace is None
    assert "No solution." in said(playground)
    loop = [shape for shape in draw.sketch.shapes if shape.id.startswith("certificate")]
    assert len(loop) >= 2
    assert np.allclose([loop[0].start, loop[-1].to], 0)
    draw.sketch.drag("turn-0", [0, -1])
    assert playground.trace.stop.status == "infeasible"

    playground.undo()
    assert_same(playground.problem, start)
    playground.undo()
    assert (playground.document, playground.editor.undo.enabled) == (FIRST, False)
    playground.redo()
    playground.redo()
    assert playground.problem.A[0].tolist() == [0, -1]
    assert playground.trace.stop.status == "infeasible"


@pytest.mark.parametrize("name", ["product", "product-2d", "lyapunov", "two-classes", "infeasible"])
@pytest.mark.slow
def test_a_dragged_knob_stays_where_it_is_put(playground, name):
    playground.example.value = name
    sketch = tool(playground, "draw").sketch
    random = np.random.default_rng(0)
    for knob in [handle.id for handle in sketch.handles][-3:]:
        at = sketch.position(knob)
        target = at + 0.05 * random.normal(size=len(at))
        target *= np.linalg.norm(at) / np.linalg.norm(target)
        sketch.drag(knob, target)
        assert sketch.position(knob) == pytest.approx(target, abs=0.02)
    assert playground.example.value == "own"


def test_matrices_are_edited_cell_by_cell(playground):
    playground.edit(Document("x > 0; [[x, y], [y, z]] >> 0"))
    fields, before = tool(playground, "matrices").fields, playground.problem
    assert "not a number" in send(fields, {"cells": [[0, 0, 0, 0, "one"]]})
    assert "all zero" in send(fields, {"cells": [[0, 0, 0, 0, "0"]]})
    assert playground.problem is before
    cells = [[0, 0, 0, 0, "0"], [0, 0, 0, 1, "-1/4"], [1, 2, 1, 0, "0,5"]]
    assert send(fields, {"cells": cells}) == ""
    assert_same(playground.problem, loads("y < 0 + 3y/4; [[x, y + z/2], [y + z/2, z]] >> 0"))
    assert send(fields, {"remove": 0}) == ""
    send(fields, {"remove": 0})
    assert "one constraint at least" in playground.editor.shapes.bar.message
    for kind in cv.Orthant, cv.SecondOrder:
        playground.editor.shapes.add(kind)
    assert [part.cone.name for part in parts.split(playground.problem)] == [
        *("semidefinite", "orthant", "second_order")
    ]
    assert playground.trace.stop.status == "solved"


def test_points_are_placed_separated_and_erased(playground):
    points = tool(playground, "points")
    for at, shift in ([-1, 0], False), ([1, 0], True), ([0, 1], False):
        points.sketch.click(at, shift=shift)
    assert playground.problem.A.tolist() == [[-1, 0, 1], [-1, 0, -1], [0, 1, 1]]
    (line,) = (shape for shape in points.sketch.shapes if shape.id == "line")
    assert np.c_[line.points, [1, 1]] @ playground.trace.stop.x == pytest.approx([0, 0], abs=1e-9)
    assert playground.player.scene.own.kind == "points"
    points.sketch.drag("point-2", [2, 0])
    assert playground.trace.stop.status == "infeasible"
    points.mode.value = "erase"
    points.sketch.click([1.95, 0.05])
    assert (playground.problem.m, playground.trace.stop.status) == (2, "solved")


def test_a_mistake_stays_in_the_box_and_in_the_link_and_can_be_undone(playground):
    box, wrong = tool(playground, "type").view, "x - y >= 1\nx y > 2"
    assert send(box, {}, "x − y ≥ 1".encode()) == ""
    assert "read as strict" in playground.report.content["notes"][0]
    assert send(box, {}, wrong.encode()).startswith("Line 2")
    for page in playground, reopened(playground):
        shown = page.editor.type.view
        assert (shown.text, shown.error_line, page.problem) == (wrong, 2, None)
    for save in playground.save_problem, playground.save_trace:
        with pytest.raises(cv.InputError, match="to download"):
            save()
    playground.undo()
    assert (box.text, box.error) == ("x − y ≥ 1", "")


@pytest.mark.parametrize("bad", [b"x > 1 or x < 0", b" "])
def test_there_is_no_result_until_a_mistake_is_mended(playground, bad):
    box = tool(playground, "type").view
    send(box, {}, b"x > 1")
    solved = playground.report.content
    assert send(box, {}, bad)
    for change in {"seed": 3}, {"edit": False}, {"edit": True, "tab": "draw"}, {"tab": "points"}:
        playground.change(change)
        assert said(playground).startswith("No result. The text has a mistake.")
        assert not playground.report.has_run and not playground.report.content["values"]
    assert "Mend it under Type" in playground.editor.notice.text
    playground.change({"tab": "type", "seed": 0})
    send(box, {}, b"x > 1")
    assert playground.report.content == solved
    send(box, {}, bad)
    playground.example.value = "wedge"
    assert "Solved" in said(playground)
    playground.example.value = "own"
    assert box.text == bad.decode()


def test_a_bad_file_has_no_result(playground):
    box = tool(playground, "file").box
    assert send(box, {"file": "p.json"}, b"{")
    assert said(playground).startswith("No result. The file could not be read.")
    send(box, {"file": "p.json"}, SAMPLES["pair.json"].encode())
    assert "Solved" in said(playground)


def test_a_certificate_names_the_typed_lines(playground):
    send(tool(playground, "type").view, {}, b"y > 0\n\n2x < 2\nx > 3")
    assert "Lines 3 and 4 contradict each other" in said(playground)
    shares = playground.report.content["shares"]
    assert shares == [
        ("0.25 ×", "line 3", "2x < 2"),
        ("0.5 ×", "line 4", "x > 3"),
        ("1 ×", "1 > 0", "which always holds"),
    ]
    assert {"line 3", "line 4"} <= set(build_scene(playground.trace).refutation.names)
    send(playground.editor.type.view, {}, b"|x| + |2y| < 1\nx + 2y > 1")
    assert playground.report.content["shares"][0][2] == "−x − 2y + 1 > 0, from |x| + |2y| < 1"
    assert [tag.name for tag in parts.tags(loads("x > 0; y > x\n|x| < 1"))] == [
        *("x > 0", "y > x", "line 2")
    ]


def test_a_certificate_that_is_no_proof_only_bounds_the_width(playground):
    problem = loads("x > y\ny > x")
    nearly = Certificate(cv.solve(problem).certificate.multiplier, 1e-16, 1e-15)
    show_certificate(playground.report, problem, nearly)
    assert "no solution, or none wider than" in said(playground)
    assert "no x" not in said(playground).lower()


def test_the_verdict_on_a_table_says_that_a_column_was_left_out(playground):
    table = b"size,town,kind\n1,Ely,a\n2,Rye,b\n3,Ayr,a\n4,Hay,b\n"
    send(tool(playground, "file").box, {"file": "t.csv"}, table)
    assert playground.trace.stop.status == "infeasible"
    assert "'town'" in said(playground)


def test_sigma_follows_the_unknowns_unless_it_is_chosen(playground):
    playground.edit(Document("; ".join(f"x{i} > 0" for i in range(49))))
    assert playground.trace.settings.sigma == pytest.approx(0.1)
    playground.sigma.value = 1 / 8
    assert reopened(playground).trace.settings.sigma == 1 / 8


def test_a_workbook_is_uploaded_and_travels_in_the_link(playground):
    book, saved = Workbook(), io.BytesIO()
    for row in ["Harvest"], [], ["size", "kind"], [3, "ripe"], [4, "ripe"], [1, "raw"], [2, "raw"]:
        book.active.append(row)
    book.save(saved)
    file = tool(playground, "file")
    assert send(file.box, {"file": "fruit.xlsx"}, saved.getvalue()) == ""
    assert file.form.choices["values"] == ["ripe", "raw"]
    assert reopened(playground).problem.A.tolist() == [[3, 1], [4, 1], [-1, -1], [-2, -1]]
    assert "damaged" in send(file.box, {"file": "fruit.xlsx"}, saved.getvalue()[:-200])


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.slow
def test_every_format_is_uploaded_or_pasted_and_travels_in_the_link(playground, name):
    box, expected = tool(playground, "file").box, loads(SAMPLES[name])
    send(box, {"file": f"{name}.gz"}, gzip.compress(SAMPLES[name].encode("utf-16")))
    assert_same(reopened(playground).player.trace.problem, expected)
    playground.undo()
    send(box, {}, SAMPLES[name].encode())
    assert_same(playground.trace.problem, expected)


def test_a_tables_choices_are_offered_even_when_the_guess_fails(playground):
    file = tool(playground, "file")
    assert "label" in send(file.box, {"file": "t.csv"}, b"a,b,c\n1,2,3\n1,5,4\n7,6,5\n8,9,6\n")
    assert playground.problem is None
    send(file.form, {"label": 0})
    assert file.form.choices["values"] == ["1", "7", "8"]
    send(file.form, {"label": 0, "classes": ["8", "1"], "features": [2]})
    assert file.box.error == ""
    assert reopened(playground).problem.A.tolist() == [[-3, -1], [-4, -1], [6, 1]]


def test_an_uploaded_trace_is_shown_if_it_is_right(playground):
    box = tool(playground, "file").box
    trace = cv.solve(cv.example("friction"), sigma=0.25, seed=7, oracle="newton").trace
    assert send(box, {"file": "run.trace"}, trace.to_bytes()) == ""
    for shown in playground, reopened(playground):
        assert np.array_equal(shown.trace.x, trace.x)
    forged = cv.Trace(cv.example("needle"), trace.settings, trace._columns, trace.stop)
    assert send(box, {"file": "run.trace"}, forged.to_bytes()) != ""
    assert playground.trace is None
    playground.undo()
    assert np.array_equal(playground.trace.x, trace.x)


def test_an_uploaded_trace_of_a_function_is_shown_with_its_code(playground):
    trace = cv.solve(cv.example("needle", width=0.1), perceptron).trace
    assert send(tool(playground, "file").box, {"file": "run.trace"}, trace.to_bytes()) == ""
    assert playground.trace.settings.source == trace.settings.source
    assert "the function perceptron" in playground.bar.message


def test_a_visitor_cannot_name_a_file_on_the_server(playground, tmp_path):
    secret = tmp_path / "secret.json"
    secret.write_text(SAMPLES["pair.json"])
    box = tool(playground, "file").box
    assert "empty" in send(box, {"file": str(secret)})
    assert "Line 1" in send(box, {}, str(secret).encode())
    assert playground.problem is None
    for problem in str(secret), {"name": str(secret)}, {"name": str(secret), "text": ""}:
        other = Playground()
        other.open(links.encode(links.State({"example": "own", "problem": problem})))
        assert "no longer fits" in other.header.notice
        assert other.document in (FIRST, None)
    other = Playground()
    draft = {"name": str(secret), "text": str(secret), "is_draft": True}
    other.open(links.encode(links.State({"problem": draft})))
    assert other.problem is None


def test_a_trace_that_would_outgrow_its_memory_stops_with_a_message(playground, monkeypatch):
    monkeypatch.setattr(running, "MAX_PAGE_TRACE_BYTES", 100_000)
    playground.change({"example": "wedge", "method": "classical"})
    assert "Undecided. The trace has reached its memory limit" in said(playground)


def test_every_real_file_fits_in_a_link(shared_data, monkeypatch):
    monkeypatch.setattr(links, "MAX_LENGTH", MAX_LINK_LENGTH)  # As the browser writes it.
    for path in shared_data.glob("*/*"):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        state = links.State({"problem": Document(data.decode(), path.name).to_json()})
        assert links.decode(links.encode(state)) == state


def test_the_report_shows_how_the_text_was_read_and_tells_touching_from_contradiction(playground):
    box = tool(playground, "type").view
    send(box, {}, b"x + x <= 2 (wood)\nx >= 1")
    assert said(playground).startswith("No strict solution. “wood” (line 1) and line 2 cannot all")
    assert playground.report.content["reading"] == {
        "unknowns": "Read with the unknown x:",
        "lines": [("line 1 (wood)", "2x ≤ 2"), ("line 2", "x ≥ 1")],
    }
    send(box, {}, b"x <= 1\nx >= 2")
    assert said(playground).startswith("No solution. Lines 1 and 2 contradict")
    send(box, {}, b"x <= ")
    assert playground.report.content["reading"]["lines"] == []


def test_the_verdict_on_a_workbook_names_a_hidden_row_in_a_link_too(playground):
    book, data = Workbook(), io.BytesIO()
    for row in ("size", "kind"), (1, "a"), (2, "a"), (4, "b"), (5, "b"), (9, "a"):
        book.active.append(row)
    book.active.row_dimensions[6].hidden = True
    book.save(data)
    send(tool(playground, "file").box, {"file": "sizes.xlsx"}, data.getvalue())
    assert "hidden row 6" in said(playground).lower()
    assert said(reopened(playground)) == said(playground)
