"""The student's perceptron against their von Neumann's method."""

from typing import Any

from coneviz.drawing.marks import Axis, Line
from coneviz.drawing.palette import Role
from coneviz.examples import example
from coneviz.lessons.labs.first_order import (
    Update,
    perceptron_update,
    run_method,
    von_neumann_update,
)
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.widgets.chart import Chart
from coneviz.widgets.layout import column, row
from coneviz.widgets.player import Player

WIDTHS = (0.2, 0.1, 0.05, 0.03, 0.02)
COURSES = {"needle": "A needle in three unknowns", "wedge": "A wedge in two unknowns"}


def race(perceptron: StudentCode, von_neumann: StudentCode) -> Any:
    """A chart for each cone, and the two runs on one needle, side by side and in step."""
    runners: list[tuple[str, Role, StudentCode, Update]] = [
        ("perceptron", "classical", perceptron, perceptron_update),
        ("von Neumann", "multirank", von_neumann, von_neumann_update),
    ]
    charts = []
    for name, title in COURSES.items():
        lines = []
        for label, role, code, update in runners:
            calls = [run_method(code, update, example(name, width)).steps for width in WIDTHS]
            lines.append(Line([1 / w for w in WIDTHS], calls, dots=True, role=role, label=label))
        x, y = Axis("1/τ (thinner to the right)", log=True), Axis("oracle calls", log=True)
        charts.append(Chart(lines, x=x, y=y, title=title))
    needle = example("needle", 0.1)
    first, second = (
        Player(run_method(code, update, needle), compact=True, height=440, title=f"Your {label}")
        for label, _, code, update in runners
    )
    first.keep_in_step(second, by="steps")
    return column(row(*charts), row(first, second))
