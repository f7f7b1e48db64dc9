"""Proved bounds on the width, in any dimension.

Finitely many cuts enclose F in a polyhedral cone, whose width is an upper bound. A ball that is
proved to lie inside gives a lower bound. The polyhedral cone's centre says where to look next.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coneviz.arrays import Matrix, Vector, norm, unit
from coneviz.cones import Orthant
from coneviz.geometry.polar import Polar, directions, lengths
from coneviz.geometry.polyhedral import largest_ball
from coneviz.problem import Block

_ROUNDING = 1e-14
_PATIENCE = 8


@dataclass(frozen=True, eq=False)
class Width:
    """lower ≤ τ ≤ upper, up to rounding. The ball of radius `lower` around `center` is inside F.

    If no point inside F was found, `center` is None and `lower` is 0.
    """

    lower: float
    upper: float
    center: Vector | None

    @property
    def exact(self) -> bool:
        """Whether the two bounds agree, to six digits."""
        return self.upper - self.lower <= 1e-6 * self.upper


class Bracket:
    """Bounds on the width of an intersection of simplified blocks, which `tighten` improves."""

    def __init__(self, blocks: Sequence[Block], cuts: Matrix | None = None) -> None:
        self.blocks = blocks
        self._curved = [block for block in blocks if not isinstance(block.cone, Orthant)]
        rows = [block.A for block in blocks if isinstance(block.cone, Orthant)]
        axes = [(block.cone.dual.center @ block.A)[None] for block in self._curved]
        self._cuts = directions(np.vstack(rows + axes))
        self._given = len(self._cuts)
        self._touching: list[int] = []
        self._polar: Polar | None = None
        self._boldness = 0.7
        self.lower = 0.0
        self.upper = 1.0 if lengths(self._cuts).all() else 0.0  # Aᵀλ = 0 leaves no interior.
        if cuts is not None:
            self._add(cuts)

    @property
    def width(self) -> Width:
        center = None if self._polar is None else self._polar.z
        return Width(self.lower, max(self.lower, self.upper), center)

    @property
    def best_cuts(self) -> Matrix:
        """The cuts found so far that the upper bound rests on."""
        return self._cuts[[row for row in self._touching if row >= self._given]]

    def offer(self, z: Vector) -> bool:
        """Try a unit z as the centre, and say whether it is the best so far."""
        violated = [block for block in self.blocks if not block.contains(z)]
        for block in violated:
            if not isinstance(block.cone, Orthant):
                self._add((block.cone.lowest(block.A @ z)[1] @ block.A)[None])
        if violated:
            return False
        polar = Polar(self.blocks, z)
        radius, cuts = polar.clearance()
        self._add(cuts[np.argsort(cuts @ z)[: 2 * len(z) + 8]])
        if radius <= self.lower:
            return False
        self.lower, self._polar = min(radius, 1.0), polar
        return True

    def refute(self, multiplier: Vector) -> None:
        """Use a λ of K* with Aᵀλ near 0: split into cuts dⱼ, it gives τ·Σ‖dⱼ‖ ≤ ‖Σdⱼ‖."""
        pieces = []
        for block in self.blocks:
            part = multiplier[block.rows]
            if isinstance(block.cone, Orthant):
                pieces.append(part[:, None] * block.A)
            else:
                pieces.append(np.array(block.cone.dual.split(part)) @ block.A)
        cuts = np.vstack(pieces)
        left_over, total = norm(cuts.sum(axis=0)), float(lengths(cuts).sum())
        is_exact = left_over <= _ROUNDING * max(norm(multiplier), total)
        self.upper = 0.0 if is_exact else min(self.upper, left_over / total)

    def tighten(self, rounds: int, goal: float) -> None:
        """Go on until lower ≥ goal · upper, or the rounds run out, or they stop paying."""
        ratios: list[float] = []
        for _ in range(rounds):
            if self.lower >= goal * self.upper:
                return
            ratios.append(self.lower / self.upper)
            if len(ratios) > _PATIENCE and ratios[-1] < 1.01 * ratios[-1 - _PATIENCE]:
                return
            ball = largest_ball(self._cuts, self._touching)
            self._touching = ball.touching
            self.upper = min(self.upper, ball.radius)
            if ball.center is None or self.lower >= goal * self.upper:
                return
            known = len(self._cuts)
            if not self.offer(ball.center) and self._polar is not None:
                self._approach(self._polar, ball.center)
            if len(self._cuts) == known:
                return

    def _approach(self, polar: Polar, target: Vector) -> None:
        """Try a point part of the way from the best centre to `target`, or to the boundary."""
        cut = polar.shoot(target[None]).cuts
        self._add(cut)
        share = self._boldness / max(1.0, 1 - float(cut[0] @ target))
        improved = self.offer(unit(polar.z + share * (target - polar.z)))
        self._boldness = float(np.clip(self._boldness * (1.5 if improved else 0.6), 0.02, 0.7))

    def _add(self, cuts: Matrix) -> None:
        self._cuts = np.vstack([self._cuts, directions(cuts[lengths(cuts) > 0])])
