import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.examples.constructions import friction_cones, half_spaces, round_cone
from coneviz.geometry import Survey, cross_section, slacks, slices, tangent_axes
from tests.geometry.cases import KINDS, bases_of, margins, open_cones, random_problem

DRAWABLE = [name for name, each in EXAMPLES.items() if each.dimension <= 3 and each.feasible]
ROUNDING = 64


def assert_outline(problem, outline, bases):
    for rays, inside, B in zip(outline.rays, outline.inside, bases, strict=True):
        assert np.abs(margins(problem, rays, B)).max() < ROUNDING
        assert margins(problem, [inside], B)[0] > 0
        if problem.n == 2:
            assert np.linalg.det([rays[0], inside]) > 0 < np.linalg.det([inside, rays[1]])
        else:
            following = np.roll(rays, -1, axis=0)
            assert (rays * following).sum(axis=1).min() > math.cos(math.radians(15))
            flat = (rays - inside) @ tangent_axes(inside).T
            turns = np.diff(np.unwrap(np.arctan2(*flat[[*range(len(flat)), 0]].T[::-1])))
            assert turns.sum() == pytest.approx(2 * np.pi)


@pytest.mark.parametrize("name", DRAWABLE)
@pytest.mark.slow
def test_boundaries_are_true_to_rounding_in_every_frame(name):
    problem = cv.example(name, 1e-8)
    bases = bases_of(problem)
    survey = Survey(problem, bases)
    assert_outline(problem, survey.boundary, bases)
    for block, outline in zip(problem.blocks, survey.blocks, strict=True):
        assert_outline(cv.Problem(block.A, block.cone), outline, bases)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("squeeze", [(1, 1), (1e-8, 1e-8), (1e-8, 1), (300, 20)])
def test_random_cones_and_their_duals(kind, squeeze):
    random = np.random.default_rng(5)
    for n in (2, 3, 3):
        problem = random_problem(kind, n, random, np.array(squeeze[: n - 1]))
        survey = Survey(problem)
        assert_outline(problem, survey.boundary, [np.eye(n)])
        # Every ray of F* is at most a right angle from all of F, and touches F somewhere.
        lowest = (survey.dual.rays[0] @ survey.boundary.rays[0].T).min(axis=1)
        # Rounding A's entries moves the two ends of a flat blade by eps/τ.
        rounding = 1e-14 * max(squeeze) / min(squeeze)
        assert lowest.min() > -rounding
        assert lowest.max() < 0.02 * survey.widths[0].upper + rounding


@pytest.mark.parametrize("name", open_cones())
def test_cones_that_are_not_pointed(name):
    problem = open_cones()[name]
    survey = Survey(problem)
    assert_outline(problem, survey.boundary, [np.eye(3)])
    assert survey.boundary.corners.sum() == (2 if "wedge" in name else 0)
    assert (survey.dual.rays[0] @ survey.boundary.rays[0].T).min() > -1e-14


@pytest.mark.parametrize("tau", [0.1, 1e-8])
def test_corners_are_exact(tau):
    problem = cv.example("needle", tau)
    survey = Survey(problem, bases_of(problem))
    corners = survey.boundary.rays[0, survey.boundary.corners]
    assert len(corners) == 5
    assert ((np.abs(corners @ problem.A.T) < 1e-14).sum(axis=1) == 2).all()
    rows = problem.A / np.linalg.norm(problem.A, axis=1, keepdims=True)
    dual_corners = survey.dual.rays[0, survey.dual.corners]
    assert np.sort(dual_corners, axis=0) == pytest.approx(np.sort(rows, axis=0))


def test_every_corner_of_a_fine_polygon_is_found():
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    problem = half_spaces(np.column_stack([np.cos(angles), np.sin(angles), np.full(300, 0.1)]))
    assert Survey(problem).boundary.corners.sum() == 300


@pytest.mark.parametrize("overlap", [0.3, 1e-4])
def test_corners_between_curved_blocks_lie_on_both(overlap):
    problem = friction_cones(overlap)
    outline = Survey(problem).boundary
    corners = outline.rays[0, outline.corners]
    assert len(corners) == 2
    assert np.abs(slacks(problem, corners)).max() < 1e-14


def test_without_an_interior_only_the_blocks_are_drawn():
    survey = Survey(cv.example("infeasible"))
    assert (survey.boundary, survey.dual, survey.margin(0.1)) == (None, None, [])
    assert all(outline is not None for outline in survey.blocks)


@pytest.mark.parametrize("name", ["wedge", "needle", "two-classes"])
def test_the_margin_is_where_the_deepest_row_has_depth_sigma(name):
    problem = cv.example(name)
    bases = bases_of(problem)
    survey = Survey(problem, bases)
    touched = np.abs(problem.A @ survey.boundary.rays[0].T).min(axis=1) < 1e-14
    for margin, B in zip(survey.margin(1 / 8), bases, strict=True):
        faces = half_spaces(problem.A[touched] @ B)
        assert slacks(faces, margin.near) == pytest.approx(-1 / 8)
        assert margin.far is None or slacks(faces, margin.far) == pytest.approx(-1 / 8)
    assert survey.margin(1 / 8)[0].far is not None


@pytest.mark.parametrize("half_angle", [1e-6, 0.5])
def test_the_margin_of_a_round_cone_is_round(half_angle):
    axis = np.array([0.6, 0, -0.8])
    (margin,) = Survey(round_cone(axis, half_angle)).margin(0.25)
    assert np.arccos(margin.near @ axis) == pytest.approx(half_angle + math.asin(0.25), rel=1e-2)
    assert (margin.far is None) == (half_angle > 0.25)


def test_a_cross_section_keeps_the_shape_of_a_thin_cone():
    survey = Survey(cv.example("second-order", 1e-8))
    section = cross_section(survey.boundary.rays[0], survey.widths[0].center)
    radii = np.linalg.norm(section, axis=1) / 1e-8
    assert (radii.min(), radii.max()) == pytest.approx((1, 1 / 0.6), rel=2e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_slices_hold_the_iterate_and_the_cut(kind):
    random = np.random.default_rng(0)
    problem = random_problem(kind, 5, random, 1e-6)
    center = cv.width(problem).center
    xs, ds = random.normal(size=(2, 4, 5))
    xs[1], ds[2], xs[3], ds[3] = center, np.nan, 0, 0
    found = slices(problem, center, xs, ds, count=32)
    assert found.rays.shape == (4, 32, 3)
    for axes, rays, x, d in zip(*found, xs, np.nan_to_num(ds), strict=True):
        assert axes @ axes.T == pytest.approx(np.eye(3))
        assert np.array([x, d]) @ axes.T @ axes == pytest.approx(np.array([x, d]))
        assert np.abs(margins(problem, rays @ axes)).max() < ROUNDING


def test_slacks_have_the_sign_of_each_block():
    problem = cv.example("product", 0.2)
    xs = cv.width(problem).center + 0.2 * np.random.default_rng(0).normal(size=(200, 3))
    expected = [[block.contains(x) for block in problem.blocks] for x in xs]
    assert ((slacks(problem, xs) > 0) == expected).all()
