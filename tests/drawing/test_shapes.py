"""Shapes, marks and cameras as plain data."""

import json

import numpy as np
import pytest

from coneviz.basics.errors import InputError
from coneviz.drawing.camera import THREE_QUARTER_ANGLE, Camera
from coneviz.drawing.marks import Axis, Line, Plot
from coneviz.drawing.shapes import Arrow, Region, direction_grid


def test_numbers_reach_the_browser_exactly_and_gaps_as_null():
    line = Line(np.arange(3), [1e-300, np.nan, np.inf], label="τ")
    sent = json.loads(json.dumps(Plot([line], y=Axis(log=True)).to_json(), allow_nan=False))
    assert sent["marks"][0]["y"] == [1e-300, None, None]
    assert sent["marks"][0]["label"] == "τ"


def test_an_unknown_role_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"no role 'red'.*cone"):
        Arrow([1, 0], role="red")


@pytest.mark.parametrize("values", [[5.0, 1e-12, 0.0, -1e-12, np.nan], [True, False, True]])
def test_a_region_keeps_every_sign(values):
    sent = np.array(Region(values).to_json()["values"])
    assert ((sent > 0) == (np.array(values) > 0)).all()


@pytest.mark.parametrize("dim", [2, 3])
def test_the_direction_grid_comes_near_every_direction(dim):
    grid = direction_grid(dim).reshape(-1, dim)
    directions = np.random.default_rng(0).normal(size=(50, dim))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    assert np.allclose(np.linalg.norm(grid, axis=1), 1)
    assert (grid @ directions.T).max(axis=0).min() > np.cos(np.radians(3))


def test_a_cone_is_never_seen_end_on():
    for axis in [*np.random.default_rng(0).normal(size=(200, 3)), [0, 0, 1], [0, 0, -1]]:
        frame = Camera.facing(axis).frame
        right, _, near = frame @ axis / np.linalg.norm(axis)
        assert np.allclose(frame @ frame.T, np.eye(3)) and np.linalg.det(frame) > 0
        assert right >= -1e-12
        assert -0.3 < near < np.cos(THREE_QUARTER_ANGLE) + 1e-9


@pytest.mark.parametrize(
    "given", [[], {"roll": 1}, {"zoom": 0}, {"azimuth": "1"}, {"elevation": float("nan")}]
)
def test_a_damaged_camera_is_refused(given):
    with pytest.raises(InputError, match="camera"):
        Camera.from_json(given)
