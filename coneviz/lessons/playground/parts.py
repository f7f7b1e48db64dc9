"""A problem as a list of parts, which can be moved one by one: half-spaces and curved cones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder, Semidefinite
from coneviz.drawing.palette import Role, block_role
from coneviz.examples.constructions import half_spaces, round_cone
from coneviz.geometry import tangent_axes
from coneviz.problem import Origin, Place, Problem
from coneviz.problem.problem import packing_of
from coneviz.scenes.refutation import own_names

MOST_PARTS = 16
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def split(problem: Problem) -> list[Problem]:
    """One problem for each linear inequality, and one for each other block."""
    return [part for _, _, part in _parts(problem)]


def places(problem: Problem) -> list[Place | None]:
    """Where the user wrote each part."""
    return [_place(problem, row) for row, _, _ in _parts(problem)]


def _parts(problem: Problem) -> Iterator[tuple[int, int, Problem]]:
    """Each part after its first row and its block. s > 0 is none, for the user never wrote it."""
    scale = problem.terms.scale if problem.terms else None
    for block in problem.blocks:
        if not isinstance(block.cone, Orthant):
            yield block.first_row, block.index, Problem(block.A, block.cone)
            continue
        for row, entries in enumerate(block.A, block.first_row):
            if scale is None or _place(problem, row) or (entries != scale).any():
                yield row, block.index, half_spaces([entries])


def _place(problem: Problem, row: int) -> Place | None:
    return problem.origin.rows[row] if problem.origin.rows else None


class Tag(NamedTuple):
    """A part's name and colour. Like the player's, they go by its row or its block."""

    name: str
    role: Role


def tags(problem: Problem) -> list[Tag]:
    """For each part, the user's line. Failing that, a₀ for row 0 and C₁ for the curved block 1."""
    own = own_names(problem)
    return [
        Tag(
            own.get(row) or (subscripted("a", row) if is_flat(part) else subscripted("C", block)),
            block_role(block),
        )
        for row, block, part in _parts(problem)
    ]


def join(parts: Sequence[Problem], like: Problem | None = None) -> Problem:
    """The intersection of the parts, with the variables and the objective that `like` has."""
    terms = replace(like.terms, caption="") if like and like.terms else None
    if terms and terms.scale is not None:
        parts = [*parts, half_spaces([terms.scale])]
    blocks: list[Problem] = []
    for part in parts:
        if blocks and is_flat(blocks[-1]) and is_flat(part):
            blocks[-1] = half_spaces(np.vstack([blocks[-1].A, part.A]))
        else:
            blocks.append(part)
    whole = Problem.intersection(*blocks)
    origin = Origin(objective=like.origin.objective, caveat=like.origin.caveat) if like else None
    return Problem(whole.A, whole.cone, name="Your problem", terms=terms, origin=origin)


def is_flat(part: Problem) -> bool:
    return isinstance(part.cone, Orthant)


def subscripted(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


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


def rounded(part: Problem) -> Problem:
    """The part with no more digits than a pointer can mean. A thin cone needs more of them."""
    sizes = np.linalg.svd(part.A, compute_uv=False)
    digits = 3 - math.floor(math.log10(sizes[sizes > 1e-12 * sizes[0]].min()) - 1e-9)
    packing = packing_of([part.cone])[:, None]
    return Problem(np.round(part.A / packing, digits) * packing + 0.0, part.cone)


def turned(part: Problem, center: Vector, target: Vector) -> Problem:
    """The part rotated so that the unit vector `center` comes to `target`."""
    if is_flat(part):
        return half_spaces([target])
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
