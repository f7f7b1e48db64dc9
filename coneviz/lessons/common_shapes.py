"""What the lessons' pictures have in common."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.drawing.camera import Camera
from coneviz.drawing.numerals import power_of_ten
from coneviz.drawing.shapes import Ball, ConeShape, Label, Points, Shape
from coneviz.examples import example_for
from coneviz.geometry import Survey, Width, tangent_axes
from coneviz.problem import Problem
from coneviz.store.runs import example
from coneviz.widgets.controls import Choice, numbers


def standard_problem(cone: Choice[str], dimension: Choice[int], width: float) -> Problem:
    """The example of the chosen kind and dimension."""
    return example(example_for(cone.value, dimension.value), width)


def center_of(survey: Survey, frame: int = 0) -> Vector:
    """z̄, for a cone that is known to have an interior."""
    center = survey.widths[frame].center
    if center is None:
        raise InputError("This cone has no interior, and so no centre.")
    return center


def cone_shapes(
    survey: Survey, frame: int = 0, *, name: str = "F", ball: bool = True
) -> list[Shape]:
    """F and its centre, with the largest ball about it. Nothing, if F has no interior."""
    outline, width = survey.boundary, survey.widths[frame]
    if outline is None or width.center is None:
        return []
    rays, inside = outline.rays[frame], outline.inside[frame]
    radius = 1 + 1.1 * width.lower if ball else 1.0  # Far enough to hold the whole ball.
    legend = f"{name}, the feasibility cone"
    shapes: list[Shape] = [ConeShape(rays, inside, radius=radius, label=name, legend=legend)]
    if ball:
        shapes.append(Ball(width.center, width.lower, legend="ball of radius τ"))
    return [*shapes, Points([width.center], role="ball", label="z̄", legend="centre z̄")]


def dual_shapes(survey: Survey) -> list[Shape]:
    """F*, if F has an interior."""
    if survey.dual is None:
        return []
    rays, inside = survey.dual.rays[0], survey.dual.inside[0]
    left = -Camera().frame[0] if len(inside) == 3 else np.array([-1.0, 0.0])
    near_the_rim = 0.8 * unit(rays[(rays @ left).argmax()] + 0.25 * inside)
    return [
        ConeShape(rays, inside, role="dual", legend="F*, the cuts", opacity=0.6),
        Label(near_the_rim, role="dual", label="F*"),
    ]


def tilted(center: Vector, degrees: float, towards: Vector | None = None) -> Vector:
    """The unit vector at this angle from `center`. By default it leans to the picture's left."""
    if towards is None:
        towards = -Camera.facing(center).frame[0] if len(center) == 3 else np.array([-1.0, 0.0])
    across = towards - (towards @ center) * center
    across = unit(across) if norm(across) > 1e-9 else tangent_axes(center)[0]
    angle = math.radians(degrees)
    return math.cos(angle) * center + math.sin(angle) * across


def degrees_between(first: Vector, second: Vector) -> float:
    return math.degrees(math.acos(np.clip(unit(first) @ unit(second), -1, 1)))


def directions_in(dimension: Choice[int], most: int | None = None) -> Callable[[Any], Any]:
    """A check for one unit vector of the chosen space, or for a list of at `most` so many."""

    def check(value: Any) -> Any:
        clean = numbers([dimension.value] if most is None else [None, dimension.value])(value)
        vectors = [clean] if most is None else clean
        if any(abs(math.hypot(*vector) - 1) > 1e-6 for vector in vectors):
            raise InputError("A direction must have length 1.")
        if len(vectors) > (most or 1):
            raise InputError(f"This page keeps at most {most} steps. Start again.")
        return clean

    return check


def listed(vector: Vector) -> str:
    """A vector to two decimals, in brackets."""
    return f"({', '.join(map(decimals, vector))})"


def tabulated(matrix: Matrix, places: int = 2) -> str:
    """A matrix in the form that a readout sets in rows and columns."""
    return "\n".join("\t".join(decimals(entry, places) for entry in row) for row in matrix)


def decimals(value: float, places: int = 2) -> str:
    return f"{round(value, places) + 0:.{places}f}".replace("-", "−")


def width_figure(width: Width) -> str:
    """The width as one number if its bounds agree to the digits shown, and else as a bracket."""
    lower, upper = figure(width.lower), figure(width.upper)
    return lower if lower == upper else f"{lower} to {upper}"


def figure(value: float) -> str:
    """Three significant digits, with a true minus sign, and a power of ten if it is tiny."""
    if value == 0 or abs(value) >= 1e-3:
        text = f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"
    else:
        digits, power = f"{value:.2e}".split("e")
        text = f"{digits}×{power_of_ten(int(power))}"
    return "0" if value == 0 else text.replace("-", "−")
