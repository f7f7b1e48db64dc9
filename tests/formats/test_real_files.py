"""Public files, written by other people: each gives its known answer through the command."""

import csv
import json

import numpy as np
import pytest

import coneviz as cv
from coneviz.formats import dumps, loads
from tests.formats.judge import cbf_holds, sdpa_holds
from tests.formats.samples import assert_same

pytestmark = pytest.mark.slow

MEASUREMENTS = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]


@pytest.fixture(params=["rescaled", "multirank"])
def solve_and_verify(command, tmp_path, request):
    def run(*arguments):
        trace = tmp_path / "run.trace"
        options = "--method", request.param, "--json", "--trace", trace
        status, output, notices = command("solve", *arguments, *options)
        assert status == 0, notices
        assert command("verify", trace)[0] == 0
        return json.loads(output), notices

    return run


@pytest.mark.parametrize(
    ("name", "n"),
    [
        ("truss1.dat-s", 7),
        ("truss4.dat-s", 13),
        ("control1.dat-s", 22),
        ("hinf1.dat-s", 14),
        ("hinf2.dat-s", 14),
        ("qap5.dat-s", 137),
        ("moi_example_A.dat-s", 3),
        ("scip_example_small.dat-s", 4),
        ("scip_example_TT.dat-s.gz", 38),
    ],
)
def test_sdpa_solutions_satisfy_the_file(shared_data, solve_and_verify, name, n):
    path = shared_data / "sdpa" / name
    result, notices = solve_and_verify(path)
    assert (result["status"], len(result["x"])) == ("solved", n)
    assert sdpa_holds(path, result["x"])
    assert sdpa_holds(path, [*result["answer"].values(), 1.0])
    assert not sdpa_holds(path, [-value for value in result["x"][:-1]] + [1e-30])
    assert ("Integer marks are relaxed" in notices) == name.startswith("scip")
    assert 0 < result["width"]["lower"] <= result["width"]["upper"] <= 1


@pytest.mark.parametrize(
    ("name", "n"),
    [("control3", 137), ("hinf15", 92), ("mcp100", 101), ("mcp250-1", 251), ("theta1", 105)],
)
def test_sdpa_files_that_are_slow_for_the_papers_method(shared_data, name, n):
    path = shared_data / "sdpa" / f"{name}.dat-s"
    result = cv.solve(cv.load(path), "multirank")
    assert cv.verify(result.trace)
    assert (result.status, len(result.x)) == ("solved", n)
    assert sdpa_holds(path, result.x)


@pytest.mark.parametrize("name", ["infp1", "moi_issue_1541"])
def test_sdpa_files_without_an_interior(shared_data, solve_and_verify, name):
    path = shared_data / "sdpa" / f"{name}.dat-s"
    result, _ = solve_and_verify(path)
    assert (result["status"], result["x"], result["width"]["lower"]) == ("infeasible", None, 0)
    problem, multiplier = cv.load(path), np.array(result["certificate"]["multiplier"])
    assert np.linalg.norm(problem.A.T @ multiplier) < 1e-7 * np.linalg.norm(multiplier)


@pytest.mark.parametrize(
    "name",
    [
        *("moi_example_A", "moi_example_B", "moi_example_C"),
        *("scip_example_cbf_mix", "scip_example_small_cbf"),
    ],
)
def test_cbf_solutions_satisfy_the_file(shared_data, solve_and_verify, name):
    path = shared_data / "cbf" / f"{name}.cbf"
    result, notices = solve_and_verify(path)
    assert result["status"] == "solved"
    assert cbf_holds(path.read_text(), result["answer"])
    assert not cbf_holds(path.read_text(), {key: -v for key, v in result["answer"].items()})
    assert ("Integer marks are relaxed" in notices) == name.startswith("scip")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("sdpa/scip_example_small_ind.dat-s", "indicator"), ("cbf/moi_example_D.cbf", "power cone")],
)
def test_what_is_not_supported_is_refused_by_name(shared_data, command, name, cause):
    status, output, errors = command("solve", shared_data / name)
    assert (status, output) == (2, "")
    assert cause in errors
    assert "Line " in errors


@pytest.mark.parametrize(
    ("name", "label", "classes", "features", "rows", "width"),
    [
        ("iris", 4, ("Iris-setosa", "Iris-versicolor"), [], 100, 0.123475),
        ("iris", 4, ("Iris-versicolor", "Iris-virginica"), [], 100, None),
        ("wine", 13, ("1", "2"), [], 130, 1.19734e-4),
        ("sonar", 60, ("M", "R"), [], 208, 3.38716e-4),
        ("banknote_authentication", 4, ("0", "1"), [], 1372, None),
        ("penguins", 0, ("Adelie", "Chinstrap"), MEASUREMENTS, 219, 2.09432e-5),
        ("penguins", 0, ("Adelie", "Gentoo"), MEASUREMENTS[:2], 274, 7.98843e-3),
    ],
)
def test_tables(shared_data, solve_and_verify, name, label, classes, features, rows, width):
    path = shared_data / "csv" / f"{name}.csv"
    chosen = ["--features", *features] if features else []
    result, _ = solve_and_verify(path, *chosen, "--label", label, "--classes", *classes)
    assert result["status"] == ("infeasible" if width is None else "solved")
    if width is None:
        assert len(result["certificate"]["multiplier"]) == rows
        return
    assert result["width"] == pytest.approx({"lower": width, "upper": width}, rel=1e-5)
    table = list(csv.reader(path.read_text().splitlines()))
    columns = [table[0].index(feature) for feature in features] or range(label)
    members = [row for row in table if row[label] in classes and row[columns[0]] != "NA"]
    points = np.array([[float(row[i]) for i in columns] + [1] for row in members])
    assert len(points) == rows
    assert np.sign(points @ result["x"]).tolist() == [
        1 if row[label] == classes[0] else -1 for row in members
    ]


def test_every_file_is_recognised_without_its_name_and_survives_as_json(shared_data):
    refused = ("moi_example_D", "scip_example_small_ind")
    paths = [path for path in shared_data.glob("*/*") if path.stem not in refused]
    assert len(paths) >= 26
    for path in paths:
        problem = cv.load(path)
        assert_same(loads(path.read_bytes()), problem)
        assert_same(loads(dumps(problem)), problem)
