"""Cones with a given width, which the named examples and the lessons are made from.

Most start as a wide cone around the last axis, {(u, h) : u ∈ hS}, where the unit disc is the
largest disc in S. Multiplying h by t = τ/√(1 − τ²) then gives the width τ exactly.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, finite_array, unit, unit_rows
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.geometry import Survey, tangent_axes
from coneviz.problem import Origin, Place, Problem, Terms

_IDENTITY_2X2 = np.array([1.0, 0.0, 1.0]) / math.sqrt(2)


def half_spaces(rows: ArrayLike) -> Problem:
    """⟨row, x⟩ > 0 for every row."""
    A = finite_array(rows, "The rows", dimensions=2)
    return Problem(A, Orthant(len(A)))


def round_cone(axis: Vector, half_angle: float) -> Problem:
    """The x within `half_angle` of the unit `axis`, as a second-order block."""
    A = np.vstack([tangent_axes(axis), math.tan(half_angle) * axis])
    return Problem(A, SecondOrder(len(A)))


def as_semidefinite(problem: Problem) -> Problem:
    """Turn ‖(a, b)‖ < c into [[c + a, b], [b, c − a]] ≻ 0, which is the same set."""
    a, b, c = problem.A
    return Problem([c + a, math.sqrt(2) * b, c - a], Semidefinite(2))


def turned(problem: Problem) -> Problem:
    """The same cone in a fixed general position, so that no axis favours the solver."""
    rotation = np.eye(problem.n)
    for axis in range(problem.n - 1):
        angle = 0.5 - 0.15 * axis
        cosine, sine = math.cos(angle), math.sin(angle)
        rotation[[axis, -1]] = np.array([[cosine, -sine], [sine, cosine]]) @ rotation[[axis, -1]]
    return problem.transformed(rotation)


def wedge(tau: float) -> Problem:
    c = math.sqrt(1 - tau**2)
    return half_spaces([[0.6, 0.8], [c, tau], [-c, tau]])


def second_order_wedge(tau: float) -> Problem:
    def with_opening(t: float) -> Problem:
        return Problem([[-0.9 * t, -0.2 * t], [1.0, 0.0], [0.0, t]], SecondOrder(3))

    return turned(with_opening(_setting_for(with_opening, tau)))


def semidefinite_wedge(tau: float) -> Problem:
    def with_opening(t: float) -> Problem:
        return Problem.from_matrices(np.array([[[-0.75 * t, 1], [1, 0]], [[t, 0], [0, 1.5 * t]]]))

    return turned(with_opening(_setting_for(with_opening, tau)))


def product_wedge(tau: float) -> Problem:
    """Two wide cones that overlap by the angle 2·asin τ around (0, 1), inside a half-plane."""

    def leaning(side: int, half_angle: float) -> Problem:
        lean = side * (half_angle - math.asin(tau))
        A = np.vstack([math.cos(half_angle) * np.eye(2), [math.sin(lean), math.cos(lean)]])
        return Problem(A, SecondOrder(3))

    blocks = half_spaces([[0.6, 0.8]]), leaning(-1, 0.45), as_semidefinite(leaning(1, 0.6))
    return turned(Problem.intersection(*blocks))


def needle(tau: float) -> Problem:
    angles = np.array([0.3, 1.9, 2.9, 4.4, 5.5])
    return _thinned(half_spaces(np.column_stack([np.cos(angles), np.sin(angles), np.ones(5)])), tau)


def second_order_needle(tau: float) -> Problem:
    A = np.array([[0.6, 0.48, 0], [-0.8, 0.36, 0], [0, 0, 1]])
    return _thinned(Problem(A, SecondOrder(3)), tau)


def semidefinite_needle(tau: float) -> Problem:
    return _thinned(teardrop(), tau)


def product_needle(tau: float) -> Problem:
    rows = half_spaces([[0.6, 0.8, 1.0], [-0.8, -0.6, 1.1]])
    ellipse = Problem(np.array([[0.85, 0, 0.1], [0, 0.7, -0.1], [0, 0, 1]]), SecondOrder(3))
    return _thinned(Problem.intersection(rows, ellipse, teardrop()), tau)


def needle_in_six_dimensions(tau: float) -> Problem:
    """The rows' normals have 0 in their hull, and the curved blocks leave the unit ball alone."""
    scattered = np.cos(np.arange(1, 96) ** 2.0)
    normals = unit_rows(scattered[:25].reshape(5, 5) + 2 * np.eye(5))
    normals = np.vstack([normals, -unit(np.linspace(1, 2, 5) @ normals)])
    rows = half_spaces(np.column_stack([normals, np.ones(6)]))
    ellipsoid = Problem(np.diag([0.9, 0.5, 0.7, 0.6, 0.8, 1.0]), SecondOrder(6))
    G = scattered[50:].reshape(5, 3, 3)
    G = G + G.transpose(0, 2, 1)
    G = G / np.linalg.norm(G.reshape(15, 3), 2)
    spectral = Problem.from_matrices(np.concatenate([G, np.eye(3)[None]]))
    return _thinned(Problem.intersection(rows, ellipsoid, spectral), tau)


