import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.basics.arrays import unit
from coneviz.examples.constructions import round_cone
from coneviz.lessons.playground import parts


@pytest.mark.parametrize("n", [2, 3])
def test_a_round_cone_stays_round_when_it_is_turned_and_opened(n):
    random = np.random.default_rng(n)
    for _ in range(10):
        axis, target = (unit(random.normal(size=n)) for _ in range(2))
        for aim in target, -axis:
            side = unit(np.linalg.svd(aim[None])[2][-1])
            cone = parts.turned(round_cone(axis, 0.3), axis, aim)
            assert parts.rim_angle(cone, aim, side) == pytest.approx(0.3)
            measured = cv.width(parts.opened(cone, aim, side, 0.9))
            assert measured.lower == pytest.approx(math.sin(0.9))
            assert measured.center == pytest.approx(aim)


@pytest.mark.parametrize("name", ["product", "product-2d", "needle", "needle-6d"])
def test_the_parts_join_to_the_problem(name):
    problem = cv.example(name)
    again = parts.join(parts.split(problem))
    assert again.cone.factors == problem.cone.factors
    assert np.array_equal(again.A, problem.A)


@pytest.mark.parametrize("kind", [cv.Orthant, cv.SecondOrder, cv.Semidefinite])
def test_a_new_part_holds_the_centre(kind):
    random = np.random.default_rng(0)
    for count in range(30):
        center = unit(random.normal(size=2 + count % 4))
        part = parts.new_part(kind, center, count)
        assert isinstance(part.cone, kind)
        assert part.contains(center)
