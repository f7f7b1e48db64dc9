"""The interior separation oracle of Definition 2.2.

If Ax is not inside K, some λ ∈ K* has ⟨λ, Ax⟩ ≤ 0, and d = Aᵀλ/‖Aᵀλ‖ cuts x off from F. Nothing
says that this cut is deep: that depends on how F is described.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, frozen, near_one, norm, unit_rows
from coneviz.basics.errors import InputError
from coneviz.cones import Orthant, SecondOrder
from coneviz.oracles.answers import Cut, Interior, OracleError
from coneviz.oracles.stack import each_length, each_times, groups
from coneviz.problem import Block, Problem, require_problem

Cutter = Callable[[Vector], tuple[float, Cut]]
"""Gives ⟨d, x⟩ and the plain cut d at x. The number is positive only where x is inside."""

_ONE = frozen(np.ones(1))


def separate(problem: Problem, x: ArrayLike) -> Cut | Interior:
    """The plain oracle's answer at x: a cut `d` with ⟨d, x⟩ ≤ 0, or `d` = None inside F."""
    point = near_one(require_problem(problem).point(x))
    if problem.contains(point):
        return Interior()
    try:
        return plain_cutter([balanced(block) for block in problem.blocks])(point)[1]
    except OracleError as error:
        raise InputError(f"{error} Use solve to get a certificate of that.") from None


def balanced(block: Block) -> Block:
    """The block with entries of moderate size. An orthant's rows are scaled when scanned."""
    if isinstance(block.cone, Orthant):
        return block
    return Block(near_one(block.A), block.cone, block.index, block.first_row)


def plain_cutter(blocks: Sequence[Block]) -> Cutter:
    """The deepest of the plain cuts of some balanced blocks."""
    first, *others = map(_cutter, groups(blocks))

    def deepest(x: Vector) -> tuple[float, Cut]:
        best = first(x)
        for cutter in others:
            answer = cutter(x)
            if answer[0] < best[0] or (answer[0] == best[0] and answer[1].block < best[1].block):
                best = answer
        return best

    return deepest if others else first


def cut_from(block: Block, multiplier: Vector) -> Cut:
    """The cut d = Aᵀλ/‖Aᵀλ‖ that a λ of the block's dual cone gives."""
    d = multiplier.dot(block.A)
    return Cut(d / _length_of_cut(block, d), block.index, block.first_row, multiplier)


def _length_of_cut(block: Block, d: Vector) -> float:
    length = norm(d)
    if not length > 1e-100:
        raise OracleError(f"A cut of block {block.index} is zero, so that block has no interior.")
    return length


def _cutter(group: Sequence[Block]) -> Cutter:
    if len(group) > 1:
        return _stack_cutter(group)
    return _row_cutter(group[0]) if isinstance(group[0].cone, Orthant) else _ray_cutter(group[0])


def _row_cutter(block: Block) -> Cutter:
    """The unit row that x violates most. A row's cut is made once and used again."""
    rows = unit_rows(block.A)
    cuts: list[Cut | None] = [None] * len(rows)

    def worst_row(x: Vector) -> tuple[float, Cut]:
        values = rows.dot(x)
        row = values.argmin()
        cut = cuts[row]
        if cut is None:
            if values[row] == 0 and not rows[row].any():
                raise OracleError("Rescaling has rounded a row to zero.")
            cut = cuts[row] = Cut(rows[row], block.index, block.first_row + int(row), _ONE)
        return values.item(row), cut

    return worst_row


def _ray_cutter(block: Block) -> Cutter:
    """The cut from the extreme ray of K* that is lowest at Ax."""
    A, cone, index, first_row = block
    lowest, (times, transposed_times) = cone.lowest, _products(A)

    def lowest_ray(x: Vector) -> tuple[float, Cut]:
        value, ray = lowest(times(x))
        d = transposed_times(ray)
        length = _length_of_cut(block, d)
        return value / length, Cut(d / length, index, first_row, ray)

    return lowest_ray


def _products(A: Matrix) -> tuple[Callable[[Vector], Vector], Callable[[Vector], Vector]]:
    """x ↦ Ax and λ ↦ Aᵀλ. A large matrix inequality is mostly zeros, until it is rescaled."""
    if A.size < 20_000 or (is_filled := A != 0).sum() > A.size / 20:
        return A.dot, A.T.dot
    i, j = np.divmod(np.flatnonzero(is_filled), A.shape[1])
    entries: Vector = A[i, j]

    def summed(places: Any, terms: Vector, size: int) -> Vector:
        return np.bincount(places, terms, size).astype(np.float64, copy=False)

    return (
        lambda x: summed(i, entries * x[j], A.shape[0]),
        lambda ray: summed(j, entries * ray[i], A.shape[1]),
    )


def _stack_cutter(blocks: Sequence[Block]) -> Cutter:
    """Finds the deepest of many second-order blocks by array arithmetic, and asks only that one."""
    stack = np.array([block.A for block in blocks])
    rows = stack.reshape(-1, stack.shape[2])
    _, triangles = np.linalg.qr(stack.transpose(0, 2, 1))  # ‖Aᵀλ‖ = ‖Rλ‖, and R is small.
    cutters = [_ray_cutter(block) for block in blocks]

    def deepest_block(x: Vector) -> tuple[float, Cut]:
        values, rays = SecondOrder.lowest_of_each(rows.dot(x).reshape(stack.shape[:2]))
        lengths = each_length(each_times(triangles, rays))
        if not lengths.min() > 1e-100:
            return cutters[int(lengths.argmin())](x)
        return cutters[int((values / lengths).argmin())](x)

    return deepest_block
