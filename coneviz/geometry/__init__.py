"""Measuring F for the pictures: its width, centre, boundaries and slices.

The solver reads none of this.
"""

from coneviz.geometry.bracket import Width
from coneviz.geometry.margin import Margin
from coneviz.geometry.outline import Outline
from coneviz.geometry.sections import (
    Slices,
    cross_section,
    slacks,
    slice_axes,
    slices,
    tangent_axes,
)
from coneviz.geometry.survey import Survey, width

__all__ = [
    "Margin",
    "Outline",
    "Slices",
    "Survey",
    "Width",
    "cross_section",
    "slacks",
    "slice_axes",
    "slices",
    "tangent_axes",
    "width",
]
