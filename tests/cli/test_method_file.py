"""``--method FILE.py:NAME``, and a run as CSV."""

import csv
import inspect
import json
import sys

import pytest

from tests.methods.functions import perceptron

WIDE = ("needle", "--width", 0.1)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [*sys.path])
    (tmp_path / "beside_mine.py").write_text(f"import numpy as np\n{inspect.getsource(perceptron)}")
    (tmp_path / "mine.py").write_text(
        "import beside_mine\nprint('loaded')\n"
        "def mine(system):\n    print('called')\n    return beside_mine.perceptron(system)\n"
        "def wrong(system, max_steps=3):\n    return max_steps\n"
        "if __name__ == '__main__':\n    raise SystemExit\n"
    )
    (tmp_path / "broken.py").write_text("x = 1\ndef f(:\n")
    (tmp_path / "raises.py").write_text("x = 1\nimport not_there\n")


def test_a_function_solves_and_its_trace_needs_no_file(command, tmp_path):
    status, output, notices = command(
        "solve", *WIDE, "--method", "mine.py:mine", "--json", "--trace", "t"
    )
    assert (status, json.loads(output)["status"]) == (0, "solved")
    assert "loaded" in notices and "called" in notices
    for name in ("mine.py", "beside_mine.py"):
        (tmp_path / name).unlink()
    assert command("verify", "t")[0] == command("export", "t", "-o", "run.html")[0] == 0
    assert "x = x + d" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_a_mistake_is_undecided_and_quotes_its_line(command):
    status, output, _ = command("solve", *WIDE, "--method", "mine.py:wrong")
    assert status == 3 and "Line 7 of wrong, “return max_steps”" in output


@pytest.mark.parametrize(
    ("method", "said"),
    [
        ("mine.py", "needs the function's name"),
        ("missing.py:f", "no Python file"),
        ("mine.py:other", "Choose one of mine, wrong."),
        ("broken.py:f", "Line 2 of broken.py is not Python"),
        ("raises.py:f", "Line 2 of raises.py raised ModuleNotFoundError"),
    ],
)
def test_a_bad_method_is_explained(command, method, said):
    status, _, notices = command("solve", *WIDE, "--method", method)
    assert status == 2 and said in " ".join(notices.split())


def test_a_new_run_and_its_saved_trace_give_the_same_table(command, tmp_path):
    command("solve", "needle", "--trace", "t")
    for source, name in (("needle", "new.csv"), ("t", "saved.csv")):
        assert command("export", source, "-o", name, "--with-width")[0] == 0
    text = (tmp_path / "new.csv").read_text()
    assert text == (tmp_path / "saved.csv").read_text()
    rows = list(csv.DictReader(text.splitlines()))
    assert rows[1]["kind"] == "perceptron step" and float(rows[0]["width"]) == pytest.approx(1e-4)


@pytest.mark.parametrize("flags", [("-o", "a.csv", "--step", 3), ("-o", "a.svg", "--with-width")])
def test_an_option_with_no_effect_on_a_table_is_refused(command, flags):
    assert command("export", "needle", *flags)[0] == 2
