"""The named problems. Each has a width setting, which is the true width τ of its cone."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real

from coneviz.basics.errors import InputError
from coneviz.examples import constructions
from coneviz.examples.constructions import friction_cones, oscillator, separation, two_class_points
from coneviz.problem import Problem


@dataclass(frozen=True)
class Example:
    """An entry of the catalogue. `cone` is the name of its kind of cone, or "product".

    For an example that is not `feasible`, the setting is the sine of half the gap instead.
    """

    name: str
    title: str
    description: str
    dimension: int
    cone: str
    build: Callable[[float], Problem]
    default_width: float = 1e-4
    width_range: tuple[float, float] = (1e-8, 0.2)
    feasible: bool = True


_CATALOGUE = (
    Example(
        "needle",
        "Polyhedral needle",
        "Five half-spaces that leave a thin five-sided cone.",
        dimension=3,
        cone="orthant",
        build=constructions.needle,
    ),
    Example(
        "second-order",
        "Second-order needle",
        "One bound on a norm, whose cone has an elliptic section.",
        dimension=3,
        cone="second_order",
        build=constructions.second_order_needle,
    ),
    Example(
        "semidefinite",
        "Semidefinite needle",
        "A 3×3 matrix inequality, whose cone has a curved section with one corner.",
        dimension=3,
        cone="semidefinite",
        build=constructions.semidefinite_needle,
    ),
    Example(
        "product",
        "Needle of three cones",
        "Half-spaces, a bound on a norm and a matrix inequality, all at once.",
        dimension=3,
        cone="product",
        build=constructions.product_needle,
    ),
    Example(
        "wedge",
        "Polyhedral wedge",
        "Three half-planes, two of them nearly opposite.",
        dimension=2,
        cone="orthant",
        build=constructions.wedge,
    ),
    Example(
        "second-order-2d",
        "Second-order wedge",
        "One bound on a norm, in two unknowns.",
        dimension=2,
        cone="second_order",
        build=constructions.second_order_wedge,
    ),
    Example(
        "semidefinite-2d",
        "Semidefinite wedge",
        "A 2×2 matrix inequality, in two unknowns.",
        dimension=2,
        cone="semidefinite",
        build=constructions.semidefinite_wedge,
    ),
    Example(
        "product-2d",
        "Wedge of three cones",
        "A second-order and a semidefinite cone that barely overlap, inside a half-plane.",
        dimension=2,
        cone="product",
        build=constructions.product_wedge,
    ),
    Example(
        "lyapunov",
        "Lyapunov stability",
        "Find an energy that always falls, to prove a lightly damped oscillator stable.",
        dimension=3,
        cone="semidefinite",
        build=lambda tau: oscillator(constructions.oscillator_damping(tau)),
        width_range=(1e-8, 0.1),
    ),
    Example(
        "friction",
        "Two friction cones",
        "Find a force that slips at neither of two contacts.",
        dimension=3,
        cone="second_order",
        build=lambda tau: friction_cones(2 * math.asin(tau)),
    ),
    Example(
        "two-classes",
        "Two classes of points",
        "Find a line between two classes of points that nearly touch.",
        dimension=3,
        cone="orthant",
        build=lambda tau: separation(*two_class_points(tau)),
    ),
    Example(
        "elliptope",
        "Slice of the elliptope",
        "Find three correlations x, y and z that fit together, and add up to nearly 1.",
        dimension=4,
        cone="product",
        build=constructions.elliptope_slice,
    ),
    Example(
        "isometric",
        "Isometric matrix inequality",
        "A sliver of the 2×2 semidefinite cone. The eigenvalue test holds until Step 6.",
        dimension=3,
        cone="product",
        build=constructions.isometric_sliver,
    ),
    Example(
        "needle-6d",
        "Needle in six dimensions",
        "All three kinds of cone in six unknowns, seen through slices.",
        dimension=6,
        cone="product",
        build=constructions.needle_in_six_dimensions,
    ),
    Example(
        "infeasible",
        "No solution",
        "Two friction cones that miss each other. The setting is the half-gap between them.",
        dimension=3,
        cone="second_order",
        build=lambda gap: friction_cones(-2 * math.asin(gap)),
        default_width=0.05,
        feasible=False,
    ),
)

EXAMPLES = {entry.name: entry for entry in _CATALOGUE}


def example(name: str, width: float | None = None) -> Problem:
    """The named problem, made with the given width. `coneviz examples` lists the names."""
    if not isinstance(name, str) or name not in EXAMPLES:
        close = get_close_matches(str(name).lower(), EXAMPLES, n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise InputError(f"There is no example {name!r}.{hint} Choose from {', '.join(EXAMPLES)}.")
    entry = EXAMPLES[name]
    low, high = entry.width_range
    tau = entry.default_width if width is None else width
    if not isinstance(tau, Real) or not low * (1 - 1e-9) <= float(tau) <= high * (1 + 1e-9):
        raise InputError(
            f"The width of {name!r} must be a number from {low:g} to {high:g}, not {width!r}."
        )
    built = entry.build(float(tau))
    return Problem(built.A, built.cone, name=name, terms=built.terms, origin=built.origin)


def example_for(cone: str, dimension: int) -> str:
    """The name of the standard example for a kind of cone, in two or three dimensions."""
    for entry in _CATALOGUE:
        if (entry.cone, entry.dimension) == (cone, dimension):
            return entry.name
    raise InputError(f"No example has a cone of the kind {cone!r} in {dimension} dimensions.")
