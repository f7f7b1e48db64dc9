"""The σ-near-feasible region: the unit x with ⟨d, x⟩ ≥ −σ for every unit extreme ray d of F*.

This is where Condition I holds. It is not convex. When F is thin its cuts are nearly at right
angles to the centre z̄, so a second piece lies around −z̄.
"""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.geometry.polar import directions
from coneviz.geometry.sections import tangent_axes

_MERIDIANS = 96


class Margin(NamedTuple):
    """The rims of the region: `near` around z̄, and `far` around −z̄ if that is in the region.

    Where the region reaches all the way from z̄ to −z̄, the two rims meet half way.
    """

    near: Matrix
    far: Matrix | None


def margin(cuts: Matrix, center: Vector, sigma: float) -> Margin:
    """Follow each meridian x = z̄ cos θ + u sin θ, and see where the unit `cuts` are deeper than σ.

    With a = ⟨d, z̄⟩, b = ⟨d, u⟩ and s = √(a² + b² − σ²), the cut d has depth exactly σ where
    (cos θ, sin θ) ∝ (−σa ∓ bs, −σb ± as).
    """
    axes = tangent_axes(center)
    if len(center) == 2:
        meridians = np.array([-axes[0], axes[0]])
    else:
        angles = np.linspace(0, 2 * np.pi, _MERIDIANS, endpoint=False)
        meridians = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes
    a, b = cuts @ center, meridians @ cuts.T
    squares = a * a + b * b - sigma**2
    s = np.sqrt(np.maximum(squares, 0))
    sines = a * s - sigma * b
    crosses = (squares > 0) & (sines > 0)

    def rim(cotangents: Vector) -> Matrix:
        return directions(
            np.where(crosses.any(axis=1), cotangents, 0)[:, None] * center + meridians
        )

    enters = np.divide(-sigma * a - b * s, sines, out=np.full_like(b, -np.inf), where=crosses)
    near = rim(enters.max(axis=1))
    if a.max() >= sigma:
        return Margin(near, None)
    leaves = np.divide(
        sigma * a - b * s, sigma * b + a * s, out=np.full_like(b, np.inf), where=crosses
    )
    far = rim(leaves.min(axis=1))
    return Margin(near, far[::-1])
