"""Opening a lesson at one of its steps, for each kind of cone."""

import numpy as np
import pytest

from tests.lessons import notebooks

CONES = ("orthant", "second_order", "semidefinite")
every_cone = pytest.mark.parametrize(("cone", "n"), [(cone, n) for cone in CONES for n in (2, 3)])


def at_step(name, step, line=0, **settings):
    (lesson,) = notebooks.run(name)
    lesson.open()
    lesson.reach(step, line)
    lesson.change(settings)
    return lesson


def line(chart, label):
    return next(np.array(mark.y) for mark in chart.marks if mark.label == label)


def listed(sketch, legend):
    return [shape for shape in sketch.shapes if shape.legend == legend]
