import numpy as np
import pytest
from scipy import sparse

import coneviz as cv
from coneviz.problem import Terms

QUADRANT = cv.Problem(np.eye(2), cv.Orthant(2))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cv.Problem(np.eye(2), cv.Orthant(3)), r"2 rows, but Orthant\(3\) needs 3"),
        (lambda: cv.Problem([1, 2], cv.Orthant(2)), "must be a matrix"),
        (lambda: cv.Problem([[1, 2], [3]], cv.Orthant(2)), "equal length"),
        (lambda: cv.Problem([[1j]], cv.Orthant(1)), "real numbers"),
        (lambda: cv.Problem([["1"]], cv.Orthant(1)), "real numbers"),
        (lambda: cv.Problem([[1, np.nan]], cv.Orthant(1)), r"NaN at \[0, 1\]"),
        (lambda: cv.Problem([[np.inf]], cv.Orthant(1)), "infinite"),
        (lambda: cv.Problem([[1, 0], [0, 0]], cv.Orthant(2)), "Row 1 .* zero row"),
        (lambda: cv.Problem(np.ma.masked_equal([[1, 9]], 9), cv.Orthant(1)), "masked"),
        (lambda: cv.Problem([np.ma.masked_equal([1, 9], 9)], cv.Orthant(1)), "masked"),
        (lambda: cv.Problem([[1, np.ma.masked]], cv.Orthant(1)), "masked"),
        (lambda: cv.Problem.from_matrices([np.ma.masked_equal(np.eye(2), 0)]), "masked"),
        (lambda: QUADRANT.contains(np.ma.masked_equal([1, 9], 9)), "masked"),
        (lambda: cv.Problem([[1]], "orthant"), "Unknown cone"),
        (lambda: cv.Problem.from_matrices([[[1, 2], [3, 4]]]), "not symmetric"),
        (lambda: cv.Problem.from_matrices([[[1, 2, 3], [2, 4, 5]]]), "2×3"),
        (lambda: cv.Problem.intersection(QUADRANT, cv.Problem([[1]], cv.Orthant(1))), "equally"),
        (lambda: cv.Orthant(0), "at least 1"),
        (lambda: cv.Semidefinite(2.5), "whole number"),
        (lambda: cv.Product(), "one or more cones"),
        (lambda: cv.solve(np.eye(2)), "Expected a Problem"),
        (lambda: cv.solve(QUADRANT, "simplex"), "Unknown method"),
        (lambda: cv.solve(QUADRANT, sigma=1), "sigma"),
        (lambda: cv.solve(QUADRANT, sigma="small"), "sigma"),
        (lambda: cv.solve(QUADRANT, seed=-1), "seed"),
        (lambda: cv.solve(QUADRANT, hooks=print), "list of functions"),
        (lambda: cv.solve(QUADRANT, oracle="delphi"), "Unknown oracle"),
        (lambda: cv.solve(QUADRANT, oracle="newton"), "needs a second-order block"),
        (lambda: cv.solve(QUADRANT, max_seconds=float("nan")), "max_seconds"),
        (lambda: cv.steps(QUADRANT, max_steps=0), "max_steps"),
        (lambda: cv.separate(QUADRANT, [1, 2, 3]), "3 entries"),
        (lambda: cv.deep_separate(QUADRANT, [0, 0], 0.1), "nonzero"),
        (lambda: cv.deep_separate(QUADRANT, [1, 0], -1), "t must be"),
        (lambda: cv.verify(cv.solve(QUADRANT)), "result.trace"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(cv.InputError, match=cause):
        call()


def test_a_problem_keeps_its_own_copy():
    A = np.eye(2)
    problem = cv.Problem(A, cv.Orthant(2))
    A[0, 0] = -1
    assert problem.A[0, 0] == 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        problem.A.setflags(write=True)


def test_a_sparse_matrix_is_accepted():
    assert cv.Problem(sparse.eye(2), cv.Orthant(2)).A.tolist() == [[1, 0], [0, 1]]
    matrices = [sparse.eye(2), sparse.csr_array([[0, 1], [1, 0]]), np.diag([1, 2])]
    assert cv.Problem.from_matrices(matrices).A.tolist() == [[1, 0, 1], [0, 2**0.5, 0], [1, 0, 2]]


def test_rounding_error_is_not_an_interior():
    problem = cv.Problem([[0.1, 0.2, -0.3]], cv.Orthant(1))
    assert 0.1 + 0.2 - 0.3 > 0
    assert not problem.contains([1, 1, 1])
    assert problem.contains([1, 1, 1 - 1e-12])


def test_the_answer_comes_in_the_users_terms():
    terms = Terms(("y",), scale=np.array([0.0, 1.0]))
    assert cv.Problem(np.eye(2), cv.Orthant(2), terms=terms).answer([3, 2]) == {"y": 1.5}
