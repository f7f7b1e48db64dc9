"""The interior-point method against Clarabel, and against the conditions of optimality."""

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles.convex import ClarabelProgram
from coneviz.oracles.interior_point import InteriorPoint
from tests.random_problems import slack

KINDS = (cv.Orthant, cv.SecondOrder, cv.Semidefinite)


@pytest.mark.parametrize("curved", [0, 1])
@pytest.mark.parametrize("room", [1, 1e-5])
def test_it_finds_clarabels_optimum(curved, room):
    """Some programs have more unknowns than rows, so that their optimum is no single point."""
    random = np.random.default_rng(0)
    for _ in range(15):
        cones = [KINDS[kind](int(random.integers(2, 6))) for kind in random.integers(3, size=2)]
        K, center = cv.Product(*cones), np.concatenate([cone.center for cone in cones])
        n = random.integers(1, K.dim + 3)
        G, curvature = random.normal(size=(K.dim, n)), np.full(n, float(curved))
        offset, cost = room * center - G @ random.normal(size=n), center @ G
        (v, multiplier), (theirs, _) = (
            kind(curvature, G, offset, cones, 1e-10).solve(cost)
            for kind in (InteriorPoint, ClarabelProgram)
        )
        value = (curvature * theirs / 2 + cost) @ theirs
        assert (curvature * v / 2 + cost) @ v == pytest.approx(value, abs=1e-6)
        assert min(slack(K, G @ v + offset), slack(K, multiplier)) > -1e-8
        assert multiplier @ G == pytest.approx(curvature * v + cost, abs=1e-8)
        assert abs(multiplier @ (G @ v + offset)) < 1e-7


@pytest.mark.parametrize("kind", KINDS)
def test_with_no_optimum_it_ends_on_finite_numbers(kind):
    cone = kind(3)
    G = cone.center[:, None]
    unbounded = InteriorPoint(np.zeros(1), G, cone.center, [cone], 1e-9)
    empty = InteriorPoint(
        np.zeros(1), np.vstack([G, -G]), -np.vstack([G, G])[:, 0], [cone] * 2, 1e-9
    )
    for program in unbounded, empty:
        assert np.isfinite(np.concatenate(program.solve(-np.ones(1)))).all()
