import numpy as np
import pytest

import coneviz as cv
from tests.random_problems import redescribed, thin_problem


def first_deep_row(A, cone, x, t):
    cosines = A @ x / (np.linalg.norm(A, axis=1) * np.linalg.norm(x))
    deep = np.flatnonzero(cosines <= -t)
    return np.eye(len(A))[deep[0]] if len(deep) else None


def plain_in_disguise(A, cone, x, t):
    _, ray = cone.lowest(A @ x)
    d = A.T @ ray
    return ray if d @ x <= -t * np.linalg.norm(d) * np.linalg.norm(x) else None


def test_a_users_oracle_solves_and_its_condition_one_is_presumed():
    problem = thin_problem("orthant", 3, 1e-4, seed=0)
    assert "keeps the contract" in cv.check_oracle(first_deep_row, problem)
    result = cv.solve(problem, oracle=first_deep_row)
    verdict = cv.verify(result.trace)
    assert (result.status, verdict.ok) == ("solved", True)
    assert 0 < len(verdict.presumed) <= result.rescalings + 1


def test_the_contract_catches_a_false_condition_one():
    cone = cv.SecondOrder(3)
    boosted = cv.Problem(redescribed(cone, np.eye(3), 3, None), cone)
    with pytest.raises(cv.InputError, match="reports Condition I"):
        cv.check_oracle(plain_in_disguise, boosted)


@pytest.mark.parametrize(
    ("oracle", "fault"),
    [
        (lambda A, cone, x, t: -x, "entries"),
        (lambda A, cone, x, t: -np.ones(len(A)), "outside the dual cone"),
        (lambda A, cone, x, t: np.eye(len(A))[(A @ x).argmax()], "depth"),
    ],
)
def test_a_false_cut_is_refused(oracle, fault):
    with pytest.raises(cv.InputError, match=fault):
        cv.solve(thin_problem("orthant", 3, 1e-4, seed=0), oracle=oracle)
