"""Each stand-in against the routine of SciPy that it replaces."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from scipy import linalg, optimize, spatial

from coneviz.basics.without_scipy import convex_hull, dsyevr, nnls, qr_delete, solve_triangular

COLUMNS = {
    "general": lambda A, random: A,
    "with ties and zeros": lambda A, random: np.rint(A / 2),
    "repeated": lambda A, random: A[:, random.integers(A.shape[1], size=A.shape[1])],
    "opposite": lambda A, random: np.hstack([A, -A]),
    "of rank two": lambda A, random: (
        np.rint(3 * random.normal(size=(len(A), 2))) @ np.rint(A[[0, -1]])
    ),
    "of unlike lengths": lambda A, random: A * 10.0 ** random.integers(-6, 7, A.shape[1]),
}


@pytest.mark.parametrize("kind", COLUMNS)
def test_the_nonnegative_fit_is_as_close_as_scipys(kind):
    random = np.random.default_rng(0)
    for turn in range(100):
        A = COLUMNS[kind](random.normal(size=random.integers(1, 40, 2)), random)
        b = random.normal(size=len(A)) if turn % 3 else A @ random.integers(2, size=A.shape[1])
        x, theirs = nnls(A, b, 2000), optimize.nnls(A, b, maxiter=2000)[0]
        assert x.min() >= 0
        assert linalg.norm(A @ x - b) <= linalg.norm(A @ theirs - b) + 1e-11 * linalg.norm(b)
        assert kind != "general" or turn % 3 == 0 or A @ x == pytest.approx(A @ theirs, abs=1e-9)


@pytest.mark.parametrize("width", [1e-3, 1e-8, 1e-12])
def test_the_nonnegative_fit_resolves_a_thin_cone(width):
    """These points surround the last axis at the height `width`, which is thus their distance."""
    across = np.random.default_rng(0).normal(size=(9, 80))
    A = np.vstack([across, np.full(80, width), np.ones(80)])
    x = nnls(A, np.eye(11)[-1], 2000)
    assert linalg.norm(A[:-1] @ x) == pytest.approx(width, rel=1e-5, abs=0)


def test_a_fit_that_is_cut_short_says_so():
    with pytest.raises(RuntimeError):
        nnls(np.eye(5), np.ones(5), 2)


@pytest.mark.parametrize("k", [1, 2, 24, 25, 70])
def test_back_substitution_and_deleting_a_column(k):
    random = np.random.default_rng(k)
    A, b = random.normal(size=(k + 3, k)), random.normal(size=k)
    for place in {0, k // 2, k - 1}:
        Q, R = np.linalg.qr(A)
        assert solve_triangular(np.pad(R, (0, 2)), b) == pytest.approx(
            linalg.solve_triangular(R, b)
        )
        theirs = linalg.qr_delete(Q, R, place, which="col")[1]
        qr_delete(Q, R, place)
        Q, R = Q[:, :-1], R[:-1, :-1]
        assert np.abs(R) == pytest.approx(np.abs(theirs), abs=1e-12)
        assert np.abs(Q @ R - np.delete(A, place, axis=1)).sum() < 1e-11


@pytest.mark.parametrize("size", [0, 1])
def test_the_lowest_eigenvector_is_lapacks_even_for_the_zero_matrix(size):
    X = size * np.random.default_rng(0).normal(size=(9, 9))
    values, vectors = dsyevr(X + X.T)
    lowest, theirs, *_ = linalg.lapack.dsyevr(X + X.T, range="I", il=1, iu=1)
    assert values[0] == pytest.approx(lowest[0])
    assert abs(vectors[:, 0] @ theirs[:, 0]) == pytest.approx(1)


def cylinder(random):
    angles = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    return np.array([(np.cos(a), np.sin(a), height) for a in angles for height in (-1, 0, 1)])


POINTS = {
    "cloud": lambda random: random.normal(size=(random.integers(4, 200), 3)),
    "sphere": lambda random: (P := random.normal(size=(200, 3))) / linalg.norm(P, axis=1)[:, None],
    "repeated": lambda random: np.rint(random.normal(size=(100, 3))),
    "cube": lambda random: np.array(list(product(range(-2, 3), repeat=3)), dtype=float),
    "cylinder": cylinder,
}


@pytest.mark.parametrize("kind", POINTS)
def test_the_hull_is_closed_and_has_qhulls_corners(kind):
    random = np.random.default_rng(0)
    for turn in range(12):
        turning = np.linalg.qr(random.normal(size=(3, 3)))[0] if turn else np.eye(3)
        points = random.permutation(POINTS[kind](random)) @ turning * 10.0 ** (3 * turn - 18)
        triangles, planes = convex_hull(points)
        theirs, size = spatial.ConvexHull(points), np.abs(points).max()
        corners = [set(map(tuple, points[each.ravel()])) for each in (triangles, theirs.vertices)]
        assert corners[0] == corners[1]
        edges = Counter(map(tuple, triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)))
        assert all(count == edges[b, a] == 1 for (a, b), count in edges.items())
        heights = points @ planes[:, :3].T + planes[:, 3]
        assert heights.max() < 1e-14 * size
        assert np.abs(np.take_along_axis(heights, triangles.T, axis=0)).max() < 1e-14 * size
        assert np.linalg.det(points[triangles] / size).sum() / 6 == pytest.approx(
            theirs.volume / size**3
        )


@pytest.mark.parametrize("rank", [0, 1, 2])
def test_flat_points_have_no_hull(rank):
    random = np.random.default_rng(rank)
    for _ in range(20):
        points = random.normal(size=(30, rank)) @ random.normal(size=(rank, 3)) + rank
        with pytest.raises(spatial.QhullError):
            spatial.ConvexHull(points)
        assert convex_hull(points) is None
