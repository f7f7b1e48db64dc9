"""A user's function as the deep oracle of every block."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, finite_array, frozen, norm
from coneviz.basics.errors import InputError
from coneviz.cones import Cone
from coneviz.oracles.answers import Cut, InsideBlock, NoDeepCut, Presumed
from coneviz.oracles.deep import BlockOracle
from coneviz.oracles.plain import cut_from
from coneviz.problem import Block

OracleFunction = Callable[[Matrix, Cone, Vector, float], ArrayLike | None]
"""oracle(A, cone, x, t) gives a λ ∈ K* whose cut Aᵀλ is at least t/2 deep, or None for Condition I.

A is one block's rescaled matrix, and x is outside that block.
"""


class CustomOracle(BlockOracle):
    """Checks every cut that the function gives. Its Condition I can only be presumed."""

    half_deep = True

    def __init__(self, block: Block, t: float, function: OracleFunction) -> None:
        super().__init__(block, t)
        self._function = function

    def __call__(self, x: Vector) -> Cut | NoDeepCut:
        block = self.block
        if block.cone.margin(block.A @ x) >= 0:
            return NoDeepCut((InsideBlock(block.index),))
        answer = self._function(frozen(block.A), block.cone, frozen(x), self.t)
        if answer is None:
            return NoDeepCut((Presumed(block.index),))
        multiplier = finite_array(answer, "The oracle's λ", dimensions=1)
        if len(multiplier) != len(block.A) or not multiplier.any():
            raise InputError(
                f"The oracle must return a nonzero λ with {len(block.A)} entries, one for each "
                "row of the block (not the cut d), or None for Condition I."
            )
        if block.cone.dual.margin(multiplier) < -1e-12 * norm(multiplier):
            raise InputError("The oracle's λ is outside the dual cone K*, so Aᵀλ is not a cut.")
        cut = cut_from(block, multiplier)
        if cut.depth(x) < self.t / 2:
            raise InputError(
                f"The oracle's cut has depth {cut.depth(x):.3g}, below t/2 = {self.t / 2:.3g}. "
                "Return None when no cut is that deep."
            )
        return cut
