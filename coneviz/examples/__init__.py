"""The named problems, and how each is built."""

from coneviz.examples.catalogue import EXAMPLES, Example, example, example_for
from coneviz.examples.constructions import friction_cones, oscillator, separation, two_class_points

__all__ = [
    "EXAMPLES",
    "Example",
    "example",
    "example_for",
    "friction_cones",
    "oscillator",
    "separation",
    "two_class_points",
]
