"""A cone of the user's own keeps its parameters: in comparisons, in traces and in problem files."""

import copy
import json
import re
from dataclasses import dataclass

import numpy as np
import pytest
from numpy.linalg import norm

import coneviz as cv
from coneviz.formats import loads
from coneviz.formats.problem_json import write_json
from tests.trace.archives import edited


class PNorm(cv.Cone):
    """‖ȳ‖_p ≤ y_last, with the textbook separator from Hölder's inequality."""

    def __init__(self, size, p=2):
        super().__init__(size)
        self.p = p

    @property
    def center(self):
        return np.eye(self.size)[-1]

    @property
    def dual(self):
        return PNorm(self.size, self.p / (self.p - 1))

    def lowest(self, y):
        head = y[:-1] if y[:-1].any() else np.eye(self.size - 1)[0]
        ray = np.append(-np.sign(head) * (np.abs(head) / norm(head, self.p)) ** (self.p - 1), 1)
        return ray @ y / norm(ray), ray / norm(ray)


class Keeping(cv.Orthant):
    def __init__(self, Anything, count=2):
        super().__init__(count)
        self.anything = Anything


@dataclass(frozen=True, eq=False)
class Record(cv.Orthant):
    size: int
    weight: float


def problem_of(cone):
    return cv.Problem(np.eye(cone.dim), cone)


def through_trace(problem):
    return cv.Trace.load(cv.solve(problem, "classical").trace.to_bytes()).problem


def through_json(problem):
    return loads(write_json(problem))


def test_cones_are_equal_if_their_parameters_are():
    assert PNorm(3, 4) != PNorm(3, 1.5)
    assert PNorm(3, 4) == PNorm(size=3, p=4.0) == copy.deepcopy(PNorm(3, 4))
    assert len({PNorm(3), PNorm(3, 2), PNorm(3, 4)}) == 2
    assert cv.Product(PNorm(3, 4)) != cv.Product(PNorm(3, 5))
    assert Keeping(np.arange(2000)) != Keeping(np.arange(2000) * (np.arange(2000) != 1000))
    assert repr(PNorm(3, 4)) == "PNorm(size=3, p=4)"


@pytest.mark.parametrize("reopened", [through_trace, through_json])
def test_files_keep_the_parameters(reopened):
    problem = reopened(problem_of(cv.Product(PNorm(3, 4), cv.Orthant(1), PNorm(3, 1.5))))
    assert [getattr(cone, "p", None) for cone in problem.cone.factors] == [4, None, 1.5]
    assert not problem.notes
    assert reopened(problem_of(Record(2, 0.5))).cone.weight == 0.5
    for value in (7, 0.1, np.inf, True, None, "Text", [1, 2.0], (1, (2,)), np.eye(2), PNorm(2, 3)):
        assert repr(reopened(problem_of(Keeping(value))).cone.anything) == repr(value)


@pytest.mark.parametrize("reopened", [through_trace, through_json])
def test_what_a_file_could_not_give_back_is_not_saved(reopened):
    changed = PNorm(3)
    changed.p = 4
    with pytest.raises(cv.InputError, match="no longer gives the same cone"):
        reopened(problem_of(changed))
    with pytest.raises(cv.InputError, match="its parameter Anything, which is a function"):
        reopened(problem_of(Keeping(lambda: 0)))


def test_only_a_file_with_parameters_needs_the_newest_version():
    versions = [json.loads(write_json(problem_of(c)))["version"] for c in (PNorm(3), cv.Orthant(3))]
    assert versions == [3, 2]


def test_an_older_file_says_which_defaults_were_taken():
    def as_version_2(header):
        header.update(version=2, cones=[header["cones"][0][:2]])

    data = cv.solve(problem_of(PNorm(3, 4)), "classical").trace.to_bytes()
    text = json.dumps({"blocks": [{"cone": "PNorm", "A": np.eye(3).tolist()}]})
    for problem in (cv.Trace.load(edited(data, "header", as_version_2)).problem, loads(text)):
        assert "taken to be PNorm(size=3, p=2)" in problem.notes[-1]


@pytest.mark.parametrize("parameters", [{"q": 1}, {"size": {"what": 1}}, [4], {"size": 0}, None])
def test_parameters_that_do_not_fit_the_class_are_refused(parameters):
    name = "PNorm" if parameters else "Record"
    block = {"cone": name, "parameters": parameters, "A": np.eye(3).tolist()}
    with pytest.raises(cv.InputError, match="Block 0"):
        loads(json.dumps({"blocks": [block]}))


def test_holders_separator_is_rejected_with_a_true_counterexample():
    with pytest.raises(cv.InputError, match=r"must return the least.*Hölder") as error:
        cv.check_cone(PNorm(3, 4))
    y, given, better = (
        np.array(json.loads(each)) for each in re.findall(r"\[.*?]", str(error.value))
    )
    assert given == pytest.approx(PNorm(3, 4).lowest(y)[1], abs=1e-2)
    assert norm(better[:-1], 4 / 3) == pytest.approx(better[-1], abs=1e-3)
    assert norm(better) == pytest.approx(1, abs=1e-3) and better @ y < given @ y - 1e-2
    assert "keeps the contract" in cv.check_cone(PNorm(3, 2))


def test_a_constructor_that_only_passes_its_size_on_has_no_parameters():
    class Passing(cv.Orthant):
        def __init__(self, *arguments, measure=norm, **keywords):
            super().__init__(*arguments, **keywords)

    for cone in (Passing(3), Passing(size=3)):
        assert through_trace(problem_of(cone)).cone == cone and repr(cone) == "Passing(3)"
