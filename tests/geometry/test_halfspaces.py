"""Polygons from half-planes, against a closed form and against Qhull."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull, HalfspaceIntersection

from coneviz.geometry.halfspaces import TooThin, intersect

SQUARE = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]])


def test_repeated_looser_and_barely_touching_sides_leave_a_square():
    points = np.vstack([SQUARE, SQUARE, SQUARE / 2, SQUARE / 3, [[0.5, 0.5]]])
    kept, corners, faces = intersect(points)
    assert sorted(corners.tolist()) == [[-1, -1], [-1, 1], [1, -1], [1, 1]]
    for point, face in zip(points[kept], faces, strict=True):
        assert (corners[face] @ point).tolist() == [1, 1]


@pytest.mark.parametrize("kind", ["scattered", "on a grid", "on a circle", "nearly repeated"])
def test_a_polygon_runs_anticlockwise_and_has_the_area_that_qhull_finds(kind):
    random = np.random.default_rng(0)
    for _ in range(200):
        points = random.normal(size=(random.integers(1, 40), 2))
        if kind == "on a grid":
            points = np.round(2 * points)
        elif kind == "on a circle":
            points /= np.linalg.norm(points, axis=1)[:, None]
        elif kind == "nearly repeated":
            points = np.vstack([points, points + 2e-16 * random.normal(size=points.shape)])
        points = np.vstack([points, 1e-4 * SQUARE])
        corners = intersect(points).corners
        x, y = corners.T
        sides = np.column_stack([points, -np.ones(len(points))])[points.any(axis=1)]
        expected = ConvexHull(HalfspaceIntersection(sides, np.zeros(2)).intersections).volume
        assert (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 == pytest.approx(expected)
        assert (corners @ points.T).max() == pytest.approx(1)


@pytest.mark.parametrize("points", [SQUARE * [1, 0], np.column_stack([SQUARE, np.zeros(4)])])
def test_points_on_one_line_or_plane_are_refused(points):
    with pytest.raises(TooThin):
        intersect(points)
