"""A beginner's mistakes: each ends the run with the line and what to do, and keeps the steps."""

import inspect

import numpy as np
import pytest

import coneviz as cv
from coneviz.figures.engine import Engine

PROBLEM = cv.example("needle", width=0.1)
X = np.array([1.0, 0.0, -1.0])

MISTAKES = {
    "X": "not inside F: the oracle has a cut of depth",
    "np.zeros(3)": "not inside F: the oracle has a cut through it",
    "None": "End the function with `return x`",
    "np.ones(4)": "shape (4,), but x must be a vector of system.n = 3 numbers",
    "np.ones((3, 1))": "Use x.ravel()",
    "(X, 5)": "not an array of real numbers",
    "X * np.nan": "returns an x that has NaN",
    "system.cut(X * np.nan)": "gives system.cut an x that has NaN",
    "system.cut(X + 1j)": "not an array of real numbers",
    "system.cut(None)": "A helper with no `return`",
    "system.cut(1e200 * X)": "grown to about 1e+200",
    "system.deep_cut(0 * X, 0.1)": "has no direction",
    "system.deep_cut(X, -1)": "t = -1",
    "system.deep_cut(X)": "missing 1 required positional argument: 't'",
    "system.rescale(np.outer(X, X))": "singular",
    "system.rescale(np.zeros((3, 3)))": "singular",
    "system.rescale(X)": "must be a matrix of shape (3, 3)",
    "system.rescale(np.full((3, 3), np.inf))": "an infinite entry",
    "system.A": "It has n, random, cut(x)",
    "X + None": "test for None",
    "bool(system.cut(X))": "`d is not None`",
    "1 / 0": "raised ZeroDivisionError: division by zero.",
    "print('Found x with', y)": "raised NameError",
    "sys.exit(2)": "raised SystemExit",
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_named_with_its_line(mistake, tmp_path):
    from coneviz.cli.method_file import method_in

    file = tmp_path / "mine.py"
    file.write_text(
        f"import sys, numpy as np\nX = np.array({X.tolist()})\n"
        f"def mine(system):\n    system.cut(X)\n    return {mistake}\n"
    )
    result = cv.solve(PROBLEM, method_in(f"{file}:mine"))
    assert (result.status, result.x) == ("undecided", None)
    assert result.message.startswith(f"Line 5 of mine, “return {mistake}”, ")
    assert MISTAKES[mistake] in result.message
    assert result.steps >= 1 and cv.verify(cv.Trace.load(result.trace.to_bytes()))


def test_the_steps_before_an_error_in_a_helper_can_be_played():
    def update(x, d):
        return x + d[5]

    def mine(system):
        return update(X, system.cut(X))

    result = cv.solve(PROBLEM, mine)
    line = inspect.getsourcelines(update)[1] + 1
    assert result.message.startswith(f"Line {line} of update, “return x + d[5]”, raised IndexError")
    engine = Engine(result)
    assert "gets a cut" in engine.describe(1)["sentence"]
    assert engine.describe(-1)["sentence"] == result.message


def test_the_return_that_was_taken_is_named():
    def two_ways(system):
        if system.cut(X) is not None:
            return X
        return -X

    def asks_nothing(system):
        x = np.ones(2)
        x[0] = 0
        return x

    assert "“return X”" in cv.solve(PROBLEM, two_ways).message
    assert "“return x”" in cv.solve(PROBLEM, asks_nothing).message


def test_an_answer_in_the_original_space_is_told_apart():
    answer = cv.solve(PROBLEM).x

    def multiplies_by_b(system):
        system.rescale(-np.eye(3))
        return answer

    assert "coneviz multiplies it by B" in cv.solve(PROBLEM, multiplies_by_b).message


def test_space_cannot_be_stretched_past_double_precision():
    def stretching(system):
        while True:
            system.rescale(np.eye(3) + 1e3 * np.outer(X, X))

    result = cv.solve(PROBLEM, stretching)
    assert "further than double precision" in result.message and cv.verify(result.trace)
    assert Engine(result).describe(-2)["sentence"].startswith("Line")


def yielding(system):
    yield system.cut(X)


@pytest.mark.parametrize(
    ("method", "said"),
    [
        (yielding, "has `yield`"),
        (lambda: X, "one argument"),
        (lambda system, sigma: X, "functools.partial"),
        (print, "written in Python"),
        (dict, "written in Python"),
        ("function", "Unknown method"),
    ],
)
def test_what_cannot_be_a_method_is_refused_at_once(method, said):
    with pytest.raises(cv.InputError, match=said):
        cv.solve(PROBLEM, method)
