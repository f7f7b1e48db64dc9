"""One contract for every cone. A new cone is one more line in CONES."""

import numpy as np
import pytest

import coneviz as cv
from tests.random_problems import Box, slack

CONES = [
    cv.Orthant(1),
    cv.Orthant(5),
    cv.SecondOrder(1),
    cv.SecondOrder(2),
    cv.SecondOrder(6),
    cv.Semidefinite(1),
    cv.Semidefinite(2),
    cv.Semidefinite(4),
    cv.Product(cv.Orthant(2), cv.Product(cv.SecondOrder(3), cv.Semidefinite(2))),
    Box(4),
]


@pytest.mark.parametrize("cone", CONES, ids=repr)
def test_every_cone_keeps_the_contract(cone):
    assert "keeps the contract" in cv.check_cone(cone)
    random = np.random.default_rng(0)
    for y in 2 * cone.center + random.standard_normal((200, cone.dim)) / np.sqrt(cone.dim) * 2:
        assert np.sign(cone.margin(y)) == np.sign(slack(cone, y))
        if cone.dual.margin(y) > 0:
            assert all(slack(cone.dual, piece) > -1e-12 for piece in cone.split(y))
    result = cv.solve(cv.Problem(random.standard_normal((cone.dim, cone.dim)), cone))
    assert slack(cone, result.problem.A @ result.x) > 0
    assert cv.verify(cv.Trace.load(result.trace.to_bytes()))


@pytest.mark.parametrize("size", [2, 3, 7])
def test_the_widths_are_those_of_the_paper(size):
    assert cv.Orthant(size).width == pytest.approx(size**-0.5)
    assert cv.SecondOrder(size).width == pytest.approx(2**-0.5)
    assert cv.Semidefinite(size).width == pytest.approx(size**-0.5)


def test_packed_matrices_keep_their_inner_product():
    X, Y = (M + M.T for M in np.random.default_rng(0).standard_normal((2, 4, 4)))
    cone = cv.Semidefinite(4)
    assert cone.pack(X) @ cone.pack(Y) == pytest.approx(np.trace(X @ Y))
    assert cone.unpack(cone.pack(X)) == pytest.approx(X)
    assert cv.Semidefinite(2).pack([[1, 2], [2, 3]]) == pytest.approx([1, 2 * 2**0.5, 3])


class ForgotItsDual(Box):
    dual = property(lambda self: self)

    def lowest(self, y):
        return Box(self.size).dual.lowest(y)


class NotUnit(Box):
    def lowest(self, y):
        value, ray = super().lowest(y)
        return 2 * value, 2 * ray


class NotLowest(Box):
    def lowest(self, y):
        value, ray = super().lowest(y)
        return (value, ray) if y[0] < 1 else (float(self.center @ y), self.center)


@pytest.mark.parametrize(
    ("cone", "fault"),
    [(ForgotItsDual, "must be in `dual`"), (NotUnit, "length 1"), (NotLowest, "misses a lower")],
)
def test_the_contract_names_a_fault(cone, fault):
    with pytest.raises(cv.InputError, match=fault):
        cv.check_cone(cone(4))
