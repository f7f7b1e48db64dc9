"""Making a problem in a real browser: drag, type, upload, undo, and share."""

import gzip
import io
import random
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook
from playwright.sync_api import expect

import coneviz as cv
from coneviz.formats import loads
from coneviz.widgets.controls import METHODS
from tests.browser.course import (
    choose,
    control,
    copied_link,
    press,
    settled,
    slide,
    state_in,
    visit,
)
from tests.browser.harness import wait_until
from tests.formats.samples import SAMPLES, assert_same
from tests.lessons.playground import using

TAG, FORMULA = "<img src=x onerror=alert(1)>", "$\\bad{"


@pytest.fixture(scope="module")
def page(host, new_module_page):
    """One visit for the whole file. Each test begins by making a problem of its own."""
    return visit(new_module_page(), host.page_url("playground"))


def report(page):
    return page.locator(".coneviz-report")


def open_tab(page, name):
    control(page, "edit").get_by_role("checkbox").check()
    choose(page, "tab", name)


def pick(page, name, label):
    control(page, name).get_by_role("combobox").select_option(label=label)
    settled(page)


def upload(page, name, contents):
    page.locator(".coneviz-textbox [type=file]").set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": contents}
    )
    expect(page.locator(".coneviz-textbox [type=file]")).to_have_value("")
    settled(page)


def download(page, item):
    control(page, "download").get_by_text("Download").click()
    button = control(page, "download").get_by_role("button", name=item)
    expect(button).to_be_in_viewport(ratio=1)
    with page.expect_download() as started:
        button.click()
    return Path(started.value.path())


def answer(page):
    names, values = (report(page).locator(tag).all_text_contents() for tag in ("dt", "dd"))
    return {n: float(value.replace("−", "-")) for n, value in zip(names, values, strict=True)}


def pixel(page, point):
    """Where the editor's sketch shows this point."""
    stage = page.locator(".coneviz-editor .coneviz-stage")
    x, y = stage.evaluate("(stage, point) => stage.drawn.project(point)", point)
    box = stage.bounding_box()
    return box["x"] + x, box["y"] + y


def camera(page):
    return page.locator(".coneviz-player .coneviz-stage:visible").first.evaluate(
        "it => it.drawn.camera"
    )


def test_it_opens_on_typed_constraints_and_an_example_fills_the_first_screen(page):
    player = page.locator(".coneviz-player")
    first = cv.solve(loads(page.get_by_role("textbox", name="Constraints").input_value()))
    expect(player).to_have_attribute("data-step", str(len(first.trace) - 1))
    expect(player.get_by_role("slider", name="Step")).to_be_in_viewport(ratio=1)
    assert list(answer(page)) == ["x", "y"]
    control(page, "edit").get_by_role("checkbox").uncheck()
    pick(page, "example", "Polyhedral needle")
    box, row = player.bounding_box(), page.locator(".coneviz-bar").first.bounding_box()
    assert row["height"] < 45
    assert box["width"] > 1280
    assert 720 < box["y"] + box["height"] <= 768
    pick(page, "example", "Two friction cones")
    slide(page, "width", -3)
    expected = cv.solve(cv.example("friction", width=1e-3))
    expect(report(page)).to_contain_text(f"{expected.steps:,} oracle calls")
    player.get_by_role("slider", name="Step").fill("25")
    expect(player).to_have_attribute("data-step", "25")
    # The browser's NumPy rounds a little differently.
    assert np.allclose(cv.Trace.load(download(page, "The trace")).x, expected.trace.x)


def test_a_drag_that_closes_the_cone_says_so_at_once_and_can_be_undone(page):
    open_tab(page, "Draw")
    press(page, "new_2d")
    before = cv.load(download(page, "The problem"))
    page.locator('.coneviz-handle[data-id="turn-0"]').hover()
    page.mouse.down()
    page.mouse.move(*pixel(page, [0.0, -1.0]), steps=8)
    expect(report(page)).to_contain_text("No solution.")
    expect(report(page)).to_contain_text("Certificate")
    drawn = page.locator(".coneviz-editor .coneviz-stage").evaluate("stage => stage.drawn.shapes")
    loop = [shape for shape in drawn if shape.get("id", "").startswith("certificate")]
    assert loop[-1]["to"] == pytest.approx([0, 0], abs=1e-6)
    page.mouse.up()
    settled(page)
    closed = cv.Trace.load(download(page, "The trace"))
    assert closed.stop.status == "infeasible"
    assert closed.problem.A[0] == pytest.approx([0, -1], abs=0.02)

    page.keyboard.press("Control+z")
    expect(report(page)).to_contain_text("Solved")
    assert_same(cv.load(download(page, "The problem")), before)
    press(page, "redo")
    expect(report(page)).to_contain_text("No solution.")


