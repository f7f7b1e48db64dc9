"""The main picture of a step, as shapes. It shows what the player shows."""

from collections.abc import Collection, Iterator

import numpy as np

from coneviz.arrays import norm, unit
from coneviz.drawing.palette import block_role
from coneviz.drawing.shapes import (
    Arrow,
    Ball,
    ConeShape,
    Ellipsoid,
    Globe,
    Grid,
    HalfSpace,
    Points,
    Polyline,
    ScaleBar,
    Shape,
)
from coneviz.figures import curves
from coneviz.figures.sight import Sight, still_sight
from coneviz.scenes.reading import UPDATES
from coneviz.scenes.scene import Refutation
from coneviz.solvers.events import ImprovementStep, Inside, PerceptronStep, Rescaling, Stop

VISIBLE_WIDTH = 0.02
"""A thinner cone is a line in the picture, with no room for its ball."""


def picture_shapes(sight: Sight, layers: Collection[str], *, cut: bool = True) -> Iterator[Shape]:
    """Everything in the picture. Lengths of x are divided by the step's scale."""
    scene = sight.scene
    if scene.refutation is not None and sight.kind is Stop:
        yield from _refutation(sight, scene.refutation)
        return
    scale = 1.0 if sight.original else float(scene.steps.scale[sight.step])
    yield Globe(names=_axis_names(sight))
    if "grid" in layers and scene.method == "rescaled":
        yield from _stretch(sight)
    if "margin" in layers and not sight.original:
        yield from _margin(sight)
    yield from _cones(sight, layers)
    if cut:
        yield from _cut(sight, scale)
    if scene.ellipsoids is not None:
        name = "shadow of the ellipsoid" if scene.slices else "ellipsoid"
        axes = scene.ellipsoids.axes[sight.step]
        yield Ellipsoid(axes, sight.x, wire=True, role="ellipsoid", label=name, id="ellipsoid")
    if "trail" in layers and sight.kind is not Rescaling:
        too_long = np.flatnonzero(np.linalg.norm(sight.trail, axis=1) > 1.25 * scale)
        recent = sight.trail[too_long.max(initial=-1) + 1 :] / scale
        yield Polyline(recent, role="x", fade=True, dots=True, id="trail")
    yield _iterate(sight, scale)
    if not sight.original:
        yield ScaleBar(scale, role="muted", label="for arrows")


def _axis_names(sight: Sight) -> tuple[str, ...]:
    if sight.scene.slices:
        return ("towards x", "towards d")
    return ("x₁", "unused") if sight.scene.n == 1 else ("x₁", "x₂", "x₃")


def _stretch(sight: Sight) -> Iterator[Shape]:
    """The unit sphere under the rescaling, or under B."""
    if sight.stretch is None:
        return
    if sight.original:
        yield Ellipsoid(sight.stretch, wire=True, label="ellipsoid of B", id="B")
        return
    # The stronger arrow, which has the label, is the one that F does not lie under.
    beyond = sight.center is not None and sight.center.point @ sight.x < 0
    along = -unit(sight.x) if beyond else unit(sight.x)
    aligned = sight.stretch @ np.linalg.svd(along[None])[2][::-1].T
    if sight.scene.dim == 2:
        yield Grid(aligned)
    yield Ellipsoid(aligned, wire=True, id="stretch")
    tip, tail = (0.02 + 2.0**-sight.morph) * along, 1.14 * along
    yield Arrow(-tip, -tail, role="rescaling", weight=1.4, label="squeeze to ½")
    yield Arrow(tip, tail, role="rescaling", weight=1.4, opacity=0.45)


def _margin(sight: Sight) -> Iterator[Shape]:
    """The rims of the region where Condition I holds."""
    outlines = sight.scene.outlines
    if outlines is None or 0 < sight.morph < 1:
        return
    for rims, label in ((outlines.near, "σ-margin"), (outlines.far, "σ-margin, far side")):
        rim = rims[sight.frame + int(sight.morph)]
        if np.isnan(rim).any():
            continue
        if sight.scene.dim == 2:
            start, end = map(curves.heading, rim)
            arc = curves.flat_arc(1, start, start + (end - start) % curves.TURN)
            rim = np.vstack([[0, 0], arc[:, :2]])
        yield Polyline(rim, closed=True, role="margin", dashed=True, label=label)


def _blocks(sight: Sight) -> Iterator[Shape]:
    for index, block in enumerate(sight.blocks):
        if block is not None:
            label = f"block {index}: {sight.scene.blocks[index]}"
            yield ConeShape(*block, fill=False, role=block_role(index), label=label, weight=0.8)


def _cones(sight: Sight, layers: Collection[str]) -> Iterator[Shape]:
    center = sight.center
    wide = center is not None and center.radius >= VISIBLE_WIDTH
    before = still_sight(sight.scene, sight.step).cone if wide and sight.morph > 0 else None
    if before is not None:
        yield ConeShape(*before, fill=False, dashed=True, role="muted")
    if sight.cone is not None:
        yield ConeShape(*sight.cone, label="F", id="F", dashed=sight.borrowed)
    if "blocks" in layers:
        yield from _blocks(sight)
    if sight.dual is not None and "dual" in layers:
        yield ConeShape(*sight.dual, role="dual", label="F*", id="dual", opacity=0.8)
    if center is not None and center.radius > 0 and "ball" in layers:
        yield Ball(center.point, center.radius, label="inscribed ball" if wide else "", id="ball")
        yield Points([center.point], role="ball", weight=0.55)


def _cut(sight: Sight, scale: float) -> Iterator[Shape]:
    if sight.d is None:
        return
    is_summand = sight.kind is PerceptronStep and not sight.original
    yield HalfSpace(sight.d, label="⟨d, ·⟩ = 0", id="cut")
    length = 1 / scale if is_summand else 0.45
    yield Arrow(length * sight.d, role="cut", label="d", id="d", weight=0.8)
    if sight.kind in UPDATES and sight.at.any() and not sight.original:
        at, x = sight.at / scale, sight.x / scale
        names: dict[type, str] = {PerceptronStep: "+ d", ImprovementStep: "− ⟨d, x⟩d"}
        label = names.get(sight.kind, "")
        yield Arrow(at, label="old x", id="at", opacity=0.5, weight=0.7)
        yield Arrow(x, at, role="cut", label=label, id="update", dashed=True, weight=0.7)


def _iterate(sight: Sight, scale: float) -> Shape:
    if norm(sight.x) == 0:
        return Points([sight.x], role="x", label=f"{sight.x_name} = 0", id="x", weight=1.3)
    solved = sight.kind is Inside or (sight.kind is Stop and sight.scene.status == "solved")
    name = "direction of Bx" if sight.original else "x"
    label = f"{sight.x_name}, inside F" if solved else name
    return Arrow(sight.x / scale, label=label, id="x", weight=1.15)


def _refutation(sight: Sight, refutation: Refutation) -> Iterator[Shape]:
    """The cuts of Gordan's certificate, in the original space."""
    yield Globe(axes=sight.scene.slices is None)
    for name, part in zip(refutation.names, refutation.parts, strict=True):
        if sight.scene.dim == 2:
            yield HalfSpace(part, opacity=0.45)
        yield Arrow(part, role="cut", label=name)
