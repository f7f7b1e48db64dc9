"""A problem as a list of parts, which can be moved one by one: half-spaces and curved cones."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.drawing.palette import Role, block_role
from coneviz.examples.constructions import half_spaces, round_cone
from coneviz.geometry import tangent_axes
from coneviz.problem import Problem, Terms
from coneviz.scenes.refutation import own_names

MOST_PARTS = 16
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def split(problem: Problem) -> list[Problem]:
    """One problem for each linear inequality, and one for each other block."""
    parts = []
    for block in problem.blocks:
        if isinstance(block.cone, Orthant):
            parts += [half_spaces([row]) for row in block.A]
        else:
            parts.append(Problem(block.A, block.cone))
    return parts


class Tag(NamedTuple):
    """A part's name and colour. Like the player's, they go by its row or its block."""

    name: str
    role: Role


def tags(problem: Problem) -> list[Tag]:
    """For each part, the user's line. Failing that, a₀ for row 0 and C₁ for the curved block 1."""
    found, own = [], own_names(problem)
    for block in problem.blocks:
        if isinstance(block.cone, Orthant):
            rows = range(block.rows.start, block.rows.stop)
            names = [own.get(row, subscripted("a", row)) for row in rows]
        else:
            names = [own.get(block.first_row, subscripted("C", block.index))]
        found += [Tag(name, block_role(block.index)) for name in names]
    return found


def join(parts: Sequence[Problem], like: Problem | None = None) -> Problem:
    """The intersection of the parts, with the names of the unknowns that `like` has."""
    if not parts:
        raise InputError("A problem needs one constraint at least. Add another before this goes.")
    blocks: list[Problem] = []
    for part in parts:
        if blocks and is_flat(blocks[-1]) and is_flat(part):
            blocks[-1] = half_spaces(np.vstack([blocks[-1].A, part.A]))
        else:
            blocks.append(part)
    whole = Problem.intersection(*blocks)
    terms = Terms(like.terms.names) if like and like.terms and _is_named(like) else None
    return Problem(whole.A, whole.cone, name="Your problem", terms=terms)


def is_flat(part: Problem) -> bool:
    return isinstance(part.cone, Orthant)


def subscripted(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


def unknown_names(problem: Problem) -> tuple[str, ...]:
    if problem.terms and _is_named(problem):
        return problem.terms.names
    return tuple(subscripted("x", index + 1) for index in range(problem.n))


def _is_named(problem: Problem) -> bool:
    """Whether the user's variables are the unknowns themselves."""
    terms = problem.terms
    if terms is None or terms.matrix is not None or terms.scale is not None:
        return False
    return len(terms.names) == problem.n and max(map(len, terms.names)) <= 8


def starter(n: int) -> Problem:
    """A wide cone to begin with."""
    if n == 2:
        return join([half_spaces([[0.8, 0.6], [-0.9, 0.3]]), _round([0.28, 0.96], 0.8)])
    rows = [[0.3, -0.7, 0.65], [-0.1, 0.99, -0.1]]
    return join([half_spaces(rows), _round([0.0, 0.4, 0.9], 0.5)])


def new_part(kind: type, center: Vector, count: int) -> Problem:
    """A part that holds `center` well inside. Each new one leans another way."""
    across = tangent_axes(center) if len(center) > 1 else np.zeros((1, 1))
    turn = 2.4 * count
    side = math.cos(turn) * across[0] + math.sin(turn) * across[-1] * (len(across) > 1)
    if kind is Orthant:
        return half_spaces([np.round(unit(side + 0.5 * center), 3)])
    if len(center) < 2:
        raise InputError("A curved cone needs two unknowns or more. Begin anew in 2D or 3D.")
    cone = round_cone(unit(center + 0.3 * side), 0.6)
    if kind is SecondOrder:
        return cone
    first, last, bound = np.round(cone.A[[0, -2, -1]], 2)
    off_diagonal = math.sqrt(2) * np.round(last / 2, 2)
    return Problem(
        [np.round(bound + first, 2), off_diagonal, np.round(bound - first, 2)], Semidefinite(2)
    )


def _round(axis: list[float], half_angle: float) -> Problem:
    return round_cone(unit(np.array(axis)), half_angle)


def turned(part: Problem, center: Vector, target: Vector) -> Problem:
    """The part rotated so that the unit vector `center` comes to `target`."""
    if is_flat(part):
        return half_spaces([np.round(target, 4)])
    # Two reflections make the rotation in the plane of the two vectors.
    halfway = center + target if norm(center + target) > 1e-6 else tangent_axes(center)[0]
    return part.transformed(_reflection(center) @ _reflection(halfway))


def _reflection(normal: Vector) -> Matrix:
    direction = unit(normal)
    reflection: Matrix = np.eye(len(normal)) - 2 * np.outer(direction, direction)
    return reflection


def rim_angle(part: Problem, center: Vector, side: Vector) -> float | None:
    """The angle from `center` to the boundary, towards `side`. None if it is nearly a right one."""

    def is_inside(angle: float) -> bool:
        return part.cone.margin(part.A @ (math.cos(angle) * center + math.sin(angle) * side)) > 0

    low, high = 0.0, math.radians(89)
    if is_inside(high):
        return None
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if is_inside(middle) else (low, middle)
    return high


def opened(part: Problem, center: Vector, side: Vector, angle: float) -> Problem:
    """The part stretched evenly around `center`, until its rim towards `side` is at `angle`."""
    now = rim_angle(part, center, side)
    if now is None:
        return part
    wanted = min(max(angle, math.radians(0.5)), math.radians(85))
    # A cone opens by this factor when its points are brought down the axis by it.
    factor = math.tan(wanted) / math.tan(now)
    return part.transformed(np.eye(part.n) + (factor - 1) * np.outer(center, center))
