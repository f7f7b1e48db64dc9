"""What the prose of lesson 1 says about its pictures, for every kind of cone."""

import math
import subprocess
import sys

import cvxpy
import numpy as np
import pytest

from coneviz.course.contents import stock_course
from coneviz.drawing.shapes import Arrow, Ball
from coneviz.lessons.catalogue import dashboard
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.cones import closure
from coneviz.lessons.nearly_feasible.walk import random_starts

every_cone = pytest.mark.parametrize(
    ("cone", "n"),
    [(cone, n) for cone in ("orthant", "second_order", "semidefinite") for n in (2, 3)],
)


def lesson(name, cone, n):
    page = dashboard(name)
    page.change({"cone": cone, "dimension": n})
    return page


def shown(sketch, kind):
    return [shape for shape in sketch.shapes if isinstance(shape, kind)]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (-0.5, "−0.500"), (99.97, "100"), (12345.6, "12,346"), (2.5e-7, "2.50×10⁻⁷")],
)
def test_figures_have_three_digits(value, text):
    assert figure(value) == text


@every_cone
@pytest.mark.slow
def test_the_ball_just_fits_and_x_is_in_f_when_ax_is_in_k(cone, n):
    explorer = lesson("01_cones_and_width", cone, n).explorer
    problem, (ball,) = explorer.problem, shown(explorer.unknowns, Ball)
    around = random_starts(1500, n, seed=0)
    assert all(problem.contains(ball.center + 0.999 * ball.radius * u) for u in around)
    assert not all(problem.contains(ball.center + 1.03 * ball.radius * u) for u in around)
    for x, inside in ((explorer.x.value, False), (ball.center, True)):
        explorer.unknowns.drag("x", x)
        (image,) = shown(explorer.images, Arrow)
        assert (problem.cone.margin(image.to) > 0) == inside
        assert (explorer.readout.tone == "good") == inside


@every_cone
@pytest.mark.slow
def test_the_rows_can_be_dragged_anywhere(cone, n):
    page = lesson("01_cones_and_width", cone, n)
    axis = np.eye(n)[0]
    awkward = [axis, -axis, axis, 0 * axis, 9 * axis, axis, *random_starts(20, n, seed=1)]
    tones = set()
    for turn, place in enumerate(awkward):
        page.explorer.unknowns.drag(("a₁", "a₂", "a₃")[turn % 3], place)
        assert not page.bars[0].failed, page.bars[0].message
        tones.add(page.explorer.readout.tone)
    assert len(tones) > 1


@pytest.mark.parametrize("epsilon", [1, 0.4, 0.01])
def test_no_lower_multiplier_reaches_the_point(epsilon):
    multiplier = cvxpy.Variable(3)
    reaches = closure.A.T @ multiplier == [epsilon, 1]
    in_cone = cvxpy.norm(multiplier[:2]) <= multiplier[2]
    least = cvxpy.Problem(cvxpy.Minimize(multiplier[2]), [reaches, in_cone]).solve()
    assert closure.lowest_multiplier(epsilon)[2] == pytest.approx(least, rel=1e-4)
    (disc,) = (ball for ball in closure.discs(epsilon) if ball.role == "x" and ball.kind == "ball")
    assert math.dist(disc.center, (epsilon, 1)) == pytest.approx(disc.radius)


@pytest.mark.slow
def test_the_first_pages_open_without_the_heavy_libraries():
    names = [*(page.name for page in stock_course().pages[:5]), "playground"]
    code = (
        "import sys; from coneviz.lessons.catalogue import dashboard; "
        f"[dashboard(name) for name in {names}]; "
        "print(*{'scipy', 'matplotlib', 'clarabel'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