def oscillator(damping: float) -> Problem:
    """P ≻ 0 and −(MᵀP + PM) ≻ 0 for M = [[0, 1], [−4, −4ζ]], with x = (P₁₁, √2 P₁₂, P₂₂)."""
    M = np.array([[0, 1], [-4, -4 * damping]])
    P = Semidefinite(2).unpack(np.eye(3))
    both = Problem.intersection(Problem.from_matrices(P), Problem.from_matrices(-(M.T @ P + P @ M)))
    terms = Terms(
        ("P11", "P12", "P22"),
        np.diag([1, math.sqrt(0.5), 1]),
        caption="The energy sᵀPs of the oscillator's state s falls along every motion.",
    )
    return Problem(both.A, both.cone, terms=terms)


def oscillator_damping(tau: float) -> float:
    """The damping ζ that gives the width τ. The second block implies the first, so it decides."""
    return _setting_for(lambda damping: Problem(oscillator(damping).A[3:], Semidefinite(2)), tau)


def friction_cones(overlap: float) -> Problem:
    """Cones of friction 0.3 and 0.6 that overlap by an angle. The width is sin(overlap / 2)."""
    cones = []
    for side, friction in ((-1, 0.3), (1, 0.6)):
        lean = side * (math.atan(friction) - overlap / 2)
        cones.append(round_cone(np.array([math.sin(lean), 0, math.cos(lean)]), math.atan(friction)))
    both = turned(Problem.intersection(*(_spun(cone) for cone in cones)))
    terms = Terms(("fx", "fy", "fz"), caption="This force slips at neither contact.")
    return Problem(both.A, both.cone, terms=terms)


def isometric_sliver(tau: float) -> Problem:
    """X ≻ 0 with x = (X₁₁, √2 X₁₂, X₂₂), and a half-space that leaves a sliver of it."""
    outwards = 0.6 * np.array([1, 0, -1]) / math.sqrt(2) + 0.8 * np.array([0, 1, 0])
    edge = math.pi / 4 - 2 * math.asin(tau)
    row = math.cos(edge) * outwards - math.sin(edge) * _IDENTITY_2X2
    return Problem.intersection(Problem(np.eye(3), Semidefinite(2)), half_spaces([row]))


