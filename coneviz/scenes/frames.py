"""What is measured once for each frame: the widths and the outlines."""

import numpy as np

from coneviz import geometry
from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.geometry import Survey, cross_section, tangent_axes
from coneviz.scenes.scene import Frames, Outline, Outlines, Slices
from coneviz.solvers.events import Rescaling
from coneviz.trace.reading import frame_spans, is_kind, padded
from coneviz.trace.trace import Trace

MOST_BLOCK_OUTLINES = 8

# The cross-section shows all of F, unless F is so long that its width would be lost.
_LONGEST_REACH = 9.0
_WIDEST_REACH = 2.5


def centers_of(survey: Survey) -> Matrix:
    """The centre of each frame, or NaN where no interior point is known."""
    unknown = np.full(survey.problem.n, np.nan)
    return np.array([unknown if found.center is None else found.center for found in survey.widths])


def measure_frames(
    trace: Trace,
    survey: Survey,
    outlines: Outlines | None,
    slices: Slices | None,
    bound: Vector | None,
) -> Frames:
    """The widths, and where to point the magnifier."""
    lower = np.array([found.lower for found in survey.widths], dtype=np.float64)
    upper = np.array([found.upper for found in survey.widths], dtype=np.float64)
    centers, along = centers_of(survey), trace.x[is_kind(trace, Rescaling)]
    bound = np.full(len(lower), np.nan) if bound is None else bound
    radius = lower / np.sqrt(np.maximum(1 - lower**2, 1e-6))

    if slices is not None:
        basis = np.tile(np.eye(3), (len(lower), 1, 1))
        centers = np.where(np.isnan(centers[:, :1]), np.nan, basis[:, 2])
        axes = basis[:, :2]
        extents = _usual_extents(slices, trace)
    else:
        dim = max(trace.problem.n, 2)
        centers = padded(centers, dim)
        axes = _carried_axes(trace, centers, padded(along, dim))
        basis = np.tile(np.eye(dim), (len(lower), 1, 1))
        if trace.problem.n > 1:
            basis = survey.bases / np.linalg.norm(survey.bases, 2, axis=(1, 2), keepdims=True)
        else:
            basis[:, 0, 0] = np.sign(survey.bases[:, 0, 0])
        extents = radius
        if outlines is not None and outlines.cone is not None:
            sections = map(cross_section, outlines.cone.rays, centers, axes)
            extents = np.array([np.abs(section).max() for section in sections])
    reach = np.minimum(np.fmin(extents, _LONGEST_REACH * radius), _WIDEST_REACH)
    return Frames(lower, upper, bound, centers, axes, reach, basis)


def trace_outlines(survey: Survey, sigma: float) -> Outlines:
    """The boundaries of F, F*, the blocks and the σ-margin, for up to three unknowns."""
    frames, n = len(survey.bases), survey.problem.n
    near = far = np.full((frames, 1, max(n, 2)), np.nan)
    if n == 1:
        return Outlines(_half_plane(centers_of(survey)), None, (), near, far)
    margins = survey.margin(sigma)
    if len(margins) == frames:
        near = np.array([margin.near for margin in margins])
        far = np.array([near[0] * np.nan if each.far is None else each.far for each in margins])
    several = 1 < len(survey.problem.blocks) <= MOST_BLOCK_OUTLINES
    blocks = tuple(map(_outline, survey.blocks)) if several else ()
    return Outlines(_outline(survey.boundary), _outline(survey.dual), blocks, near, far)


def _usual_extents(slices: Slices, trace: Trace) -> Vector:
    """For each frame, the median over its slices of how far F reaches from the centre."""
    centre = np.array([0.0, 0.0, 1.0])
    extents = np.abs(cross_section(slices.rays, centre)).max(axis=(1, 2), initial=0)
    edges = np.searchsorted(slices.outlined, [span.stop for span in frame_spans(trace)])
    return np.array([np.median(each) if len(each) else 0 for each in np.split(extents, edges[:-1])])


def _outline(found: geometry.Outline | None) -> Outline | None:
    return None if found is None else Outline(found.rays, found.inside)


def _half_plane(centers: Matrix) -> Outline | None:
    """With one unknown, F is a half-line. The unused axis makes it a half-plane."""
    if np.isnan(centers).any():
        return None
    return Outline(centers[:, :, None] * np.array([[0.0, -1.0], [0.0, 1.0]]), padded(centers, 2))


def _carried_axes(trace: Trace, centers: Matrix, along: Matrix) -> Matrix:
    """Axes across each centre, carried through the rescalings so that the picture never spins."""
    frames, dim = centers.shape
    axes = np.full((frames, dim - 1, dim), np.nan)
    for frame, center in enumerate(centers):
        if np.isnan(center[0]):
            continue
        if dim == 2 or frame == 0 or np.isnan(centers[frame - 1, 0]):
            axes[frame] = tangent_axes(center)
            continue
        first = trace.method.carried(trace, frame - 1, along[frame - 1], axes[frame - 1, 0])
        first = unit(first - (first @ center) * center)
        axes[frame] = first, np.cross(center, first)
    return axes
