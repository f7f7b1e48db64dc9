"""The geometry of one step of a scene, in the rescaled or in the original space.

A rescaling along x̄ turns a point p into (I − ½x̄x̄ᵀ)p. Part of the way through it, lengths along
x̄ have been multiplied by 2^(−morph).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from coneviz.arrays import Matrix, Vector, unit, unit_rows
from coneviz.scenes.reading import UPDATES
from coneviz.scenes.scene import Outline, Scene
from coneviz.solvers.events import Rescaling, Start
from coneviz.trace.columns import KINDS, code

TRAIL_STEPS = 40


class Rays(NamedTuple):
    """A cone: rays round its boundary, and a direction inside."""

    rays: Matrix
    inside: Vector

    def under(self, matrix: Matrix) -> "Rays":
        return Rays(unit_rows(self.rays @ matrix.T), unit(matrix @ self.inside))


class Center(NamedTuple):
    """The centre of F, the axes of the cross-section there, and the radius of the ball (or 0)."""

    point: Vector
    axes: Matrix
    radius: float


@dataclass(frozen=True, eq=False)
class Sight:
    """What there is to see. `at` is the iterate before an update, and `x` the one after."""

    scene: Scene
    step: int
    cone: Rays | None
    dual: Rays | None
    blocks: tuple[Rays | None, ...]
    center: Center | None
    at: Vector
    x: Vector
    d: Vector | None
    trail: Matrix
    borrowed: bool = False
    """Whether `cone` belongs to an earlier step's slice."""
    original: bool = False
    morph: float = 0.0
    stretch: Matrix | None = None
    """The rescaling under way, or B in the original space."""

    @property
    def kind(self) -> type:
        return KINDS[int(self.scene.steps.kind[self.step])]

    @property
    def frame(self) -> int:
        return int(self.scene.steps.frame[self.step])

    @property
    def x_name(self) -> str:
        return "Bx" if self.original else "x"


def still_sight(scene: Scene, step: int) -> Sight:
    """A step in its own frame, before any morph."""
    steps, slices = scene.steps, scene.slices
    frame = int(steps.frame[step])
    cone, dual, blocks = _outlines(scene, frame)
    center = _center(scene, frame)
    at = steps.x[step - (KINDS[steps.kind[step]] in UPDATES)]
    first = max(step - TRAIL_STEPS, 0)
    first += int(np.flatnonzero(steps.kind[first : step + 1] == code(Start)).max(initial=0))
    trail, borrowed = steps.x[first : step + 1], False
    if slices is not None:
        # Earlier iterates lie outside this slice.
        at, trail = slices.at[step], trail[-1:]
        if center is not None:
            row = slices.outline[step]
            cone, borrowed = Rays(slices.rays[row], center.point), slices.outlined[row] != step
    d = steps.d[step] if steps.block[step] >= 0 else None
    return Sight(scene, step, cone, dual, blocks, center, at, steps.x[step], d, trail, borrowed)


def rescaled_sight(scene: Scene, step: int, morph: float = 1.0) -> Sight:
    """A step in the coordinates that the solver works in."""
    still = still_sight(scene, step)
    if still.kind is not Rescaling:
        return still
    squeeze = _scaling(still.x, 2.0**-morph)
    center = still.center and _moving_center(still, still.center, morph)
    return replace(_mapped(still, squeeze), center=center, stretch=squeeze, morph=morph)


def original_sight(scene: Scene, step: int, morph: float = 1.0) -> Sight:
    """A step in the problem's own coordinates, where F stays still and B changes.

    B shortens most vectors to nothing, so only the directions of the iterates are kept.
    """
    still = still_sight(scene, step)
    if scene.method != "rescaled":
        return still
    before = scene.slices.basis[step] if scene.slices else scene.frames.basis[still.frame]
    B = before @ _scaling(still.x, 2.0**morph) if still.kind is Rescaling else before
    seen = _mapped(still, before)
    at, x = unit_rows(np.array([seen.at, seen.x]))
    trail = unit_rows(seen.trail[seen.trail.any(axis=1)])
    seen = replace(seen, at=at, x=x, trail=trail, original=True, stretch=B / np.linalg.norm(B, 2))
    if scene.slices is None:
        cone, dual, blocks = _outlines(scene, 0)
        return replace(seen, cone=cone, dual=dual, blocks=blocks, center=_center(scene, 0))
    if still.center is not None and still.frame > 0:
        return replace(seen, center=still.center._replace(radius=0.0))
    return seen


def _outlines(scene: Scene, frame: int) -> tuple[Rays | None, Rays | None, tuple[Rays | None, ...]]:
    def read(outline: Outline | None) -> Rays | None:
        return None if outline is None else Rays(outline.rays[frame], outline.inside[frame])

    found = scene.outlines
    if found is None:
        return None, None, ()
    return read(found.cone), read(found.dual), tuple(map(read, found.blocks))


def _center(scene: Scene, frame: int) -> Center | None:
    frames = scene.frames
    if np.isnan(frames.center[frame, 0]):
        return None
    return Center(frames.center[frame], frames.axes[frame], float(frames.lower[frame]))


def _scaling(along: Vector, factor: float) -> Matrix:
    """The map that multiplies lengths along a direction by `factor`."""
    direction = unit(along)
    return np.eye(len(along)) + (factor - 1) * np.outer(direction, direction)


def _mapped(sight: Sight, matrix: Matrix) -> Sight:
    """Points move by the matrix, and normals by its inverse transpose."""
    on_normals = np.linalg.pinv(matrix, rcond=0).T.astype(np.float64)
    return replace(
        sight,
        cone=sight.cone and sight.cone.under(matrix),
        dual=sight.dual and sight.dual.under(on_normals),
        blocks=tuple(block and block.under(matrix) for block in sight.blocks),
        at=matrix @ sight.at,
        x=matrix @ sight.x,
        d=None if sight.d is None else unit(on_normals @ sight.d),
        trail=sight.trail @ matrix.T,
    )


def _moving_center(still: Sight, start: Center, morph: float) -> Center:
    """Between the measured centres of two frames. The next frame's centre is not in a slice."""
    squeeze = _scaling(still.x, 2.0**-morph)
    end = None if still.scene.slices else _center(still.scene, still.frame + 1)
    point, radius = unit(squeeze @ start.point), start.radius if morph == 0 else 0.0
    if end is not None:
        awaited = unit(_scaling(still.x, 2.0 ** (1 - morph)) @ end.point)
        point = unit((1 - morph) * point + morph * awaited)
        radius = start.radius ** (1 - morph) * end.radius**morph
    leaning = squeeze @ start.axes[0]
    first = unit(leaning - (leaning @ point) * point)
    axes = [first] if len(point) == 2 else [first, np.cross(point, first)]
    return Center(point, np.array(axes), radius)