def elliptope_slice(tau: float) -> Problem:
    """The 3×3 correlation matrices whose x + y + z is close to 1. The last unknown is s.

    The plane x + y + z = c leans from the s axis by atan(c/√3), so two planes set the width.
    """
    low, high = (math.sqrt(3) * math.tan(math.pi / 6 + side * math.asin(tau)) for side in (-1, 1))
    matrices = np.zeros((4, 3, 3))
    for matrix, (i, j) in zip(matrices, ((0, 1), (0, 2), (1, 2)), strict=False):
        matrix[i, j] = matrix[j, i] = 1
    matrices[3] = np.eye(3)
    s = np.eye(4)[3]
    rows = half_spaces([[1, 1, 1, -low], [-1, -1, -1, high], s])
    both = Problem.intersection(Problem.from_matrices(matrices), rows)
    digits = 2 - math.floor(math.log10(tau))
    whole = Place("constraint", 0, "[[1, x, y], [x, 1, z], [y, z, 1]] >> 0")
    slab = Place("constraint", 1, f"{low:.{digits}f} < x+y+z < {high:.{digits}f}")
    terms = Terms(("x", "y", "z"), scale=s, caption="Three quantities can have these correlations.")
    return Problem(both.A, both.cone, terms=terms, origin=Origin((*[whole] * 6, slab, slab, None)))


def separation(first: ArrayLike, second: ArrayLike) -> Problem:
    """Find (w, b) with ⟨w, p⟩ + b > 0 on the `first` points, and < 0 on the `second`."""
    classes = [finite_array(points, "The points", dimensions=2) for points in (first, second)]
    signed = [
        half_spaces(sign * np.column_stack([points, np.ones(len(points))]))
        for sign, points in zip((1, -1), classes, strict=True)
    ]
    A = Problem.intersection(*signed).A
    names = (*(f"w{i + 1}" for i in range(A.shape[1] - 1)), "b")
    terms = Terms(names, caption="w·p + b is positive on the first class, negative on the second.")
    return Problem(A, Orthant(len(A)), terms=terms)


def two_class_points(tau: float) -> tuple[Matrix, Matrix]:
    """Two classes of points in the plane, so close that their separation has the width τ."""
    first = [(0.3, 0.7), (-1.2, 0), (0.8, 0), (-0.7, 0.5), (1.3, 0.6), (-0.2, 1.1), (-1.4, 0.9)]
    second = [(-0.4, 0), (1.4, 0), (0.4, 0.5), (-1.3, 0.6), (-0.6, 0.9), (1.0, 1.0), (0.2, 1.2)]
    along, across = np.array([0.8, 0.6]), np.array([-0.6, 0.8])

    def with_gap(gap: float) -> tuple[Matrix, Matrix]:
        above, below = (
            np.array([s * along + (0.2 + side * (gap + far)) * across for s, far in points])
            for side, points in ((1, first), (-1, second))
        )
        return above, below

    return with_gap(_setting_for(lambda gap: separation(*with_gap(gap)), tau))


def teardrop() -> Problem:
    """A 3×3 inequality whose section touches the unit disc at (±1, 0), and has one corner."""
    matrices = np.array([np.diag([1, -1, 0.3]), 0.45 * (np.ones((3, 3)) - np.eye(3)), np.eye(3)])
    Q = np.array([[2, -2, 1], [2, 1, -2], [1, 2, 2]]) / 3  # Hides the axes, and keeps the set.
    return Problem.from_matrices(Q @ matrices @ Q.T)


def _spun(problem: Problem) -> Problem:
    """The same second-order block, with its first two rows rotated."""
    return Problem(np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]]) @ problem.A, problem.cone)


def _thinned(wide: Problem, tau: float) -> Problem:
    squeeze = np.append(np.ones(wide.n - 1), tau / math.sqrt(1 - tau**2))
    return turned(wide.transformed(np.diag(squeeze)))


def _setting_for(build: Callable[[float], Problem], tau: float) -> float:
    """The setting that gives the width τ, by the secant method. The width is 0 at the setting 0."""
    previous, previous_width, setting = 0.0, 0.0, tau
    for _ in range(20):
        survey = Survey(build(setting))
        measured = (survey.estimates() or survey.widths)[0].upper
        if abs(measured - tau) <= 1e-10 * tau + 1e-15:
            break
        slope = (measured - previous_width) / (setting - previous)
        previous, previous_width, setting = setting, measured, setting + (tau - measured) / slope
    return setting
