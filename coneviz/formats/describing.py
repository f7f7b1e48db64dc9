"""A problem's cone in words."""

from collections import Counter

from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.formats.lines import counted, listed


def cone_words(cone: Cone) -> str:
    """Such as: 3 linear inequalities, 2 semidefinite blocks of 2×2."""
    rows = sum(factor.size for factor in cone.factors if isinstance(factor, Orthant))
    parts = [f"{rows:,} linear {'inequality' if rows == 1 else 'inequalities'}"] if rows else []
    for factor, count in Counter(cone.factors).items():
        if isinstance(factor, Semidefinite):
            parts.append(f"{counted(count, 'semidefinite block')} of {factor.size}×{factor.size}")
        elif isinstance(factor, SecondOrder):
            parts.append(f"{counted(count, 'second-order block')} of size {factor.size}")
        elif not isinstance(factor, Orthant):
            parts.append(f"{counted(count, 'block')} of {factor!r}")
    return listed(parts, most=5)
