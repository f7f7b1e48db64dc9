import numpy as np
import pytest

import coneviz as cv
from coneviz.formats import dumps, loads, save
from coneviz.problem import Terms
from tests.formats.samples import refusal

SMALL = '{"blocks": [{"cone": "orthant", "A": {"shape": [1, 2], "entries": [[0, 1, 5]]}}]}'


def test_a_large_sparse_problem_is_small_and_keeps_every_bit():
    random, cone = np.random.default_rng(0), cv.Semidefinite(40)
    A = np.where(random.random((cone.dim, 200)) < 0.01, random.normal(size=(cone.dim, 200)), 0.0)
    A[0, 0] = -0.0
    terms = Terms(tuple(f"v{i}" for i in range(200)), np.eye(200))
    text = dumps(cv.Problem(A, cone, terms=terms))
    again = loads(text)
    assert len(text) < A.size
    assert (again.cone, again.A.tobytes()) == (cone, A.tobytes())
    assert (again.terms.matrix == np.eye(200)).all()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[1, 2]", "[1e9, 2]", "1,000,000,000 rows"),
        ("[1, 2]", "[1.5, 2]", "whole numbers"),
        ("shape", "size", 'needs just "shape"'),
        ("[0, 1, 5]", "[0, 2, 5]", "Entry 0"),
        ("[0, 1, 5]", "[0, 1, true]", "Entry 0"),
        ("[0, 1, 5]", "[0, 1, 5], [0, 1, 6]", "Entry 1"),
        ("5", "NaN", "NaN"),
    ],
)
def test_faults_are_named(old, new, cause):
    assert loads(SMALL).A.tolist() == [[0, 5]]
    assert cause in refusal(SMALL.replace(old, new))


def test_what_could_not_be_opened_is_not_saved(tmp_path):
    with pytest.raises(cv.InputError, match="1,001 unknowns"):
        save(cv.Problem(np.ones((1, 1001)), cv.Orthant(1)), tmp_path / "wide.json")
    assert not list(tmp_path.iterdir())