def test_parts_are_added_edited_and_removed_in_3d(page):
    open_tab(page, "Matrices")
    press(page, "new_3d")
    press(page, "add_matrix")
    page.get_by_role("button", name="Remove a₁").click()
    expect(page.locator(".coneviz-parts li")).to_have_count(3)
    cell = page.get_by_label("C₂, matrix 1, row 1, column 2")
    cell.fill("one")
    cell.press("Enter")
    expect(page.locator(".coneviz-parts")).to_contain_text("'one' is not a number")
    expect(cell).to_have_value("one")
    expect(page.locator(".coneviz-player")).to_be_hidden()
    cell.fill("-1/4")
    cell.press("Enter")
    expect(page.get_by_label("C₂, matrix 1, row 2, column 1")).to_have_value("-0.25")
    problem = cv.load(download(page, "The problem"))
    assert problem.cone == cv.Product(cv.Orthant(1), cv.SecondOrder(3), cv.Semidefinite(2))
    assert problem.A[5, 0] == pytest.approx(-(2**0.5) / 4)


def test_clicks_place_two_classes(page):
    open_tab(page, "Points")
    press(page, "new_points")
    choose(page, "click", "■ Second")
    page.mouse.click(*pixel(page, [0.0, 1.0]))
    expect(page.locator(".coneviz-handle")).to_have_count(3)
    settled(page)
    w1, w2, b = answer(page).values()
    assert -w1 + w2 / 2 + b > 0 > w2 + b
    assert cv.load(download(page, "The problem")).A[2] == pytest.approx([0, -1, -1], abs=0.02)


def test_typed_constraints_survive_an_error_and_travel_in_a_link(page, new_page):
    text = "x − 2y ≥ 1\nnorm(x, 3y) < 0.8322"
    open_tab(page, "Type")
    box = page.get_by_role("textbox", name="Constraints")
    box.fill(text)
    expect(report(page)).to_contain_text("Non-strict signs are read as strict")
    settled(page)
    x, y = answer(page).values()
    assert x - 2 * y > 1
    assert np.hypot(x, 3 * y) < 0.8322

    box.fill(text + "\nx y < 2")
    expect(page.locator(".coneviz-textbox [role=alert]")).to_contain_text("Line 3")
    expect(page.locator(".coneviz-textbox mark")).to_have_text("3")
    expect(box).to_have_value(text + "\nx y < 2")
    expect(report(page)).to_have_text("No result. The text has a mistake.")
    expect(page.locator(".coneviz-player")).to_be_hidden()

    press(page, "undo")
    expect(box).to_have_value(text)
    assert answer(page) == {"x": x, "y": y}
    page.locator(".coneviz-player").get_by_role("slider", name="Step").fill("40")
    expect(page.locator(".coneviz-player")).to_have_attribute("data-step", "40")
    page.locator(".coneviz-player").get_by_role("button", name="Zoom in").first.click()
    other = visit(new_page(), copied_link(page))
    expect(other.locator(".coneviz-player")).to_have_attribute("data-step", "40")
    expect(other.get_by_role("textbox", name="Constraints")).to_have_value(text)
    assert answer(other) == {"x": x, "y": y}
    wait_until(lambda: camera(other) == pytest.approx(camera(page)), "the same camera")


def test_uploads_and_their_errors(page):
    open_tab(page, "File")
    sdpa = SAMPLES["small.dat-s"]
    upload(page, "small.dat-s.gz", gzip.compress(sdpa.encode()))
    expect(report(page).locator("dt")).to_have_text(["y1", "y2"])
    upload(page, "broken.dat-s", f"{sdpa}-1 2 1 1 1\n".encode())
    alert = page.locator(".coneviz-textbox [role=alert]")
    expect(alert).to_contain_text("Line 13: A negative matrix number marks an indicator")
    expect(page.get_by_role("textbox", name="The file's text")).to_have_value(f"{sdpa}-1 2 1 1 1\n")
    expect(page.locator(".coneviz-textbox mark")).to_be_in_viewport(ratio=0.9)
    upload(page, "huge.csv", bytes(7 * 2**20))
    expect(alert).to_contain_text("up to 6 MiB")
    press(page, "undo")
    assert_same(cv.load(download(page, "The problem")), loads(sdpa))

    run = cv.solve(cv.example("lyapunov"), seed=5)
    upload(page, "run.trace", run.trace.to_bytes())
    expect(report(page)).to_contain_text(f"{run.steps:,} oracle calls")
    expect(control(page, "seed").get_by_role("spinbutton")).to_have_value("5")


