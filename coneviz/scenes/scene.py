"""What a scene holds. `frontend/run/scene.ts` declares the same fields for the browser.

Vectors are in *picture coordinates*, of which there are `dim`. With two or three unknowns these
are the coordinates of the step's frame, and a single unknown gets an unused second axis. With more,
they are the coordinates of the step's own slice. A number that does not exist is NaN.
"""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from coneviz.basics.arrays import Codes, Indices, Matrix, Vector
from coneviz.scenes.own import Own


@dataclass(frozen=True, eq=False)
class Steps:
    """One entry for each step. `kind`, `phase`, `frame` and `block` are those of the trace."""

    kind: Codes
    phase: Codes
    frame: Indices
    block: Indices
    calls: Indices
    """The oracle calls so far."""
    x: Matrix
    """The iterate after the step. Before an update it is the x of the step before."""
    d: Matrix
    length: Vector
    """‖x‖."""
    depth: Vector
    """The depth of d at the point that it cut off."""
    cosine: Vector
    """⟨x, z̄⟩/‖x‖, the potential of Lemma 3.1."""
    scale: Vector
    """The length that is drawn as the radius of the globe."""
    clock: Vector
    """The second at which each step begins in play, and last of all the second at which it ends."""


@dataclass(frozen=True, eq=False)
class Frames:
    """One entry for each number of rescalings."""

    lower: Vector
    upper: Vector
    bound: Vector
    """What Lemma 4.1 promises for this frame's width, from the frame before."""
    center: Matrix
    axes: Matrix
    """The axes of the cross-section: dim − 1 rows at right angles to the centre."""
    reach: Vector
    """How far from the centre the cross-section is worth showing."""
    basis: Matrix
    """B, scaled to norm 1. Slices have their own."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A cone in every frame: `rays[frame]` go round its boundary, and `inside[frame]` is in it."""

    rays: Matrix
    inside: Matrix


@dataclass(frozen=True, eq=False)
class Outlines:
    """F and its companions, for up to three unknowns. A cone without an interior is None."""

    cone: Outline | None
    dual: Outline | None
    blocks: tuple[Outline | None, ...]
    """Empty for a single block, and for too many to tell apart."""
    near: Matrix
    far: Matrix
    """The rims of the σ-margin around z̄ and around −z̄, in every frame."""


@dataclass(frozen=True, eq=False)
class Slices:
    """Above three unknowns, each step's slice. Its axes point towards x, towards d, and along z̄."""

    at: Matrix
    """The iterate before the step."""
    basis: Matrix
    """B on each slice, in orthonormal axes of its image, scaled to about 1."""
    rays: Matrix
    """The boundary of F in the slices of the steps `outlined`, which a long run thins out."""
    outlined: Indices
    outline: Indices
    """For each step, its row of `rays`, or else an earlier step's; −1 if F has no interior."""
    slack: Matrix
    slack_block: Indices
    """For each step, the slacks of the blocks that x satisfies least, and which blocks they are."""


@dataclass(frozen=True, eq=False)
class CutTable:
    """The certificates of one block's cuts, at `steps`. `terms` says which `columns` there are."""

    terms: str
    steps: Indices
    columns: dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class EvidenceTable:
    """The oracles' further evidence, by step. `kind` is an index into `EVIDENCE_KINDS`."""

    step: Indices
    kind: Codes
    block: Indices
    numbers: Matrix


@dataclass(frozen=True, eq=False)
class Refutation:
    """Gordan's certificate, as cuts of the original problem that add up to zero."""

    parts: Matrix
    """Above three unknowns, their shadows on the three directions that keep most of them."""
    flat: Matrix
    """Their shadows on the best plane, in an order that makes a convex polygon head to tail."""
    names: tuple[str, ...]
    proved: bool
    """If not, they add up to zero only nearly, and show only that τ ≤ `width_bound`."""
    residual: float
    width_bound: float


@dataclass(frozen=True, eq=False)
class Scene:
    """A run, ready to be drawn. Any step can be drawn from it alone."""

    name: str
    n: int
    dim: int
    axes: tuple[str, ...]
    """The user's names for the unknowns, where they can stand on the axes. Otherwise empty."""
    method: str
    oracle: str
    sigma: float
    least_depth: float
    """The depth that every cut of Step 4 had: σ, or σ/2 if some were half-deep."""
    perceptron_cap: int
    target: float
    """The width from which Step 2 must succeed."""
    status: str
    message: str
    answer: tuple[tuple[str, float], ...]
    answer_slacks: Vector
    """How far inside each block of the original problem the solution is."""
    blocks: tuple[str, ...]
    """The kind of each block in words, or in an inner run its part of (12)."""
    inner: bool
    """Whether this is a run of the nested oracle on (12), whose unknown is w."""
    camera: dict[str, float]
    steps: Steps
    frames: Frames
    outlines: Outlines | None
    slices: Slices | None
    method_data: dict[str, Any]
    """What only this method has, by name. The file `scene.py` of its entry describes it."""
    cuts: tuple[CutTable | None, ...]
    evidence: EvidenceTable
    refutation: Refutation | None
    own: Own | None

    @property
    def ellipsoids(self) -> Any:
        return self.method_data.get("ellipsoids")

    @property
    def hulls(self) -> Any:
        return self.method_data.get("hulls")
