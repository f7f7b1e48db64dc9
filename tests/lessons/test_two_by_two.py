"""The pictures of a 2×2 matrix agree with each other, and with the matrix's own entries."""

import numpy as np
import pytest

from coneviz.lessons.from_above import at_angle
from coneviz.lessons.two_by_two import upright, worked
from tests.lessons.stepping import at_step, listed


def test_the_upright_axes_keep_norms_and_make_vxv_an_inner_product():
    random = np.random.default_rng(0)
    for entries, degrees in zip(random.normal(size=(20, 2, 2)), range(0, 360, 18), strict=True):
        X, v = entries + entries.T, at_angle(degrees)
        assert np.linalg.norm(upright(X)) == pytest.approx(np.linalg.norm(X, "fro"))
        assert upright(np.outer(v, v)) @ upright(X) == pytest.approx(v @ X @ v)


def test_the_worked_solution_of_lesson_1_is_what_the_readout_shows():
    *_, terms = worked(np.array([[4, 3], [3, 1]]), np.array([0.6, -0.8])).values()
    assert terms == "1.44 − 2.88 + 0.64 = −0.80"


@pytest.mark.parametrize("corner", [-3, -2.25, -1, 0, 1.75, 2.25, 3])
def test_the_point_and_the_line_in_the_slice_follow_x_and_v(corner):
    lesson = at_step("01_cones_and_width", "quadratic-form", off_diagonal=corner)
    pictures = lesson.quadratic.pictures
    for degrees in range(5, 360, 30):
        v = at_angle(degrees)
        pictures.plane.drag("v", v)
        (cut,), (point,) = listed(pictures.cone, "vᵀXv = 0"), pictures.cone.shapes[-1].points
        value = 4 * v[0] ** 2 + 2 * corner * v[0] * v[1] + v[1] ** 2
        assert (cut.normal @ point > cut.offset) == (value > 0)
        assert -cut.offset == pytest.approx(np.linalg.norm(cut.normal))  # It touches the disc.
        assert (np.linalg.norm(point) < 1) == (corner**2 < 4 * 1)
        assert point * pictures.cone.shapes[0].units == pytest.approx([corner, 1 - 4])