def test_a_workbook_is_read(page):
    workbook, file = Workbook(), io.BytesIO()
    for row in [("tall", "wide", "kind"), (1, 5, "a"), (2, 6, "a"), (5, 1, "b"), (7, 2, "b")]:
        workbook.active.append(row)
    workbook.save(file)
    open_tab(page, "File")
    upload(page, "sizes.xlsx", file.getvalue())
    expect(report(page).locator("dt")).to_contain_text(["tall", "wide"])


def test_a_large_table_with_its_choices_is_there_after_a_reload(page):
    generator = random.Random(0)
    rows = [
        f"{k % 3 + generator.random() / 2},{generator.random()},{'abc'[k % 3]}" for k in range(900)
    ]
    open_tab(page, "File")
    upload(page, "three.csv", "\n".join(["u,v,kind", *rows]).encode())
    page.get_by_label("Second class").select_option("c")
    page.get_by_role("checkbox", name="v", exact=True).uncheck()
    expect(report(page)).to_contain_text("Columns ignored: 'v'")
    settled(page)
    link = copied_link(page)
    assert len(link) > 15_000
    wait_until(lambda: page.evaluate("location.href") == link, "the address to follow")
    page.reload()
    expect(report(page)).to_contain_text("positive on 'a' and negative on 'c'")
    expect(report(page).locator("dt")).to_have_text(["w[u]", "b"])


def test_a_users_labels_stay_plain_text(page, new_page, tmp_path):
    table = f"{TAG},{FORMULA},kind\n1,1,{TAG}\n2,1,{TAG}\n4,3,{FORMULA}\n5,2,{FORMULA}\n"
    open_tab(page, "File")
    upload(page, f"{TAG}{FORMULA}.csv", table.encode())
    expect(report(page)).to_contain_text(f"positive on '{TAG}' and negative on '{FORMULA}'")
    expect(page.get_by_label("First class")).to_have_value(TAG)
    trace = cv.Trace.load(download(page, "The trace"))
    for tab in "Draw", "Matrices", "Points":
        choose(page, "tab", tab)
        expect(page.locator("img[src=x]")).to_have_count(0)

    cv.Player(trace).save(tmp_path / "run.html")
    exported = new_page()
    exported.goto((tmp_path / "run.html").as_uri())
    exported.get_by_role("slider", name="Step").fill(str(len(trace) - 1))
    expect(exported.locator("body")).to_contain_text(TAG)
    expect(exported.locator("img[src=x]")).to_have_count(0)


def test_a_long_run_shows_progress_and_yields_to_cancel_and_to_a_newer_change(page):
    progress = page.locator(".coneviz-progress").first
    pick(page, "example", "Second-order needle")
    slide(page, "width", -8)
    for ending in "cancel", "change":
        control(page, "method").get_by_role("combobox").select_option(label="Classical")
        expect(progress).to_contain_text("Solving… step")
        expect(progress).to_be_in_viewport(ratio=1)
        expect(page.locator(".coneviz-player")).to_be_hidden()
        if ending == "cancel":
            progress.get_by_role("button", name="Cancel").click()
            expect(page.locator(".coneviz-message").first).to_contain_text("Cancelled")
            expect(page.locator(".coneviz-player")).to_be_hidden()
            page.get_by_role("button", name="Run again").click()
            expect(progress).to_contain_text("Solving… step")
        pick(page, "method", "Ellipsoid")
        assert cv.Trace.load(download(page, "The trace")).settings.method == "ellipsoid"


def test_a_typed_objective_gets_a_slider_and_the_text_stays(page):
    text = "max 3x + 2y\nx + 4y < 8\n2x + y < 5\nx, y > 0"
    pick(page, "method", METHODS["rescaled"])
    open_tab(page, "Type")
    page.get_by_role("textbox", name="Constraints").fill(text)
    expect(page.locator(".coneviz-level")).to_contain_text("The best value is 8.285714")
    slide(page, "gap", -3)
    expect(page.locator(".coneviz-level")).to_contain_text("rescalings")
    x, y = answer(page).values()
    assert 8.277 < 3 * x + 2 * y < 58 / 7
    expect(page.locator(".coneviz-own")).to_have_attribute("data-kind", "region")
    expect(page.get_by_role("textbox", name="Constraints")).to_have_value(text)


def type_in(page, text):
    open_tab(page, "Type")
    page.get_by_role("textbox", name="Constraints").fill(text)
    settled(page)


def test_a_double_click_removes_one_constraint(page):
    type_in(page, "x > 1\ny > 1\nx + y < 4")
    open_tab(page, "Draw")
    page.get_by_role("button", name="Remove line 1").dblclick(delay=150)
    settled(page)
    expect(control(page, "add_matrix").locator("../..")).not_to_contain_text("removed nothing")
    open_tab(page, "Type")
    expect(page.get_by_role("textbox", name="Constraints")).to_have_value("y > 1\nx + y < 4")


