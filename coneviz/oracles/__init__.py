"""Plain, deep and half-deep oracles, and the certificates that they give."""

from coneviz.oracles.plain import separate
from coneviz.oracles.projection import nearest_point

__all__ = ["nearest_point", "separate"]
