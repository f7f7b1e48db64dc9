"""The cones K. Each kind is one file."""

from coneviz.cones.cone import Cone, cone_named
from coneviz.cones.orthant import Orthant
from coneviz.cones.product import Product
from coneviz.cones.second_order import SecondOrder
from coneviz.cones.semidefinite import Semidefinite

__all__ = ["Cone", "Orthant", "Product", "SecondOrder", "Semidefinite", "cone_named"]