def test_a_link_that_is_copied_in_the_middle_of_typing_holds_the_text(page):
    type_in(page, "x > 1")
    page.get_by_role("textbox", name="Constraints").fill("x > 1\ny >")
    assert state_in(copied_link(page)).settings["problem"]["text"] == "x > 1\ny >"


def test_the_answer_of_a_thin_region_is_a_solution_in_the_player_too(page):
    type_in(page, "x > 1000; y > 2000; x + y < 3000.001")
    x, y = answer(page).values()
    assert x > 1000 and y > 2000 and x + y < 3000.001
    expect(page.locator(".coneviz-own-values")).to_have_text(f"x = {x:,}, y = {y:,}")


def shown_problem(page):
    """The problem and its unknowns, as the Type or Matrices tab shows them. None: a mistake."""
    if page.locator(".coneviz-editor textarea").count():
        try:
            problem = loads(page.locator(".coneviz-editor textarea").input_value())
        except cv.InputError:
            return None
        return problem, using.unknowns_of(problem)
    parts, unknowns = [], None
    for item in page.locator(".coneviz-parts li").all():
        kind, names = item.locator("b").get_attribute("title"), item.locator("i").all_inner_texts()
        unknowns = names if kind == "semidefinite" else names[0][1:-2].split(", ")
        entries = item.locator("input").evaluate_all("all => all.map(one => one.value)")
        shape = (len(unknowns), 2, 2) if kind == "semidefinite" else (1, -1, len(unknowns))
        parts.append((kind, np.reshape(entries, shape)))
    return (using.from_fields(parts, unknowns), unknowns) if parts else None


def test_at_random_the_verdict_belongs_to_the_problem_in_the_editor(page):
    generator = random.Random(1)

    def upload_one():
        name = generator.choice(list(using.FILES))
        open_tab(page, "File")
        upload(page, name, using.FILES[name].encode())

    def drag():
        open_tab(page, "Draw")
        if (knobs := page.locator(".coneviz-editor .coneviz-handle")).count():
            knobs.first.hover()
            page.mouse.down()
            page.mouse.move(*pixel(page, [generator.uniform(-0.7, 0.7) for _ in "xyz"]), steps=3)
            page.mouse.up()

    def change_a_part():
        open_tab(page, "Matrices")
        if (fields := page.locator(".coneviz-matrix input")).count():
            fields.first.fill(str(generator.randint(2, 9)))
            fields.first.press("Enter")
            settled(page)
            page.locator(".coneviz-remove").last.click()

    def reload():
        link = copied_link(page)
        wait_until(lambda: page.evaluate("location.href") == link, "the address to follow")
        visit(page, link)

    moves = [
        *(lambda text=text: type_in(page, text) for text in (*using.TEXTS, using.BAD_TEXTS[0])),
        *[upload_one, drag, change_a_part, lambda: press(page, "undo")] * 2,
        lambda: pick(page, "example", "Polyhedral wedge"),
        lambda: pick(page, "method", METHODS["multirank"]),
        reload,
    ]
    generator.shuffle(moves)
    type_in(page, "x > 0; y > 0")
    verdicts = set()
    for move in moves:
        move()
        settled(page)
        choose(page, "tab", generator.choice(["Type", "Matrices"]))
        if "is a table" in page.locator(".coneviz-tab-notice").text_content():
            choose(page, "tab", "File")
        shown, headline = shown_problem(page), report(page).locator("b").inner_text()
        assert headline.startswith(using.VERDICTS) == (shown is not None)
        assert page.locator(".coneviz-player").is_visible() == (shown is not None)
        if shown is not None:
            names, values = (report(page).locator(tag).all_inner_texts() for tag in ("dt", "dd"))
            using.assert_verdict_fits(*shown, headline, zip(names, values, strict=True))
        verdicts.add(headline[:6])
    assert verdicts == {"Solved", "No sol", "No res"}


def test_text_that_is_typed_after_the_kernel_died_survives_a_reload(server, new_page):
    before = set(server.kernels())
    page = visit(new_page(), server.page_url("playground"))
    page.allow_errors("WebSocket", "Cannot send", "404", "[Kk]ernel")
    type_in(page, "x > 1\ny > 1")
    for kernel in set(server.kernels()) - before:
        kernel.kill()
    box = page.get_by_role("textbox", name="Constraints")
    box.press_sequentially("\nx + y < 1")
    expect(page.locator(".coneviz-player")).to_be_hidden()
    expect(report(page).locator("b")).to_be_hidden()
    page.get_by_role("button", name="Reload and keep my place").click()
    expect(report(page)).to_contain_text("No solution.")
    expect(box).to_have_value("x > 1\ny > 1\nx + y < 1")
    assert page.evaluate("Object.values(localStorage).join()").count("x + y") == 0
