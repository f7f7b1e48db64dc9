import pytest

import coneviz as cv


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_options_make_the_run_that_is_drawn(command, tmp_path):
    status, _, _ = command("export", "wedge", "--width", "1e-3", "--seed", "4", "-o", "run.svg")
    result = cv.solve(cv.example("wedge", width=1e-3), seed=4)
    assert status == 0
    assert f"Step {len(result.trace) - 1:,}: solved" in (tmp_path / "run.svg").read_text("utf-8")


def test_a_saved_trace_is_shown_as_it_was_recorded(command, tmp_path):
    trace = cv.solve(cv.example("wedge"), "ellipsoid").trace
    trace.save("run.trace")
    assert command("export", "run.trace", "--step", "2", "-o", "run.svg")[0] == 0
    assert "Step 2: the ellipsoid is cut" in (tmp_path / "run.svg").read_text("utf-8")
    status, _, notices = command("export", "run.trace", "--seed", "1", "-o", "other.svg")
    assert status == 2 and "leave out --seed" in notices


def test_an_undecided_run_is_written_and_reported(command, tmp_path):
    (tmp_path / "homework.txt").write_text("x > 0\ny > 1000x\ny < 1001x\n")
    status, _, notices = command("export", "homework.txt", "--max-steps", "3", "-o", "run.html")
    assert status == 3 and "undecided" in notices
    assert "<title>homework" in (tmp_path / "run.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("needle -o run.jpg", "End the name in .html"),
        ("needle -o nowhere/run.png", "a folder that exists"),
        ("neadle -o run.png", "Did you mean needle?"),
        ("needle -o run.png --step 99999", "There is no step 99999"),
        ("needle -o run.gif --step 1", "leave out --step"),
        ("needle -o run.png --space dual", "Unknown space"),
        ("course -o site.html", "Name a folder"),
        ("course -o site --seed 1", "leave out --seed"),
        (". -o site", "no notebooks"),
    ],
)
def test_bad_input_writes_nothing(command, tmp_path, arguments, cause):
    status, _, notices = command("export", *arguments.split())
    assert status == 2 and cause in notices
    assert not list(tmp_path.iterdir())
