import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coneviz as cv
from coneviz.formats import dumps, loads, save
from coneviz.problem import Objective, Origin, Place, Terms
from tests.formats.samples import SAMPLES, assert_same, refusal

CONES = st.builds(
    lambda kind, size: kind(size),
    st.sampled_from([cv.Orthant, cv.SecondOrder, cv.Semidefinite]),
    st.integers(1, 4),
)


def test_the_three_kinds_of_block():
    problem = loads(SAMPLES["pair.json"])
    assert problem.cone == cv.Product(cv.Orthant(1), cv.SecondOrder(3), cv.Semidefinite(2))
    assert problem.A[4:].tolist() == [[1, 0, 1], [0, 2**0.5, 0], [-1, 0, 1]]
    assert problem.name == "größe"


@given(st.lists(CONES, min_size=1, max_size=4), st.integers(1, 5), st.text(), st.integers(0, 999))
def test_what_is_written_reads_back_to_the_last_bit(cones, n, text, seed):
    random = np.random.default_rng(seed)
    cone = cv.Product(*cones) if len(cones) > 1 else cones[0]
    A = random.normal(size=(cone.dim, n)) * 10.0 ** random.integers(-200, 200, (cone.dim, n))
    terms = Terms((text, f"{text}'"), random.normal(size=(2, n)), random.normal(size=n), text)
    problem = cv.Problem(A, cone, name=text, notes=[text, "second"], terms=terms)
    again = loads(dumps(problem))
    assert_same(again, problem)
    assert (again.name, again.notes, again.terms.caption) == (text, problem.notes, text)
    assert again.answer(np.ones(n)) == problem.answer(np.ones(n))


def test_matrices_are_written_as_they_were_given():
    (*_, block) = json.loads(dumps(loads(SAMPLES["pair.json"])))["blocks"]
    assert block["matrices"] == [[[1, 0], [0, -1]], [[0, 1], [1, 0]], [[1, 0], [0, 1]]]


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path, first = tmp_path / "problem.json", loads("x > y")
    save(first, path)
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(cv.InputError, match="No space"):
        save(loads("y > x"), path)
    assert_same(cv.load(path), first)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ('{"cone": "orthant", "A": [[1, 2], [3]]}', "equal length"),
        ('{"cone": "orthant", "A": [1, 2]}', "must be a matrix"),
        ('{"cone": "orthant", "A": [[1, NaN]]}', "NaN"),
        ('{"cone": "orthant", "A": [[1, true]]}', "'true' where a number"),
        ('{"cone": "orthant", "A": [[0, 0]]}', "zero row"),
        ('{"cone": "orthant", "A": [[1, 2, 3]]}', "3 unknowns, but block 0 has 2"),
        ('{"cone": "orthant"}', 'needs "A"'),
        ('{"cone": "exponential", "A": [[1, 2]]}', "Unknown cone 'exponential'"),
        ('{"cone": "semidefinite", "matrices": [[[1, 2], [3, 4]]]}', "not symmetric"),
        ('{"cone": "semidefinite", "A": [[1, 2], [3, 4]]}', "rows"),
        ('{"cone": "orthant", "A": [[1, 2],]}', "column"),
    ],
)
def test_a_bad_block_is_refused_with_its_cause_and_line(block, cause):
    message = refusal(
        f'{{"version": 1, "blocks": [\n{{"cone": "orthant", "A": [[1, 0]]}},\n{block}]}}'
    )
    assert message.startswith("Line 3: ")
    assert cause in message


def test_versions_and_keys():
    text = SAMPLES["pair.json"]
    assert "version '4'" in refusal(text.replace('"version": 1', '"version": 4'))
    assert "stands twice" in refusal(text.replace('"version": 1', '"Name": ""'))
    assert loads(text.replace('"name"', '"title"')).notes == ("Unknown keys are ignored: 'title'.",)


def test_a_stored_file_of_version_1_opens_whole():
    path = Path(__file__).parent / "version_1" / "stored.json"
    stored, problem = json.loads(path.read_text()), cv.load(path)
    assert stored["version"] == 1
    assert json.loads(dumps(problem)) == {**stored, "version": 2}
    x, y, z = cv.solve(problem).answer.values()
    assert x + y + z == pytest.approx(3)
    assert min(x - 0.5, 2 * z - np.hypot(x, y), x * z - y * y) > 0


def with_origin():
    places = Place("line", 2, "|x| < y"), Place("line", 2, "|x| < y"), None
    objective = Objective("max", "3x + 1", (3.0, 0.0), 1.0)
    origin = Origin(places, (Place("line", 1, "z = 0"),), objective, "A column was left out.")
    return cv.Problem([[1, 1], [-1, 1], [0, 1]], cv.Orthant(3), origin=origin)


def test_the_origin_is_kept():
    again = loads(dumps(with_origin()))
    assert (again.origin, again.notes) == (with_origin().origin, ())


@pytest.mark.parametrize(
    "damage",
    [
        {"rows": [[2, None]]},
        {"rows": 3},
        {"caveat": None},
        {"objective": ["max", "x", [1], 0]},
        {"objective": ["max", "x", [1, float("nan")], 0]},
    ],
)
def test_an_origin_that_does_not_fit_is_refused(damage):
    document = json.loads(dumps(with_origin()))
    document["origin"].update(damage)
    assert '"origin"' in refusal(json.dumps(document))
