"""The shapes that show a cut's depth, and the map of directions."""

from dataclasses import replace

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.comparison.depths import Cuts, Depths, Probe
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import (
    Arrow,
    Ball,
    ConeShape,
    Globe,
    HalfSpace,
    Points,
    Polyline,
    Region,
    Shape,
)

_SHORTEST_LABELLED = 0.02
_THINNEST_SHOWN = 0.002


def cone(cuts: Cuts) -> list[Shape]:
    """F in front of the unit sphere."""
    boundary = cuts.survey.boundary
    assert boundary is not None
    return [Globe(axes=False), ConeShape(boundary.rays[0], boundary.inside[0], label="F")]


def plain_cut(probe: Probe, t: float) -> list[Shape]:
    """The plain oracle's cut. It is deep if its plane misses the ball of radius t around x."""
    return [_threshold(probe.x, t), *_cut(probe.plain_cut, probe.x, "plain")]


def deepest_cut(probe: Probe, t: float) -> list[Shape]:
    """The deepest cut, which passes through the point of F nearest to x."""
    shapes = [_threshold(probe.x, t), *_cut(probe.deepest_cut, probe.x, "deep")]
    if probe.deepest_cut is not None:
        nearest = Points([probe.nearest], role="ink", label="y", legend="nearest point")
        shapes.append(nearest)
    if probe.verdict(t) == "both":
        plane = HalfSpace(probe.extreme_cut, shade="none", role="near", dashed=True)
        shapes.append(replace(plane, label="extreme cut"))
    return shapes


def direction_map(depths: Depths, t: float) -> list[Shape]:
    """Every direction, coloured by what the two oracles say there."""
    plain, extreme, deepest = depths
    both = np.minimum(t - extreme, deepest - t)
    regions = [
        Globe(axes=False),
        Region(-extreme, role="inside", opacity=1.2, legend="inside"),
        Region(np.minimum(extreme, t - extreme), role="near", opacity=2, legend="near-feasible"),
        Region(np.minimum(t - plain, extreme - t), role="fooled", opacity=2.6, legend="fooled"),
        # All the rest is left unpainted, which makes the map much quicker to draw.
        Region(np.zeros((2,) * plain.ndim), role="faint", legend="deeply cut"),
    ]
    if both.max() > _THINNEST_SHOWN:
        regions.append(Region(both, role="ink", hatched=True, opacity=0.6, legend="both at once"))
    return regions


def _threshold(x: Vector, t: float) -> Shape:
    return Ball(x, t, role="near", opacity=0.8, legend="within t of x")


def _cut(d: Vector | None, x: Vector, role: Role) -> list[Shape]:
    """The cut's plane, its normal, and the perpendicular from x, whose length is the depth."""
    if d is None:
        return []
    depth = -float(d @ x)
    label = f"depth {depth:.2f}" if depth >= _SHORTEST_LABELLED else ""
    return [
        HalfSpace(d, role=role, id="cut", legend="the cut"),
        Arrow(d, role=role, weight=0.7, label="d"),
        Polyline([x, x + depth * d], role=role, weight=2, label=label, id="depth"),
    ]
